% Goals that wait for a condition.

:- module(when, [when/2]).

:- unit(standard).
:- meta_predicate when(+, 0).

%% when(+Condition, :Goal) is nondet.
%
%  Calls Goal as soon as Condition holds. A condition is nonvar(X), ground(X)
%  or ?=(X, Y), or two conditions joined by `,` or `;`.
%
%  ?- when(ground(X+Y), Z is X+Y), X = 1, Y = 2.
%     X = 1, Y = 2, Z = 3.
when(Condition, Goal) :-
    (   nonvar(Condition),
        is_simple(Condition)
    ->  true
    ;   acyclic_term(Condition)
    ->  check_condition(Condition)
    ;   must_be(acyclic, Condition)
    ),
    retry(Condition, Goal).

check_condition(Condition) :-
    (   var(Condition)
    ->  '$throw_error'(instantiation_error, when/2)
    ;   is_simple(Condition)
    ->  true
    ;   ( Condition = (Left, Right) ; Condition = (Left ; Right) )
    ->  check_condition(Left),
        check_condition(Right)
    ;   '$throw_error'(domain_error(when_condition, Condition), when/2)
    ).

is_simple(nonvar(_)).
is_simple(ground(_)).
is_simple(?=(_, _)).

retry(ground(X), Goal) :-
    !,
    '$await_ground'(X, Goal, Waits),
    (   Waits == true
    ->  true
    ;   call(Goal)
    ).
retry(Condition, Goal) :-
    unmet(Condition, Rest),
    (   Rest == true
    ->  call(Goal)
    ;   '$prompt_suspension'(retry(Rest, Goal), Suspension),
        watch(Rest, Suspension)
    ).

% unmet(+Condition, -Rest): Rest is true, or what has yet to hold.
unmet(nonvar(X), Rest) :-
    (   nonvar(X)
    ->  Rest = true
    ;   Rest = nonvar(X)
    ).
unmet(ground(X), Rest) :-
    (   '$open_part'(X, Part)
    ->  Rest = ground(Part)
    ;   Rest = true
    ).
unmet(?=(X, Y), Rest) :-
    (   ?=(X, Y)
    ->  Rest = true
    ;   Rest = ?=(X, Y)
    ).
unmet((Left0, Right), Rest) :-
    unmet(Left0, Left),
    (   Left == true
    ->  unmet(Right, Rest)
    ;   Rest = (Left, Right)
    ).
unmet((Left0 ; Right0), Rest) :-
    unmet(Left0, Left),
    unmet(Right0, Right),
    (   ( Left == true ; Right == true )
    ->  Rest = true
    ;   Rest = (Left ; Right)
    ).

watch(nonvar(X), Suspension) :-
    insert_suspension(X, Suspension, 1, suspend).
watch(ground(X), Suspension) :-
    '$first_variable'(X, Var),
    insert_suspension(Var, Suspension, 1, suspend).
watch(?=(X, Y), Suspension) :-
    '$suspend_on_unifier'(X, Y, Suspension).
watch((Left, _), Suspension) :-
    watch(Left, Suspension).
watch((Left ; Right), Suspension) :-
    watch(Left, Suspension),
    watch(Right, Suspension).

:- multifile system:'$residual_goal'/2.

system:'$residual_goal'(when:retry(Condition, Goal), when(Condition, Goal)).
