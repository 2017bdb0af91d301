% Shell patterns.

:- module('$wildcards', [wildcard_match/2, expand_file_name/2]).

%% wildcard_match(+Pattern, +Text) is semidet.
%
%  Text matches Pattern, in which `?` is any character, `*` any text, `[a-z_]`
%  one of some characters, `{one,two}` one of some patterns, and a backslash
%  takes the next character as it is.
%
%  ?- wildcard_match("*.{pl,plt}", 'lists.pl').
%     true.
wildcard_match(Pattern, Text) :-
    parsed(Pattern, Items),
    string_chars(Text, Chars),
    foldl(after, Items, [Chars], Rests),
    memberchk([], Rests).

parsed(Pattern, Items) :-
    string_chars(Pattern, Chars),
    (   phrase(items([], Items), Chars)
    ->  true
    ;   domain_error(pattern, Pattern)
    ).

items(Stops, [Item|Items]) -->
    [Char],
    { \+ memberchk(Char, Stops) },
    !,
    item(Char, Item),
    items(Stops, Items).
items(_, []) -->
    [].

item(*, anything) --> !.
item(?, any) --> !.
item('[', among(Ranges)) --> !, ranges(Ranges).
item('{', either(Choices)) --> !, choices(Choices).
item(\, among([Char-Char])) --> [Char], !.
item(Char, among([Char-Char])) --> [].

ranges([]) -->
    [']'],
    !.
ranges([Low-High|Ranges]) -->
    [Low],
    ( [-,High], { High \== ']' } -> [] ; { High = Low } ),
    ranges(Ranges).

choices([Items|Choices]) -->
    items([',','}'], Items),
    ( [','] -> choices(Choices) ; ['}'], { Choices = [] } ).

% Following all that may be left of the text at once avoids the exponential
% backtracking of patterns with many stars.
after(Item, Rests0, Rests) :-
    foldl(rests(Item), Rests0, Found, []),
    sort(Found, Rests).

rests(anything, Chars) -->
    [Chars],
    ( { Chars = [_|Rest] } -> rests(anything, Rest) ; [] ).
rests(any, Chars) -->
    ( { Chars = [_|Rest] } -> [Rest] ; [] ).
rests(among(Ranges), Chars) -->
    (   { Chars = [Char|Rest], member(Low-High, Ranges), Char @>= Low, Char @=< High }
    ->  [Rest]
    ;   []
    ).
rests(either(Choices), Chars) -->
    foldl(choice_rests(Chars), Choices).

choice_rests(Chars, Items, Found, Tail) :-
    foldl(after, Items, [Chars], Rests),
    append(Rests, Tail, Found).

%% expand_file_name(+Pattern, -Paths) is det.
%
%  Paths is the sorted list of the files and folders that match Pattern, each of
%  whose segments is a pattern of wildcard_match/2. A name that starts with a dot
%  matches only a segment that does. A Pattern with no wildcard stands for itself.
expand_file_name(Pattern, Paths) :-
    atom_string(Atom, Pattern),
    (   has_wildcard(Atom)
    ->  atomic_list_concat(Segments, /, Atom),
        aggregate_all(set(Path), matching_path(Segments, '', Path), Paths)
    ;   Paths = [Atom]
    ).

has_wildcard(Pattern) :-
    member(Char, [*,?,'[','{']),
    sub_atom(Pattern, _, _, _, Char),
    !.

matching_path([Segment|Segments], Prefix, Path) :-
    (   has_wildcard(Segment)
    ->  atom_concat(Prefix, '.', Folder),
        exists_directory(Folder),
        directory_files(Folder, Names),
        member(Name, Names),
        \+ memberchk(Name, ['.','..']),
        ( sub_atom(Name, 0, 1, _, '.') -> sub_atom(Segment, 0, 1, _, '.') ; true ),
        wildcard_match(Segment, Name)
    ;   Name = Segment
    ),
    (   Segments == []
    ->  atom_concat(Prefix, Name, Path),
        ( exists_file(Path) -> true ; exists_directory(Path) )
    ;   atomic_list_concat([Prefix,Name,/], Longer),
        matching_path(Segments, Longer, Path)
    ).
