% Loading files: once or again, and with the reader's settings kept apart.

:- unit(stand_in(load_files(_, _), '$stripped'(load_files/2))).
:- unit(stand_in('$ensure_source'(_, _, _), '$stripped'(load_files/2))).
:- dynamic(('$loaded'/1, '$being_loaded'/1, '$included'/2, '$after_load'/3)).
:- meta_predicate((consult(:), reconsult(:), ensure_loaded(:), load_files(:), load_files(:, +))).

'$set_source_module'(Module) :-
    nb_setval('$source_module', Module),
    '$set_syntax_module'(Module).

'$reset_loader' :-
    '$set_source_module'(user),
    nb_setval('$load_place', []),
    nb_setval('$load_errors', 0),
    nb_setval('$source_count', 0),
    nb_setval('$keep_initialization', false).

%% consult(:Files) is det.
%
%  Loads a file or a list of files. Loading a file again replaces what it
%  defined. The extension `.pl` may be left out, and `user` is standard input.
consult(Files) :-
    load_files(Files, []).

%% reconsult(:Files) is det.
%
%  The same as consult/1.
reconsult(Files) :-
    load_files(Files, []).

% meta_predicate/1 would take this declaration for a list of declarations.
:- '$set_meta_args'([_|_], 1).

%% '.'(:File, +Files) is det.
%
%  A list of files, as a goal, consults them.
'.'(Module:File, Files) :-
    load_files(Module:[File|Files], []).

%% ensure_loaded(:Files) is det.
%
%  Loads those of Files that are not loaded yet, and imports what they export.
ensure_loaded(Files) :-
    load_files(Files, [if(not_loaded)]).

%% load_files(:Files) is det.
%
%  The same as consult/1.
load_files(Files) :-
    load_files(Files, []).

%% load_files(:Files, +Options) is det.
%
%  Loads Files. The options are if(true|changed|not_loaded|exists),
%  imports(all|List|except(List)), reexport(Bool), module(Module),
%  encoding(Name), and stream(In), which reads In under the name Files.
load_files(Files, Given) :-
    '$must_be'(list, Given, load_files/2),
    '$take_options'(Given, load_option, [if, imports, reexport, module, encoding, stream, silent], Options),
    forall('$listed'(Files, load_files/2, Module:Spec),
           (   '$option'(module(Into), Options, Module),
               '$load_file'(Spec, Into, Options)
           )).

'$option'(Option, Options, Default) :-
    (   '$memberchk'(Option, Options)
    ->  true
    ;   arg(1, Option, Default)
    ).

'$load_file'(Spec, Module, Options) :-
    '$option'(if(Condition), Options, true),
    (   '$find_origin'(Spec, Options, Origin)
    ->  (   ( Origin = library(_) ; Condition == not_loaded )
        ->  '$ensure_source'(Origin, Module, File)
        ;   Condition == changed,
            '$origin_name'(Origin, File),
            '$loaded'(File)
        ->  '$ignored'(load_option, if(changed))
        ;   '$load_source'(Origin, Module, File)
        ),
        '$import_file'(File, Module, Options)
    ;   ( Condition == exists ; Spec = library(Name), '$built_in_library'(Name) )
    ->  true
    ;   '$throw_error'(existence_error(source_sink, Spec), _)
    ).

'$ensure_source'(Origin, Module, File) :-
    '$origin_name'(Origin, File),
    (   '$loaded'(File)
    ->  true
    ;   '$load_source'(Origin, Module, File)
    ).

% A load that is cut short does not count, and the next one starts afresh.
'$load_source'(Origin, Module, File) :-
    '$origin_name'(Origin, File),
    (   '$being_loaded'(File)
    ->  '$throw_error'(permission_error(load, source_sink, File), _)
    ;   '$source'(Source, File, _)
    ->  '$unload_source'(Source)
    ;   true
    ),
    '$number_source'(Origin, Source),
    setup_call_cleanup('$enter_source'(Origin, Module, Saved),
                       (   assertz('$loaded'(File)),
                           assertz('$being_loaded'(File)),
                           '$read_source'(Origin, Source, Source),
                           Finished = true
                       ),
                       '$leave_source'(Saved, File, Finished)),
    forall(retract('$start_goal'(Goal, Place, Source)), '$initialize'(Origin, Goal, Place)),
    forall(retract('$after_load'(Source, Goal, Place)), '$initialize'(Origin, Goal, Place)).

% The initialization goals of a program wait until it starts. Those of a file that
% another one loads are that Loader's until it ends.
'$initialize'(Origin, Goal, Place) :-
    (   ( Origin = library(_) ; nb_getval('$keep_initialization', false) )
    ->  '$run_goal'(Goal, Place, _)
    ;   '$load_context'(owner, Loader)
    ->  assertz('$start_goal'(Goal, Place, Loader))
    ;   assertz('$start_goal'(Goal, Place, none))
    ).

