:- use_module(library(apply)).
:- use_module(library(apply_macros)).
:- use_module(library(yall)).

run(Sum) :-
    numlist(1, 20000, Xs),
    maplist([X, Y]>>(Y is X*X), Xs, Squares),
    include([S]>>(S mod 3 =:= 1), Squares, Kept),
    foldl([K, A, B]>>(B is A+K), Kept, 0, Sum).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
