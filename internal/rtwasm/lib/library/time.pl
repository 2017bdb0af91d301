% Timers. A timer's goal runs between two steps of the program, or during a wait,
% and leaves that program as it was. The kernel knows only the earliest time.

:- module(time, [alarm/3, alarm/4, remove_alarm/1, current_alarm/4, '$transparently'/1]).

:- unit(standard).
:- use_module(library(aggregate)).
:- use_module(library(error)).

:- meta_predicate alarm(+, 0, -), alarm(+, 0, -, +), current_alarm(?, :, ?, ?), '$transparently'(0).

% timer(Id, Due, Goal, Interval): times are in microseconds, and Interval may be `once`.
:- dynamic timer/4.

%% alarm(+Seconds, :Goal, -Id) is det.
%% alarm(+Seconds, :Goal, -Id, +Options) is det.
%
%  A copy of Goal runs once Seconds of real time have passed, whatever the program
%  is doing then. Its bindings and its failure are ignored, and an exception goes
%  to the interrupted goal. With the option repeat(true), it runs every Seconds.
alarm(Seconds, Goal, Id) :-
    alarm(Seconds, Goal, Id, []).

alarm(Seconds, Goal, Id, Given) :-
    must_be(number, Seconds),
    must_be(list, Given),
    '$take_options'(Given, alarm_option, [remove, repeat], Options),
    Span is ceiling(max(0, min(Seconds, 1.0e9))*1000000),
    (   memberchk(repeat(true), Options)
    ->  Interval = Span
    ;   Interval = once
    ),
    flag('$alarms', Number, Number+1),
    Id = '$alarm'(Number),
    changing_timers(schedule(Id, Span, Goal, Interval)).

schedule(Id, Span, Goal, Interval) :-
    '$timer_clock'(Now),
    Due is Now+Span,
    assertz(timer(Id, Due, Goal, Interval)).

%% remove_alarm(+Id) is det.
%
%  The alarm will not go off again.
remove_alarm(Id) :-
    must_be(nonvar, Id),
    changing_timers(retractall(timer(Id, _, _, _))).

%% current_alarm(?Seconds, :Goal, ?Id, ?Status) is nondet.
%
%  The alarm Id will run Goal in Seconds from now. Status is `scheduled`, or
%  every(Interval) for one that repeats.
current_alarm(Seconds, Goal, Id, Status) :-
    '$timer_clock'(Now),
    timer(Id, Due, Goal, Interval),
    Seconds is max(0, Due-Now)/1.0e6,
    (   Interval == once
    ->  Status = scheduled
    ;   Every is Interval/1.0e6,
        Status = every(Every)
    ).

% No timer goes off during the setup of a cleanup.
changing_timers(Change) :-
    setup_call_cleanup(( Change, wind_up ), true, true).

wind_up :-
    (   aggregate_all(min(Due), timer(_, Due, _, _), Earliest)
    ->  '$set_timer'(Earliest)
    ;   '$set_timer'(none)
    ).

% A goal could need the very library that is half loaded, so it waits for the end of that.
system:'$run_timers' :-
    (   '$load_context'(origin, library(_))
    ->  wind_up
    ;   call_cleanup(run_due_timers, wind_up)
    ).

run_due_timers :-
    '$timer_clock'(Now),
    findall(Due-Id, ( timer(Id, Due, _, _), Due =< Now ), Pairs),
    keysort(Pairs, Sorted),
    forall(member(_-Id, Sorted), go_off(Id)).

go_off(Id) :-
    (   setup_call_cleanup(take_timer(Id, Goal), true, true)
    ->  '$transparently'(Goal)
    ;   true
    ).

take_timer(Id, Goal) :-
    retract(timer(Id, _, Goal, Interval)),
    (   Interval == once
    ->  true
    ;   schedule(Id, Interval, Goal, Interval)
    ).

% '$transparently'(:Handler) leaves no trace of Handler but its side effects.
'$transparently'(Handler) :-
    current_input(In),
    current_output(Out),
    call_cleanup(\+ \+ ignore(Handler), ( set_input(In), set_output(Out) )).
