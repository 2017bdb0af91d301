% A join over static tables of a few thousand facts.
term_expansion(tables, Facts) :-
    findall(works(P, D), (between(1, 3000, P), D is P mod 97), Works),
    findall(site(D, C), (between(0, 96, D), C is D mod 11), Sites),
    findall(lives(P, C), (between(1, 3000, P), C is P*7 mod 11), Lives),
    append([Works, Sites, Lives], Facts).
tables.

commuter(P) :- site(D, Site), works(P, D), lives(P, Home), Home \== Site.

run(N) :- aggregate_all(count, commuter(_), N).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
