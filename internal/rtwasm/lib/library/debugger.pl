% The source-linked debugger. Each goal is a box with ports, and at the ports where
% it stops, a hook says how to go on. library(system/console) is the top level's hook.
%
% A session is session(Hook, Mode, LatestId), changed for good as it goes. Mode is
% `creep`, `leap`, `nodebug`, or the Id of the goal that is being skipped.
% A box is box(Id, Depth, Goal, Place, Frame), and a frame is frame(Session, Box, Clause):
% what the goals of one clause share. Clause is clause(File, Ref, Head:-Body) or `none`.

:- module(debugger, [
    debug_goal/2, debug_ancestors/1, debug_bindings/1, debug_sleeping/1,
    spy/1, nospy/1, nospyall/0, set_breakpoint/2, clear_breakpoint/2, '$debug_from'/3, '$debug_mode'/1
]).

:- unit(standard).
:- meta_predicate debug_goal(0, 2), spy(:), nospy(:).

:- dynamic spy_point/2, breakpoint/2.

%% debug_goal(:Goal, :Hook) is nondet.
%
%  Runs Goal under the debugger. At each stop, starting with the first port, it calls
%  Hook with port(Port, Id, ParentId, Depth, Goal, Place) and a variable for the
%  command: `creep`, `skip`, `leap`, `retry`, retry(AncestorId), `fail` or `nodebug`.
%  A hook that fails or gives no command creeps. Whatever else it binds is undone.
debug_goal(Goal, Hook) :-
    '$debug_from'(creep, Goal, Hook).

'$debug_from'(Mode, Goal, Hook) :-
    '$forget_positions',
    Session = session(Hook, _, _),
    nb_setarg(2, Session, Mode),
    nb_setarg(3, Session, 0),
    '$suspensions'(Sleeping),
    b_setval('$debug_sleeping', Sleeping),
    '$trace'(frame(Session, none, none), Goal).

% '$debug_mode'(+Mode) is semidet: the session that is running this goal takes on Mode.
'$debug_mode'(Mode) :-
    '$global'('$tracing', scope(frame(Session, _, _), _)),
    nb_setarg(2, Session, Mode).

%% debug_ancestors(-Ports) is det.
%
%  For the hook of debug_goal/2: the call ports of the goals that led here, nearest first.
debug_ancestors(Ports) :-
    current_stop(debug_ancestors/1, stop(box(_, _, _, _, frame(_, Parent, _)), _)),
    ancestors(Parent, Found),
    Ports = Found.

ancestors(none, []).
ancestors(box(Id, Depth, Goal, Place, Frame), [Port|Ports]) :-
    port_term(call, box(Id, Depth, Goal, Place, Frame), Port),
    Frame = frame(_, Parent, _),
    ancestors(Parent, Ports).

%% debug_bindings(-Bindings) is det.
%
%  For the hook of debug_goal/2: Name=Value for the variables of the clause that holds
%  the goal or, at the port `unify`, of the clause that was chosen.
debug_bindings(Bindings) :-
    current_stop(debug_bindings/1, stop(_, Clause)),
    (   Clause = clause(_, Ref, Instance)
    ->  '$clause_bindings'(Ref, Instance, Found)
    ;   Found = []
    ),
    Bindings = Found.

%% debug_sleeping(-Goals) is det.
%
%  For the hook of debug_goal/2: the goals that wait to be woken, oldest first.
debug_sleeping(Goals) :-
    current_stop(debug_sleeping/1, _),
    '$suspensions'(Suspensions),
    convlist(suspended_goal, Suspensions, Goals).

current_stop(Culprit, Stop) :-
    (   '$global'('$debug_stop', Found)
    ->  Stop = Found
    ;   '$throw_error'(existence_error(debugger_port, current), Culprit)
    ).

% The inner workings of a library are shown only if it has words for them.
suspended_goal('$suspension'(_, Goal, Module), Shown) :-
    (   '$residual_goal'(Module:Goal, Own)
    ->  Shown = Own
    ;   ( Module == system ; \+ '$is_library'(Module) )
    ->  shown_goal(Module:Goal, Shown)
    ).

shown_goal(Module:Goal, Shown) :-
    (   ( Module == user ; Module == system )
    ->  Shown = Goal
    ;   Shown = Module:Goal
    ).

%% spy(:Specs) is det.
%
%  A leap stops at each port of these predicates. A Spec is Name, Name/Arity or
%  Name//Arity, in whichever module. At the top level, this turns on debug/0.
spy(Specs) :-
    forall(spied(Specs, spy/1, Name, Arity),
           (   retractall(spy_point(Name, Arity)),
               assertz(spy_point(Name, Arity))
           )),
    '$stops_added'.

