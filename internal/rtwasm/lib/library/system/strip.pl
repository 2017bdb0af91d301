% Keeping only what a program can reach, for `plwasm build --strip`.

:- module('$strip', ['$strip'/0]).

:- unit(optional).
:- include(strip/reach).
:- include(strip/stand_ins).

% '$strip' makes the next snapshot hold only what the program can reach.
'$strip' :-
    add_stand_ins(program),
    ignore(( \+ stand_in(print_message(_, _), _), '$is_callable'(system:print_message(_, _)) )),
    forall(program_root(Goal), reach_body(Goal)),
    close_over_hot,
    close_over,
    forall(unresolved_call(Place), '$report'(warning, unresolved_call, Place)),
    '$hide_folders',
    reach_system,
    forall(( kept_head(Head), \+ is_hot(Head) ), '$mark'(Head, cold)),
    forall(kept_head(Head), '$keep'(Head)),
    findall(Head, ( called_after(Head, [_|_]), \+ is_kept(Head) ), Unwanted),
    kept_evaluables(Evaluables),
    install_stand_ins,
    forall(member(Head, Unwanted), '$forget'(system:Head)),
    '$strip_evaluables'(Evaluables),
    ( is_kept(assertz(_)) -> Shelve = true ; Shelve = false ),
    '$strip_at_stop'(Shelve).

% The kernel's calls can lead to the program's handlers, so they come first. What
% runs the program is then fitted to all that it can do.
reach_system :-
    forall(( kernel_root(Head), \+ called_after(Head, _), \+ runs_program(Head) ), reach(system:Head)),
    close_over,
    (   takes_queries
    ->  forall(member(Head, [\+ _, assertz(_), halt]), reach(system:Head)),
        '$keep_queries'
    ;   add_stand_ins(command)
    ),
    forall(runs_program(Head), reach(system:Head)),
    close_over.

runs_program(Head) :-
    '$declared'(system, runs_program(Indicators)),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity).

takes_queries :-
    (   '$public'(_)
    ;   exported(_)
    ;   '$foreign_inputs'(_, _, _)
    ),
    !.

is_kept(Head) :-
    functor(Head, Name, Arity),
    kept(Name, Arity, system).

kept_head(Module:Head) :-
    (   var(Head)
    ->  kept(Name, Arity, Module),
        functor(Head, Name, Arity)
    ;   functor(Head, Name, Arity),
        kept(Name, Arity, Module)
    ).

program_root(Goal) :-
    (   '$start_goal'(Goal, _, _)
    ;   '$main_goal'(Goal, _)
    ;   '$halt_hook'(Goal)
    ;   '$public'(Goal)
    ).
program_root(user:Goal) :-
    '$entry_goal'(Text),
    catch(term_string(Goal, Text), error(_, _), fail).
program_root(Head) :-
    exported(Head).
program_root(user:Head) :-
    '$declared'(_, added(Library)),
    use_module(user:library(Library)),
    '$load_library'(Library, Module),
    '$module'(Module, _, Exports),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity).

exported(Module:Head) :-
    '$module'(Module, _, Exports),
    is_program(Module),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    '$imported'(user:Head, _).

% What the kernel holds or names, and the control constructs.
kernel_root(Head) :-
    '$record'(system:Head),
    '$is_kept'(system:Head),
    '$is_defined'(system:Head).
kernel_root(Head) :-
    '$own_predicate'(system:Head),
    functor(Head, Name, _),
    sub_atom(Name, 0, 1, _, $),
    '$kernel_atom'(Name),
    '$has_clauses'(system:Head),
    \+ is_only_named(Name).
kernel_root(Head) :-
    '$own_predicate'(system:Head),
    functor(Head, Name, _),
    memberchk(Name, [call, ',', ;, '|', ->, *->, \+, !, true]).

% The kernel has the name for the sake of a built-in, or of a record that it holds.
is_only_named(Name) :-
    '$record'(system, Name, Arity),
    functor(Head, Name, Arity),
    (   '$pred_info'(system:Head, _, builtin, _, _)
    ;   '$is_kept'(system:Head)
    ).

% called_after(Head, Causes): the kernel calls Head only if one of Causes holds.
called_after(Head, Causes) :-
    '$declared'(system, called(Name/Arity, Causes)),
    functor(Head, Name, Arity).

cause_holds(Name/Arity) :-
    kept(Name, Arity, system).
cause_holds(clauses(Name/Arity)) :-
    functor(Head, Name, Arity),
    '$has_clauses'(system:Head).
cause_holds((First, Second)) :-
    cause_holds(First),
    cause_holds(Second).

% Evaluables is `all` if terms can come from outside, and else has one term for each name that is mentioned.
kept_evaluables(Evaluables) :-
    (   ( takes_queries ; is_needed(evaluables(all)) )
    ->  Evaluables = all
    ;   findall(Term,
                (   followed(Name, Arity, Module),
                    Arity =< 3,
                    ( Module \== system ; Arity > 0 ),
                    functor(Term, Name, Arity)
                ;   is_needed(evaluables(Needed)),
                    member(Term, Needed)
                ),
                Terms),
        Evaluables = Terms
    ).

is_needed(Need) :-
    '$declared'(Module, needs(Names, Need)),
    \+ \+ ( ( Names == all ; member(Name, Names) ), kept(Name, _, Module) ).

is_program(Module) :-
    Module \== system,
    \+ '$is_library'(Module).

% A clause of the program calls a variable, and is not declared to be given goals.
unresolved_call(place(Origin, Line, 1)) :-
    kept_head(Module:Head),
    is_program(Module),
    \+ '$goal_modes'(Module:Head, _),
    '$has_clauses'(Module:Head),
    '$clause'(Module:Head, Body, Ref),
    \+ \+ ( '$body_goal'(Module:Body, Goal), calls_variable(Goal) ),
    '$clause_info'(Ref, _, Source, Line),
    once('$source'(Source, _, Origin)).

calls_variable(Module:Goal) :-
    (   functor(Goal, call, _)
    ->  Index = 1
    ;   '$goal_modes'(Module:Goal, Spec),
        Spec =.. [_|Modes],
        nth1(Index, Modes, Mode),
        ( integer(Mode) ; Mode == (^) ; Mode == (//) )
    ),
    arg(Index, Goal, Argument),
    strip_module(Argument, _, Called),
    var(Called).
