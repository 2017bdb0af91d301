% Grammar rules for words, numbers and layout, over lists of character codes.

:- module(dcg_basics, [
    string//1, string_without//2, remainder//1, eos//0, eol//0,
    white//0, whites//0, blank//0, blanks//0, blanks_to_nl//0,
    nonblank//1, nonblanks//1, alpha_to_lower//1,
    digit//1, digits//1, integer//1, float//1, number//1,
    xdigit//1, xdigits//1, xinteger//1,
    atom//1, prolog_var_name//1, csym//1, csyms//1
]).

:- unit(standard).

%% string(-Codes)// is nondet.
%
%  Any Codes, the shortest first.
%
%  ?- phrase((string(Key), ":", remainder(_)), `ab:c:d`).
%     Key = `ab`.
string([]) -->
    [].
string([Code|Codes]) -->
    [Code],
    string(Codes).

%% string_without(+Stops, -Codes)// is det.
%
%  As many Codes as come before one of Stops, a string or a list of codes.
string_without(Stops, Codes) -->
    {   string(Stops)
    ->  string_codes(Stops, StopCodes)
    ;   StopCodes = Stops
    },
    string_without_(StopCodes, Codes).

string_without_(Stops, [Code|Codes]) -->
    [Code],
    { \+ memberchk(Code, Stops) },
    !,
    string_without_(Stops, Codes).
string_without_(_, []) -->
    [].

%% remainder(-Codes)// is det.
%
%  All that is left of the input. A lazy list is read to its end, since its file
%  may be closed by the time that Codes is used.
remainder(Codes, Input, []) :-
    read_to_end(Input),
    Codes = Input.

read_to_end(Input) :-
    '$skip_list'(_, Input, Tail),
    (   \+ get_attr(Tail, pure_input, _)
    ->  true
    ;   Tail = [_|Rest]
    ->  read_to_end(Rest)
    ;   Tail = []
    ).

%% eos// is semidet.
%% eol// is semidet.
%
%  The end of the input; for eol//0, also a newline, with or without a carriage
%  return.
eos([], []).

eol -->
    (   "\n"
    ->  []
    ;   "\r\n"
    ->  []
    ;   eos
    ).

%% white// is semidet.
%% whites// is det.
%
%  One space or tab, or as many as there are.
white -->
    typed(white, _).

whites -->
    all_typed(white, _).

%% blank// is semidet.
%% blanks// is det.
%
%  One layout character, newlines included, or as many as there are.
blank -->
    typed(space, _).

blanks -->
    all_typed(space, _).

%% blanks_to_nl// is semidet.
%
%  Layout up to and including a newline, or up to the end of the input.
blanks_to_nl -->
    (   eol
    ->  []
    ;   blank,
        blanks_to_nl
    ).

%% nonblank(-Code)// is semidet.
%% nonblanks(-Codes)// is det.
%
%  One visible character, or as many as there are.
nonblank(Code) -->
    typed(graph, Code).

nonblanks(Codes) -->
    all_typed(graph, Codes).

%% csym(-Code)// is semidet.
%% csyms(-Codes)// is det.
%
%  One letter, digit or underscore, or as many as there are.
csym(Code) -->
    typed(csym, Code).

csyms(Codes) -->
    all_typed(csym, Codes).

typed(Type, Code) -->
    [Code],
    { nonvar(Code), code_type(Code, Type) }.

all_typed(Type, [Code|Codes]) -->
    typed(Type, Code),
    !,
    all_typed(Type, Codes).
all_typed(_, []) -->
    [].

%% alpha_to_lower(?Lower)// is semidet.
%
%  A letter, whose lower-case form is Lower.
alpha_to_lower(Lower) -->
    [Code],
    (   { var(Code) }
    ->  { Code = Lower }
    ;   { code_type(Code, csymf),
          Code =\= 0'_,
          char_code(Char, Code),
          downcase_atom(Char, LowerChar),
          atom_codes(LowerChar, [Lower])
        }
    ).

%% digit(?Code)// is semidet.
%% digits(?Codes)// is det.
%
%  One decimal digit, or as many as there are.
digit(Code) -->
    [Code],
    {   var(Code)
    ->  between(0'0, 0'9, Code)
    ;   integer(Code),
        Code >= 0'0,
        Code =< 0'9
    }.

digits([Code|Codes]) -->
    digit(Code),
    !,
    digits(Codes).
digits([]) -->
    [].

%% integer(?Integer)// is semidet.
%% float(?Float)// is semidet.
%% number(?Number)// is semidet.
%
%  A decimal number with an optional sign. A float has a fraction, an exponent
%  or both. Given a number, these write it.
%
%  ?- phrase((number(X), " ", integer(N)), `-1.5e3 +42`).
%     X = -1500.0, N = 42.
integer(Integer) -->
    (   { nonvar(Integer) }
    ->  { integer(Integer) },
        atom(Integer)
    ;   signed_digits(Codes),
        { number_codes(Integer, Codes) }
    ).

float(Float) -->
    number(Float),
    { float(Float) }.

number(Number) -->
    (   { nonvar(Number) }
    ->  { number(Number) },
        atom(Number)
    ;   signed_digits(Whole),
        optional_digits(fraction, Fraction),
        optional_digits(exponent, Exponent),
        { decimal(Whole, Fraction, Exponent, Number) }
    ).

signed_digits(Codes) -->
    (   "-"
    ->  { Codes = [0'-,First|Rest] }
    ;   "+"
    ->  { Codes = [First|Rest] }
    ;   { Codes = [First|Rest] }
    ),
    digit(First),
    digits(Rest).

optional_digits(fraction, [First|Rest]) -->
    ".",
    digit(First),
    !,
    digits(Rest).
optional_digits(exponent, Codes) -->
    ( "e" ; "E" ),
    signed_digits(Codes),
    !.
optional_digits(_, []) -->
    [].

decimal(Whole, Fraction, Exponent, Number) :-
    (   Fraction-Exponent == []-[]
    ->  Codes = Whole
    ;   or_zero(Fraction, Decimals),
        or_zero(Exponent, Power),
        append([Whole,`.`,Decimals,`e`,Power], Codes)
    ),
    number_codes(Number, Codes).

or_zero([], `0`).
or_zero([First|Rest], [First|Rest]).

%% xdigit(-Weight)// is semidet.
%% xdigits(-Weights)// is det.
%% xinteger(?Integer)// is semidet.
%
%  Hexadecimal digits: the value of one, of each, or of all together. Given an
%  integer, xinteger//1 writes it.
xdigit(Weight) -->
    typed(xdigit(Weight), _).

xdigits([Weight|Weights]) -->
    xdigit(Weight),
    !,
    xdigits(Weights).
xdigits([]) -->
    [].

xinteger(Integer) -->
    (   { integer(Integer) }
    ->  formatted("~16r", Integer)
    ;   xdigit(First),
        xdigits(Rest),
        { foldl(shift_in, Rest, First, Integer) }
    ).

shift_in(Weight, Value0, Value) :-
    Value is Value0<<4+Weight.

%% atom(+Atomic)// is det.
%
%  The text of Atomic.
atom(Atomic) -->
    { must_be(nonvar, Atomic) },
    formatted("~w", Atomic).

formatted(Format, Argument, Codes, Tail) :-
    format(codes(Front), Format, [Argument]),
    append(Front, Tail, Codes).

%% prolog_var_name(-Name)// is semidet.
%
%  The name of a Prolog variable, as an atom.
prolog_var_name(Name) -->
    typed(prolog_var_start, First),
    all_typed(prolog_identifier_continue, Rest),
    { atom_codes(Name, [First|Rest]) }.
