% 250 rules that differ in both arguments, called by the second.
term_expansion(rules, Rules) :-
    findall((price(Code, Name, P) :- P is Code*2), (between(1, 250, Code), atom_concat(item, Code, Name)), Rules).
rules.

total(0, _, Sum, Sum) :- !.
total(N, Name, Sum0, Sum) :- price(_, Name, P), !, Sum1 is Sum0+P, M is N-1, total(M, Name, Sum1, Sum).

run(A-B) :- total(10000, item249, 0, A), total(10000, item120, 0, B).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
