% Options, and hooks, that change a result.

:- use_module(library(main)).

:- op(200, xf, squared).

:- multifile user:portray/1, user:goal_expansion/4.

user:portray(secret(_)) :- write(hidden).

user:goal_expansion(old_name(X), _, X = renamed, _).

:- meta_predicate owner(:, -).

owner(Term, Term).

passed_on(Term, Owned) :- owner(Term, Owned).

opt_type(v, verbose, boolean).
opt_type(verbose, verbose, boolean).
opt_type(q, loud, boolean(false)).
opt_type(n, count, nonneg).
opt_type(max_depth, depth, between(1, 5)).
opt_type(x, size, '|'(integer, oneof([auto]))).
opt_type(f, scale, float).
opt_type(t, goal, term).

:- begin_tests(options).

test(positions, [forall(member(Text-Wanted, [
    "[a,b|T]"-list_position(0, 7, [1-2,3-4], 5-6),
    "[a]"-list_position(0, 3, [1-2], none),
    "[ ]"-(0-3),
    "{a}"-brace_term_position(0, 3, 1-2),
    "\"s\""-string_position(0, 3),
    "  -1"-(2-4),
    "- a"-term_position(0, 3, 0, 1, [2-3]),
    "'a b'(x)"-term_position(0, 8, 0, 5, [6-7]),
    "a squared"-term_position(0, 9, 2, 9, [0-1]),
    "(a)+b*c"-term_position(0, 7, 3, 4, [parentheses_term_position(0, 3, 1-2), term_position(4, 7, 5, 6, [4-5,6-7])])
])), Found == Wanted]) :-
    term_string(_, Text, [subterm_positions(Found)]).

test(positions_in_a_stream, Layout-Lines == term_position(17, 29, 17, 18, [27-28])-[2-"% x\n% y",4-"/* z */"]) :-
    open_string("first.  \n% x\n% y\nf(/* z */ b). % later", In),
    read(In, _),
    read_term(In, _, [subterm_positions(Layout), comments(Comments)]),
    findall(Line-Text, ( member(At-Text, Comments), stream_position_data(line_count, At, Line) ), Lines),
    close(In).

test(quiet_syntax_error, fail) :-
    term_string(_, "a b", [syntax_errors(quiet)]).

test(portray_in_format, Text == "f(hidden)") :-
    format(string(Text), "~W", [f(secret(1)), [portray(true)]]).

test(portray_in_term_string, Text == "f(hidden,'A')") :-
    term_string(f(secret(1), 'A'), Text, [portray(true)]).

test(goal_expansion_with_layouts, X == renamed) :-
    old_name(X).

test(innermost_module, Found == c:task) :-
    passed_on(a:b:c:task, Found).

test(typed_flag, error(_)) :-
    create_prolog_flag(options_switch, true, [type(boolean)]),
    set_prolog_flag(options_switch, 3).

test(read_only_flag, error(permission_error(modify, flag, options_fixed))) :-
    create_prolog_flag(options_fixed, 1, [access(read_only)]),
    set_prolog_flag(options_fixed, 2).

test(typed_arguments, [forall(member(Argv-Wanted, [
    ['-vn3',file]-([file]-[verbose(true),count(3)]),
    ['--no-verbose','-q','--','-v']-(['-v']-[verbose(false),loud(false)]),
    ['--max-depth=3','--max_depth','4',-]-([-]-[depth(3),depth(4)]),
    ['-x',auto,'-x2','-f','1','-t','a+b']-([]-[size(auto),size(2),scale(1.0),goal(a+b)])
])), Rest-Options == Wanted]) :-
    argv_options(user:Argv, Rest, Options).

test(bad_argument, [forall(member(Argv-Fault, [
    ['-z']-unknown_option(user:z), ['-n']-missing_value(n, nonneg), ['-n',x]-value_type(n, nonneg, x)
])), error(opt_error(Fault))]) :-
    argv_options(user:Argv, _, _, [on_error(error)]).

:- end_tests(options).
