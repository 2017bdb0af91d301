:- use_module(library(aggregate)).
:- use_module(library(solution_sequences)).
:- use_module(library(random)).

stock(apple, north, 3).
stock(pear, north, 5).
stock(apple, south, 5).

:- begin_tests(aggregate).

summary(count, _, _, 3).
summary(sum(N*2), _, N, 26).
summary(max(N), _, N, 5).
summary(min(N+1), _, N, 4).
summary(max(N, F), F, N, max(5, pear)).
summary(min(N, F), F, N, min(3, apple)).
summary(bag(F), F, _, [apple,pear,apple]).
summary(set(F), F, _, [apple,pear]).

test(all, [forall(summary(T, F, N, Wanted)), Result == Wanted]) :-
    aggregate_all(T, stock(F, _, N), Result).
test(several, R == r(3, 13)) :- aggregate_all(r(count, sum(N)), stock(_, _, N), R).
test(nothing, R == r(0, 0, [])) :- aggregate_all(r(count, sum(N), bag(N)), stock(_, east, N), R).
test(no_extreme, fail) :- aggregate_all(max(N), stock(_, east, N), _).
test(bound_result, fail) :- aggregate_all(count, stock(_, _, _), 0).
test(again, all(C == [2,1])) :- member(F, [apple,pear]), aggregate_all(count, stock(F, _, _), C).
test(discriminated, C == 2) :- aggregate_all(count, F, stock(F, _, _), C).
test(grouped, all(F-S == [apple-8,pear-5])) :- aggregate(sum(N), P^stock(F, P, N), S).
test(grouped_discriminated, S == 13) :- aggregate(sum(N), F-P, stock(F, P, N), S).
test(no_group, fail) :- aggregate(count, stock(_, east, _), _).
test(bad_template, error(domain_error(aggregate_template, most))) :- aggregate_all(most, true, _).
test(foreach, L = [1,2|_]) :- foreach(member(X, [1,2]), memberchk(X, L)).
test(foreach_is_a_conjunction, fail) :- foreach(member(X, [1,2]), X = _Same).
test(free_variables, Vs == [Z]) :- free_variables(f(X, Y^g(Y, Z)), X, [], Vs).

:- end_tests(aggregate).

:- begin_tests(solution_sequences).

test(limit, all(N == [1,2])) :- limit(2, between(1, inf, N)).
test(limit_leaves_no_choice) :- limit(1, repeat).
test(limit_zero, fail) :- limit(0, true).
test(offset, all(N == [3,4])) :- limit(2, offset(2, between(1, inf, N))).
test(call_nth, all(X-N == [a-1,b-2])) :- call_nth(member(X, [a,b]), N).
test(call_nth_given, X == b) :- call_nth(member(X, [a,b,c]), 2).
test(call_nth_zero, error(domain_error(not_less_than_one, 0))) :- call_nth(true, 0).
test(distinct, all(X == [b,a])) :- distinct(member(X, [b,a,b])).
test(distinct_witness, all(P == [north,north])) :- distinct(F, stock(F, P, _)).
test(order_by, all(F-P == [apple-south,pear-north,apple-north])) :-
    order_by([desc(N),asc(F)], stock(F, P, N)).
test(order_by_key, error(domain_error(order_specifier, up(_)))) :- order_by([up(_)], true).
test(group_by, all(P-Fs == [north-[apple,pear],south-[apple]])) :-
    group_by(P, F, stock(F, P, _), Fs).

:- end_tests(solution_sequences).

:- begin_tests(random).

% The chance that 300 draws miss one of six outcomes is below 1 in 10^22.
outcomes(X, Goal, Set) :- aggregate_all(set(X), ( between(1, 300, _), Goal ), Set).

test(between, S == [2,3,4]) :- outcomes(X, random_between(2, 4, X), S).
test(below, S == [2,3]) :- outcomes(X, random(2, 4, X), S).
test(float) :- random(X), X > 0, X < 1.
test(member, S == [a,b]) :- outcomes(X, random_member(X, [a,b]), S).
test(member_of_nothing, fail) :- random_member(_, []).
test(select, S == [a-[b],b-[a]]) :- outcomes(X-R, random_select(X, [a,b], R), S).
test(insert, S == [[a,x],[x,a]]) :- outcomes(L, random_select(x, L, [a]), S).
test(permutation, N == 6) :- outcomes(P, random_permutation([a,b,c], P), S), length(S, N).
test(randset, S == [[1,2],[1,3],[2,3]]) :- outcomes(L, randset(2, 3, L), S).
test(randseq, S == [[1,2],[2,1]]) :- outcomes(L, randseq(2, 2, L), S).
test(certainties) :- maybe(1.0), \+ maybe(0.0), maybe(3, 3), \+ maybe(0, 3).
test(seed, A == B) :- set_random(seed(7)), random(A), set_random(seed(7)), random(B).

:- end_tests(random).
