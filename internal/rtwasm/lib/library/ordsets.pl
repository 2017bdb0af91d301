% Sets as lists in the standard order of terms, without duplicates.

:- module(ordsets, [
    is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_seteq/2,
    ord_memberchk/2, ord_add_element/3, ord_del_element/3, ord_selectchk/3,
    ord_subset/2, ord_disjoint/2, ord_intersect/2, ord_intersect/3,
    ord_intersection/2, ord_intersection/3, ord_intersection/4,
    ord_union/2, ord_union/3, ord_union/4, ord_subtract/3, ord_symdiff/3
]).

:- unit(standard).

%% is_ordset(@Term) is semidet.
%
%  Term is a list in strictly ascending standard order.
is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Term == Sorted.

%% list_to_ord_set(+List, -Set) is det.
%
%  Set has the elements of List.
list_to_ord_set(List, Set) :-
    sort(List, Set).

%% ord_empty(?Set) is semidet.
%
%  Set has no elements.
ord_empty([]).

%% ord_seteq(+Set1, +Set2) is semidet.
%
%  The sets have identical elements.
ord_seteq(Set1, Set2) :-
    Set1 == Set2.

%% ord_memberchk(+Element, +Set) is semidet.
%
%  Set has an element identical to Element.
ord_memberchk(Element, [X|Set]) :-
    compare(Order, Element, X),
    (   Order == (>)
    ->  ord_memberchk(Element, Set)
    ;   Order == (=)
    ).

%% ord_add_element(+Set0, +Element, -Set) is det.
%% ord_del_element(+Set0, +Element, -Set) is det.
%
%  Set is Set0 with Element, or without it.
%
%  ?- ord_add_element([a,c], b, Set).
%     Set = [a,b,c].
ord_add_element(Set0, Element, Set) :-
    ord_union(Set0, [Element], Set).

ord_del_element(Set0, Element, Set) :-
    ord_subtract(Set0, [Element], Set).

%% ord_selectchk(+Element, ?Set, ?Rest) is semidet.
%
%  Set is Rest and Element, which is not in Rest. One set must be given.
ord_selectchk(Element, Set, Rest) :-
    (   is_list(Set)
    ->  ord_memberchk(Element, Set),
        ord_del_element(Set, Element, Rest)
    ;   must_be(list, Rest),
        \+ ord_memberchk(Element, Rest),
        ord_add_element(Rest, Element, Set)
    ).

%% ord_subset(+Subset, +Set) is semidet.
%
%  Every element of Subset is in Set.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (>)
    ->  ord_subset([X|Xs], Ys)
    ;   Order == (=),
        ord_subset(Xs, Ys)
    ).

%% ord_intersect(+Set1, +Set2) is semidet.
%% ord_disjoint(+Set1, +Set2) is semidet.
%
%  The sets have an element in common, or have none.
ord_intersect([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  ord_intersect(Xs, [Y|Ys])
    ;   Order == (>)
    ->  ord_intersect([X|Xs], Ys)
    ;   true
    ).

ord_disjoint(Set1, Set2) :-
    \+ ord_intersect(Set1, Set2).

%% ord_intersection(+Set1, +Set2, -Common) is det.
%% ord_intersect(+Set1, +Set2, -Common) is det.
%
%  Common has the elements that are in both sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Common) :-
    common(Ys, X, Xs, Common).

ord_intersect(Set1, Set2, Common) :-
    ord_intersection(Set1, Set2, Common).

common([], _, _, []).
common([Y|Ys], X, Xs, Common0) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  common(Xs, Y, Ys, Common0)
    ;   Order == (>)
    ->  common(Ys, X, Xs, Common0)
    ;   Common0 = [X|Common],
        ord_intersection(Xs, Ys, Common)
    ).

%% ord_intersection(+Set1, +Set2, -Common, -Only2) is det.
%
%  Also gives the elements of Set2 that are not in Set1.
ord_intersection(Set1, Set2, Common, Only2) :-
    ord_intersection(Set1, Set2, Common),
    ord_subtract(Set2, Set1, Only2).

%% ord_intersection(+Sets, -Common) is semidet.
%
%  Common has the elements that are in all of Sets. Fails if Sets is empty.
ord_intersection([Set|Sets], Common) :-
    foldl(ord_intersection, Sets, Set, Common).

%% ord_union(+Set1, +Set2, -Union) is det.
%
%  Union has the elements that are in either set.
%
%  ?- ord_union([a,c], [b,c], Union).
%     Union = [a,b,c].
ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :-
    either(Ys, X, Xs, Union).

either([], X, Xs, [X|Xs]).
either([Y|Ys], X, Xs, [Least|Union]) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Least = X,
        either(Xs, Y, Ys, Union)
    ;   Order == (>)
    ->  Least = Y,
        either(Ys, X, Xs, Union)
    ;   Least = X,
        ord_union(Xs, Ys, Union)
    ).

%% ord_union(+Set1, +Set2, -Union, -Only2) is det.
%
%  Also gives the elements of Set2 that are not in Set1.
ord_union(Set1, Set2, Union, Only2) :-
    ord_union(Set1, Set2, Union),
    ord_subtract(Set2, Set1, Only2).

%% ord_union(+Sets, -Union) is det.
%
%  Union has the elements that are in any of Sets.
ord_union(Sets, Union) :-
    append(Sets, Elements),
    sort(Elements, Union).

%% ord_subtract(+Set, +Unwanted, -Rest) is det.
%
%  Rest has the elements of Set that are not in Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Rest) :-
    without(Ys, X, Xs, Rest).

without([], X, Xs, [X|Xs]).
without([Y|Ys], X, Xs, Rest0) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Rest0 = [X|Rest],
        ord_subtract(Xs, [Y|Ys], Rest)
    ;   Order == (>)
    ->  without(Ys, X, Xs, Rest0)
    ;   ord_subtract(Xs, Ys, Rest0)
    ).

%% ord_symdiff(+Set1, +Set2, -Difference) is det.
%
%  Difference has the elements that are in exactly one of the sets.
ord_symdiff(Set1, Set2, Difference) :-
    ord_subtract(Set1, Set2, Only1),
    ord_subtract(Set2, Set1, Only2),
    ord_union(Only1, Only2, Difference).