%% nospy(:Specs) is det.
%% nospyall is det.
%
%  Removes these spy points, or all of them.
nospy(Specs) :-
    forall(spied(Specs, nospy/1, Name, Arity), retractall(spy_point(Name, Arity))).

nospyall :-
    retractall(spy_point(_, _)).

spied(Specs, Culprit, Name, Arity) :-
    '$listed'(Specs, Culprit, Module:Spec),
    (   atom(Spec)
    ->  Name = Spec
    ;   '$indicated_head'(Module:Spec, Culprit, _:Head),
        functor(Head, Name, Arity)
    ).

%% set_breakpoint(+File, +Line) is det.
%
%  A leap stops at the goals that start on Line of File, and when a clause that starts
%  there is chosen. File must be loaded. At the top level, this turns on debug/0.
set_breakpoint(File, Line) :-
    must_be(positive_integer, Line),
    loaded_name(File, set_breakpoint/2, Name),
    retractall(breakpoint(Line, Name)),
    assertz(breakpoint(Line, Name)),
    '$stops_added'.

%% clear_breakpoint(?File, ?Line) is det.
%
%  Removes the breakpoints that match.
clear_breakpoint(File, Line) :-
    (   var(File)
    ->  true
    ;   loaded_name(File, clear_breakpoint/2, Name)
    ),
    retractall(breakpoint(Line, Name)).

loaded_name(File, Culprit, Name) :-
    '$path_atom'(File, Path),
    (   ( Found = Path ; '$find_origin'(Path, [], Origin), '$origin_name'(Origin, Found) ),
        '$source'(_, Found, _)
    ->  Name = Found
    ;   '$throw_error'(existence_error(loaded_file, File), Culprit)
    ).

% The tracer's callbacks. A goal that is skipped runs as compiled code.

enter(Frame, Step) :-
    Frame = frame(Session, _, _),
    (   is_quiet(Session)
    ->  '$perform_natively'(Step, Frame)
    ;   Step = step(Goal, _, _, Layout),
        new_box(Frame, Goal, Layout, Box),
        run_box(Box, Step)
    ).

choose(frame(Session, Box, _), Module:Head, Body, frame(Session, Box, Clause), Layout) :-
    '$running_clause'(Module:Head, Body, Ref),
    (   '$clause_source'(Ref, File, Line, Layout)
    ->  Clause = clause(File, Ref, (Head :- Body)),
        Place = File:Line
    ;   Clause-Place-Layout = none-nowhere-none
    ),
    Box = box(Id, Depth, Goal, _, Frame),
    port(unify, box(Id, Depth, Goal, Place, Frame), Clause).

wake(Frame, Suspension) :-
    b_getval('$debug_sleeping', Sleeping),
    (   member(Known, Sleeping),
        same_term(Known, Suspension)
    ->  suspension_port(wake, Frame, Suspension)
    ;   true
    ).

is_quiet(session(_, Mode, _)) :-
    ( integer(Mode) -> true ; Mode == nodebug ).

new_box(Frame, Goal, Layout, box(Id, Depth, Goal, Place, Frame)) :-
    Frame = frame(Session, Parent, Clause),
    arg(3, Session, Latest),
    Id is Latest + 1,
    nb_setarg(3, Session, Id),
    (   Parent = box(_, Above, _, ParentPlace, _)
    ->  Depth is Above + 1
    ;   Depth-ParentPlace = 1-nowhere
    ),
    (   Clause = clause(File, _, _),
        Layout = at(Line, _, _)
    ->  Place = File:Line
    ;   Clause == none
    ->  Place = nowhere
    ;   Place = ParentPlace
    ).

% `retry` and `fail` travel to their box as aborts, which the program cannot catch.
run_box(Box, Step) :-
    '$catch_all'(ports(Box, Step), Ball, caught(Ball, Box, Step)).

% A goal that leaves no choice point leaves none here either, and has no redo.
ports(Box, Step) :-
    Box = box(_, _, _, _, frame(Session, _, Clause)),
    port(call, Box, Clause),
    '$choice'(Before),
    (   is_quiet(Session)
    ->  '$perform_natively'(Step, frame(Session, Box, Clause))
    ;   '$perform'(Step, frame(Session, Box, Clause))
    ),
    '$choice'(After),
    report_delays(frame(Session, Box, Clause)),
    port(exit, Box, Clause),
    (   After == Before
    ->  !
    ;   true
    ;   port(redo, Box, Clause),
        fail
    ).
ports(Box, _) :-
    last_port(fail, Box),
    fail.

