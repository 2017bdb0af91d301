% Relations on lists, and on lists used as unordered sets.

:- module(lists, [
    append/2, append/3, prefix/2, member/2, nextto/3, last/2,
    select/3, select/4, selectchk/3, selectchk/4, delete/3, subseq/3,
    nth0/3, nth0/4, nth1/3, nth1/4,
    same_length/2, proper_length/2, reverse/2, permutation/2, flatten/2,
    clumped/2, numlist/3, sum_list/2, sumlist/2, max_list/2, min_list/2,
    max_member/2, max_member/3, min_member/2, min_member/3,
    is_set/1, list_to_set/2, intersection/3, union/3, subset/2, subtract/3
]).

:- unit(standard).
:- unit(preloaded([append/3, member/2, reverse/2, select/3, numlist/3])).
:- use_module(library(error), [must_be/2]).
:- use_module(library(pairs), [pairs_values/2]).

:- meta_predicate
    max_member(2, -, +),
    min_member(2, -, +).

%% append(?Front, ?Back, ?List) is nondet.
%
%  List is the elements of Front followed by those of Back.
%
%  ?- append(Front, [c], [a,b,c]).
%     Front = [a,b].
append([], List, List).
append([X|Front], Back, [X|List]) :-
    append(Front, Back, List).

%% append(+Lists, ?List) is nondet.
%
%  List is the lists in Lists, one after the other.
%
%  ?- append([[a],[],[b,c]], List).
%     List = [a,b,c].
append(Lists, List) :-
    must_be(list, Lists),
    append_(Lists, List).

append_([], []).
append_([Front|Lists], List) :-
    append(Front, Back, List),
    append_(Lists, Back).

%% prefix(?Prefix, ?List) is nondet.
%
%  List starts with the elements of Prefix.
prefix(Prefix, List) :-
    append(Prefix, _, List).

%% member(?Element, ?List) is nondet.
%
%  Element is in List. The last element leaves no choice point.
member(Element, [First|Rest]) :-
    member_(Rest, Element, First).

member_(_, Element, Element).
member_([Next|Rest], Element, _) :-
    member_(Rest, Element, Next).

%% nextto(?X, ?Y, ?List) is nondet.
%
%  Y comes straight after X in List.
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|List]) :-
    nextto(X, Y, List).

%% last(?List, ?Last) is semidet.
%
%  Last is the last element of List.
last([First|Rest], Last) :-
    last_(Rest, First, Last).

last_([], Last, Last).
last_([Next|Rest], _, Last) :-
    last_(Rest, Next, Last).

%% select(?Element, ?List, ?Rest) is nondet.
%
%  Rest is List without one occurrence of Element.
select(Element, [First|Others], Rest) :-
    select_(Others, First, Element, Rest).

select_(Rest, Element, Element, Rest).
select_([Next|Others], First, Element, [First|Rest]) :-
    select_(Others, Next, Element, Rest).

%% select(?X, ?Xs, ?Y, ?Ys) is nondet.
%
%  Ys is Xs with one occurrence of X replaced by Y.
%
%  ?- select(b, [a,b,c], x, List).
%     List = [a,x,c].
select(X, Xs, Y, Ys) :-
    replace(Xs, X, Y, Ys).

replace([X|Rest], X, Y, [Y|Rest]).
replace([Other|Xs], X, Y, [Other|Ys]) :-
    replace(Xs, X, Y, Ys).

%% selectchk(+Element, +List, -Rest) is semidet.
%
%  Rest is List without the first element that unifies with Element.
selectchk(Element, List, Rest) :-
    select(Element, List, Rest0),
    !,
    Rest = Rest0.

%% selectchk(?X, ?Xs, ?Y, ?Ys) is semidet.
%
%  The first solution of select/4.
selectchk(X, Xs, Y, Ys) :-
    replace(Xs, X, Y, Ys),
    !.

