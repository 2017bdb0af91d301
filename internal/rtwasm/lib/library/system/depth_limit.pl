% Bounding the depth of a proof. Compiled code does not count its depth, so the
% goal runs in an interpreter of clauses, several times slower.

:- module('$depth_limit', [call_with_depth_limit/3]).

:- meta_predicate call_with_depth_limit(0, +, -).

%% call_with_depth_limit(:Goal, +Limit, -Result) is nondet.
%
%  Calls Goal, failing each branch that goes more than Limit calls deep. Result is
%  the deepest level reached, counting Goal as 1. If the limit cut off a branch
%  and there are no more solutions, Result is depth_limit_exceeded. A built-in
%  counts as one level, and the goals given to it run one level down.
%
%  ?- call_with_depth_limit(true, 10, Result).
%     Result = 1.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    Gauge = gauge(Limit, _),
    nb_setarg(2, Gauge, 0),
    (   '$choice'(Before),
        prove(at(1, Gauge), Goal),
        '$choice'(After),
        arg(2, Gauge, Deepest),
        nb_setarg(2, Gauge, 0),
        ( Before == After -> ! ; true ),
        Result is max(Deepest, 1)
    ;   arg(2, Gauge, Deepest),
        Deepest > Limit,
        Result = depth_limit_exceeded
    ).

% Proves a goal at(Level, Gauge), with a cut of its own.
prove(At, Qualified) :-
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    '$choice'(Barrier),
    body(Goal, Module, At, Barrier).

body(Goal, Module, At, Barrier) :-
    (   var(Goal)
    ->  instantiation_error(Goal)
    ;   Goal = (First, Second)
    ->  body(First, Module, At, Barrier),
        body(Second, Module, At, Barrier)
    ;   Goal == !
    ->  '$cut'(Barrier)
    ;   Goal = Other:Inner
    ->  body(Inner, Other, At, Barrier)
    ;   branches(Goal, Module, At, Barrier, Branching)
    ->  call(Branching)
    ;   enter(Goal, Module, At)
    ).

branches((Either ; Or), Module, At, Barrier, (Left ; body(Or, Module, At, Barrier))) :-
    (   nonvar(Either),
        branches(Either, Module, At, Barrier, Left)
    ->  true
    ;   Left = body(Either, Module, At, Barrier)
    ).
branches((If -> Then), Module, At, Barrier,
         (prove(At, Module:If) -> body(Then, Module, At, Barrier))).
branches((If *-> Then), Module, At, Barrier,
         (prove(At, Module:If) *-> body(Then, Module, At, Barrier))).
branches(\+ Goal, Module, At, _, \+ prove(At, Module:Goal)).

enter(Goal, Module, at(Level, Gauge)) :-
    Gauge = gauge(Limit, Deepest),
    ( Level > Deepest -> nb_setarg(2, Gauge, Level) ; true ),
    Level =< Limit,
    Next is Level+1,
    (   Goal =.. [call,Closure|Extra]
    ->  strip_module(Module:Closure, Owner, Plain),
        must_be(callable, Plain),
        '$extend_goal'(Plain, Extra, Called),
        prove(at(Level, Gauge), Owner:Called)
    ;   grammar_call(Goal, Rule, Input, Rest)
    ->  dcg_translate_rule((start --> Rule), (Start :- Called)),
        Start = start(Input, Rest),
        prove(at(Next, Gauge), Module:Called)
    ;   '$is_callable'(Module:Goal),
        '$pred_info'(Module:Goal, Definer, _, _, _),
        Definer \== system,
        '$has_mark'(Definer:Goal, defined)
    ->  passed(Goal, Module, qualified(Module), Head),
        resolve(Definer, Head, at(Next, Gauge))
    ;   passed(Goal, Module, counted(Module, at(Next, Gauge)), Call),
        call(Module:Call)
    ).

grammar_call(phrase(Rule, Input), Rule, Input, []) :-
    nonvar(Rule).
grammar_call(phrase(Rule, Input, Rest), Rule, Input, Rest) :-
    nonvar(Rule).

resolve(Module, Head, At) :-
    '$choice'(Barrier),
    '$clause'(Module:Head, Body, _),
    (   Body == true
    ->  true
    ;   body(Body, Module, At, Barrier)
    ).

% Changes Goal's arguments by their meta_predicate modes.
passed(Goal0, Module, Change, Goal) :-
    (   '$goal_modes'(Module:Goal0, Spec)
    ->  Goal0 =.. [Name|Arguments0],
        Spec =.. [_|Modes],
        maplist(Change, Modes, Arguments0, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

qualified(Module, Mode, Argument0, Argument) :-
    (   ( integer(Mode) ; memberchk(Mode, [:,^,//]) )
    ->  strip_module(Module:Argument0, Owner, Plain),
        Argument = Owner:Plain
    ;   Argument = Argument0
    ).

counted(Module, At, Mode, Argument0, Argument) :-
    (   Mode == (^),
        nonvar(Argument0),
        Argument0 = Variable^Inner0
    ->  Argument = Variable^Inner,
        counted(Module, At, ^, Inner0, Inner)
    ;   ( Mode == 0 ; Mode == (^) )
    ->  Argument = '$depth_limit':prove(At, Module:Argument0)
    ;   Argument = Argument0
    ).
