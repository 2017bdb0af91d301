:- use_module(library(ordsets)).
:- use_module(library(ugraphs)).

:- begin_tests(ordsets).

some([], []).
some([X|Xs], Ys) :- some(Xs, Ys0), ( Ys = Ys0 ; Ys = [X|Ys0] ).

two_sets(A, B) :- some([1,2,3], A), some([1,2,3], B).

agree(Goal, Model) :- ( \+ Goal -> \+ Model ; \+ \+ Model ).

test(agrees_with_plain_lists, forall(two_sets(A, B))) :-
    ord_union(A, B, Union), union(A, B, U), sort(U, Union),
    ord_intersection(A, B, Common), intersection(A, B, Common),
    ord_subtract(A, B, Rest), subtract(A, B, Rest),
    ord_symdiff(A, B, Apart), subtract(Union, Common, Apart),
    agree(ord_subset(A, B), subset(A, B)),
    agree(ord_disjoint(A, B), Common == []),
    agree(ord_memberchk(2, A), memberchk(2, A)).
test(identity_not_unification, fail) :- ord_memberchk(_, [a]).
test(add, S == [a,b,c]) :- ord_add_element([a,c], b, S).
test(del, S == [a]) :- ord_del_element([a,c], c, S).
test(bound_result, fail) :- ord_subtract([a], [a], [a]).
test(select, R-S == [a]-[a,b,c]) :- ord_selectchk(b, [a,b], R), ord_selectchk(b, S, [a,c]).
test(many, U-I == [a,b,c]-[b]) :- ord_union([[a,b],[b,c]], U), ord_intersection([[a,b],[b,c]], I).
test(only_second, N-D == [c]-[c]) :- ord_union([a,b], [b,c], _, N), ord_intersection([a,b], [b,c], _, D).
test(is_ordset) :- is_ordset([1,a]), \+ is_ordset([a,a]), \+ is_ordset([a|_]).

:- end_tests(ordsets).

:- begin_tests(ugraphs).

chain([a-[b],b-[c],c-[]]).

test(build, G == [a-[b,c],b-[],c-[],z-[]]) :- vertices_edges_to_ugraph([z,a], [a-c,a-b,a-c], G).
test(parts, Vs-Es == [a,b,c]-[a-b,b-c]) :- chain(G), vertices(G, Vs), edges(G, Es).
test(neighbours, Ns == [c]) :- chain(G), neighbours(b, G, Ns).
test(add_vertices, G == [a-[],b-[b]]) :- add_vertices([b-[b]], [b,a], G).
test(del_vertices, G == [a-[],c-[]]) :- chain(G0), del_vertices(G0, [b], G).
test(add_edges, G == [a-[b,d],b-[c],c-[],d-[]]) :- chain(G0), add_edges(G0, [a-d], G).
test(del_edges, G == [a-[],b-[c],c-[]]) :- chain(G0), del_edges(G0, [a-b,x-y], G).
test(transpose, G == [a-[],b-[a],c-[b]]) :- chain(G0), transpose_ugraph(G0, G).
test(complement, G == [a-[c],b-[a],c-[a,b]]) :- chain(G0), complement(G0, G).
test(compose, G == [1-[4],2-[1,2,4],3-[]]) :- compose([1-[2],2-[3]], [2-[4],3-[1,2,4]], G).
test(closure, G == [a-[a,b],b-[a,b],c-[]]) :- transitive_closure([a-[b],b-[a],c-[]], G).
test(reachable, Vs == [b,c]) :- chain(G), reachable(b, G, Vs).
test(top_sort, Vs == [b,d,a,c,e]) :- top_sort([a-[c],b-[c],c-[],d-[a],e-[]], Vs).
test(top_sort_fan, Vs == [a,d,c,b,e]) :- top_sort([a-[b,c,d],b-[e],c-[],d-[],e-[]], Vs).
test(top_sort_tail, Vs == [a,b,c|T]) :- chain(G), top_sort(G, T, Vs).
test(top_sort_cycle, fail) :- top_sort([a-[b],b-[a],c-[]], _).
test(connect, S-G == 0-[0-[1,2],1-[2],2-[]]) :- connect_ugraph([1-[2],2-[]], S, G).

:- end_tests(ugraphs).
