% Finding what a program can reach, for `plwasm build --strip`.
%
% A kept clause keeps the predicates that it calls. It also keeps those that it
% only mentions, since any term may come to be called: foo(x) keeps foo/1, foo/2
% and so on. Only a goal that is made from text can go astray.

:- module('$strip', ['$strip'/0]).

% kept(Name, Arity, Module), and the same while its clauses are still to be read.
:- dynamic((kept/3, unread/3)).

% followed(Name, Arity, Module): a term like this has been met as data.
:- dynamic(followed/3).

:- dynamic(prints_messages/0).

% '$strip' makes the next snapshot hold only what the program can reach.
'$strip' :-
    (   '$program_goal'(_, _:print_message(_, _))
    ->  assertz(prints_messages),
        '$is_callable'(system:print_message(_, _))
    ;   true
    ),
    forall(program_root(Goal), reach_body(Goal)),
    close_over,
    forall(unresolved_call(Place), '$report'(warning, unresolved_call, Place)),
    '$hide_folders',
    findall(Module:Head, ( kept_head(Module:Head), \+ is_program(Module) ), Hot),
    forall(system_root(Head), reach(Head)),
    close_over,
    forall(( kept_head(Module:Head), \+ is_program(Module), \+ memberchk(Module:Head, Hot) ),
           '$mark'(Module:Head, cold)),
    forall(kept_head(Head), '$keep'(Head)),
    forall(stand_in(Head, Body), install(Head, Body)),
    '$strip_at_stop'.

kept_head(Module:Head) :-
    kept(Name, Arity, Module),
    functor(Head, Name, Arity).

program_root(Goal) :-
    (   '$start_goal'(Goal, _, _)
    ;   '$main_goal'(Goal, _)
    ;   '$halt_hook'(Goal)
    ;   '$public'(Goal)
    ).
program_root(user:Goal) :-
    '$entry_goal'(Text),
    catch(term_string(Goal, Text), error(_, _), fail).
program_root(Module:Head) :-
    '$module'(Module, _, Exports),
    is_program(Module),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    '$imported'(user:Head, _).

% What the kernel calls or has been told of, and what a host's own requests call.
system_root(Head) :-
    '$record'(Head),
    '$is_kept'(Head),
    '$is_defined'(Head).
system_root(system:Head) :-
    '$own_predicate'(system:Head),
    functor(Head, Name, _),
    sub_atom(Name, 0, 1, _, $),
    '$kernel_atom'(Name),
    '$has_clauses'(system:Head).
system_root(system:Head) :-
    member(Head, [\+ _, assertz(_), halt]).

is_program(Module) :-
    Module \== system,
    \+ '$is_library'(Module).

% stand_in(Head, Body) takes the place of what would bring in the loader or the messages.
stand_in('$autoload'(_), fail).
stand_in('$library'(_, _), fail).
stand_in('$library_text'(_, _), fail).
stand_in('$unknown'(Action, Indicator), ( Action == error, '$stripped'(Indicator) )).
stand_in('$load_text'(_, _, _), '$stripped'(consult/1)).
stand_in(load_files(_, _), '$stripped'(load_files/2)).
stand_in('$ensure_source'(_, _, _), '$stripped'(load_files/2)).
stand_in('$toplevel', '$stripped'(prolog/0)).
stand_in('$message_text'(Ball, Text), term_string(Ball, Text)).
stand_in('$report_goal'(Message, _), '$report_plainly'(Message)).
stand_in('$report'(Kind, Message, _), '$print_plainly'(Kind, Message)).
stand_in(print_message(Kind, Message), '$print_plainly'(Kind, Message)) :-
    \+ prints_messages.

install(Head, Body) :-
    '$wipe'(system:Head),
    assertz(system:(Head :- Body)).

close_over :-
    (   retract(unread(Name, Arity, Module))
    ->  functor(Head, Name, Arity),
        forall(clause_of(Module:Head, Body), reach_clause(Module, Head, Body)),
        close_over
    ;   forall(hook(Head), reach(Head)),
        unread(_, _, _)
    ->  close_over
    ;   true
    ).

% The kernel or a library calls these by name, in whichever module is at work.
hook(Module:Head) :-
    '$own_predicate'(Module:Head),
    Module \== system,
    functor(Head, Name, _),
    (   is_program(Module)
    ->  memberchk(Name, [attr_unify_hook, attribute_goals, verify_attributes, project_attributes])
    ;   ( Name == attribute_goals ; '$kernel_atom'(Name) ),
        \+ '$imported'(user:Head, _),
        \+ '$library_of'(Head, _),
        \+ \+ kept(_, _, Module)
    ).

clause_of(Module:Head, Body) :-
    (   Module == system,
        stand_in(Head, Instead)
    ->  Body = Instead
    ;   '$has_clauses'(Module:Head),
        '$clause'(Module:Head, Body, _)
    ).

reach_clause(Module, Head, Body) :-
    (   Body == true,
        is_loader_table(Module:Head)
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

% These name every predicate of the system, but call none.
is_loader_table(system:Head) :-
    functor(Head, Name, _),
    memberchk(Name, ['$meta_spec', '$module', '$flag_value', '$iso_predicate', '$control_modes']).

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
    Term =.. [_|Arguments],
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
    ;   Term =.. [Name|Arguments],
        length(Arguments, Given),
        follow(Name, Given, Module),
        append(Arguments, Terms, Rest)
    ),
    reach_terms(Rest, Module).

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
        '$library'(_, Exports),
        member(Name/Arity, Exports),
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

system:'$stripped'(Indicator) :-
    throw(error(existence_error(procedure, Indicator),
                context(Indicator, 'not defined, or left out of this module by --strip'))).

system:'$report_plainly'(Message) :-
    (   Message = goal_failed(_)
    ->  '$print_plainly'(error, Message)
    ;   arg(2, Message, Ball),
        '$print_plainly'(error, Ball)
    ).

system:'$print_plainly'(Kind, Message) :-
    (   memberchk(Kind, [error, warning])
    ->  flush_output(user_output),
        write(user_error, Kind),
        write(user_error, ': '),
        writeq(user_error, Message),
        nl(user_error)
    ;   true
    ).
