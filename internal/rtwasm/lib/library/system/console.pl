% The debugger at the top level: it prints ports and reads one key for each.
%
%        Call: (2) parent(tom, _A)   family.pl:7 ? creep

:- module('$console', [trace/0, notrace/0, debug/0, nodebug/0, leash/1, '$stops_added'/0, '$debug_query'/2]).

:- dynamic mode/1, unleashed/1.

%% trace is det.
%% debug is det.
%
%  The top level runs queries under the debugger. With trace/0 it stops at every
%  port, and with debug/0 only at spy points and breakpoints.
trace :-
    switch_to(creep).

debug :-
    switch_to(leap).

%% notrace is det.
%% nodebug is det.
%
%  Turns the debugger off. Spy points and breakpoints are kept.
notrace :-
    nodebug.

nodebug :-
    retractall(mode(_)),
    ignore('$debug_mode'(nodebug)).

switch_to(Mode) :-
    retractall(mode(_)),
    assertz(mode(Mode)),
    (   ( '$debug_mode'(Mode) ; '$global'('$debug_console', true) )
    ->  true
    ;   say('~N% The debugger starts with the next query of a top level, such as plwasm repl.~n', [])
    ).

'$stops_added' :-
    (   mode(_)
    ->  true
    ;   assertz(mode(leap))
    ).

%% leash(+Ports) is det.
%
%  The debugger waits for a command only at these ports, and just prints the others.
%  Ports is `all`, `none`, or a list of call, exit, redo, fail, exception, delay and wake.
leash(Ports) :-
    findall(Port, port_name(Port, _), All),
    (   ( Ports == all ; Ports == +all )
    ->  Leashed = All
    ;   ( Ports == none ; Ports == -all )
    ->  Leashed = []
    ;   must_be(list(oneof(All)), Ports),
        Leashed = Ports
    ),
    retractall(unleashed(_)),
    forall(( member(Port, All), \+ memberchk(Port, Leashed) ), assertz(unleashed(Port))).

port_name(call, 'Call').
port_name(unify, 'Unify').
port_name(exit, 'Exit').
port_name(redo, 'Redo').
port_name(fail, 'Fail').
port_name(exception, 'Exception').
port_name(delay, 'Delay').
port_name(wake, 'Wake').

% '$debug_query'(:Query, +Bindings) is nondet. Compiled code cannot enter the debugger
% half way, so a query that may come to trace/0 runs under it from the start.
'$debug_query'(Query, Bindings) :-
    b_setval('$debug_console', true),
    (   \+ is_switch(Query),
        start_mode(Query, Mode)
    ->  '$debug_from'(Mode, Query, '$console':stop(Bindings))
    ;   call(Query)
    ).

start_mode(Query, Mode) :-
    (   mode(Mode)
    ->  true
    ;   ( '$body_goal'(Query, Goal) ; '$program_goal'(_, Goal) ),
        Goal = _:Plain,
        memberchk(Plain, [trace, debug, spy(_), set_breakpoint(_, _)]),
        '$is_callable'(Goal),
        '$pred_info'(Goal, Definer, _, _, _),
        '$is_library'(Definer)
    ->  Mode = leap
    ).

is_switch(Query) :-
    strip_module(Query, _, Goal),
    nonvar(Goal),
    functor(Goal, Name, Arity),
    memberchk(Name/Arity, [trace/0, notrace/0, debug/0, nodebug/0, leash/1, spy/1, nospy/1, nospyall/0,
                           set_breakpoint/2, clear_breakpoint/2, halt/0, halt/1]).

stop(Query, Port, Command) :-
    Port = port(Kind, _, _, _, Goal, Place),
    functor(Kind, Name, _),
    (   (   is_switch(Goal)
        ;   Kind == unify,
            \+ ( Place = File:Line, debugger:breakpoint(Line, File) )
        )
    ->  Command = creep
    ;   unleashed(Name)
    ->  print_port(Query, Port),
        say('~n', []),
        Command = creep
    ;   converse(Query, Port, Command)
    ).

