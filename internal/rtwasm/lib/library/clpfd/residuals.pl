% The goals that stand for a constrained variable. They are found inside
% findall/3, so a propagator can be marked dead once it is shown.

attribute_goals(X, Goals0, Goals) :-
    get_attr(X, clpfd, '$fd'(_, OnValue, OnBounds, OnDomain, _)),
    append([OnDomain, OnBounds, OnValue], Newest),
    reverse(Newest, Propagators),
    convlist(take_goal, Propagators, Shown0),
    list_to_set(Shown0, Shown),
    fd_dom(X, Domain),
    (   Domain == inf..sup,
        member(propagator(_, _, Any), Propagators),
        Any == shown
    ->  Own = Shown
    ;   Own = [X in Domain|Shown]
    ),
    foldl(qualified, Own, Goals0, Goals).

qualified(Goal, [clpfd:Goal|Goals], Goals).

take_goal(Propagator, Goal) :-
    Propagator = propagator(Stamp, Constraint, Shown),
    Stamp \== dead,
    \+ ( Constraint = goal(_, State, _), State == dead ),
    Shown \== true,
    readable(Shown, Goal),
    setarg(1, Propagator, dead),
    setarg(3, Propagator, shown).

readable(Shown, Goal) :-
    (   Shown = linear(Relation, Terms0, Constant0, Truth)
    ->  keysort(Terms0, Sorted),
        merged(Sorted, Terms, Constant0, Constant),
        linear_goal(Relation, Terms, Constant, Formula),
        readable(Formula #<==> Truth, Goal)
    ;   Shown = (Formula #<==> Truth),
        integer(Truth)
    ->  (   Truth =:= 1
        ->  Goal = Formula
        ;   Goal = (#\ Formula)
        )
    ;   Goal = Shown
    ).

% Negative terms go to the right, and the constant with them.
linear_goal(Relation, Terms, Constant, Goal) :-
    partition(is_positive, Terms, Positive, Negative),
    (   Positive == []
    ->  side(Negative, 0, Left),
        Right is -Constant,
        (   Relation == (#=<)
        ->  Name = (#>=)
        ;   Name = Relation
        )
    ;   side(Positive, 0, Left),
        (   Relation-Constant == (#=<)-(-1),
            Negative \== []
        ->  Name = (#<),
            side(Negative, 0, Right)
        ;   Name = Relation,
            side(Negative, Constant, Right)
        )
    ),
    Goal =.. [Name, Left, Right].

is_positive(_-Factor) :-
    Factor > 0.

side([], Constant, Constant).
side([Term|Terms], Constant, Side) :-
    multiple(Term, First),
    foldl(add_multiple, Terms, First, Sum),
    Size is abs(Constant),
    (   Constant > 0
    ->  Side = Sum + Size
    ;   Constant < 0
    ->  Side = Sum - Size
    ;   Side = Sum
    ).

add_multiple(Term, Sum, Sum + Multiple) :-
    multiple(Term, Multiple).

multiple(X-Factor, Multiple) :-
    Size is abs(Factor),
    (   Size =:= 1
    ->  Multiple = X
    ;   Multiple = Size*X
    ).
