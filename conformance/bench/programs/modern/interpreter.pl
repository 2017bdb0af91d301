% A meta-interpreter that builds proofs, and a rewriter that takes terms apart.
:- dynamic(arranged/2).
:- dynamic(taken/3).
:- dynamic(apart/3).
:- dynamic(safe/1).

answer(Solutions-Size) :-
    goal_count(prove(( arranged([1, 2, 3, 4, 5, 6], Rows), safe(Rows) ), _), Solutions),
    numlist(1, 1500, Numbers),
    foldl(wrap, Numbers, x, Expression),
    rewritten(Expression, Simple),
    nodes(Simple, 0, Size).

prove(true, true) :- !.
prove((First, Second), (FirstProof, SecondProof)) :-
    !,
    prove(First, FirstProof),
    prove(Second, SecondProof).
prove(Goal, given(Goal)) :-
    primitive(Goal),
    !,
    call(Goal).
prove(Goal, because(Goal, Proof)) :-
    clause(Goal, Body),
    prove(Body, Proof).

primitive(_ is _).
primitive(_ =\= _).

arranged([], []).
arranged(Items, [Item|Rest]) :-
    taken(Item, Items, Others),
    arranged(Others, Rest).

taken(Item, [Item|Items], Items).
taken(Item, [Other|Items], [Other|Others]) :-
    taken(Item, Items, Others).

safe([]).
safe([Row|Rows]) :-
    apart(Rows, Row, 1),
    safe(Rows).

apart([], _, _).
apart([Other|Rows], Row, Distance) :-
    abs(Other - Row) =\= Distance,
    Next is Distance + 1,
    apart(Rows, Row, Next).

wrap(Number, Inner, Inner * 1 + Factor * y) :-
    Factor is Number mod 3.

rewritten(Term0, Term) :-
    Term0 =.. [Name|Arguments0],
    maplist(rewritten, Arguments0, Arguments),
    Term1 =.. [Name|Arguments],
    (   simpler(Term1, Term)
    ->  true
    ;   Term = Term1
    ).

simpler(X * 1, X).
simpler(1 * X, X).
simpler(0 * _, 0).
simpler(X + 0, X).

nodes(Term, Count0, Count) :-
    Term =.. [_|Arguments],
    Count1 is Count0 + 1,
    foldl(nodes, Arguments, Count1, Count).