%% delete(+List, @Pattern, -Rest) is det.
%
%  Rest is the elements of List that do not unify with Pattern.
%
%  ?- delete([f(1),g,f(2)], f(_), Rest).
%     Rest = [g].
delete([], _, []).
delete([X|List], Pattern, Rest0) :-
    (   X \= Pattern
    ->  Rest0 = [X|Rest]
    ;   Rest0 = Rest
    ),
    delete(List, Pattern, Rest).

%% subseq(?List, ?Chosen, ?Others) is nondet.
%
%  Chosen and Others share out the elements of List, keeping their order.
subseq([], [], []).
subseq([X|List], Chosen, [X|Others]) :-
    subseq(List, Chosen, Others).
subseq([X|List], [X|Chosen], Others) :-
    subseq(List, Chosen, Others).

%% nth0(?Index, ?List, ?Element) is nondet.
%% nth1(?Index, ?List, ?Element) is nondet.
%
%  Element is at Index in List, counting from 0 or from 1. Leaves no choice
%  point if Index is bound, and throws a type error if it is not an integer.
%
%  ?- nth1(2, [a,b,c], Element).
%     Element = b.
nth0(Index, List, Element) :-
    nth(Index, 0, List, Element).

nth1(Index, List, Element) :-
    nth(Index, 1, List, Element).

nth(Index, Base, List, Element) :-
    (   integer(Index)
    ->  Skip is Index-Base,
        Skip >= 0,
        element_after(Skip, List, Element)
    ;   var(Index)
    ->  List = [First|Rest],
        element_index(Rest, First, Element, Base, Index)
    ;   must_be(integer, Index)
    ).

element_after(Skip, [First|Rest], Element) :-
    (   Skip =:= 0
    ->  Element = First
    ;   Skip1 is Skip-1,
        element_after(Skip1, Rest, Element)
    ).

element_index(_, Element, Element, Index, Index).
element_index([Next|Rest], _, Element, Index0, Index) :-
    Index1 is Index0+1,
    element_index(Rest, Next, Element, Index1, Index).

%% nth0(?Index, ?List, ?Element, ?Rest) is nondet.
%% nth1(?Index, ?List, ?Element, ?Rest) is nondet.
%
%  Element is at Index in List, and Rest is the other elements. This removes
%  an element, or inserts one.
%
%  ?- nth0(1, List, x, [a,b]).
%     List = [a,x,b].
nth0(Index, List, Element, Rest) :-
    nth(Index, 0, nonneg, List, Element, Rest).

nth1(Index, List, Element, Rest) :-
    nth(Index, 1, positive_integer, List, Element, Rest).

nth(Index, Base, Type, List, Element, Rest) :-
    (   var(Index)
    ->  select_index(List, Element, Rest, Base, Index)
    ;   must_be(Type, Index),
        Skip is Index-Base,
        select_after(Skip, List, Element, Rest)
    ).

select_after(Skip, [First|Others], Element, Rest0) :-
    (   Skip =:= 0
    ->  Element = First,
        Rest0 = Others
    ;   Rest0 = [First|Rest],
        Skip1 is Skip-1,
        select_after(Skip1, Others, Element, Rest)
    ).

select_index([Element|Rest], Element, Rest, Index, Index).
select_index([First|Others], Element, [First|Rest], Index0, Index) :-
    Index1 is Index0+1,
    select_index(Others, Element, Rest, Index1, Index).

%% same_length(?List1, ?List2) is nondet.
%
%  The lists are equally long. Leaves no choice point if either is complete.
same_length(List1, List2) :-
    (   var(List1),
        nonvar(List2)
    ->  same_length_(List2, List1)
    ;   same_length_(List1, List2)
    ).

same_length_([], []).
same_length_([_|List1], [_|List2]) :-
    same_length(List1, List2).

%% proper_length(@List, -Length) is semidet.
%
%  List is a complete list of Length elements.
proper_length(List, Length) :-
    is_list(List),
    length(List, Length).

%% reverse(?List, ?Reversed) is semidet.
%
%  Reversed is the elements of List in the opposite order.
reverse(List, Reversed) :-
    (   var(Reversed)
    ->  true
    ;   same_length(List, Reversed)
    ),
    reverse_(List, [], Reversed).

