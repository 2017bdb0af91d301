:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).

:- begin_tests(lists).

test(append, all(F-B == [[]-[a,b],[a]-[b],[a,b]-[]])) :- append(F, B, [a,b]).
test(append_lists, L == [a,b,c]) :- append([[a],[],[b,c]], L).
test(append_unbound, error(instantiation_error)) :- append(_, _).
test(prefix, all(P == [[],[a]])) :- prefix(P, [a]).
test(last_member_leaves_no_choice) :- member(c, [a,b,c]).
test(nextto, all(X-Y == [a-b,b-c])) :- nextto(X, Y, [a,b,c]).
test(last, X == c) :- last([a,b,c], X).
test(last_bound, fail) :- last([a,b], a).
test(select, all(X-R == [a-[b],b-[a]])) :- select(X, [a,b], R).
test(select_inserts, all(L == [[x,a],[a,x]])) :- select(x, L, [a]).
test(select_replaces, all(L == [[x,b,a],[a,b,x]])) :- select(a, [a,b,a], x, L).
test(selectchk, R == [b,a]) :- selectchk(a, [a,b,a], R).
test(selectchk_bound, fail) :- selectchk(a, [a,b,a], [a,b]).
test(selectchk_replaces, L == [x,b,a]) :- selectchk(a, [a,b,a], x, L).
test(delete_binds_nothing, R-X =@= [g]-_) :- delete([f(1),g], f(X), R).
test(delete_bound, fail) :- delete([a,b], a, [a,b]).
test(nth0, X == b) :- nth0(1, [a,b,c], X).
test(nth1, all(I == [1,3])) :- nth1(I, [a,b,a], a).
test(nth_last_leaves_no_choice, I == 2) :- nth1(I, [a,b], b).
test(nth_out_of_range, [forall(member(I, [-1,0,3])), fail]) :- nth1(I, [a,b], _).
test(nth_extends, L =@= [_,x|_]) :- nth0(1, L, x).
test(nth_type, error(type_error(integer, a))) :- nth0(a, [a], _).
test(nth_removes, X-R == b-[a,c]) :- nth1(2, [a,b,c], X, R).
test(nth_inserts, all(I-L == [0-[x,a],1-[a,x]])) :- nth0(I, L, x, [a]).
test(nth_negative, error(type_error(nonneg, -1))) :- nth0(-1, [a], _, _).
test(same_length, L =@= [_,_]) :- same_length([a,b], L).
test(proper_length, N == 2) :- proper_length([a,b], N).
test(proper_length_partial, fail) :- proper_length([a|_], _).
test(reverse, R == [c,b,a]) :- reverse([a,b,c], R).
test(reverse_backwards, all(L == [[b,a]])) :- reverse(L, [a,b]).
test(permutation, all(P == [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]])) :-
    permutation([1,2,3], P).
test(permutation_backwards, all(L == [[a,b],[b,a]])) :- permutation(L, [a,b]).
test(permutation_type, error(type_error(list, a))) :- permutation(a, _).
test(flatten, F == [a,X,b,T]) :- flatten([a,[X,[]],[b|T]], F).
test(flatten_bound, fail) :- flatten([[a]], [[a]]).
test(clumped, R == [a-2,b-1,a-1]) :- clumped([a,a,b,a], R).
test(numlist, L == [-1,0,1]) :- numlist(-1, 1, L).
test(numlist_empty, fail) :- numlist(1, 0, _).
test(numlist_type, error(type_error(integer, a))) :- numlist(a, 1, _).
test(sum_list, S == 3.5) :- sum_list([1,2.5], S).
test(extremes, Min-Max == 1-3) :- min_list([2,1,3], Min), max_list([2,3,1], Max).
test(extreme_bound, fail) :- max_list([1,2], 1).
test(extreme_of_nothing, fail) :- min_list([], _).
test(extreme_terms, Min-Max == 1-f(x)) :-
    min_member(Min, [a,1,f(x)]),
    max_member(Max, [a,f(x),1]).
