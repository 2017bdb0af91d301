% What turns the bare clauses of the system into the runtime. '$boot' runs once,
% when the runtime is generated, with this folder at /system and the libraries,
% minified, at /library.

'$boot' :-
    '$declare_tables',
    '$reset_loader',
    meta_predicate(system:[meta_predicate(:), dynamic(:), discontiguous(:), multifile(:)]),
    forall(( '$boot_directive'(Goal), '$is_declaration'(Goal) ), '$run_boot_directive'(Goal)),
    forall(( '$boot_directive'(Goal), \+ '$is_declaration'(Goal) ), '$run_boot_directive'(Goal)),
    '$wipe'(system:'$boot_directive'(_)),
    forall('$iso_predicate'(Head), '$mark'(system:Head, protected)),
    '$cool_module'(system),
    forall('$hot_system_file'(File), '$warm_system_file'(File)),
    '$store_libraries'(''),
    '$settle_table'(system:'$library'(_, _)),
    forall('$precompiled'(Name, _), '$load_library'(Name, _)),
    forall('$seldom_hot'(Head), '$mark'(Head, cold)),
    '$link_calls'(library),
    forall('$left_for_later'(Head), '$shelve'(Head)),
    '$prepare_snapshot',
    forall('$own_predicate'(error:Head), '$shelve'(error:Head)),
    '$shelve_at_stop',
    nb_getval('$load_errors', 0).

% These come before the directives, because running a directive consults them.
'$declare_tables' :-
    forall('$loader_table'(Head), '$mark'(system:Head, (dynamic))).

'$loader_table'('$flag_value'(_, _)).
'$loader_table'('$meta_spec'(_, _)).
'$loader_table'('$library'(_, _)).
'$loader_table'('$library_text'(_, _)).
'$loader_table'('$is_library'(_)).

% A table that will not change again can be shelved.
'$settle_table'(Head) :-
    '$unmark'(Head, (dynamic)),
    '$mark'(Head, defined),
    '$mark'(Head, cold).

'$is_declaration'(dynamic(_)).
'$is_declaration'(meta_predicate(_)).
'$is_declaration'(multifile(_)).

'$run_boot_directive'(Goal) :-
    (   catch(system:Goal, Ball, throw(boot_directive(Goal, Ball)))
    ->  true
    ;   throw(boot_directive(Goal, failed))
    ).

% Native code is large, so only what programs spend time in is compiled.
'$hot_system_file'('/system/clauses.pl').
'$hot_system_file'('/system/cleanup.pl').
'$hot_system_file'('/system/control.pl').
'$hot_system_file'('/system/coroutines.pl').
'$hot_system_file'('/system/database.pl').
'$hot_system_file'('/system/format.pl').
'$hot_system_file'('/system/serve.pl').
'$hot_system_file'('/system/terms.pl').
'$hot_system_file'('/system/text.pl').

% These libraries are preloaded, with native code for these predicates and what
% they call.
'$precompiled'(lists, [append/3, member/2, reverse/2, nth0/3, nth1/3, select/3, last/2, numlist/3, sum_list/2]).
'$precompiled'(apply, [maplist/2, maplist/3, maplist/4, foldl/4, include/3, exclude/3]).
'$precompiled'(pairs, []).

% These are compiled with a program that mentions them, or once they are hot.
'$left_for_later'(Module:Head) :-
    '$precompiled'(Module, Indicators),
    '$own_predicate'(Module:Head),
    functor(Head, Name, Arity),
    \+ '$memberchk'(Name/Arity, Indicators).
'$left_for_later'(system:Head) :-
    '$own_predicate'(system:Head),
    functor(Head, Name, _),
    '$memberchk'(Name, [numbervars, '$number_vars', instance, nb_current, call_priority, undo,
                        '$note_self_delaying', call_with_time_limit, '$set_alarm', call_with_inference_limit,
                        bagof, setof, '$bag', '$check_bag', '$share_witness_variables', '$witness_bag',
                        '$same_witness', '$bind_all']).

% The largest predicates in hot files that programs seldom spend time in.
'$seldom_hot'(Module:Head) :-
    '$own_predicate'(Module:Head),
    functor(Head, Name, _),
    '$memberchk'(Module:Name, [error:complaint, error:element_type, error:misfit, system:'$task_goal_result',
                               system:'$capture_goals', system:'$choose_char_type', system:'$open_char',
                               system:normalize_space, system:text_concat]).

'$warm_system_file'(File) :-
    setup_call_cleanup(open(File, read, In), '$warm_clauses'(In), close(In)).

'$warm_clauses'(In) :-
    '$read_clause'(In, system, Term, _, _, _, _),
    (   Term == end_of_file
    ->  true
    ;   Term = (:- _)
    ->  '$warm_clauses'(In)
    ;   '$clause_head'(system:Term, Head),
        '$unmark'(Head, cold),
        '$warm_clauses'(In)
    ).

% '$store_libraries'(+Folder) takes in the files below /library/Folder.
'$store_libraries'(Folder) :-
    atom_concat('/library/', Folder, Path),
    directory_files(Path, Entries0),
    sort(Entries0, Entries),
    forall('$member'(Entry, Entries), '$store_library_entry'(Folder, Entry)).

'$store_library_entry'(Folder, Entry) :-
    atom_concat(Folder, Entry, Relative),
    atom_concat('/library/', Relative, Path),
    (   sub_atom(Entry, 0, 1, _, '.')
    ->  true
    ;   exists_directory(Path)
    ->  atom_concat(Relative, /, Subfolder),
        '$store_libraries'(Subfolder)
    ;   atom_concat(Name, '.pl', Relative)
    ->  setup_call_cleanup(open(Path, read, In), read_string(In, _, Text), close(In)),
        '$store_library'(Folder, Name, Text)
    ;   true
    ).

'$store_library'(Folder, Name, Text) :-
    assertz('$library_text'(Name, Text)),
    (   '$memberchk'(Folder, ['', 'system/']),
        '$autoloadable_exports'(Text, Exports)
    ->  assertz('$library'(Name, Exports))
    ;   true
    ).

% A library that brings syntax, or rewrites clauses as kl0 does, has to be asked for.
'$autoloadable_exports'(Text, Exports) :-
    setup_call_cleanup(open_string(Text, In),
                       '$read_clause'(In, system, Header, _, _, _, _),
                       close(In)),
    Header = (:- module(Module, Declared)),
    Module \== kl0,
    \+ '$memberchk'(op(_, _, _), Declared),
    '$normal_exports'(Declared, Exports).