caught(Ball, Box, Step) :-
    Box = box(Id, _, _, _, frame(Session, _, _)),
    (   Ball == '$abort'(debugger(retry, Id))
    ->  nb_setarg(3, Session, Id),
        run_box(Box, Step)
    ;   Ball == '$abort'(debugger(fail, Id))
    ->  '$catch_all'(( last_port(fail, Box), fail ), Next, caught(Next, Box, Step))
    ;   Ball = '$abort'(_)
    ->  '$rethrow'(Ball)
    ;   '$catch_all'(last_port(exception(Ball), Box), Next, true),
        (   var(Next)
        ->  '$rethrow'(Ball)
        ;   Next = '$abort'(_)
        ->  caught(Next, Box, Step)
        ;   '$rethrow'(Next)
        )
    ).

last_port(Port, Box) :-
    Box = box(_, _, _, _, frame(_, _, Clause)),
    port(Port, Box, Clause).

% Both lists are oldest first, so the new suspensions are what follows the known ones.
report_delays(Frame) :-
    '$suspensions'(Sleeping),
    b_getval('$debug_sleeping', Known),
    (   Sleeping == [], Known == []
    ->  true
    ;   b_setval('$debug_sleeping', Sleeping),
        newer(Known, Sleeping, New),
        maplist(suspension_port(delay, Frame), New)
    ).

newer([], New, New).
newer([Known|Older], Sleeping0, New) :-
    (   Sleeping0 = [First|Sleeping],
        same_term(First, Known)
    ->  newer(Older, Sleeping, New)
    ;   newer(Older, Sleeping0, New)
    ).

suspension_port(Port, Frame, Suspension) :-
    Frame = frame(Session, _, Clause),
    (   \+ is_quiet(Session),
        suspended_goal(Suspension, Goal)
    ->  strip_module(user:Goal, Module, Plain),
        new_box(Frame, Module:Plain, none, Box),
        port(Port, Box, Clause)
    ;   true
    ).

port(Port, Box, Clause) :-
    Box = box(_, _, _, _, frame(Session, _, _)),
    Session = session(Hook, Mode, _),
    (   stops(Mode, Port, Box)
    ->  port_term(Port, Box, Term),
        findall(Command, ask(Hook, Term, stop(Box, Clause), Command), [Given]),
        obey(Given, Port, Box, Session)
    ;   true
    ).

stops(creep, _, _) :-
    !.
stops(leap, Port, box(_, _, _:Goal, Place, _)) :-
    !,
    (   ( Port == call ; Port == unify ),
        Place = File:Line,
        breakpoint(Line, File)
    ->  true
    ;   Port \== unify,
        callable(Goal),
        functor(Goal, Name, Arity),
        spy_point(Name, Arity)
    ).
stops(Skipped, Port, box(Id, _, _, _, _)) :-
    integer(Skipped),
    Id =< Skipped,
    Port \== unify.

port_term(Port, box(Id, Depth, Goal, Place, frame(_, Parent, _)), port(Port, Id, ParentId, Depth, Shown, Place)) :-
    (   Parent = box(ParentId, _, _, _, _)
    ->  true
    ;   ParentId = 0
    ),
    shown_goal(Goal, Shown).

ask(Hook, Port, Stop, Command) :-
    '$watch_waking'(_, false),
    b_setval('$debug_stop', Stop),
    (   call(Hook, Port, Given),
        nonvar(Given)
    ->  Command = Given
    ;   Command = creep
    ).

obey(Command, Port, Box, Session) :-
    arg(1, Box, Id),
    (   memberchk(Command, [creep, leap, nodebug])
    ->  nb_setarg(2, Session, Command)
    ;   Command == skip,
        memberchk(Port, [call, unify, redo])
    ->  nb_setarg(2, Session, Id)
    ;   nb_setarg(2, Session, creep),
        (   Command == skip
        ->  true
        ;   jump(Command, Port, Box, Jump)
        ->  throw('$abort'(Jump))
        ;   '$throw_error'(domain_error(debugger_command, Command), debug_goal/2)
        )
    ).

% A goal that is being delayed or woken has no box yet: the one around it is meant.
jump(Command, Port, box(Own, _, _, _, frame(_, Parent, _)), debugger(Kind, Id)) :-
    (   ( Port == delay ; Port == wake )
    ->  arg(1, Parent, Here)
    ;   Here = Own
    ),
    (   ( Command == retry ; Command == fail )
    ->  Kind-Id = Command-Here
    ;   Command = retry(Id),
        integer(Id),
        Kind = retry,
        ( Id == Here -> true ; ancestors(Parent, Ports), memberchk(port(_, Id, _, _, _, _), Ports) )
    ).
