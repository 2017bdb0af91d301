% Assert and retract: a memo table, a counter, and a search with an agenda.
:- dynamic(known_steps/2).
:- dynamic(counter/1).
:- dynamic(agenda/1).
:- dynamic(seen/1).

answer(Longest-Visits) :-
    retractall(known_steps(_, _)),
    findall(Steps, ( between(1, 3000, Start), steps(Start, Steps) ), All),
    max_list(All, Longest),
    retractall(seen(_)),
    assertz(counter(0)),
    assertz(agenda(1)),
    explore,
    retract(counter(Visits)).

steps(1, 0) :- !.
steps(Number, Steps) :-
    known_steps(Number, Steps),
    !.
steps(Number, Steps) :-
    (   Number mod 2 =:= 0
    ->  Next is Number // 2
    ;   Next is 3 * Number + 1
    ),
    steps(Next, Rest),
    Steps is Rest + 1,
    assertz(known_steps(Number, Steps)).

explore :-
    (   retract(agenda(Place))
    ->  count,
        forall(( neighbour(Place, Next), \+ seen(Next) ),
               ( assertz(seen(Next)), assertz(agenda(Next)) )),
        explore
    ;   true
    ).

neighbour(Place, Next) :-
    member(Factor, [2, 3, 5]),
    Next is Place * Factor mod 4001.

count :-
    retract(counter(Count0)),
    !,
    Count is Count0 + 1,
    assertz(counter(Count)).
