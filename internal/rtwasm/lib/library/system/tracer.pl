% The interpreter under the debugger. Compiled code is never changed: while the
% debugger watches, the program's clauses are run from the store.
%
% A Frame is what library(debugger) keeps about a running goal. It is told of each
% goal by enter/2, of each woken one by wake/2, and it picks clauses in choose/5.
%
% A Step is step(Module:Goal, Definer, Method, Layout). Layouts are those of
% library(system/positions), or `none`. Libraries run at full speed, except those
% that call goals of the program, which are followed unseen.

:- module('$tracer', ['$trace'/2, '$perform'/2, '$perform_natively'/2, '$woken'/1]).

% '$trace'(+Frame, :Goal) is nondet.
'$trace'(Frame, Qualified) :-
    (   '$global'('$tracing', Outer)
    ->  true
    ;   Outer = none
    ),
    '$watch_waking'(Watched, true),
    strip_module(Qualified, Module, Goal),
    solve(Goal, none, Module, scope(Frame, program)),
    '$watch_waking'(_, Watched),
    b_setval('$tracing', Outer).

% The engine calls this in place of a woken goal.
'$woken'(Suspension) :-
    b_getval('$tracing', Scope),
    Scope = scope(Frame, _),
    Suspension = '$suspension'(_, Goal, Module),
    Inner = scope(Frame, library(none, none)),
    debugger:wake(Frame, Suspension),
    solve(Goal, none, Module, Inner),
    b_setval('$tracing', Scope).

% A Scope is scope(Frame, Code). Code is `program`, or library(Module, Step)
% in the clauses of a library that Step called.
solve(Goal, Layout, Module, Scope) :-
    '$body'(Goal, Body),
    '$choice'(Barrier),
    body(Body, Layout, Module, Scope, Barrier).

body((First, Second), Layout, Module, Scope, Barrier) :-
    !,
    halves(Layout, Left, Right),
    body(First, Left, Module, Scope, Barrier),
    body(Second, Right, Module, Scope, Barrier).
body((Either ; Or), Layout, Module, Scope, Barrier) :-
    !,
    halves(Layout, Left, Right),
    either(Either, Or, Left, Right, Module, Scope, Barrier).
body((If -> Then), Layout, Module, Scope, Barrier) :-
    !,
    either((If -> Then), '$fail', Layout, none, Module, Scope, Barrier).
body((If *-> Then), Layout, Module, Scope, Barrier) :-
    !,
    either((If *-> Then), '$fail', Layout, none, Module, Scope, Barrier).
body(\+ Goal, Layout, Module, Scope, _) :-
    !,
    '$part_layout'(1, Layout, Inner),
    \+ solve(Goal, Inner, Module, Scope).
body(!, _, _, _, Barrier) :-
    !,
    '$cut'(Barrier).
body(true, _, _, _, _) :-
    !.
body('$fail', _, _, _, _) :-
    !,
    fail.
body(Module:Goal, Layout, _, Scope, Barrier) :-
    atom(Module),
    !,
    '$part_layout'(2, Layout, Inner),
    body(Goal, Inner, Module, Scope, Barrier).
body(Goal, Layout, Module, Scope, _) :-
    (   '$pred_info'(Module:Goal, Definer, Kind, _, Mask)
    ->  defined_goal(Kind, Module:Goal, Definer, Mask, Layout, Scope)
    ;   '$autoload'(Module:Goal)
    ->  body(Goal, Layout, Module, Scope, _)
    ;   take(step(Module:Goal, Module, native, Layout), Scope)
    ).

halves(none, none, none).
halves(at(Line, Column, Parts), Left, Right) :-
    (   Parts = [Left, Right]
    ->  true
    ;   Left = at(Line, Column, []),
        Right = Left
    ).

either((If -> Then), Else, Layout, ElseLayout, Module, Scope, Barrier) :-
    !,
    halves(Layout, IfLayout, ThenLayout),
    (   solve(If, IfLayout, Module, Scope)
    ->  body(Then, ThenLayout, Module, Scope, Barrier)
    ;   body(Else, ElseLayout, Module, Scope, Barrier)
    ).
either((If *-> Then), Else, Layout, ElseLayout, Module, Scope, Barrier) :-
    !,
    halves(Layout, IfLayout, ThenLayout),
    (   solve(If, IfLayout, Module, Scope)
    *-> body(Then, ThenLayout, Module, Scope, Barrier)
    ;   body(Else, ElseLayout, Module, Scope, Barrier)
    ).
either(Either, Or, Left, Right, Module, Scope, Barrier) :-
    (   body(Either, Left, Module, Scope, Barrier)
    ;   body(Or, Right, Module, Scope, Barrier)
    ).

defined_goal(builtin, Module:Goal, Definer, _, Layout, Scope) :-
    !,
    functor(Goal, Name, Arity),
    (   Name == call
    ->  meta_call(Arity, Goal, Layout, Module, Scope)
    ;   ( Name == catch ; Name == '$catch_all' )
    ->  take(step(Module:Goal, Definer, catch, Layout), Scope)
    ;   take(step(Module:Goal, Definer, native, Layout), Scope)
    ).
