% A predicate that may meet attributed variables calls its leaves.
watched(X) :-
    freeze(X, true),
    one(X).

one(1).
