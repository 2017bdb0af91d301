:- use_module(library(assoc)).
:- use_module(library(rbtrees)).
:- use_module(library(heaps)).
:- use_module(library(nb_set)).
:- use_module(library(hashtable)).

% Keys in a scrambled order that differs with Stride.
scrambled(Stride, Keys) :-
    findall(Key, ( between(1, 100, N), Key is N*Stride mod 101 ), Keys).

strides(Insert, Delete) :-
    member(Insert, [1,37,100]),
    member(Delete, [1,58,100]).

:- begin_tests(assoc).

sample(Assoc) :- list_to_assoc([b-2,a-1,c-3], Assoc).
put(Key, A0, A) :- put_assoc(Key, A0, v(Key), A), is_assoc(A).
del(Key, A0, A) :- del_assoc(Key, A0, v(Key), A), is_assoc(A), \+ get_assoc(Key, A, _).

test(stays_balanced, forall(strides(Insert, Delete))) :-
    maplist(scrambled, [Insert,Delete], [In,Out]),
    empty_assoc(Empty),
    once(foldl(put, In, Empty, Full)),
    numlist(1, 100, Keys),
    assoc_to_keys(Full, Keys),
    once(foldl(del, Out, Full, Empty)).
test(built_balanced, forall(between(0, 20, Size))) :-
    findall(N-N, between(1, Size, N), Pairs),
    ord_list_to_assoc(Pairs, Assoc),
    is_assoc(Assoc),
    assoc_to_list(Assoc, Pairs).
test(get, V == 2) :- sample(A), get_assoc(b, A, V).
test(get_bound, fail) :- sample(A), get_assoc(b, A, 3).
test(get_from_other, error(type_error(_, foo))) :- get_assoc(a, foo, _).
test(replace, Vs == [1,x,3]) :- sample(A0), put_assoc(b, A0, x, A), assoc_to_values(A, Vs).
test(update, Old-Vs == 3-[1,2,x]) :- sample(A0), get_assoc(c, A0, Old, A, x), assoc_to_values(A, Vs).
test(enumerate, all(K-V == [a-1,b-2,c-3])) :- sample(A), gen_assoc(K, A, V).
test(ends, [Min,Max] == [a,c]) :- sample(A), min_assoc(A, Min, _), max_assoc(A, Max, _).
test(end_bound, fail) :- sample(A), min_assoc(A, b, _).
test(delete_ends, Pairs == [b-2]) :-
    sample(A0),
    del_min_assoc(A0, a, 1, A1),
    del_max_assoc(A1, c, 3, A),
    assoc_to_list(A, Pairs).
test(map, Vs == [2,3,4]) :-
    sample(A0),
    map_assoc(integer, A0),
    map_assoc(succ, A0, A),
    assoc_to_values(A, Vs).
test(repeated_key, error(domain_error(unique_key_pairs, _))) :- list_to_assoc([a-1,a-2], _).
test(unordered, error(domain_error(key_ordered_pairs, _))) :- ord_list_to_assoc([b-1,a-2], _).

:- end_tests(assoc).

:- begin_tests(rbtrees).

sample(Map) :- list_to_rbtree([b-2,a-1,c-3], Map).
put(Key, M0, M) :- rb_insert_new(M0, Key, v(Key), M), is_rbtree(M).
del(Key, M0, M) :- rb_delete(M0, Key, v(Key), M), is_rbtree(M), \+ rb_lookup(Key, _, M).

test(stays_balanced, forall(strides(Insert, Delete))) :-
    maplist(scrambled, [Insert,Delete], [In,Out]),
    rb_new(Empty),
    once(foldl(put, In, Empty, Full)),
    numlist(1, 100, Keys),
    rb_keys(Full, Keys),
    once(foldl(del, Out, Full, Emptied)),
    rb_empty(Emptied).
test(built_balanced, forall(between(0, 20, Size))) :-
    findall(N-N, between(1, Size, N), Pairs),
    ord_list_to_rbtree(Pairs, Map),
    is_rbtree(Map),
    rb_size(Map, Size).
