:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(strings)).

parses(Body, Text, Left) :-
    string_codes(Text, Codes),
    phrase(Body, Codes, Rest),
    string_codes(Left, Rest).

writes(Body, Text) :-
    phrase(Body, Codes),
    string_codes(Text, Codes).

:- begin_tests(dcg_basics).

reads(number(X), "1.e", X, 1, ".e").
reads(number(X), "+1.5E+3x", X, 1500.0, "x").
reads(number(X), "-2.25", X, -2.25, "").
reads(float(X), "1e3", X, 1000.0, "").
reads(integer(X), "-012.5", X, -12, ".5").
reads(xinteger(X), "1Fg", X, 31, "g").
reads(digits(X), "12a", X, `12`, "a").
reads(nonblanks(X), "a+ c", X, `a+`, " c").
reads(string_without(",;", X), "ab;c", X, `ab`, ";c").
reads(prolog_var_name(X), "Ab_1 ", X, 'Ab_1', " ").
reads(alpha_to_lower(X), "Éa", X, 0'é, "a").
reads(remainder(X), "ab", X, `ab`, "").
reads(whites, " \t\n", x, x, "\n").
reads(blanks, " \n a", x, x, "a").
reads(blanks_to_nl, " \r\n a", x, x, " a").
reads(eol, "\r\na", x, x, "a").

test(reads, [forall(reads(Body, Text, X, Value, Left)), X-Rest == Value-Left]) :-
    parses(Body, Text, Rest).
test(refuses, [forall(member(Body-Text, [number(_)-".5", float(_)-"1", integer(_)-"-", eos-"a",
                                         alpha_to_lower(_)-"_", blanks_to_nl-" a"])), fail]) :-
    parses(Body, Text, _).
test(shortest_first, all(S == [``,`a`])) :- parses(string(S), "a", _).
test(writes, Text == "-3 ff 1.5 a b") :-
    writes(( integer(-3), " ", xinteger(255), " ", number(1.5), " ", atom('a b') ), Text).

:- end_tests(dcg_basics).

:- begin_tests(dcg_high_order).

test(longest_first, all(L == [`12`,`1`,``])) :- parses(sequence(digit, L), "12", _).
test(separated, all(L == [[1,22]])) :- parses(sequence(integer, `,`, L), "1,22", _).
test(empty, all(L == [[]])) :- parses(sequence(integer, `,`, L), "x", _).
test(dangling_separator, fail) :- parses(sequence(integer, `,`, _), "1,", _).
test(bracketed, L == [1,2]) :- parses(sequence(`[`, integer, `,`, `]`, L), "[1,2]", "").
test(written, all(T == ["1,2"])) :- writes(sequence(integer, `,`, [1,2]), T).
test(optional, X-Y == 1-0) :-
    parses(optional(integer(X), {X = 0}), "1", _),
    parses(optional(integer(Y), {Y = 0}), "a", _).
test(foreach, all(T == ["1, 2"])) :- writes(foreach(member(X, [1,2]), integer(X), `, `), T).

:- end_tests(dcg_high_order).

:- begin_tests(strings).

test(split, L == ["a","","b"]) :- string_lines("a\n\nb\n", L).
test(join, S == "a\nb\n") :- string_lines(S, [a,"b"]).
test(indent, S == "> a\n\n> b\n") :- indent_lines("> ", "a\n\nb\n", S).
test(dedent, S == "a\n  b\n\nc") :- dedent_lines("  a\n    b\n\n  c", S, []).

:- end_tests(strings).
