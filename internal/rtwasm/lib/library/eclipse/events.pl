% SEPIA's events. An error has a number, and its handler runs in place of the goal.
% Any other event has a name. The handlers of timers and signals leave the
% interrupted computation as it was.

:- module(eclipse_events, [
    set_event_handler/2, set_error_handler/2, get_event_handler/3,
    reset_event_handler/1, reset_error_handler/1, reset_error_handlers/0,
    current_error/1, error_id/2, error/2, error/3, event/1, event_create/3,
    event_after/2, event_after_every/2, cancel_after_event/2,
    set_interrupt_handler/2, '$has_event_handler'/1
]).

:- unit(standard).
:- meta_predicate set_event_handler(+, :), set_error_handler(+, :), set_interrupt_handler(+, :).
:- meta_predicate error(+, :), event_create(0, +, -).

% handler(Event, Module:Name/Arity)
:- dynamic handler/2.

error_kind(4, "instantiation fault", instantiation_error).
error_kind(5, "type error", type_error(_, _)).
error_kind(6, "out of range", domain_error(_, _)).
error_kind(20, "arithmetic exception", evaluation_error(_)).
error_kind(21, "undefined arithmetic expression", type_error(evaluable, _)).
error_kind(24, "number expected", type_error(number, _)).
error_kind(32, "no handler for event", existence_error(event_handler, _)).
error_kind(41, "no such array or variable", existence_error(variable, _)).
error_kind(63, "procedure is not dynamic", permission_error(modify, static_procedure, _)).
error_kind(68, "call of an undefined procedure", existence_error(procedure, _)).

% formal_number(+Formal, -Number) is nondet: the most specific number comes first.
formal_number(Formal, Number) :-
    member(Number, [21, 24, 4, 5, 6, 20, 32, 41, 63, 68]),
    error_kind(Number, _, Pattern),
    subsumes_term(Pattern, Formal).
formal_number(uninstantiation_error(_), 5).
formal_number(representation_error(_), 6).
formal_number(permission_error(access, private_procedure, _), 63).

%% current_error(?Number) is nondet.
%
%  Number is that of an error.
current_error(Number) :-
    error_kind(Number, _, _).

%% error_id(+Number, -Text) is det.
%
%  Text says what the error Number is.
error_id(Number, Text) :-
    must_be(integer, Number),
    must_be_event(Number),
    error_kind(Number, Text, _).

must_be_event(Event) :-
    (   integer(Event)
    ->  (   current_error(Event)
        ->  true
        ;   domain_error(error_number, Event)
        )
    ;   must_be(atom, Event)
    ).

%% set_event_handler(+Event, :Handler) is det.
%% set_error_handler(+Event, :Handler) is det.
%
%  The predicate Handler, given as Name/Arity, serves Event, which is an atom or the
%  number of an error. It gets as many of Event, the culprit goal, and that goal's
%  module (twice) as it has arguments. For an error, it runs in place of the goal.
set_event_handler(Event, Module:Handler) :-
    must_be_event(Event),
    (   subsumes_term(defers(_), Handler)   % no timer's handler is ever interrupted by another
    ->  Handler = defers(Indicator)
    ;   Indicator = Handler
    ),
    handler_predicate(Module:Indicator, 4, set_event_handler/2, Predicate),
    (   memberchk(Event, [4, 5, 6, 24])
    ->  '$watch_argument_errors'
    ;   integer(Event)
    ->  '$raise_errors_as_events'
    ;   true
    ),
    retractall(handler(Event, _)),
    assertz(handler(Event, Predicate)).

set_error_handler(Event, Handler) :-
    set_event_handler(Event, Handler).

handler_predicate(Indicator, MostArguments, Culprit, Module:Name/Arity) :-
    '$indicated_head'(Indicator, Culprit, Module:Head),
    functor(Head, Name, Arity),
    (   Arity =< MostArguments
    ->  true
    ;   '$throw_error'(domain_error(event_handler, Name/Arity), Culprit)
    ).

%% get_event_handler(+Event, -Handler, -Module) is semidet.
%
%  Module's predicate Handler was set for Event.
get_event_handler(Event, Handler, Module) :-
    must_be_event(Event),
    handler(Event, Module:Handler).

%% reset_event_handler(+Event) is det.
%% reset_error_handler(+Event) is det.
%
%  Event has no handler. An error is then thrown as an ISO error term.
reset_event_handler(Event) :-
    must_be_event(Event),
    retractall(handler(Event, _)).

reset_error_handler(Event) :-
    reset_event_handler(Event).

%% reset_error_handlers is det.
%
%  No error has a handler.
reset_error_handlers :-
    forall(current_error(Number), reset_event_handler(Number)).

