:- use_module(library(record)).
:- use_module(library(codesio)).
:- use_module(library(ctypes)).
:- use_module(library(pprint)).

:- record point(x:integer=0, label).

:- begin_tests(record).

test(defaults, P =@= point(0, _)) :- default_point(P).
test(make, X-Rest == 2-[z(1)]) :- make_point([z(1),x(2)], P, Rest), point_x(P, X).
test(unknown_field, fail) :- make_point([z(1)], _).
test(typed, error(type_error(integer, a))) :- set_x_of_point(a, point(1, p), _).
test(set, P == point(1, q)) :- set_label_of_point(q, point(1, p), P).
test(in_place, X == 5) :- default_point(P), ( nb_set_x_of_point(5, P), fail ; point_data(x, P, X) ).
test(is) :- is_point(point(1, _)), \+ is_point(point(a, _)), \+ is_point(_).

:- end_tests(record).

:- begin_tests(conveniences).

test(chunks, all(L == [[1,2],[3,4],[5]])) :- findnsols(2, X, between(1, 5, X), L).
test(whole_chunks, all(L == [[a,b]])) :- findnsols(2, X, member(X, [a,b]), L).
test(no_chunk, L == []) :- findnsols(2, _, fail, L).
test(endless, L == [1,2]) :- once(findnsols(2, X, between(1, inf, X), L)).
test(codes, T == f("s")) :- with_output_to_codes(format("~q.", [f("s")]), Cs), read_from_codes(Cs, T).
test(ctypes, [nondet, W-L == 11-0'é]) :- is_digit(0'B, 16, W), to_lower(0'É, L), is_alpha(0'a), \+ is_alpha(0'1).
test(print_term, Text == "f([ alpha,\n    beta,\n    gamma\n  ],\n  'B')") :-
    with_output_to(string(Text), ( current_output(Out),
                                   print_term(f([alpha,beta,gamma],'B'), [output(Out),right_margin(12)]) )).
test(one_thread, L == [2,3]) :- with_mutex(m, concurrent_maplist(succ, [1,2], L)).

:- end_tests(conveniences).
