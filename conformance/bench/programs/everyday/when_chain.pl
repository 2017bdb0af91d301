chain(0, X, X) :- !.
chain(N, X, Last) :- when(ground(X-N), Y is X+N), M is N-1, chain(M, Y, Last).

run(Last) :- chain(5000, X, Last), X = 0.

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
