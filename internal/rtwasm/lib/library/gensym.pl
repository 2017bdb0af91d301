% Atoms that have not been made before.

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- unit(standard).
:- dynamic last_number/2.

%% gensym(+Base, -Atom) is det.
%
%  Atom is Base followed by 1 on the first call, by 2 on the next, and so on.
%
%  ?- reset_gensym(node), gensym(node, First), gensym(node, Second).
%     First = node1, Second = node2.
gensym(Base, Atom) :-
    must_be(atomic, Base),
    (   retract(last_number(Base, Last))
    ->  Number is Last+1
    ;   Number = 1
    ),
    assertz(last_number(Base, Number)),
    atomic_list_concat([Base,Number], Atom).

%% reset_gensym is det.
%% reset_gensym(+Base) is det.
%
%  Starts the numbering again, for every base or for Base.
reset_gensym :-
    retractall(last_number(_, _)).

reset_gensym(Base) :-
    must_be(atomic, Base),
    retractall(last_number(Base, _)).
