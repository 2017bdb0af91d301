% Derivatives: formulas are terms, so rules can rewrite them.
%
% ?- slope(x^3 + 5*x + 7, x, Slope).
% ?- slope(sin(x^2), x, Slope).

slope(Formula, X, Slope) :-
    d(Formula, X, Raw),
    tidy(Raw, Slope).

d(X, X, 1).
d(C, X, 0) :- atomic(C), C \== X.
d(U + V, X, DU + DV) :- d(U, X, DU), d(V, X, DV).
d(U * V, X, DU*V + U*DV) :- d(U, X, DU), d(V, X, DV).
d(U ^ N, X, N * U^M * DU) :- M is N - 1, d(U, X, DU).
d(sin(U), X, DU * cos(U)) :- d(U, X, DU).

% Tidies the parts of a formula, then the whole.
tidy(Formula0, Formula) :-
    (   compound(Formula0)
    ->  mapargs(tidy, Formula0, Formula1),
        ( rule(Formula1, Plain) -> Formula = Plain ; Formula = Formula1 )
    ;   Formula = Formula0
    ).

rule(0 + U, U).
rule(U + 0, U).
rule(0 * _, 0).
rule(_ * 0, 0).
rule(1 * U, U).
rule(U * 1, U).
rule(U ^ 1, U).