converse(Query, Port, Command) :-
    print_port(Query, Port),
    say(' ? ', []),
    get_single_char(Code),
    key_command(Code, Chosen),
    say('~w~n', [Chosen]),
    (   show(Chosen, Query)
    ->  converse(Query, Port, Command)
    ;   Chosen == abort
    ->  abort
    ;   ( Chosen == nodebug -> retractall(mode(_)) ; true ),
        Command = Chosen
    ).

key_command(Code, Command) :-
    (   Code < 0
    ->  Command = nodebug
    ;   code_type(Code, space)
    ->  Command = creep
    ;   char_code(Key, Code),
        key(Key, Found, _)
    ->  Command = Found
    ;   Command = help
    ).

key(c, creep, 'go to the next port; Enter and Space do too').
key(s, skip, 'run this goal, and stop when it ends').
key(l, leap, 'run to a spy point or a breakpoint').
key(r, retry, 'go back to the call of this goal').
key(f, fail, 'make this goal fail').
key(g, ancestors, 'show the goals that led here').
key(v, variables, 'show the variables of this clause').
key(d, delayed, 'show the sleeping goals').
key(n, nodebug, 'turn the debugger off').
key(a, abort, 'give up the query').
key(h, help, 'show this list').

show(help, _) :-
    forall(key(Key, Command, Meaning), say('    ~w  ~w~t~18|~w~n', [Key, Command, Meaning])).
show(ancestors, Query) :-
    debug_ancestors(Ports),
    show_each(Ports, ancestor(Query)).
show(variables, Query) :-
    debug_ancestors(Ports),
    debug_bindings(Own),
    ( Ports == [], Own == [] -> Bindings = Query ; Bindings = Own ),
    show_each(Bindings, binding(Query)).
show(delayed, Query) :-
    debug_sleeping(Goals),
    show_each(Goals, print_term(Query)).

show_each(Items, Printer) :-
    (   Items == []
    ->  say('    none~n', [])
    ;   forall(member(Item, Items), ( say('    ', []), call(Printer, Item), say('~n', []) ))
    ).

ancestor(Query, port(_, _, _, Depth, Goal, Place)) :-
    say('(~d) ', [Depth]),
    print_term(Query, Goal),
    print_place(Place).

binding(Query, Name = Value) :-
    (   var(Value),
        shown_names(Query, Names),
        once(( member(First = Same, Names), Same == Value )),
        First == Name
    ->  say('~w is unbound', [Name])
    ;   say('~w = ', [Name]),
        print_term(Query, Value)
    ).

print_port(Query, port(Kind, _, _, Depth, Goal, Place)) :-
    functor(Kind, Name, _),
    port_name(Name, Title),
    flush_output(user_output),
    say('~N   ~w: (~d) ', [Title, Depth]),
    print_term(Query, Goal),
    (   Kind = exception(Ball)
    ->  say(' raised ', []),
        print_term(Query, Ball)
    ;   true
    ),
    print_place(Place).

print_place(nowhere).
print_place(File:Line) :-
    file_base_name(File, Base),
    say('   ~w:~d', [Base, Line]).

print_term(Query, Term) :-
    shown_names(Query, Bindings),
    '$toplevel':variable_names(Bindings, Term, Names),
    write_term(user_error, Term,
               [quoted(true), portray(true), numbervars(true), spacing(next_argument), max_depth(10),
                priority(999), variable_names(Names)]).

% A variable goes by its name in the clause, or else in the query.
shown_names(Query, Bindings) :-
    debug_bindings(Own),
    exclude(is_named_in(Own), Query, Unshadowed),
    append(Own, Unshadowed, Bindings).

is_named_in(Bindings, Name = _) :-
    memberchk(Name = _, Bindings).

say(Format, Arguments) :-
    format(user_error, Format, Arguments),
    flush_output(user_error).