% A directive that calls the program may rely on the initialization of the files
% that its own file has loaded, so those goals can wait no longer.
'$initialize_for'(Directive, Loader) :-
    (   \+ \+ '$start_goal'(_, _, Loader),
        \+ nb_getval('$keep_initialization', always),
        '$body_goal'(Directive, Called),
        '$is_program_predicate'(Called)
    ->  forall(retract('$start_goal'(Goal, Place, Loader)), '$run_goal'(Goal, Place, _))
    ;   true
    ).

'$is_program_predicate'(Head) :-
    (   '$pred_info'(Head, Definer, _, _, _)
    ->  Definer \== system,
        \+ '$is_library'(Definer)
    ;   Head = _:Plain,
        \+ '$library_of'(Plain, _)
    ).

% Libraries are written in the default dialect, whatever the program's is.
'$enter_source'(Origin, Module, saved(Outer, Styles, Iso)) :-
    '$source_module'(Outer),
    findall(Style, '$style_off'(Style), Styles),
    (   Origin = library(_)
    ->  '$set_source_module'(system),
        '$flag'(iso, Iso),
        '$set_iso'(false)
    ;   '$set_source_module'(Module),
        Iso = unchanged
    ).

'$leave_source'(saved(Outer, Styles, Iso), File, Finished) :-
    retractall('$being_loaded'(File)),
    '$set_source_module'(Outer),
    retractall('$style_off'(_)),
    forall('$member'(Style, Styles), assertz('$style_off'(Style))),
    (   Iso == unchanged
    ->  true
    ;   '$set_iso'(Iso)
    ),
    (   Finished == true
    ->  true
    ;   retractall('$loaded'(File))
    ).

'$read_source'(Origin, Source, Owner) :-
    setup_call_cleanup('$open_origin'(Origin, In),
                       \+ \+ '$read_file'(file(Origin, In, Source, Owner, none, [])),
                       '$close_origin'(Origin, In)).

'$read_file'(File) :-
    File = file(Origin, In, Source, Owner, _, _),
    Start = at(File, 1, 1, begin_of_file, []),
    b_setval('$load_place', Start),
    (   Source == Owner,
        '$wants_file_start'
    ->  ignore('$load_term'(Start, []))
    ;   true
    ),
    repeat,
    '$source_module'(Module),
    catch('$load_terms'(File, In, Module, Source, none, none),
          error(syntax_error(What), Where),
          ( '$report_syntax_error'(What, Where, Origin), fail )),
    !,
    '$check_encoding'(Origin, In),
    arg(6, File, OpenIfs),
    forall('$member'(Line, OpenIfs), '$report'(error, without_endif, place(Origin, Line, 1))).

'$report_syntax_error'(What, stream(_, Line, Offset, _), Origin) :-
    Column is Offset + 1,
    '$report'(error, syntax_error(What), place(Origin, Line, Column)).

'$include'(Spec, file(_, _, Includer, Owner, _, _)) :-
    (   '$find_origin'(Spec, [], Origin)
    ->  '$number_source'(Origin, Source)
    ;   '$throw_error'(existence_error(source_sink, Spec), include/1)
    ),
    (   '$is_part_of'(Source, Includer)
    ->  '$throw_error'(permission_error(include, source_sink, Spec), include/1)
    ;   assertz('$included'(Includer, Source)),
        '$read_source'(Origin, Source, Owner)
    ).

% '$is_part_of'(+Whole, ?Part): Part is the file Whole, or one that it includes.
'$is_part_of'(Source, Source).
'$is_part_of'(Whole, Part) :-
    '$included'(Whole, Included),
    '$is_part_of'(Included, Part).

%% unload_file(+File) is det.
%
%  Removes the clauses that were loaded from File.
unload_file(Spec) :-
    (   '$find_origin'(Spec, [], Origin),
        Origin \= library(_),
        '$origin_name'(Origin, File),
        '$source'(Source, File, _)
    ->  '$unload_source'(Source)
    ;   true
    ).

% Predicates that others may have added to lose only the file's own clauses.
'$unload_source'(Source) :-
    findall(Part, '$is_part_of'(Source, Part), Parts),
    forall('$own_predicate'(Head), '$unload_predicate'(Head, Source, Parts)),
    forall('$member'(Part, Parts), retractall('$included'(Part, _))),
    retractall('$after_load'(Source, _, _)),
    '$source_name'(Source, File),
    retractall('$loaded'(File)).

'$unload_predicate'(Head, Source, Parts) :-
    (   '$is_extensible'(Head)
    ->  (   '$owner'(Head, 0)
        ->  true
        ;   '$erase_clauses_from'(Parts, Head)
        )
    ;   '$owner'(Head, Source)
    ->  '$wipe'(Head)
    ;   true
    ).

'$erase_clauses_from'(Sources, Head) :-
    forall(( '$clause'(Head, _, Ref),
             '$clause_info'(Ref, _, Source, _),
             '$memberchk'(Source, Sources)
           ),
           '$remove_clause'(Ref)).
