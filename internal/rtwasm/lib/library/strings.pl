% Text of several lines.

:- module(strings, [string_lines/2, indent_lines/3, dedent_lines/3]).

:- unit(standard).

%% string_lines(?String, ?Lines) is det.
%
%  String is Lines, each followed by a newline. The last newline may be missing.
%
%  ?- string_lines("a\nb\n", Lines).
%     Lines = ["a","b"].
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        join(Parts, String)
    ;   split_string(String, "\n", "", Parts),
        (   append(Complete, [""], Parts)
        ->  Lines = Complete
        ;   Lines = Parts
        )
    ).

join(Lines, String) :-
    atomic_list_concat(Lines, "\n", Atom),
    atom_string(Atom, String).

%% indent_lines(+Prefix, +Text, -Indented) is det.
%
%  Indented is Text with Prefix before each line that is not blank.
indent_lines(Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines0),
    maplist(indent(Prefix), Lines0, Lines),
    join(Lines, Indented).

indent(Prefix, Line0, Line) :-
    (   margin(" \t", Line0, _)
    ->  string_concat(Prefix, Line0, Line)
    ;   Line = Line0
    ).

%% dedent_lines(+Text, -Dedented, +Options) is det.
%
%  Dedented is Text without the margin that all its lines have, blank ones
%  aside. The option chars(Text) says what a margin is made of: by default,
%  spaces and tabs.
dedent_lines(Text, Dedented, Given) :-
    must_be(list, Given),
    '$take_options'(Given, dedent_option, [chars], Options),
    option(chars(Blanks), Options, " \t"),
    split_string(Text, "\n", "", Lines0),
    convlist(margin(Blanks), Lines0, Margins),
    (   min_list(Margins, Margin)
    ->  true
    ;   Margin = 0
    ),
    maplist(dedent(Margin), Lines0, Lines),
    join(Lines, Dedented).

% Fails on a blank line.
margin(Blanks, Line, Margin) :-
    sub_string(Line, Margin, 1, _, Char),
    \+ sub_string(Blanks, _, _, _, Char),
    !.

dedent(Margin, Line0, Line) :-
    (   sub_string(Line0, Margin, _, 0, Rest)
    ->  Line = Rest
    ;   Line = ""
    ).
