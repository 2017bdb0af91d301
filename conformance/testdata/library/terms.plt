:- use_module(library(occurs)).
:- use_module(library(terms)).
:- use_module(library(varnumbers)).
:- use_module(library(gensym)).

:- begin_tests(yall).

% A lambda that is only called is copied on every system, and never compiled.
run(Lambda, X) :- call(Lambda, X).

test(parameters, L == [1-a]) :- maplist([X,Y,X-Y]>>true, [1], [a], L).
test(extra_arguments, Y == 2) :- call([X]>>succ(X), 1, Y).
test(copied, true(var(Y))) :- run([X]>>(Y = X), 1).
test(bound_outside) :- Y = 1, run([X]>>(X == Y), 1).
test(free, Y == 1) :- run({Y}/[X]>>(Y = X), 1).
test(free_alone, X == 0) :- run({X}/succ(X), 1).
test(backtracks, all(X == [a,b])) :- run([Y]>>member(Y, [a,b]), X).
test(too_few_arguments, error(domain_error(lambda_parameters, _))) :- run([_,_]>>true, a).
test(is_lambda) :- is_lambda([X]>>p(X)), \+ is_lambda(a>>b).

:- end_tests(yall).

:- begin_tests(terms).

double(X, Y) :- integer(X), Y is 2*X.
total(X, Sum0, Sum) :- integer(X), Sum is Sum0+X.

test(sub_term, all(S == [f(g(a)),g(a),a])) :- sub_term(S, f(g(a))).
test(contains) :- contains_term(g(_), f(g(a))), \+ contains_var(_, f(_)), contains_var(X, f(X)).
test(free_of) :- free_of_var(a, f(_)), \+ free_of_term(a, f(_)).
test(occurrences, T-V == 3-2) :-
    occurrences_of_term(a, f(a,_,g(a)), T),
    occurrences_of_var(a, f(a,_,g(a)), V).
test(subsumes, X == a) :- subsumes(f(X), f(a)), \+ subsumes_chk(f(a), f(_)).
test(subsumer, G =@= f(X,X,_,c)) :- term_subsumer(f(a,a,a,c), f(b,b,d,c), G).
test(factorized, S-E =@= f(X,X,h(b))-[X=g(a)]) :- term_factorized(f(g(a),g(a),h(b)), S, E).
test(factorized_cycle, S-E =@= X-[X=f(X)]) :- T = f(T), term_factorized(T, S, E).
test(same_functor, T =@= f(_,_)) :- same_functor(T, f(a,b)).
test(mapargs, T == f(2,4)) :- mapargs(double, f(1,2), T).
test(mapsubterms, T == f(2,[a,4],X)) :- mapsubterms(double, f(1,[a,2],X), T).
test(foldsubterms, Sum == 3) :- foldsubterms(total, f(1,[a,2],_), 0, Sum).
test(varnumbers, C =@= T) :- T = f(X,_,X), copy_term(T, N), numbervars(N), varnumbers(N, C).
test(names, C-Ns =@= f(X)-['A'=X]) :- varnumbers_names(f('$VAR'('A')), C, Ns).
test(max_var_number, M == 4) :- max_var_number(f('$VAR'(4),'$VAR'(1)), 0, M).
test(gensym, [A,B,C] == [n1,n2,n1]) :-
    reset_gensym(n), gensym(n, A), gensym(n, B), reset_gensym(n), gensym(n, C).
test(apply, X == 3) :- apply(plus(1), [2,X]).

:- end_tests(terms).
