% Finding what a program can reach, for `plwasm build --strip`.
%
% A kept clause keeps the predicates that it calls. It also keeps those that it
% only mentions, since any term may come to be called: foo(x) keeps foo/1, foo/2
% and so on. Only a goal that is made from text can go astray.

:- module('$strip', ['$strip'/0]).

:- unit(optional).
:- include(strip/stand_ins).

% kept(Name, Arity, Module), and the same while its clauses are still to be read.
:- dynamic((kept/3, unread/3)).

% hot(Name, Arity, Module): the program leads to it through native code alone.
:- dynamic(hot/3).

% followed(Name, Arity, Module): a term like this has been met as data.
:- dynamic(followed/3).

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

% Native code is large, and gains little when its caller is emulated.
close_over_hot :-
    (   unread(Name, Arity, Module),
        functor(Head, Name, Arity),
        \+ is_cold(Module:Head)
    ->  assertz(hot(Name, Arity, Module)),
        read_predicate(Name, Arity, Module),
        close_over_hot
    ;   hook(Head),
        \+ kept_head(Head),
        reach(Head),
        kept_head(Head)
    ->  close_over_hot
    ;   true
    ).

is_cold(Module:Head) :-
    \+ is_program(Module),
    (   '$has_mark'(Module:Head, cold)
    ;   '$declared'(Module, shelved)
    ),
    !.

is_hot(Module:Head) :-
    functor(Head, Name, Arity),
    (   is_program(Module)
    ;   hot(Name, Arity, Module)
    ;   '$declared'(Module, loops(Indicators)),
        memberchk(Name/Arity, Indicators)
    ),
    !.

read_predicate(Name, Arity, Module) :-
    once(retract(unread(Name, Arity, Module))),
    functor(Head, Name, Arity),
    forall(clause_of(Module:Head, Body), reach_clause(Module, Head, Body)).

close_over :-
    (   unread(Name, Arity, Module)
    ->  read_predicate(Name, Arity, Module),
        close_over
    ;   forall(hook(Head), reach(Head)),
        unread(_, _, _)
    ->  close_over
    ;   true
    ).

% The kernel or a library calls these by name, in whichever module is at work.
hook(system:Head) :-
    called_after(Head, Causes),
    member(Cause, Causes),
    cause_holds(Cause).
hook(Module:Head) :-
    '$own_predicate'(Module:Head),
    Module \== system,
    functor(Head, Name, _),
    (   is_program(Module)
    ->  memberchk(Name, [attr_unify_hook, attribute_goal, attribute_goals, verify_attributes, project_attributes,
                         opt_type, opt_help, opt_meta])
    ;   (   Name == attribute_goals
        ->  \+ \+ kept(_, _, '$residuals')
        ;   '$kernel_atom'(Name)
        ),
        \+ '$imported'(user:Head, _),
        \+ '$library_of'(Head, _),
        \+ \+ kept(_, _, Module)
    ).

clause_of(Module:Head, Body) :-
    (   Module == system,
        \+ \+ stand_in(Head, _)
    ->  stand_in(Head, Body)
    ;   '$has_clauses'(Module:Head),
        '$clause'(Module:Head, Body, _)
    ).

reach_clause(Module, Head, Body) :-
    (   Body == true,
        mentions_only(Module:Head)
    ->  true
    ;   reach_body(Module:Body),
        reach_arguments(Module:Head),
        (   is_program(Module)
        ->  forall(( sub_term(Part, Body), nonvar(Part), Part = Unknown:Goal, var(Unknown) ),
                   reach_terms([Goal], Module))
        ;   '$has_mark'(Module:Head, (dynamic))
        ->  reach_arguments('$any_program':Head)
        ;   true
        )
    ).

mentions_only(Module:Head) :-
    functor(Head, Name, Arity),
    '$declared'(Module, mentions_only(Indicators)),
    memberchk(Name/Arity, Indicators).

reach_body(Body) :-
    forall(( '$body_goal'(Body, Goal), \+ is_construct(Goal) ),
           (   reach(Goal),
               reach_arguments(Goal)
           )).

is_construct(_:Goal) :-
    memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _)]).

% reach(+Module:Goal) keeps the definition of Goal, which a library may have to supply.
reach(Module:Goal) :-
    (   \+ \+ stand_in(Goal, _),
        \+ ( is_program(Module), '$has_clauses'(Module:Goal) )
    ->  keep(system:Goal)
    ;   '$is_callable'(Module:Goal)
    ->  '$pred_info'(Module:Goal, Definer, _, _, _),
        keep(Definer:Goal),
        forall('$imported'(Module:Goal, Source), keep_imported(Source))
    ;   true
    ).

% An import may give a predicate another name.
keep_imported(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    reach(Module:Head).

keep(Module:Goal) :-
    functor(Goal, Name, Arity),
    (   kept(Name, Arity, Module)
    ->  true
    ;   assertz(kept(Name, Arity, Module)),
        assertz(unread(Name, Arity, Module))
    ).

reach_arguments(Module:Term) :-
    term_name_arguments(Term, _, Arguments),
    reach_terms(Arguments, Module).

% reach_terms(+Terms, +Module) keeps what Terms mention. They serve as a stack.
reach_terms([], _).
reach_terms([Term|Terms], Module) :-
    (   ( \+ callable(Term) ; is_culprit(Term, Module) )
    ->  Rest = Terms
    ;   Term = Other:Inner,
        atom(Other)
    ->  reach_terms([Inner], Other),
        Rest = Terms
    ;   term_name_arguments(Term, Name, Arguments),
        length(Arguments, Given),
        follow(Name, Given, Module),
        append(Arguments, Terms, Rest)
    ),
    reach_terms(Rest, Module).

term_name_arguments(Term, Name, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments)
    ;   Name = Term,
        Arguments = []
    ).

follow(Name, Given, Module) :-
    (   followed(Name, Given, Module)
    ->  true
    ;   assertz(followed(Name, Given, Module)),
        forall(mentioned(Module, Name, Given, Head), reach(Head))
    ).

is_culprit(Name/Arity, Module) :-
    atom(Name),
    integer(Arity),
    \+ is_program(Module).

% The system mentions many a public name as mere data. A program's mention may
% be meant for any of its modules, through a predicate that qualifies it. So may
% a name in a library's dynamic facts, where a directive has put a handler.
mentioned(Module, Name, Given, Target:Head) :-
    (   '$record'(Owner, Name, Arity)
    ;   is_program(Module),
        Module \== '$any_program',
        '$exporter'(Name, Arity, _),
        Owner = Module
    ),
    Arity >= Given,
    functor(Head, Name, Arity),
    (   is_program(Module)
    ->  ( is_program(Owner) -> Target = Owner ; Module \== '$any_program', Target = Module )
    ;   Target = Module,
        '$is_defined'(Module:Head),
        ( Module \== system ; sub_atom(Name, 0, 1, _, $) ; Arity =:= Given, Arity > 0 )
    ).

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
