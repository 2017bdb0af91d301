% Floats that arrive as data, in a program whose text has none.
dot([], [], Sum, Sum).
dot([X|Xs], [Y|Ys], Sum0, Sum) :- Sum1 is Sum0+X*Y, dot(Xs, Ys, Sum1, Sum).

copies(0, _, []) :- !.
copies(N, X, [X|Xs]) :- M is N-1, copies(M, X, Xs).

run(Sum) :- atom_number('1.5', X), copies(50000, X, Xs), dot(Xs, Xs, 0, Sum).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