reverse_([], Reversed, Reversed).
reverse_([X|List], Reversed0, Reversed) :-
    reverse_(List, [X|Reversed0], Reversed).

%% permutation(?List, ?Permuted) is nondet.
%
%  Permuted is the elements of List in some order. There are finitely many
%  solutions if either list is complete.
permutation(List, Permuted) :-
    must_be(list_or_partial_list, List),
    must_be(list_or_partial_list, Permuted),
    same_length(List, Permuted),
    permutation_(List, Permuted).

permutation_([], []).
permutation_([First|Others], [X|Permuted]) :-
    select_(Others, First, X, Rest),
    permutation_(Rest, Permuted).

%% flatten(+Nested, -Flat) is det.
%
%  Flat is the terms that are not lists in Nested, at any depth.
%
%  ?- flatten([a,[b,[],[c]]], Flat).
%     Flat = [a,b,c].
flatten(Nested, Flat) :-
    flatten_(Nested, Flat0, []),
    Flat = Flat0.

flatten_(Term, Flat0, Flat) :-
    (   var(Term)
    ->  Flat0 = [Term|Flat]
    ;   Term = [First|Rest]
    ->  flatten_(First, Flat0, Flat1),
        flatten_(Rest, Flat1, Flat)
    ;   Term == []
    ->  Flat0 = Flat
    ;   Flat0 = [Term|Flat]
    ).

%% clumped(+Items, -Runs) is det.
%
%  Runs has a pair Item-Count for each run of identical neighbours in Items.
%
%  ?- clumped([a,a,b,a], Runs).
%     Runs = [a-2,b-1,a-1].
clumped([], []).
clumped([Item|Items], Runs) :-
    clumped_(Items, Item, 1, Runs).

clumped_([], Item, Count, [Item-Count]).
clumped_([Next|Items], Item, Count0, Runs0) :-
    (   Next == Item
    ->  Count is Count0+1,
        clumped_(Items, Item, Count, Runs0)
    ;   Runs0 = [Item-Count0|Runs],
        clumped_(Items, Next, 1, Runs)
    ).

%% numlist(+Low, +High, -Integers) is semidet.
%
%  Integers runs from Low up to High. Fails if High is less than Low.
%
%  ?- numlist(2, 5, Integers).
%     Integers = [2,3,4,5].
numlist(Low, High, Integers) :-
    (   integer(Low),
        integer(High)
    ->  true
    ;   must_be(integer, Low),
        must_be(integer, High)
    ),
    Low =< High,
    numlist_(Low, High, Integers).

numlist_(Low, High, [Low|Integers]) :-
    (   Low < High
    ->  Next is Low+1,
        numlist_(Next, High, Integers)
    ;   Integers = []
    ).

%% sum_list(+Numbers, -Sum) is det.
%% sumlist(+Numbers, -Sum) is det.
%
%  Sum is the total of Numbers.
sum_list(Numbers, Sum) :-
    sum_list_(Numbers, 0, Sum).

sumlist(Numbers, Sum) :-
    sum_list_(Numbers, 0, Sum).

sum_list_([], Sum, Sum).
sum_list_([X|Numbers], Sum0, Sum) :-
    Sum1 is Sum0+X,
    sum_list_(Numbers, Sum1, Sum).

%% max_list(+Numbers, -Max) is semidet.
%% min_list(+Numbers, -Min) is semidet.
%
%  The greatest or least of Numbers. Fails on the empty list.
max_list([First|Numbers], Max) :-
    max_list_(Numbers, First, Max).

max_list_([], Max, Max).
max_list_([X|Numbers], Max0, Max) :-
    Max1 is max(Max0, X),
    max_list_(Numbers, Max1, Max).

min_list([First|Numbers], Min) :-
    min_list_(Numbers, First, Min).

min_list_([], Min, Min).
min_list_([X|Numbers], Min0, Min) :-
    Min1 is min(Min0, X),
    min_list_(Numbers, Min1, Min).

