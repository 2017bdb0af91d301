% What the models need of a solver, from GNU Prolog's or from library(clpfd).
% Each model defines answer/1.

:- if(current_prolog_flag(dialect, gprolog)).

domain(Xs, Lo, Hi) :- fd_domain(Xs, Lo, Hi).
different(Xs) :- fd_all_different(Xs).
equality(X, Value, Truth) :- '#<=>'(X #= Value, Truth).
first_fail(Xs) :- fd_labelingff(Xs).
shortest(Cost, Xs) :- fd_minimize(fd_labelingff(Xs), Cost).

:- else.

:- use_module(library(clpfd)).

domain(Xs, Lo, Hi) :- ins(Xs, '..'(Lo, Hi)).
different(Xs) :- all_different(Xs).
equality(X, Value, Truth) :- '#<==>'(X #= Value, Truth).
first_fail(Xs) :- labeling([ff], Xs).
shortest(Cost, Xs) :- labeling([ff, min(Cost)], Xs).

:- endif.

benchmark(Show) :-
    answer(Answer),
    !,
    (   Show == true
    ->  writeq(Answer), nl
    ;   true
    ).

total([], 0).
total([Term|Terms], Term + Sum) :-
    total(Terms, Sum).

