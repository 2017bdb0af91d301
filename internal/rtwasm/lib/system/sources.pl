% Where program text comes from. An Origin is one of
%
%     file(AbsolutePath, StreamOptions)
%     library(Name)             held in the runtime, such as 'dcg/basics'
%     text(Name)                given by the host, while it loads
%     stream(Name, In)
%
% '$source'(Number, Name, Origin) gives each the number that its clauses carry.

:- dynamic(('$source'/3, '$source_text'/2)).

'$number_source'(Origin, Source) :-
    '$origin_name'(Origin, Name),
    (   '$source'(Known, Name, _)
    ->  Source = Known
    ;   nb_getval('$source_count', Count),
        Source is Count + 1,
        nb_setval('$source_count', Source),
        assertz('$source'(Source, Name, Origin))
    ).

'$source_name'(Source, Name) :-
    '$source'(Source, Found, _),
    !,
    Name = Found.

% '$hide_folders' renames the source files, so that a built module does not tell
% where it was built.
'$hide_folders' :-
    set_prolog_flag(argv, []),
    working_directory(Folder, Folder),
    findall(Path-Name,
            (   '$source'(_, Path, file(_, _)),
                ( atom_concat(Folder, Name, Path) -> true ; file_base_name(Path, Name) )
            ),
            Renamings),
    forall('$member'(Fact, ['$source'(_, _, _), '$loaded'(_), '$module'(_, _, _),
                            '$start_goal'(_, _, _), '$main_goal'(_, _)]),
           (   findall(Fact, retract(Fact), Facts),
               forall(( '$member'(Old, Facts), '$renamed'(Old, Renamings, New) ), assertz(New))
           )).

'$renamed'('$source'(Number, Old, Origin0), Renamings, '$source'(Number, New, Origin)) :-
    '$renamed_origin'(Origin0, Renamings, Origin),
    '$renamed_file'(Old, Renamings, New).
'$renamed'('$loaded'(Old), Renamings, '$loaded'(New)) :-
    '$renamed_file'(Old, Renamings, New).
'$renamed'('$module'(Module, Old, Exports), Renamings, '$module'(Module, New, Exports)) :-
    '$renamed_file'(Old, Renamings, New).
'$renamed'('$start_goal'(Goal, Old, Owner), Renamings, '$start_goal'(Goal, New, Owner)) :-
    '$renamed_origin'(Old, Renamings, New).
'$renamed'('$main_goal'(Goal, Old), Renamings, '$main_goal'(Goal, New)) :-
    '$renamed_origin'(Old, Renamings, New).

'$renamed_origin'(Old, Renamings, New) :-
    (   Old = place(Origin0, Line, Column)
    ->  New = place(Origin, Line, Column),
        '$renamed_origin'(Origin0, Renamings, Origin)
    ;   Old = file(Path, Options)
    ->  New = file(Name, Options),
        '$renamed_file'(Path, Renamings, Name)
    ;   New = Old
    ).

'$renamed_file'(Old, Renamings, New) :-
    (   '$memberchk'(Old-Name, Renamings)
    ->  New = Name
    ;   New = Old
    ).

'$origin_name'(file(Path, _), Path).
'$origin_name'(library(Name), File) :-
    atomic_list_concat(['library/', Name, '.pl'], File).
'$origin_name'(text(Name), Name).
'$origin_name'(stream(Name, _), Name).

'$open_origin'(file(Path, Options), In) :-
    '$open_source'(Path, In),
    forall('$member'(Option, Options), set_stream(In, Option)).
'$open_origin'(library(Name), In) :-
    once('$library_text'(Name, Text)),
    '$open_source_text'(Name, Text, In).
'$open_origin'(text(Name), In) :-
    once('$source_text'(Name, Text)),
    '$open_source_text'(Name, Text, In).
'$open_origin'(stream(_, In), In).

'$close_origin'(Origin, In) :-
    (   Origin = stream(_, _)
    ->  true
    ;   close(In)
    ).

% '$find_origin'(+Spec, +Options, -Origin) is semidet.
'$find_origin'(Spec, Options, Origin) :-
    (   '$memberchk'(stream(In), Options)
    ->  '$path_atom'(Spec, Name),
        Origin = stream(Name, In)
    ;   Spec == user
    ->  Origin = stream(user, user_input)
    ;   '$stored_library'(Spec, Name)
    ->  Origin = library(Name)
    ;   '$spec_path'(Spec, Base),
        ( atom_concat(Base, '.pl', Path) ; Path = Base ; atom_concat(Base, '.prolog', Path) ),
        exists_file(Path)
    ->  '$absolute_file_name'(Path, Absolute),
        findall(encoding(Name), '$memberchk'(encoding(Name), Options), StreamOptions),
        '$known_path'(Absolute, Known),
        Origin = file(Known, StreamOptions)
    ).

% A built module knows its sources by their paths from the working directory.
'$known_path'(Absolute, Known) :-
    (   working_directory(Folder, Folder),
        atom_concat(Folder, Relative, Absolute),
        '$source'(_, Relative, file(_, _))
    ->  Known = Relative
    ;   Known = Absolute
    ).

'$stored_library'(Spec, Name) :-
    (   Spec = library(Segments)
    ->  '$path_atom'(Segments, Path)
    ;   '$load_context'(origin, library(Loading)),
        '$path_atom'(Spec, Relative),
        '$beside'(Loading, Relative, Path)
    ),
    ( Name = Path ; atom_concat(Name, '.pl', Path) ),
    '$library_file'(Name, _),
    !.

% A relative path is tried beside the file being loaded, then as it stands.
'$spec_path'(Spec, Path) :-
    (   compound(Spec),
        Spec =.. [Alias, Segments]
    ->  '$path_atom'(Segments, Relative),
        user:file_search_path(Alias, FolderSpec),
        '$spec_path'(FolderSpec, Folder),
        atomic_list_concat([Folder, /, Relative], Path)
    ;   '$path_atom'(Spec, Given),
        (   \+ is_absolute_file_name(Given),
            '$load_context'(origin, file(Loading, _)),
            '$beside'(Loading, Given, Path)
        ;   Path = Given
        )
    ).

'$beside'(File, Relative, Path) :-
    file_directory_name(File, Folder),
    (   Folder == '.'
    ->  Path = Relative
    ;   atomic_list_concat([Folder, /, Relative], Path)
    ).

% A path is text, or segments as in dcg/basics.
'$path_atom'(Spec, Path) :-
    '$must_be'(nonvar, Spec, _),
    (   Spec = Folder/Base
    ->  '$path_atom'(Folder, Front),
        '$path_atom'(Base, Back),
        atomic_list_concat([Front, /, Back], Path)
    ;   atomic(Spec)
    ->  atom_string(Path, Spec)
    ;   '$throw_error'(domain_error(source_sink, Spec), _)
    ).