%% max_member(-Max, +List) is semidet.
%% min_member(-Min, +List) is semidet.
%
%  The last or first element of List in the standard order of terms. Fails on
%  the empty list.
max_member(Max, [First|List]) :-
    extreme_member(List, >, First, Max).

min_member(Min, [First|List]) :-
    extreme_member(List, <, First, Min).

extreme_member([], _, Best, Best).
extreme_member([X|List], Better, Best0, Best) :-
    compare(Order, X, Best0),
    (   Order == Better
    ->  extreme_member(List, Better, X, Best)
    ;   extreme_member(List, Better, Best0, Best)
    ).

%% max_member(:AtMost, -Max, +List) is semidet.
%% min_member(:AtMost, -Min, +List) is semidet.
%
%  The greatest or least element of List, where call(AtMost, X, Y) says that
%  X is no greater than Y.
%
%  ?- max_member(=<, Max, [2,1+2,1]).
%     Max = 1+2.
max_member(AtMost, Max, [First|List]) :-
    max_member_(List, AtMost, First, Max).

max_member_([], _, Max, Max).
max_member_([X|List], AtMost, Max0, Max) :-
    (   call(AtMost, X, Max0)
    ->  max_member_(List, AtMost, Max0, Max)
    ;   max_member_(List, AtMost, X, Max)
    ).

min_member(AtMost, Min, [First|List]) :-
    min_member_(List, AtMost, First, Min).

min_member_([], _, Min, Min).
min_member_([X|List], AtMost, Min0, Min) :-
    (   call(AtMost, Min0, X)
    ->  min_member_(List, AtMost, Min0, Min)
    ;   min_member_(List, AtMost, X, Min)
    ).

%% is_set(@List) is semidet.
%
%  List is a complete list in which no two elements are identical.
is_set(List) :-
    is_list(List),
    sort(List, Sorted),
    length(List, Length),
    length(Sorted, Length).

%% list_to_set(+List, -Set) is det.
%
%  Set is List without the elements that are identical to an earlier one.
%  Takes time in proportion to N log N.
%
%  ?- list_to_set([b,a,b,1,1.0], Set).
%     Set = [b,a,1,1.0].
list_to_set(List, Set) :-
    must_be(list, List),
    numbered(List, 0, Numbered),
    sort(2, @<, Numbered, Firsts),
    keysort(Firsts, InOrder),
    pairs_values(InOrder, Set).

numbered([], _, []).
numbered([X|List], Index, [Index-X|Numbered]) :-
    Next is Index+1,
    numbered(List, Next, Numbered).

%% intersection(+Set1, +Set2, -Common) is det.
%
%  Common is the elements of Set1 that unify with an element of Set2.
intersection([], _, []).
intersection([X|Set1], Set2, Common0) :-
    (   memberchk(X, Set2)
    ->  Common0 = [X|Common]
    ;   Common0 = Common
    ),
    intersection(Set1, Set2, Common).

%% union(+Set1, +Set2, -Union) is det.
%
%  Union is the elements of Set1 that are not in Set2, followed by Set2.
%
%  ?- union([a,b,c], [d,b], Union).
%     Union = [a,c,d,b].
union(Set1, Set2, Union) :-
    missing(Set1, Set2, Union, Set2).

%% subtract(+Set, +Unwanted, -Rest) is det.
%
%  Rest is the elements of Set that unify with no element of Unwanted.
subtract(Set, Unwanted, Rest) :-
    missing(Set, Unwanted, Rest, []).

missing([], _, Tail, Tail).
missing([X|Set], Others, Missing0, Tail) :-
    (   memberchk(X, Others)
    ->  Missing0 = Missing
    ;   Missing0 = [X|Missing]
    ),
    missing(Set, Others, Missing, Tail).

%% subset(+Subset, +Set) is semidet.
%
%  Every element of Subset unifies with an element of Set.
subset([], _).
subset([X|Subset], Set) :-
    memberchk(X, Set),
    subset(Subset, Set).