defined_goal(_, Goal, Definer, Mask, Layout, Scope) :-
    (   is_program(Definer)
    ->  Method = clauses(Mask)
    ;   calls_back(Goal, Definer, Mask, Scope)
    ->  Method = follow(Mask)
    ;   Method = native
    ),
    take(step(Goal, Definer, Method, Layout), Scope).

is_program(Module) :-
    Module \== system,
    \+ '$is_library'(Module).

% A library's goal may lead back to the program if it takes a goal, or is part of one that does.
calls_back(Module:Goal, Definer, Mask, scope(_, Code)) :-
    (   Mask =\= 0
    ->  '$goal_modes'(Module:Goal, Spec),
        \+ memberchk(Spec, [notrace(_), debug_goal(_, _)]),
        arg(_, Spec, Mode),
        ( integer(Mode) ; Mode == (^) ; Mode == (//) ; Definer == yall )
    ;   Code = library(Definer, _)
    ->  true
    ;   Module == Definer,
        compound(Goal),
        arg(_, Goal, Argument),
        subsumes_term(_:_, Argument)
    ),
    !.

% call/N has no ports. Whatever is wrong with its closure, the real one says.
meta_call(Arity, Goal, Layout, Context, Scope) :-
    arg(1, Goal, Closure),
    strip_module(Context:Closure, Module, Plain),
    (   callable(Plain),
        Plain \= _:_
    ->  closure_layout(Scope, Plain, Layout, Inner),
        (   Arity =:= 1
        ->  Called = Plain
        ;   Goal =.. [_, _|Extra],
            '$extend_goal'(Plain, Extra, Called)
        ),
        solve(Called, Inner, Module, Scope)
    ;   take(step(Context:Goal, system, native, Layout), Scope)
    ).

% A goal that a library calls is where the program passed it in.
closure_layout(scope(_, Code), Closure, Layout, Inner) :-
    (   Code = library(_, step(_:Caller, _, _, Outer))
    ->  (   compound(Caller),
            arg(Index, Caller, Argument),
            same_term(Argument, Closure)
        ->  '$part_layout'(Index, Outer, Inner)
        ;   '$part_layout'(0, Outer, Inner)
        )
    ;   '$part_layout'(1, Layout, Inner)
    ).

take(Step, Scope) :-
    Scope = scope(Frame, Code),
    (   is_seen(Step, Code)
    ->  debugger:enter(Frame, Step)
    ;   Step = step(Goal, _, native, _)
    ->  b_setval('$tracing', Scope),
        call(Goal)
    ;   Code = library(_, Caller)
    ->  follow(Step, Caller, Frame)
    ;   follow(Step, Step, Frame)
    ).

is_seen(step(Module:Goal, _, Method, _), Code) :-
    (   Method = clauses(_)
    ->  true
    ;   Module == user
    ->  functor(Goal, Name, _),
        \+ sub_atom(Name, 0, 1, _, $)
    ;   is_program(Module)
    ->  true
    ;   Code == program,
        '$library_of'(Goal, _)
    ).

% '$perform'(+Step, +Frame) is nondet: runs the goal of Step, whose frame is Frame.
'$perform'(Step, Frame) :-
    Step = step(Goal, Definer, Method, _),
    (   Method = clauses(Mask)
    ->  with_modules(Mask, Goal, Head),
        b_setval('$tracing', scope(Frame, program)),
        '$choice'(Barrier),
        debugger:choose(Frame, Head, Body, BodyFrame, Layout),
        body(Body, Layout, Definer, scope(BodyFrame, program), Barrier)
    ;   Method == native
    ->  '$perform_natively'(Step, Frame)
    ;   follow(Step, Step, Frame)
    ).

'$perform_natively'(step(Goal, _, _, _), Frame) :-
    b_setval('$tracing', scope(Frame, program)),
    call(Goal).

follow(step(Goal, Definer, Method, _), Caller, Frame) :-
    Scope = scope(Frame, library(Definer, Caller)),
    b_setval('$tracing', Scope),
    (   Method = follow(Mask)
    ->  with_modules(Mask, Goal, Head),
        '$choice'(Barrier),
        '$running_clause'(Head, Body, _),
        body(Body, none, Definer, Scope, Barrier)
    ;   Goal = Module:Catch,
        Catch =.. [Name, Protected, Catcher, Recovery],
        call(Name,
             meta_call(1, call(Protected), none, Module, Scope),
             Catcher,
             meta_call(1, call(Recovery), none, Module, Scope))
    ).

% Bit i of Mask says that argument i arrives with the caller's module.
with_modules(0, Goal, Goal) :-
    !.
with_modules(Mask, Module:Goal0, Module:Goal) :-
    Goal0 =.. [Name|Arguments0],
    foldl(with_module(Module), Arguments0, Arguments, Mask, _),
    Goal =.. [Name|Arguments].

with_module(Module, Argument0, Argument, Mask0, Mask) :-
    Mask is Mask0 >> 1,
    (   ( Mask0 /\ 1 =:= 0 ; nonvar(Argument0), Argument0 = _:_ )
    ->  Argument = Argument0
    ;   Argument = Module:Argument0
    ).
