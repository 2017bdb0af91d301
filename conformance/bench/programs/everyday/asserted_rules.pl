% Rules that are asserted once and then run often, as a policy engine's are.
:- dynamic fib/2, count_even/3.

install :-
    assertz((fib(N, F) :- N < 2, !, F = N)),
    assertz((fib(N, F) :- A is N-1, B is N-2, fib(A, FA), fib(B, FB), F is FA+FB)),
    assertz(count_even([], C, C)),
    assertz((count_even([X|Xs], C0, C) :- ( X mod 2 =:= 0 -> C1 is C0+1 ; C1 = C0 ), count_even(Xs, C1, C))).
:- install.

run(F-C) :- fib(20, F), numlist(1, 20000, L), count_even(L, 0, C).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
