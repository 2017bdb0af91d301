% Temporary files, and operations on whole files and folders.

:- module(filesex,
          [ tmp_file/2, tmp_file_stream/3, copy_file/2,
            make_directory_path/1, directory_member/3, expand_file_name/2, wildcard_match/2,
            delete_directory_and_contents/1, delete_directory_contents/1
          ]).

:- unit(standard).
:- dynamic(temporary/1).

%% tmp_file(+Base, -File) is det.
%
%  File is an unused name with Base in it. It lies in $TMPDIR, in /tmp or in the
%  working directory, whichever exists first. halt/0 deletes the file.
tmp_file(Base, File) :-
    must_be(atomic, Base),
    temporary_name(Base, '', File).

temporary_name(Base, Extension, File) :-
    temporary_folder(Folder),
    repeat,
    get_time(Now),
    flag('$temporary_files', Count, Count + 1),
    Microseconds is truncate(Now * 1.0e6),
    format(atom(Stem), 'pl_~w_~36r_~d', [Base, Microseconds, Count]),
    file_name_extension(Stem, Extension, Name),
    absolute_file_name(Name, Path, [relative_to(Folder)]),
    \+ access_file(Path, exist),
    !,
    (   temporary(_)
    ->  true
    ;   at_halt(delete_temporary_files)
    ),
    assertz(temporary(Path)),
    File = Path.

temporary_folder(Folder) :-
    (   ( getenv('TMPDIR', Folder) ; Folder = '/tmp' ),
        exists_directory(Folder)
    ->  true
    ;   working_directory(Folder, Folder)
    ).

delete_temporary_files :-
    forall(retract(temporary(File)), catch(delete_file(File), error(_, _), true)).

%% tmp_file_stream(+Encoding, -File, -Stream) is det.
%
%  Stream writes to a new temporary File. Encoding is `text`, `binary` or an
%  encoding. The form tmp_file_stream(-File, -Stream, +Options) takes
%  encoding/1 and extension/1.
tmp_file_stream(Encoding, File, Stream) :-
    (   var(Encoding)
    ->  open_temporary(Stream, Encoding, File)
    ;   open_temporary([encoding(Encoding)], File, Stream)
    ).

open_temporary(Options, File, Stream) :-
    option(encoding(Encoding), Options, text),
    option(extension(Extension), Options, ''),
    temporary_name(stream, Extension, File),
    (   Encoding == binary
    ->  open(File, write, Stream, [type(binary)])
    ;   open(File, write, Stream, [encoding(Encoding)])
    ).

%% copy_file(+From, +To) is det.
%
%  Copies the bytes of From to the file To, or into the folder To.
copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    (   same_file(From, Target)
    ->  throw(error(permission_error(copy, file, From),
                    context(copy_file/2, 'Both names lead to one file')))
    ;   setup_call_cleanup(open(From, read, In, [type(binary)]), copy_into(In, Target), close(In))
    ).

copy_into(In, File) :-
    setup_call_cleanup(open(File, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)).

%% make_directory_path(+Folder) is det.
%
%  Creates Folder and the folders above it, where they are missing.
make_directory_path(Folder) :-
    (   exists_directory(Folder)
    ->  true
    ;   file_directory_name(Folder, Parent),
        (   file_directory_name(Parent, Parent)
        ->  true
        ;   make_directory_path(Parent)
        ),
        make_directory(Folder)
    ).

%% directory_member(+Folder, -Path, +Options) is nondet.
%
%  Path is an entry of Folder. These options choose entries: extensions(List),
%  file_type(prolog|source|directory|regular|txt), access(Mode), hidden(false),
%  and matches(Pattern) and exclude(Pattern), as in wildcard_match/2.
%  recursive(true) enters folders, but for those that match
%  exclude_directory(Pattern). It follows symbolic links only with
%  follow_links(true), and never back into a folder that it is in.
%  file_errors(fail|warning) passes over a folder that cannot be read.
directory_member(Folder, Path, Options) :-
    must_be(list, Options),
    directory_member_(Folder, [], Path, Options).

directory_member_(Folder, Above, Path, Options) :-
    catch(directory_files(Folder, [_, _|Names]), error(Formal, Context), unreadable(error(Formal, Context), Options)),
    member(Name, Names),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, 1, _, '.') ),
    directory_file_path(Folder, Name, Entry),
    (   Path = Entry,
        \+ ( member(Option, Options), rules_out(Option, Name, Entry) )
    ;   option(recursive(true), Options),
        may_enter(Name, Entry, [Folder|Above], Options),
        directory_member_(Entry, [Folder|Above], Path, Options)
    ).

unreadable(Error, Options) :-
    option(file_errors(Action), Options, error),
    (   Action == warning
    ->  print_message(warning, Error),
        fail
    ;   Action \== fail,
        throw(Error)
    ).

rules_out(Key = Value, Name, Path) :-
    Option =.. [Key, Value],
    rules_out(Option, Name, Path).
rules_out(extensions(Extensions), Name, _) :-
    file_name_extension(_, Extension, Name),
    \+ memberchk(Extension, Extensions).
