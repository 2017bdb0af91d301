% The few list relations and argument checks that the system needs before any
% library can be loaded.

'$member'(Item, [First|Rest]) :-
    '$member_'(Rest, First, Item).

'$member_'(_, Item, Item).
'$member_'([Next|Rest], _, Item) :-
    '$member_'(Rest, Next, Item).

'$memberchk'(Item, [First|Rest]) :-
    (   Item = First
    ->  true
    ;   '$memberchk'(Item, Rest)
    ).

:- unit(called('$memberchk_constrained'/2, [memberchk/2])).

% memberchk/2 comes here when unifying the first of List would wake goals.
'$memberchk_constrained'(Item, List) :-
    (   List = [Item|_]
    ->  true
    ;   List = [_|Rest],
        memberchk(Item, Rest)
    ).

'$append'([], Items, Items).
'$append'([Item|Front], Back, [Item|Items]) :-
    '$append'(Front, Back, Items).

'$reverse'(Items, Reversed) :-
    '$reverse_'(Items, [], Reversed).

'$reverse_'([], Reversed, Reversed).
'$reverse_'([Item|Items], Seen, Reversed) :-
    '$reverse_'(Items, [Item|Seen], Reversed).

% '$throw_error'(+Formal, +Culprit) raises an ISO error on behalf of the
% predicate whose indicator is Culprit.
'$throw_error'(Formal, Culprit) :-
    throw(error(Formal, context(Culprit, _))).

% '$must_be'(+Type, @Term, +Culprit) raises an error unless Term is of Type.
'$must_be'(Type, Term, Culprit) :-
    (   '$is_of_type'(Type, Term)
    ->  true
    ;   '$is_too_unbound'(Type, Term)
    ->  '$throw_error'(instantiation_error, Culprit)
    ;   '$throw_error'(type_error(Type, Term), Culprit)
    ).

% '$may_be'(+Type, @Term, +Culprit) also accepts what could become of Type.
'$may_be'(Type, Term, Culprit) :-
    (   '$is_too_unbound'(Type, Term)
    ->  true
    ;   '$must_be'(Type, Term, Culprit)
    ).

'$is_of_type'(atom, Term) :- atom(Term).
'$is_of_type'(boolean, Term) :- ( Term == true ; Term == false ).
'$is_of_type'(callable, Term) :- callable(Term).
'$is_of_type'(float, Term) :- float(Term).
'$is_of_type'(integer, Term) :- integer(Term).
'$is_of_type'(list, Term) :- is_list(Term).
'$is_of_type'(nonvar, Term) :- nonvar(Term).

'$is_too_unbound'(Type, Term) :-
    (   Type == list
    ->  '$skip_list'(_, Term, Tail),
        var(Tail)
    ;   var(Term)
    ).
