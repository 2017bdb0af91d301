% What turns the bare clauses of the system into the runtime. '$boot' runs once,
% when the runtime is generated, with this folder at /system and the libraries,
% minified, at /standard and /optional.

'$boot' :-
    '$declare_tables',
    '$reset_loader',
    meta_predicate(system:[meta_predicate(:), dynamic(:), discontiguous(:), multifile(:)]),
    forall(( '$boot_directive'(Goal), '$is_declaration'(Goal) ), '$run_boot_directive'(Goal)),
    forall(( '$boot_directive'(Goal), \+ '$is_declaration'(Goal), Goal \= unit(_) ), '$run_boot_directive'(Goal)),
    '$wipe'(system:'$boot_directive'(_)),
    forall('$iso_predicate'(Head), '$mark'(system:Head, protected)),
    '$cool_module'(system),
    findall(Property, '$system_property'(Property), Properties),
    forall('$member'(Property, Properties), '$declare_system_unit'(Property)),
    '$store_libraries'(Headers),
    forall('$header_has'(Headers, Name, preloaded(_)), '$load_library'(Name, _)),
    '$link_calls'(library),
    forall('$left_for_later'(Properties, Headers, Head), '$shelve'(Head)),
    '$prepare_snapshot',
    forall(( '$header_has'(Headers, Name, shelved), '$own_predicate'(Name:Head) ), '$shelve'(Name:Head)),
    '$forget_boot',
    '$shelve_at_stop',
    nb_getval('$load_errors', 0).

% Only '$boot'/0, which is running, stays.
'$forget_boot' :-
    once('$file_below'('/system/', '', boot, Text)),
    '$terms_of'(Text, [_|Terms]),
    findall(Head, ( '$member'(Term, Terms), '$clause_head'(system:Term, Head) ), Heads),
    forall('$member'(Head, Heads), ( '$wipe'(Head), '$mark'(Head, defined) )).

% These come before the directives, because running a directive consults them.
'$declare_tables' :-
    forall('$loader_table'(Head), '$mark'(system:Head, (dynamic))).

'$loader_table'('$flag_value'(_, _)).
'$loader_table'('$meta_spec'(_, _)).
'$loader_table'('$is_library'(_)).

'$is_declaration'(dynamic(_)).
'$is_declaration'(meta_predicate(_)).
'$is_declaration'(multifile(_)).

'$run_boot_directive'(Goal) :-
    (   catch(system:Goal, Ball, throw(boot_directive(Goal, Ball)))
    ->  true
    ;   throw(boot_directive(Goal, failed))
    ).

% The property `hot` stands for the predicates of its file.
'$system_property'(Property) :-
    '$file_below'('/system/', '', _, Text),
    '$terms_of'(Text, Terms),
    '$member'((:- unit(Declared)), Terms),
    (   Declared == hot
    ->  '$member'(Term, Terms),
        Term \= (:- _),
        '$clause_head'(system:Term, Head),
        Property = hot(Head)
    ;   Property = Declared
    ).

'$declare_system_unit'(Property) :-
    (   Property = hot(Head)
    ->  '$unmark'(Head, cold)
    ;   Property = deferred(_)
    ->  true
    ;   '$declare_unit'(Property, system)
    ).

% These are compiled with a program that mentions them, or once they are hot.
'$left_for_later'(Properties, _, Head) :-
    '$member'(deferred(Indicators), Properties),
    '$declared_head'(Indicators, system, Head).
'$left_for_later'(_, Headers, Module:Head) :-
    '$header_has'(Headers, Module, preloaded(Indicators)),
    \+ '$header_has'(Headers, Module, shelved),
    '$own_predicate'(Module:Head),
    functor(Head, Name, Arity),
    \+ '$memberchk'(Name/Arity, Indicators).

% '$file_below'(+Root, +Folder, -Name, -Text) is nondet: Name is relative to Root, and has no extension.
'$file_below'(Root, Folder, Name, Text) :-
    atom_concat(Root, Folder, FolderPath),
    directory_files(FolderPath, Entries0),
    sort(Entries0, Entries),
    '$member'(Entry, Entries),
    \+ sub_atom(Entry, 0, 1, _, '.'),
    atom_concat(Folder, Entry, Relative),
    atom_concat(Root, Relative, Path),
    (   exists_directory(Path)
    ->  atom_concat(Relative, /, Subfolder),
        '$file_below'(Root, Subfolder, Name, Text)
    ;   atom_concat(Name, '.pl', Relative),
        setup_call_cleanup(open(Path, read, In), read_string(In, _, Text), close(In))
    ).

% The terms end at the first that needs a library's own operators.
'$terms_of'(Text, Terms) :-
    setup_call_cleanup(open_string(Text, In), '$read_terms'(In, Terms), close(In)).

'$read_terms'(In, Terms) :-
    (   catch('$read_clause'(In, system, Term, _, _, _, _), error(syntax_error(_), _), fail),
        Term \== end_of_file
    ->  Terms = [Term|Rest],
        '$read_terms'(In, Rest)
    ;   Terms = []
    ).

% Headers pairs the name of each library with its directives.
'$store_libraries'(Headers) :-
    findall(Name-Text, '$file_below'('/standard/', '', Name, Text), Standard),
    findall(Name-Text, '$file_below'('/optional/', '', Name, Text), Optional),
    forall('$member'(Name-_, Optional), assertz('$library_file'(Name, host))),
    '$append'(Standard, Optional, All),
    findall(Name-Directives,
            (   '$member'(Name-Text, All),
                '$terms_of'(Text, Terms),
                findall(Directive, '$member'((:- Directive), Terms), Directives)
            ),
            Headers),
    '$number_libraries'(Standard, Headers, 0, Texts),
    '$set_archive'(Texts),
    forall(( '$member'(Name-_, Optional), '$autoloadable'(Headers, Name, Exports) ),
           assertz('$optional_exports'(Name, Exports))).

% The archive keeps as a header the directive module/2 of each library that may be autoloaded.
'$number_libraries'([], _, _, []).
'$number_libraries'([Name-Text|Libraries], Headers, Number, [Text-Header|Texts]) :-
    assertz('$library_file'(Name, archive(Number))),
    (   '$autoloadable'(Headers, Name, _),
        sub_string(Text, Before, Length, _, "]).")
    ->  End is Before + Length,
        sub_string(Text, 0, End, _, Header)
    ;   Header = ""
    ),
    Next is Number + 1,
    '$number_libraries'(Libraries, Headers, Next, Texts).

'$header_has'(Headers, Name, Property) :-
    '$member'(Name-Directives, Headers),
    '$memberchk'(unit(Property), Directives).

% A library that brings syntax, or lies in a folder of its own, has to be asked for.
'$autoloadable'(Headers, Name, Exports) :-
    '$member'(Name-[module(_, Declared)|Directives], Headers),
    file_directory_name(Name, Folder),
    '$memberchk'(Folder, ['.', system]),
    \+ '$memberchk'(unit(on_request), Directives),
    \+ '$memberchk'(op(_, _, _), Declared),
    '$normal_exports'(Declared, Exports).
