% The built-ins on text that backtrack. Each first calls its helper in
% kernel/text, which checks the arguments and solves the deterministic modes.

:- unit(hot).
:- unit(emulated([text_concat/3, normalize_space/2, '$open_char'/2, '$choose_char_type'/2])).

%% atom_concat(?Front, ?Back, ?Whole) is nondet.
%
%  The atom Whole is Front followed by Back. Given only Whole, gives each way
%  to split it.
%
%  ?- atom_concat(Front, ful, useful).
%     Front = use.
atom_concat(Front, Back, Whole) :-
    '$atom_concat'(Front, Back, Whole),
    (   var(Front)
    ->  sub_atom(Whole, 0, _, _, Front),
        '$atom_concat'(Front, Back, Whole)
    ;   true
    ).

%% string_concat(?Front, ?Back, ?Whole) is nondet.
%
%  Like atom_concat/3, but what it makes are strings.
string_concat(Front, Back, Whole) :-
    '$string_concat'(Front, Back, Whole),
    (   var(Front)
    ->  sub_string(Whole, 0, _, _, Front),
        '$string_concat'(Front, Back, Whole)
    ;   true
    ).

%% text_concat(?Front, ?Back, ?Whole) is nondet.
%
%  Like atom_concat/3 for any text. It makes a string if an argument is one,
%  else a list if an argument is one, else an atom.
text_concat(Front, Back, Whole) :-
    '$text_concat'(Front, Back, Whole),
    (   var(Front)
    ->  string_length(Whole, Total),
        between(0, Total, Length),
        '$text_prefix'(Whole, Length, Front),
        '$text_concat'(Front, Back, Whole)
    ;   true
    ).

%% sub_atom(+Atom, ?Before, ?Length, ?After, ?Sub) is nondet.
%
%  Sub is the Length characters of Atom that have Before characters before
%  them and After characters after them.
%
%  ?- sub_atom(harbour, 3, 2, After, Sub).
%     After = 2, Sub = bo.
sub_atom(Atom, Before, Length, After, Sub) :-
    '$sub_atom'(Atom, Before, Length, After, Sub),
    (   nonvar(Before),
        nonvar(Length)
    ->  true
    ;   atom_length(Atom, Total),
        '$text_span'(Atom, Total, Before, Length, After, Sub),
        '$sub_atom'(Atom, Before, Length, After, Sub)
    ).

%% sub_string(+Text, ?Before, ?Length, ?After, ?Sub) is nondet.
%
%  Like sub_atom/5, but Sub is a string.
sub_string(Text, Before, Length, After, Sub) :-
    '$sub_string'(Text, Before, Length, After, Sub),
    (   nonvar(Before),
        nonvar(Length)
    ->  true
    ;   string_length(Text, Total),
        '$text_span'(Text, Total, Before, Length, After, Sub),
        '$sub_string'(Text, Before, Length, After, Sub)
    ).

% Binds enough of Before and Length to fix a part of Text, in each possible way.
'$text_span'(Text, Total, Before, Length, After, Sub) :-
    (   nonvar(Sub)
    ->  '$text_occurrence'(Text, Sub, 0, Before)
    ;   nonvar(Length)
    ->  Last is Total - Length,
        between(0, Last, Before)
    ;   nonvar(After)
    ->  Last is Total - After,
        between(0, Last, Before)
    ;   between(0, Total, Before),
        Longest is Total - Before,
        between(0, Longest, Length)
    ).

'$text_occurrence'(Text, Sub, From, Before) :-
    '$text_index'(Text, Sub, From, At),
    (   Before = At
    ;   Next is At + 1,
        '$text_occurrence'(Text, Sub, Next, Before)
    ).

%% normalize_space(+Output, +Text) is det.
%
%  Writes the words of Text, one space apart, to Output as format/3 does.
%
%  ?- normalize_space(atom(Atom), ' low   tide ').
%     Atom = 'low tide'.
normalize_space(Output, Text) :-
    '$normalize_space'(Text, Words),
    format(Output, '~a', [Words]).

%% char_type(?Char, ?Type) is nondet.
%
%  Char is of Type: alnum, alpha, csym, csymf, prolog_var_start,
%  prolog_atom_start, prolog_identifier_continue, prolog_symbol, ascii, white,
%  cntrl, digit, space, print, graph, upper, lower, punct, end_of_file,
%  end_of_line, newline, period, quote, paren, upper(Lower), lower(Upper),
%  to_lower(Upper), to_upper(Lower), digit(Weight) or xdigit(Weight).
%
%  ?- char_type(Char, upper(q)).
%     Char = 'Q'.
char_type(Char, Type) :-
    (   nonvar(Char),
        nonvar(Type)
    ->  '$char_type'(Char, Type)
    ;   '$open_char'(Char, Type)
    ->  between(0, 0x10FFFF, Code),
        '$char_type'(Code, Type),
        char_code(Char, Code)
    ;   '$choose_char_type'(Char, Type),
        '$char_type'(Char, Type)
    ).

%% code_type(?Code, ?Type) is nondet.
%
%  Like char_type/2, but the characters that it gives are codes.
code_type(Code, Type) :-
    (   nonvar(Code),
        nonvar(Type)
    ->  '$code_type'(Code, Type)
    ;   '$open_char'(Code, Type)
    ->  between(0, 0x10FFFF, Code),
        '$code_type'(Code, Type)
    ;   '$choose_char_type'(Code, Type),
        '$code_type'(Code, Type)
    ).

% Neither Char nor an argument of Type tells which character is meant.
'$open_char'(Char, Type) :-
    var(Char),
    nonvar(Type),
    Type \== end_of_file,
    \+ ( compound(Type), ground(Type) ).

'$choose_char_type'(Char, Type) :-
    (   var(Type),
        nonvar(Char)
    ->  '$member'(Type,
                  [ alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start,
                    prolog_identifier_continue, prolog_symbol, ascii, white, cntrl,
                    digit, space, print, graph, upper, lower, punct, end_of_file,
                    end_of_line, newline, period, quote, paren, upper(_), lower(_),
                    to_lower(_), to_upper(_), digit(_), xdigit(_)
                  ])
    ;   true
    ).
