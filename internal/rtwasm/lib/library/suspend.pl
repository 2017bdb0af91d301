% Suspensions by condition and by trigger, and ways to look at them.

:- module(suspend, [
    suspend/3, suspend/4,
    attach_suspensions/2, schedule_suspensions/1, trigger/1,
    suspensions/1, suspensions/2, current_suspension/1,
    delayed_goals/1, delayed_goals/2, subcall/2
]).

:- unit(standard).
:- meta_predicate
    suspend(0, +, +),
    suspend(0, +, +, -),
    subcall(0, -).

:- '$list_suspensions'.

%% suspend(:Goal, +Priority, +Conditions) is det.
%% suspend(:Goal, +Priority, +Conditions, -Suspension) is det.
%
%  Goal sleeps until the first of Conditions occurs, and then runs at Priority.
%  Conditions is one of these, or a list of them:
%
%  - `Term->inst`: a variable of Term gets a value.
%  - `Term->bound`: that, or it is unified with another that goals wait on.
%  - `Term->constrained`: either, or notify_constrained/1 is called on it.
%  - `Term->Name:Position`: the list at Position in its attribute Name is scheduled.
%  - `trigger(Name)`: trigger/1 is called with Name.
%
%  ?- suspend(Y = woken, 3, X->inst), X = 1.
%     X = 1, Y = woken.
suspend(Goal, Priority, Conditions) :-
    suspend(Goal, Priority, Conditions, _).

suspend(Goal, Priority, Conditions, Suspension) :-
    make_suspension(Goal, Priority, Suspension),
    wait_for(Conditions, Suspension).

wait_for(Condition, Suspension) :-
    (   var(Condition)
    ->  '$throw_error'(instantiation_error, suspend/3)
    ;   Condition = (Term->Event)
    ->  wait_on(Event, Term, Suspension)
    ;   Condition = [First|Rest]
    ->  wait_for(First, Suspension),
        wait_for(Rest, Suspension)
    ;   Condition == []
    ->  true
    ;   Condition = trigger(Name)
    ->  attach_suspensions(Name, Suspension)
    ;   '$throw_error'(domain_error(waking_condition, Condition), suspend/3)
    ).

wait_on(Event, Term, Suspension) :-
    (   atom(Event),
        list_position(Event, Position)
    ->  insert_suspension(Term, Suspension, Position, suspend)
    ;   \+ ground(Event)
    ->  '$throw_error'(instantiation_error, suspend/3)
    ;   Event = Name:Position,
        integer(Position)
    ->  insert_suspension(Term, Suspension, Position, Name)
    ;   Event = [First|Rest]
    ->  wait_on(First, Term, Suspension),
        wait_on(Rest, Term, Suspension)
    ;   Event == []
    ->  true
    ;   Event = Name:List,
        named_list(Name, List, Position)
    ->  wait_on(Name:Position, Term, Suspension)
    ;   '$throw_error'(domain_error(waking_condition, Event), suspend/3)
    ).

list_position(inst, 1).
list_position(constrained, 2).
list_position(bound, 3).

named_list(suspend, List, Position) :-
    list_position(List, Position).
named_list(Name, List, Position) :-
    '$attribute_handler'(Name, suspension_lists, Qualified),
    strip_module(Qualified, _, Lists),
    memberchk(List:Position, Lists).

%% attach_suspensions(+Trigger, +Suspensions) is det.
%
%  Suspensions, which is one or a list, wait for the atom Trigger.
attach_suspensions(Trigger, Suspensions) :-
    trigger_list(Trigger, attach_suspensions/2, Holder),
    (   is_list(Suspensions)
    ->  maplist(enter_suspension_list(1, Holder), Suspensions)
    ;   enter_suspension_list(1, Holder, Suspensions)
    ).

%% schedule_suspensions(+Trigger) is det.
%% trigger(+Trigger) is nondet.
%
%  What waits for Trigger is woken. trigger/1 then calls wake/0.
schedule_suspensions(Trigger) :-
    trigger_list(Trigger, schedule_suspensions/1, Holder),
    schedule_suspensions(1, Holder).

trigger(Trigger) :-
    trigger_list(Trigger, trigger/1, Holder),
    schedule_suspensions(1, Holder),
    wake.

trigger_list(Trigger, Caller, Holder) :-
    '$must_be'(atom, Trigger, Caller),
    (   '$global'('$triggers', Known)
    ->  true
    ;   Known = []
    ),
    (   memberchk(Trigger-Found, Known)
    ->  Holder = Found
    ;   functor(Holder, waiting, 1),
        b_setval('$triggers', [Trigger-Holder|Known])
    ).

%% suspensions(-Suspensions) is det.
%% suspensions(@Var, -Suspensions) is det.
%% current_suspension(?Suspension) is nondet.
%
%  The suspensions that are sleeping or woken: all, or those in the attributes of Var.
suspensions(Suspensions) :-
    '$suspensions'(Suspensions).

suspensions(Var, Suspensions) :-
    (   get_attrs(Var, Attributes)
    ->  phrase(attribute_suspensions(Attributes), Found),
        distinct_terms(Found, Distinct),
        Suspensions = Distinct
    ;   Suspensions = []
    ).

current_suspension(Suspension) :-
    '$suspensions'(Suspensions),
    member(Suspension, Suspensions).

attribute_suspensions([]) -->
    [].
attribute_suspensions(att(_, Value, Attributes)) -->
    (   { compound(Value) }
    ->  { compound_name_arguments(Value, _, Fields) },
        field_suspensions(Fields)
    ;   []
    ),
    attribute_suspensions(Attributes).

field_suspensions([]) -->
    [].
field_suspensions([Field|Fields]) -->
    (   { is_list(Field) }
    ->  { include(is_suspension, Field, NewestFirst),
          reverse(NewestFirst, Live)
        },
        items(Live)
    ;   []
    ),
    field_suspensions(Fields).

items(Items, List, Rest) :-
    append(Items, Rest, List).

% Killing a suspension marks it as seen, and findall/3 takes that back.
distinct_terms(Suspensions, Distinct) :-
    findall(Flags, maplist(first_sight, Suspensions, Flags), [Firsts]),
    foldl(keep_first, Firsts, Suspensions, Distinct, []).

first_sight(Suspension, First) :-
    (   is_suspension(Suspension)
    ->  First = true,
        kill_suspension(Suspension)
    ;   First = false
    ).

keep_first(true, Suspension, [Suspension|Rest], Rest).
keep_first(false, _, Rest, Rest).

%% delayed_goals(-Goals) is det.
%% delayed_goals(@Var, -Goals) is det.
%
%  The goals of the suspensions that suspensions/1 and suspensions/2 give.
delayed_goals(Goals) :-
    '$suspensions'(Suspensions),
    maplist(suspension_goal, Suspensions, Goals).

delayed_goals(Var, Goals) :-
    suspensions(Var, Suspensions),
    maplist(suspension_goal, Suspensions, Goals).

suspension_goal(Suspension, Goal) :-
    get_suspension_data(Suspension, goal, Goal).

%% subcall(:Goal, -Delayed) is nondet.
%
%  Calls Goal. Delayed are the goals that it left delayed, which will now never run.
subcall(Goal, Delayed) :-
    '$suspensions'(Before),
    call(Goal),
    include(is_suspension, Before, Older),
    '$suspensions'(After),
    same_length(Older, Prefix),
    append(Prefix, New, After),
    maplist(suspension_goal, New, Goals),
    maplist(kill_suspension, New),
    Delayed = Goals.
