% A head and a guard before a cut fail by a jump.
kind(f(X), small) :- integer(X), !.
kind(_, other).

:- initialization(kind(a, _)).
