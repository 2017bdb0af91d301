% Opposite comparisons need no choice point, though there is no cut.
sign(X, minus) :- X < 0.
sign(X, plus) :- X >= 0.

:- initialization(sign(1, _)).