rules_out(file_type(Type), Name, Path) :-
    (   Type == directory
    ->  \+ exists_directory(Path)
    ;   memberchk(Type, [prolog, source])
    ->  rules_out(extensions([pl, prolog]), Name, Path)
    ;   exists_directory(Path)
    ).
rules_out(access(Mode), _, Path) :-
    \+ access_file(Path, Mode).
rules_out(matches(Pattern), Name, _) :-
    \+ wildcard_match(Pattern, Name).
rules_out(exclude(Pattern), Name, _) :-
    wildcard_match(Pattern, Name).

may_enter(Name, Path, Above, Options) :-
    exists_directory(Path),
    \+ ( option(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
    (   option(follow_links(true), Options)
    ->  \+ ( member(Folder, Above), same_file(Folder, Path) )
    ;   \+ '$is_link'(Path)
    ).

entry(Folder, Path) :-
    directory_files(Folder, [_, _|Names]),
    member(Name, Names),
    directory_file_path(Folder, Name, Path).

%% expand_file_name(+Pattern, -Files) is det.
%
%  Files are the sorted names that match Pattern, step by step, as in
%  wildcard_match/2. A wildcard does not match a leading dot, and a leading ~ is
%  $HOME. A Pattern with no wildcard is its own only match.
expand_file_name(Pattern, Files) :-
    atomic_list_concat([First0|Steps], /, Pattern),
    (   First0 == (~),
        getenv('HOME', Home)
    ->  First = Home
    ;   First = First0
    ),
    (   has_wildcard(Pattern)
    ->  findall(File, ( path_match([First|Steps], '', File), access_file(File, exist) ), Found),
        sort(Found, Files)
    ;   atomic_list_concat([First|Steps], /, File),
        Files = [File]
    ).

has_wildcard(Text) :-
    member(Wildcard, [*, ?, '[', '{']),
    sub_atom(Text, _, 1, _, Wildcard),
    !.

path_match([Step|Steps], Prefix, File) :-
    (   has_wildcard(Step)
    ->  atom_concat(Prefix, '.', Folder),
        exists_directory(Folder),
        directory_files(Folder, [_, _|Names]),
        member(Name, Names),
        ( sub_atom(Name, 0, 1, _, '.') -> sub_atom(Step, 0, 1, _, '.') ; true ),
        wildcard_match(Step, Name)
    ;   Name = Step
    ),
    (   Steps == []
    ->  atom_concat(Prefix, Name, File)
    ;   atomic_list_concat([Prefix, Name, /], Deeper),
        path_match(Steps, Deeper, File)
    ).

%% wildcard_match(+Pattern, +Text) is semidet.
%
%  Text matches Pattern, in which ? is any character, * any text, [a-cx] one of
%  a set, {a,b} one of several patterns, and a backslash quotes.
%
%  ?- wildcard_match('*.{pl,plt}', 'queens.plt').
%     true.
wildcard_match(Pattern, Text) :-
    string_chars(Pattern, Marks),
    string_chars(Text, Chars),
    (   phrase(pattern(top, Parts), Marks)
    ->  once(phrase(matches(Parts), Chars))
    ;   domain_error(pattern, Pattern)
    ).

pattern(Depth, [Part|Parts]) --> part(Depth, Part), !, pattern(Depth, Parts).
pattern(_, []) --> [].

part(_, any_text) --> [*].
part(_, any_char) --> [?].
part(_, set([Char-Char])) --> [\, Char].
part(_, set(Ranges)) --> ['['], !, ranges(Ranges).
part(_, either(Choices)) --> ['{'], !, choices(Choices).
part(Depth, set([Char-Char])) --> [Char], { Depth == top ; Char \== ',', Char \== '}' }.

ranges([]) --> [']'], !.
ranges([Low-High|Ranges]) --> [Low, -, High], { High \== ']' }, !, ranges(Ranges).
ranges([Char-Char|Ranges]) --> [Char], ranges(Ranges).

choices([Parts|Choices]) -->
    pattern(nested, Parts),
    ( [','] -> choices(Choices) ; ['}'], { Choices = [] } ).

matches([]) --> [].
matches([Part|Parts]) --> match(Part), matches(Parts).

match(any_text) --> ( [] ; [_], match(any_text) ).
match(any_char) --> [_].
match(set(Ranges)) --> [Char], { once(( member(Low-High, Ranges), Low @=< Char, Char @=< High )) }.
match(either(Choices)) --> { member(Parts, Choices) }, matches(Parts).

%% delete_directory_and_contents(+Folder) is det.
%
%  Deletes Folder and all in it. Of a symbolic link it deletes only the link.
delete_directory_and_contents(Folder) :-
    (   ( '$is_link'(Folder) ; \+ exists_directory(Folder) )
    ->  delete_file(Folder)
    ;   delete_directory_contents(Folder),
        delete_directory(Folder)
    ).

%% delete_directory_contents(+Folder) is det.
%
%  Empties Folder.
delete_directory_contents(Folder) :-
    forall(entry(Folder, Path), delete_directory_and_contents(Path)).
