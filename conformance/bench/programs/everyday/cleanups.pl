work(0, Sum, Sum) :- !.
work(N, Sum0, Sum) :- setup_call_cleanup(true, Sum1 is Sum0+N, true), M is N-1, work(M, Sum1, Sum).

run(Sum) :- work(20000, 0, Sum).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
