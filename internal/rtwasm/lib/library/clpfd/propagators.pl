% Posting propagators, and the interface for those written in Prolog.

% post(+Constraint, +Event, +Xs, +Shown) runs one of the kernel's constraints now,
% and after each change to the value, the bounds or the domain of one of Xs.
post(Constraint, Event, Xs, Shown) :-
    Propagator = propagator(0, Constraint, Shown),
    '$fd_watch'(Xs, Event, Propagator),
    '$fd_run'(Propagator, _).

% post_goal(+Closure, +Event, +Xs, +Shown) does the same for call(Closure, State).
post_goal(Closure, Event, Xs, Shown) :-
    goal_constraint(Closure, Constraint),
    post(Constraint, Event, Xs, Shown).

goal_constraint(Closure, goal(run_goal(Closure, State), State, none)).

run_goal(Closure, State) :-
    (   var(State)
    ->  call(Closure, State)
    ;   true
    ).

attr_unify_hook(Attribute, Other) :-
    '$fd_unified'(Attribute, Other, _).

% The kernel calls this to go on with a long propagation.
resume(Agenda) :-
    '$fd_resume'(Agenda).

% A program's own propagator is a clause of run_propagator(Constraint, State).
% These names are not exported: docs/clpfd.md shows their use.
:- multifile run_propagator/2.
:- dynamic run_propagator/2.

make_propagator(Shown, propagator(0, Constraint, Shown)) :-
    goal_constraint(run_propagator(Shown), Constraint).

init_propagator(X, Propagator) :-
    must_be_propagator(Propagator),
    '$fd_watch'([X], domain, Propagator).

trigger_once(Propagator) :-
    must_be_propagator(Propagator),
    '$fd_run'(Propagator, _).

kill(dead).

must_be_propagator(Propagator) :-
    (   subsumes_term(propagator(_, goal(_, _, _), _), Propagator)
    ->  true
    ;   must_be(nonvar, Propagator),
        type_error(propagator, Propagator)
    ).
