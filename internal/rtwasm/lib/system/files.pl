% File names, the environment and waiting. What touches files is in the kernel.

:- dynamic(user:file_search_path/2).
:- multifile(user:file_search_path/2).
:- dynamic('$changed_variable'/2).

%% directory_file_path(?Folder, ?File, ?Path) is semidet.
%
%  Path leads to File in Folder. An absolute File is its own Path.
%
%  ?- directory_file_path(data, 'towns.csv', Path).
%     Path = 'data/towns.csv'.
directory_file_path(Folder, File, Path) :-
    (   nonvar(Folder),
        nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; Folder == '.' ; Folder == '' )
        ->  atom_string(Path, File)
        ;   '$with_final_slash'(Folder, Prefix),
            atomic_list_concat([Prefix, File], Path)
        )
    ;   '$must_be'(nonvar, Path, directory_file_path/3),
        nonvar(Folder)
    ->  '$with_final_slash'(Folder, Prefix),
        atom_string(Atom, Path),
        atom_concat(Prefix, File, Atom)
    ;   nonvar(File)
    ->  atomic_list_concat([/, File], Suffix),
        atom_string(Atom, Path),
        atom_concat(Folder, Suffix, Atom)
    ;   file_directory_name(Path, Folder),
        file_base_name(Path, File)
    ).

'$with_final_slash'(Folder, Prefix) :-
    atom_string(Atom, Folder),
    (   sub_atom(Atom, _, 1, 0, /)
    ->  Prefix = Atom
    ;   atom_concat(Atom, /, Prefix)
    ).

%% absolute_file_name(+Spec, -Path) is det.
%
%  absolute_file_name/3 with no options.
absolute_file_name(Spec, Path) :-
    absolute_file_name(Spec, Path, []).

%% absolute_file_name(+Spec, -Path, +Options) is nondet.
%
%  Path is the absolute name for Spec, which is text, steps joined by `/`, or
%  Alias(Spec) for a folder of user:file_search_path/2. The options are
%  extensions(List), file_type(txt|prolog|source|directory), access(Mode),
%  relative_to(FileOrFolder), file_errors(error|fail) and solutions(first|all).
absolute_file_name(Spec, Path, Given) :-
    (   is_list(Path),
        \+ is_list(Given)
    ->  absolute_file_name(Spec, Given, Path)
    ;   \+ acyclic_term(Spec)
    ->  '$throw_error'(type_error(acyclic_term, Spec), absolute_file_name/3)
    ;   '$must_be'(list, Given, absolute_file_name/3),
        '$take_options'(Given, file_name_option,
                        [extensions, file_type, access, relative_to, file_errors, solutions], Options),
        '$file_matches'(Spec, Options, Paths),
        (   Paths == []
        ->  '$file_option'(file_errors(error), Options, error),
            '$throw_error'(existence_error(source_sink, Spec), absolute_file_name/3)
        ;   '$file_option'(solutions(all), Options, first)
        ->  '$member'(Path, Paths)
        ;   Paths = [Path|_]
        )
    ).

'$file_option'(Option, Options, Default) :-
    functor(Option, Name, 1),
    functor(Given, Name, 1),
    (   '$memberchk'(Given, Options)
    ->  Option = Given
    ;   arg(1, Option, Default)
    ).

'$file_matches'(Spec, Options, Paths) :-
    '$file_option'(file_type(Type), Options, txt),
    '$file_extensions'(Type, Options, Extensions),
    findall(Path,
            ( '$spec_path'(Spec, 0, Name),
              '$file_base'(Name, Options, Base),
              '$member'(Extension, Extensions),
              file_name_extension(Name, Extension, File),
              directory_file_path(Base, File, Located),
              '$absolute_file_name'(Located, Path),
              '$file_suits'(Type, Options, Path)
            ),
            Paths).

