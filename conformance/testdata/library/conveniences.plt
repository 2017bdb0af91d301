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
test(codes, T == f('S')) :- with_output_to_codes(format("~q.", [f('S')]), Cs), read_from_codes(Cs, T).
test(ctypes, [nondet, W-L == 11-0'é]) :- is_digit(0'B, 16, W), to_lower(0'É, L), is_alpha(0'a), \+ is_alpha(0'1).
test(print_term, Text == "f([ alpha,\n    beta,\n    gamma\n  ],\n  'B')") :-
    with_output_to(string(Text), ( current_output(Out),
                                   print_term(f([alpha,beta,gamma],'B'), [output(Out),right_margin(12)]) )).
test(one_thread, L == [2,3]) :- with_mutex(m, concurrent_maplist(succ, [1,2], L)).
test(comma_list, L-C == [a,b,(c;d)]-(x,y,z)) :- comma_list(((a,b),(c;d)), L), comma_list(C, [x,y,z]).
test(mkconj, C-D == a-(a;b)) :- mkconj(true, a, C), mkdisj(a, b, D).
test(pi_head, H-I =@= (m:a(_,_,_))-f/1) :- pi_head(m:a//1, H), pi_head(I, f(x)).
test(base64, [forall(member(P-E, [''-'',a-'YQ==',ab-'YWI=','\xff\bc'-'/2Jj'])), X-Y == E-P]) :-
    base64(P, X),
    base64(Y, E).
test(writef, S == "a-'B' 9%\n") :- with_output_to(string(S), writef('%w-%q 9%\\n', [a,'B'])).
test(wildcards, Matched == ['ab.pl','a_.c']) :-
    include(wildcard_match("a*[a-c_].{pl,?}"), ['ab.pl','a_.c','ad.pl','ab.plt',b], Matched).
test(expand_file_name, [setup(maplist(make_directory, [d,'d/x1','d/.x2','d/y'])),
                        cleanup(maplist(delete_directory, ['d/x1','d/.x2','d/y',d])),
                        Paths == ['d/x1']]) :-
    expand_file_name('?/*x*', Paths).

:- end_tests(conveniences).

nat(0).
nat(s(N)) :- nat(N).

sign(X, negative) :- X < 0, !.
sign(_, other).

as --> [].
as --> as, [a].

:- begin_tests(depth_limit).

test(solutions, all(R == [1,2,3,depth_limit_exceeded])) :- call_with_depth_limit(nat(_), 3, R).
test(deep_enough, R == 3) :- once(call_with_depth_limit(nat(s(s(0))), 5, R)).
test(plain_failure, fail) :- call_with_depth_limit(nat(a), 5, _).
test(cut, all(S == [negative])) :- call_with_depth_limit(sign(-1, S), 5, _).
test(branches, all(X == [b,c])) :- call_with_depth_limit(( nat(a) -> X = a ; X = b ; X = c ), 5, _).
test(left_recursion, true(integer(R))) :- once(call_with_depth_limit(phrase(as, [a,a]), 20, R)).
test(inside_a_built_in) :- once(call_with_depth_limit(findall(N, nat(N), [0|_]), 20, _)).
test(iterative_deepening, Limit == 4) :-
    once(( between(1, inf, Limit), call_with_depth_limit(nat(s(s(s(_)))), Limit, R), integer(R) )).

:- end_tests(depth_limit).

:- begin_tests(determinism).

test(one_solution, X == a) :- $(member(X, [a])).
test(choice, error(determinism_error(_, det, nondet, _))) :- $(member(_, [a,b])).
test(failure, error(determinism_error(_, det, fail, _))) :- $(member(_, [])).

:- end_tests(determinism).
