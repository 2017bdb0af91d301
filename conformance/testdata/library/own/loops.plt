:- use_module(library(loops)).

% Each loop is here twice: as a clause that the loader expands, and as a term.
term_expansion((loop(Name, Result, Wanted) :- Goal),
               [(compiled(Name, Result, Wanted) :- Goal), called(Name, Result, Wanted, Goal)]).

:- discontiguous compiled/3, called/4.

loop(map, Ys, [10,20]) :-
    K = 10,
    ( foreach(X, [1,2]), foreach(Y, Ys), param(K) do Y is X*K ).
loop(fold, Sum, 6) :-
    ( for(I, 1, 1+2), fromto(0, S0, S, Sum) do S is S0+I ).
loop(until, Steps, 3) :-
    ( fromto(8, N0, N, 1), count(_, 1, Steps) do N is N0//2 ).
loop(downwards, Is, [7,4,1]) :-
    ( for(I, 7, 0, -3), foreach(I, Is) do true ).
loop(empty_range, Is, []) :-
    ( for(I, 3, 1), foreach(I, Is) do true ).
loop(arguments, Ps, [1-a,2-b]) :-
    ( foreacharg(X, f(a,b), I), foreach(I-X, Ps) do true ).
loop(product, Ps, [1-a,1-b,2-a,2-b]) :-
    Xs = [a,b],
    ( for(I, 1, 2) * foreach(X, Xs), foreach(I-X, Ps) do true ).
loop(nested_iterators, Ps, [1-1,2-1,2-2]) :-
    ( for(I, 1, 2) >> ( for(J, 1, I), param(I) ), foreach(I-J, Ps) do true ).
loop(nested_loops, Rows, [[1],[1,2]]) :-
    ( for(I, 1, 2), foreach(Row, Rows) do ( for(J, 1, I), foreach(J, Row) do true ) ).
loop(grid, Ps, [[1,1],[1,2],[2,1],[2,2]]) :-
    ( multifor([I,J], 1, 2), foreach([I,J], Ps) do true ).
loop(array, Cells, [a-[1,1],b-[1,2],c-[2,1]]) :-
    ( foreachelem(X, []([](a,b),[](c)), At), foreach(X-At, Cells) do true ).
loop(fresh_variables, Ys, [1,2]) :-
    ( foreach(X, [1,2]), foreach(Y, Ys) do Local = X, Y = Local ).

:- begin_tests(loops).

test(compiled, [forall(called(Name, _, _, _)), Result == Wanted]) :- compiled(Name, Result, Wanted).
test(called, [forall(called(_, Result, Wanted, Goal)), Result == Wanted]) :- call(Goal).
test(backtracks, all(L == [[a,c],[b,c]])) :-
    ( foreach(Xs, [[a,b],[c]]), foreach(X, L) do member(X, Xs) ).
test(unequal_lengths, fail) :- ( foreach(_, [a]), for(_, 1, 2) do true ).
test(zero_step, error(domain_error(non_zero_step, 0))) :- ( for(_, 1, 2, 0) do true ).
test(unknown, error(domain_error(loop_iterator, each(_)))) :-
    Iterator = each(_),
    ( Iterator do true ).

:- end_tests(loops).