'$file_extensions'(Type, Options, Extensions) :-
    (   '$memberchk'(extensions(Given), Options)
    ->  '$must_be'(list, Given, absolute_file_name/3),
        (   '$memberchk'('', Given)
        ->  Extensions = Given
        ;   '$append'(Given, [''], Extensions)
        )
    ;   '$memberchk'(Type, [prolog, source])
    ->  Extensions = [pl, prolog, '']
    ;   Extensions = ['']
    ).

% While a file loads, a relative name starts from its folder, or else from the working one.
'$file_base'(Name, Options, Base) :-
    (   '$memberchk'(relative_to(Place), Options)
    ->  (   exists_directory(Place)
        ->  Base = Place
        ;   file_directory_name(Place, Base)
        )
    ;   prolog_load_context(directory, Folder),
        \+ is_absolute_file_name(Name),
        \+ same_file(Folder, '.')
    ->  ( Base = Folder ; Base = '.' )
    ;   Base = '.'
    ).

'$file_suits'(Type, Options, Path) :-
    forall('$member'(access(Mode), Options), access_file(Path, Mode)),
    (   Type == directory
    ->  ( '$file_option'(access(none), Options, exist) ; exists_directory(Path) )
    ;   ( '$file_option'(access(none), Options, none) ; \+ exists_directory(Path) )
    ),
    !.

% '$spec_path'(+Spec, +Depth, -Path): Depth ends an alias that leads to itself.
'$spec_path'(Spec, Depth, Path) :-
    (   compound(Spec),
        Spec =.. [Alias, Steps]
    ->  Depth < 32,
        Deeper is Depth + 1,
        user:file_search_path(Alias, FolderSpec),
        '$spec_path'(FolderSpec, Deeper, Folder),
        '$steps_path'(Steps, Name),
        directory_file_path(Folder, Name, Path)
    ;   '$steps_path'(Spec, Path)
    ).

'$steps_path'(Steps, Path) :-
    '$must_be'(nonvar, Steps, absolute_file_name/3),
    (   Steps = Before/Last
    ->  '$steps_path'(Before, Folder),
        '$steps_path'(Last, Name),
        atomic_list_concat([Folder, /, Name], Path)
    ;   atomic(Steps)
    ->  atom_string(Path, Steps)
    ;   '$throw_error'(type_error(file_path, Steps), absolute_file_name/3)
    ).

%% getenv(+Name, -Value) is semidet.
%
%  Value is that of the environment variable Name, as an atom.
getenv(Name, Value) :-
    '$variable_name'(Name, getenv/2, Key),
    (   '$changed_variable'(Key, Change)
    ->  Change = set(Value)
    ;   '$getenv'(Key, Value)
    ).

%% setenv(+Name, +Value) is det.
%
%  Changes what getenv/2 gives for Name. The host's environment stays as it is.
setenv(Name, Value) :-
    '$must_be'(nonvar, Value, setenv/2),
    atom_string(Atom, Value),
    '$change_variable'(Name, setenv/2, set(Atom)).

%% unsetenv(+Name) is det.
%
%  Makes getenv/2 fail for Name.
unsetenv(Name) :-
    '$change_variable'(Name, unsetenv/1, unset).

'$change_variable'(Name, Caller, Change) :-
    '$variable_name'(Name, Caller, Key),
    retractall('$changed_variable'(Key, _)),
    assertz('$changed_variable'(Key, Change)).

'$variable_name'(Name, Caller, Key) :-
    '$must_be'(nonvar, Name, Caller),
    atom_string(Key, Name).

%% sleep(+Seconds) is det.
%
%  Waits. A time limit or an interrupt ends the wait.
sleep(Seconds) :-
    '$must_be'(nonvar, Seconds, sleep/1),
    (   number(Seconds)
    ->  Delay is float(Seconds),
        '$time_after'(Delay, Moment),
        '$sleep_until'(Moment)
    ;   '$throw_error'(type_error(float, Seconds), sleep/1)
    ).