test(insert_replaces, V == x) :- sample(M0), rb_insert(M0, a, x, M), rb_lookup(a, V, M).
test(insert_new, fail) :- sample(M), rb_insert_new(M, a, x, _).
test(enumerate, all(K == [a,b,c])) :- sample(M), rb_in(K, _, M).
test(neighbours, P-N == a-c) :- sample(M), rb_previous(M, b, P, _), rb_next(M, b, N, _).
test(no_neighbour, fail) :- sample(M), rb_next(M, c, _, _).
test(updates, Pairs == [a-2,b-x,c-4]) :-
    sample(M0),
    rb_update(M0, b, 2, x, M1),
    rb_apply(M1, a, succ, M2),
    rb_partial_map(M2, [c], succ, M),
    rb_visit(M, Pairs).
test(delete_ends, Keys == [b]) :-
    sample(M0),
    rb_del_min(M0, a, 1, M1),
    rb_del_max(M1, c, 3, M),
    rb_keys(M, Keys).
test(fold, Sum == 9) :-
    sample(M0),
    rb_map(M0, succ, M),
    rb_fold([_-V,S0,S]>>(S is S0+V), M, 0, Sum).
test(clone, Pairs =@= [a-_,b-_,c-_]) :- sample(M), rb_clone(M, _, Pairs).

:- end_tests(rbtrees).

:- begin_tests(heaps).

sample(Heap) :- list_to_heap([2-a,1-b,3-c], Heap).

test(sorts, Priorities == Sorted) :-
    scrambled(37, Keys),
    pairs_keys(Pairs, Keys),
    list_to_heap(Pairs, Heap),
    is_heap(Heap),
    heap_to_list(Heap, Out),
    pairs_keys(Out, Priorities),
    !,
    numlist(1, 100, Sorted).
test(ties, Items == [e,d,c,b,a]) :-
    list_to_heap([1-a,1-b,1-c,1-d,1-e], Heap),
    heap_to_list(Heap, Pairs),
    pairs_values(Pairs, Items).
test(get, P-I-Size == 1-b-2) :- sample(H0), get_from_heap(H0, P, I, H), heap_size(H, Size).
test(get_bound, fail) :- sample(H), get_from_heap(H, 2, _, _).
test(get_from_empty, fail) :- empty_heap(H), get_from_heap(H, _, _, _).
test(first_two, [I,J] == [b,a]) :- sample(H), min_of_heap(H, _, I, _, J).
test(delete, P-L == 2-[1-b,3-c]) :- sample(H0), delete_from_heap(H0, P, a, H), heap_to_list(H, L).
test(merge, I-Size == z-4) :-
    sample(H1),
    singleton_heap(H2, 0, z),
    merge_heaps(H1, H2, H),
    min_of_heap(H, _, I),
    heap_size(H, Size).

:- end_tests(heaps).

:- begin_tests(nb_set).

test(grows, List-Size == Keys-500) :-
    empty_nb_set(Set),
    forall(( between(1, 1500, N), Key is N mod 500 ), add_nb_set(Key, Set)),
    nb_set_to_list(Set, List),
    size_nb_set(Set, Size),
    numlist(0, 499, Keys).
test(variants, News == [true,false,true]) :-
    empty_nb_set(Set),
    findall(New, ( member(T, [f(_,_),f(_,_),f(X,X)]), add_nb_set(T, Set, New) ), News).

:- end_tests(nb_set).

:- begin_tests(hashtable).

test(grows, Found-Size == Keys-100) :-
    scrambled(37, Keys),
    ht_new(Table),
    maplist(ht_put(Table), Keys, Keys),
    maplist(ht_get(Table), Keys, Found),
    ht_size(Table, Size).
test(changes, Olds-Pairs == [1,none]-[a-2,c-3]) :-
    ht_pairs(Table, [b-0,a-1]),
    ht_put(Table, a, 2, none, Old1),
    ht_put(Table, c, 3, none, Old2),
    ht_del(Table, b, 0),
    \+ ht_put_new(Table, a, 9),
    Olds = [Old1,Old2],
    ht_pairs(Table, Pairs).
test(backtracks, Pairs == [a-1]) :-
    ht_pairs(Table, [a-1]),
    \+ \+ ( scrambled(1, Keys), maplist(ht_put(Table), [a|Keys], [2|Keys]) ),
    ht_pairs(Table, Pairs).

:- end_tests(hashtable).
