% Libraries load on first use.

:- unit(runs_program(['$undefined'/1])).
:- unit(stand_in('$autoload'(_), fail)).
:- unit(stand_in('$unknown'(Action, Indicator), ( Action == error, '$stripped'(Indicator) ))).
:- unit(stand_in('$undefined'(Goal), ( '$indicator'(Goal, Indicator), '$unknown'(Action, Indicator) ),
                 ( command_without(['$flag'/2, '$error_handler'/3]),
                   \+ '$has_clauses'(system:'$error_handler'(_, _, _)),
                   '$flag'(unknown, Action) ))).

% The kernel calls this in place of a goal that has no definition.
'$undefined'(Module:Goal) :-
    (   '$autoload'(Module:Goal)
    ->  call(Module:Goal)
    ;   '$indicator'(Module:Goal, Indicator),
        (   '$error_handler'(error(existence_error(procedure, Indicator), Indicator), Module:Goal, Handler)
        ->  call(Handler)
        ;   '$flag'(unknown, Action),
            '$unknown'(Action, Indicator)
        )
    ).

'$unknown'(error, Indicator) :-
    throw(error(existence_error(procedure, Indicator), Indicator)).
'$unknown'(warning, Indicator) :-
    print_message(warning, error(existence_error(procedure, Indicator), Indicator)),
    fail.

% '$autoload'(+Module:Head) is semidet: a library now defines Head for Module.
'$autoload'(Module:Head) :-
    '$library_of'(Head, Name),
    '$load_library'(Name, Library),
    Library \== Module,
    '$is_defined'(Library:Head),
    '$import'(Module:Head, Library:Head).

'$library_of'(Head, Library) :-
    functor(Head, Name, Arity),
    '$exporter'(Name, Arity, Library),
    !.

% '$is_callable'(+Module:Head) is semidet: Head is defined, if need be by autoloading.
'$is_callable'(Head) :-
    (   '$is_defined'(Head)
    ->  true
    ;   '$autoload'(Head)
    ).

'$load_library'(Name, Module) :-
    '$ensure_source'(library(Name), user, File),
    '$module'(Module, File, _),
    !.

% '$prepare_snapshot' links calls to the libraries now, so that the compiler
% sees their targets and a built program starts with nothing to load.
'$prepare_snapshot' :-
    findall(Indicator, '$asserted_predicate'(Indicator), Asserted),
    '$link_calls'(program(Asserted)),
    '$link_goal_arguments'(Asserted),
    '$link_library_calls',
    forall('$cold_library'(Module), '$cool_module'(Module)),
    '$note_entries',
    '$unshelve_mentioned'.

'$link_library_calls' :-
    nb_getval('$source_count', Before),
    '$link_calls'(library),
    (   nb_getval('$source_count', Before)
    ->  true
    ;   '$link_library_calls'
    ).

'$link_calls'(Caller) :-
    '$preds'(_, Records),
    forall(( '$member'(Module:Name/Arity, Records),
             Module \== system,
             Name/Arity \== (:)/2,
             functor(Head, Name, Arity),
             \+ '$is_defined'(Module:Head),
             '$library_of'(Head, Library),
             '$worth_linking'(Caller, Module:Head, Library)
           ),
           ignore('$autoload'(Module:Head))).

% A goal that is only an argument of another has no record until it runs.
'$link_goal_arguments'(Asserted) :-
    forall(( '$program_goal'(_, Goal),
             \+ '$is_defined'(Goal),
             '$worth_linking'(program(Asserted), Goal, _)
           ),
           ignore('$autoload'(Goal))).

% What a library calls but has not loaded is mostly for errors, and can wait if the module will hold it.
'$worth_linking'(program(Asserted), Module:Head, _) :-
    \+ '$is_library'(Module),
    functor(Head, Name, Arity),
    \+ memberchk(Name/Arity, Asserted).
'$worth_linking'(library, Module:_, Library) :-
    '$is_library'(Module),
    '$origin_name'(library(Library), File),
    (   '$loaded'(File)
    ->  true
    ;   '$library_file'(Library, host)
    ).

% A program may create a predicate by assert alone, under a name that some
% library exports too.
'$asserted_predicate'(Name/Arity) :-
    '$program_goal'(_, Module:Goal),
    '$changes_database'(Goal, Clause),
    '$clause_head'(Module:Clause, _:Head),
    callable(Head),
    functor(Head, Name, Arity).

'$changes_database'(assert(Clause), Clause).
'$changes_database'(asserta(Clause), Clause).
'$changes_database'(assertz(Clause), Clause).
'$changes_database'(retractall(Head), Head).

'$cold_library'(Module) :-
    '$is_library'(Module),
    sub_atom(Module, 0, 1, _, $).

'$cool_module'(Module) :-
    forall('$own_predicate'(Module:Head), '$mark'(Module:Head, cold)).

% Libraries of other Prologs whose predicates need no loading here.
'$built_in_library'(Name) :-
    '$memberchk'(Name, [apply_macros, backcomp, iso_ext, between, dif, format, freeze, statistics, system]).