'$has_event_handler'(Event) :-
    handler(Event, _).

handler_goal(Event, Culprit, Module, Goal) :-
    handler(Event, Predicate),
    predicate_goal(Predicate, [Event, Culprit, Module, Module], Goal).

predicate_goal(Definer:Name/Arity, Offered, Definer:Goal) :-
    length(Arguments, Arity),
    append(Arguments, _, Offered),
    !,
    Goal =.. [Name|Arguments].

% The error is kept for error(default(Number), Culprit).
system:'$error_handler'(Error, Module:Culprit, (b_setval('$handled_error', Error), Goal)) :-
    Error = error(Formal, _),
    nonvar(Formal),
    formal_number(Formal, Number),
    handler_goal(Number, Culprit, Module, Goal).

%% error(+Event, :Culprit) is nondet.
%% error(+Event, +Culprit, +Module) is nondet.
%
%  Calls the handler of Event for Culprit. With no handler, or if Event is
%  default(Number), it throws the ISO error.
error(Event, Module:Culprit) :-
    error(Event, Culprit, Module).

error(Event, Culprit, Module) :-
    (   subsumes_term(default(_), Event)
    ->  Event = default(Number),
        error_id(Number, _),
        throw_default(Number, Culprit)
    ;   must_be_event(Event),
        handler_goal(Event, Culprit, Module, Goal)
    ->  call(Goal)
    ;   integer(Event)
    ->  throw_default(Event, Culprit)
    ;   handler_goal(32, Event, Module, Goal)
    ->  call(Goal)
    ;   print_message(warning, format("the event ~q has no handler", [Event]))
    ).

throw_default(Number, Culprit) :-
    (   '$global'('$handled_error', Error),
        Error = error(Formal, _),
        formal_number(Formal, Number)
    ->  throw(Error)
    ;   error_kind(Number, _, Formal),
        term_variables(Formal, Unknowns),
        append(_, Unknowns, [valid_goal, Culprit]),
        throw(error(Formal, _))
    ).

%% event(+Event) is nondet.
%
%  Calls the handler of Event, which is an atom, what event_create/3 gave, or a list
%  of those. For an atom with no handler it prints a warning.
event(Event) :-
    must_be(nonvar, Event),
    (   is_list(Event)
    ->  maplist(event, Event)
    ;   Event = '$event'(_, Goal)
    ->  copy_term(Goal, Copy),
        call(Copy)
    ;   must_be(atom, Event),
        error(Event, true, user)
    ).

%% event_create(:Goal, +Options, -Event) is det.
%
%  Event is a new event with no name, whose handler is a copy of Goal.
event_create(Goal, Options, '$event'(Identity, Copy)) :-
    must_be(list(oneof([defers])), Options),
    '$new_opaque'(Identity),
    copy_term(Goal, Copy).

%% event_after(+Event, +Seconds) is det.
%% event_after_every(+Event, +Seconds) is det.
%
%  Raises Event after Seconds of real time, or every Seconds, whatever the program
%  is doing then. The handler's bindings and its failure are ignored.
event_after(Event, Seconds) :-
    start_timer(Event, Seconds, []).

event_after_every(Event, Seconds) :-
    start_timer(Event, Seconds, [repeat(true)]).

start_timer(Event, Seconds, Options) :-
    (   subsumes_term('$event'(_, _), Event)
    ->  true
    ;   must_be(atom, Event)
    ),
    must_be(number, Seconds),
    (   Seconds > 0
    ->  alarm(Seconds, event(Event), _, Options)
    ;   domain_error(positive_number, Seconds)
    ).

%% cancel_after_event(+Event, -Cancelled) is det.
%
%  Stops the timers of Event. Cancelled has Event-SecondsLeft or Event-every(Seconds) for each.
cancel_after_event(Event, Cancelled) :-
    must_be(nonvar, Event),
    findall(Event-When,
            (   current_alarm(Left, event(Event), Id, Status),
                remove_alarm(Id),
                (   Status = every(_)
                ->  When = Status
                ;   When = Left
                )
            ),
            Cancelled).

%% set_interrupt_handler(+Signal, :Handler) is det.
%
%  The predicate Handler, of arity 0 or 1, serves Signal, as for on_signal/3. The
%  handler default/0 gives the signal back to the system, event/1 raises the event
%  with the signal's name, and throw/1 throws that name.
set_interrupt_handler(Signal, Handler) :-
    handler_predicate(Handler, 1, set_interrupt_handler/2, Predicate),
    (   Predicate = _:default/0
    ->  on_signal(Signal, _, default)
    ;   on_signal(Signal, _, interrupt(Predicate))
    ).

interrupt(Predicate, Signal) :-
    predicate_goal(Predicate, [Signal], Goal),
    call(Goal).
