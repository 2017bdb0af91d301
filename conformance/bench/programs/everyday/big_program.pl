% A hot loop that stands after 25,000 clauses which it never calls.
term_expansion(filler, Rules) :-
    findall((Head :- X > N, Y is X+N), (between(1, 25000, N), K is N // 5, atom_concat(rule, K, Name), Head =.. [Name, X, Y]), Rules).
filler.

tak(X, Y, Z, A) :- X =< Y, !, A = Z.
tak(X, Y, Z, A) :- X1 is X-1, Y1 is Y-1, Z1 is Z-1, tak(X1, Y, Z, B), tak(Y1, Z, X, C), tak(Z1, X, Y, D), tak(B, C, D, A).

run(A) :- tak(18, 12, 6, A).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