test(extreme_by, Min-Max == c-a) :-
    min_member(@>=, Min, [b,c,a]),
    max_member(@>=, Max, [b,a,c]).
test(is_set) :- is_set([a,_,_]), \+ is_set([a,b,a]), \+ is_set([a|_]).
test(list_to_set, S == [b,X,a,1,1.0]) :- list_to_set([b,X,a,b,1,X,1.0], S).
test(intersection, I == [c,a]) :- intersection([c,b,a], [a,c], I).
test(intersection_bound, fail) :- intersection([a], [a], []).
test(union, U == [a,d,b]) :- union([a,b], [d,b], U).
test(subtract, R == [a,c]) :- subtract([a,b,c,b], [b], R).
test(subtract_bound, fail) :- subtract([a], [a], [a]).
test(subset) :- subset([b,a], [a,b,c]), \+ subset([d], [a]).

:- end_tests(lists).

:- begin_tests(apply).

add(X, Y, Z, Sum) :- Sum is X+Y+Z.
add(W, X, Y, Z, Sum) :- Sum is W+X+Y+Z.
add(V, W, X, Y, Z, Sum) :- Sum is V+W+X+Y+Z.
against_two(X, Order) :- compare(Order, X, 2).
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).

test(maplist, [A,B,C] == [[2,3],[4,6],[6]]) :-
    maplist(integer, [1,2]),
    maplist(succ, [1,2], A),
    maplist(plus, [1,2], [3,4], B),
    maplist(add, [1], [2], [3], C).
test(maplist_backtracks, all(L == [[a,c],[b,c]])) :- maplist(member, L, [[a,b],[c]]).
test(maplist_lengths, fail) :- maplist(=, [a], [a,b]).
test(foldl, [A,B,C,D] == [3,3,6,10]) :-
    foldl(plus, [1,2], 0, A),
    foldl(add, [1], [2], 0, B),
    foldl(add, [1], [2], [3], 0, C),
    foldl(add, [1], [2], [3], [4], 0, D).
test(scanl, [A,B,C,D] == [[0,1,3],[0,3],[0,6],[0,10]]) :-
    scanl(plus, [1,2], 0, A),
    scanl(add, [1], [2], 0, B),
    scanl(add, [1], [2], [3], 0, C),
    scanl(add, [1], [2], [3], [4], 0, D).
test(include, L == [a]) :- include(atom, [a,1], L).
test(include_bound, fail) :- include(atom, [a], []).
test(exclude, L == [1]) :- exclude(atom, [a,1], L).
test(partition, I-E == [a,b]-[1]) :- partition(atom, [a,1,b], I, E).
test(partition_three, [L,E,G] == [[1],[2],[3,4]]) :- partition(against_two, [3,1,2,4], L, E, G).
test(partition_order, error(type_error(_, x))) :- partition(=, [x], _, _, _).
test(convlist, L == [0,1]) :- convlist([X,Y]>>succ(Y, X), [1,0,2], L).
test(predsort_keeps_the_first, L == [c,aa,ddd]) :- predsort(by_length, [aa,ddd,c,bb,e], L).
test(predsort_fails, fail) :- predsort([_,_,_]>>fail, [a,b], _).

:- end_tests(apply).

:- begin_tests(pairs).

test(unzip, K-V == [a,b]-[1,2]) :- pairs_keys_values([a-1,b-2], K, V).
test(from_keys, P =@= [a-_]) :- pairs_keys_values(P, [a], _).
test(from_values, P =@= [_-1]) :- pairs_keys_values(P, _, [1]).
test(projections, K-V == [a]-[1]) :- pairs_keys([a-1], K), pairs_values([a-1], V).
test(groups, G == [a-[1,2],b-[3],a-[4]]) :- group_pairs_by_key([a-1,a-2,b-3,a-4], G).
test(transpose, T == [1-b,2-c,2-a]) :- transpose_pairs([c-2,b-1,a-2], T).
test(keyed, P == [2-ab]) :- map_list_to_pairs(atom_length, [ab], P).

:- end_tests(pairs).
