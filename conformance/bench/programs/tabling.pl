% Tabled closures over a cycle, and a long chain of remembered calls.

:- dynamic(edge/2).
:- table path/2, fib/2.

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, FA), fib(B, FB), F is (FA+FB) mod 1000003.

% The closure has about Size pairs.
closure(Size) :-
    Nodes is round(sqrt(Size)),
    forall(between(1, Nodes, X), ( Y is X mod Nodes + 1, assertz(edge(X, Y)) )),
    timed(closure, aggregate_all(count, path(_, _), Count)),
    writeln(Count).

memo(Size) :-
    timed(memo, fib(Size, F)),
    writeln(F).
