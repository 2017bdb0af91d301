% Higher-order calls: closures, lambdas, and the loops of library(apply).
:- use_module(library(apply)).
:- use_module(library(yall)).

answer(Sum-Evens-Trace) :-
    numlist(1, 10000, Numbers),
    maplist(compose(times(3), plus(1)), Numbers, Images),
    maplist([X, Y, Z]>>(Z is X * Y), Numbers, Images, Products),
    partition(multiple_of(2), Images, Even, Odd),
    length(Even, Evens),
    forall(member(Number, Odd), \+ multiple_of(2, Number)),
    foldl([N, S0, S]>>(S is S0 + N), Products, 0, Sum),
    numlist(1, 30, Row),
    maplist(scaled(Row), Row, Matrix),
    maplist(applied(Matrix), Matrix, Square),
    foldl(add_diagonal, Square, 1-0, _-Trace).

compose(First, Second, X, Z) :-
    call(First, X, Y),
    call(Second, Y, Z).

times(Factor, X, Y) :-
    Y is Factor * X.

multiple_of(Divisor, Number) :-
    Number mod Divisor =:= 0.

scaled(Row, Factor, Scaled) :-
    maplist(times(Factor), Row, Scaled).

applied(Matrix, Vector, Image) :-
    maplist(dot(Vector), Matrix, Image).

dot(Xs, Ys, Product) :-
    foldl(add_product, Xs, Ys, 0, Product).

add_product(X, Y, Sum0, Sum) :-
    Sum is Sum0 + X * Y.

add_diagonal(Row, Index-Sum0, Next-Sum) :-
    nth1(Index, Row, Element),
    Next is Index + 1,
    Sum is Sum0 + Element.
