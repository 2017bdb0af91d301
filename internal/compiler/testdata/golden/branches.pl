% A condition of tests is a jump. One with a call gets a choice point.
:- dynamic(known/1).
test(X, Y) :- ( var(X) -> Y = X ; true ).
unknown(X) :- \+ known(X).
first(X) :- ( known(X) *-> true ; X = none ).

:- initialization((test(_, _), unknown(_), first(_))).
