% Priority queues, as pairing heaps. The least priority in the standard order
% of terms comes out first.
%
% A heap is heap(Tree, Size), and a tree is nil or t(Item, Priority, Subtrees).

:- module(heaps, [
    empty_heap/1, singleton_heap/3, is_heap/1, heap_size/2,
    add_to_heap/4, get_from_heap/4, delete_from_heap/4, merge_heaps/3,
    min_of_heap/3, min_of_heap/5, list_to_heap/2, heap_to_list/2
]).

:- unit(standard).

%% empty_heap(?Heap) is semidet.
%
%  Heap has no items.
empty_heap(heap(nil, 0)).

%% singleton_heap(?Heap, ?Priority, ?Item) is semidet.
%
%  Item is the only item in Heap.
singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).

%% is_heap(@Term) is semidet.
%
%  Term is a well-formed heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    (   Tree == nil
    ->  Size =:= 0
    ;   nonvar(Tree),
        Tree = t(_, Least, _),
        count_ordered(Least, Tree, 0, Size)
    ).

count_ordered(Least, Tree, Count0, Count) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subtrees),
    Least @=< Priority,
    is_list(Subtrees),
    Count1 is Count0+1,
    foldl(count_ordered(Priority), Subtrees, Count1, Count).

%% heap_size(+Heap, -Size) is det.
%
%  Heap has Size items.
heap_size(heap(_, Size), Size).

%% add_to_heap(+Heap0, +Priority, ?Item, -Heap) is det.
%
%  Heap is Heap0 with Item added. Takes constant time.
add_to_heap(heap(Tree0, Size0), Priority, Item, heap(Tree, Size)) :-
    meld(Tree0, t(Item, Priority, []), Tree),
    Size is Size0+1.

%% get_from_heap(+Heap0, ?Priority, ?Item, -Heap) is semidet.
%
%  Item has the least Priority in Heap0, and Heap has the other items.
%
%  ?- list_to_heap([2-b,1-a], Heap), get_from_heap(Heap, Priority, Item, _).
%     Priority = 1, Item = a.
get_from_heap(heap(t(Item, Priority, Subtrees), Size0), Priority, Item,
              heap(Tree, Size)) :-
    meld_all(Subtrees, Tree),
    Size is Size0-1.

%% delete_from_heap(+Heap0, -Priority, +Item, -Heap) is semidet.
%
%  Heap is Heap0 without the first item to come out that unifies with Item.
delete_from_heap(Heap0, Priority, Item, Heap) :-
    get_from_heap(Heap0, First, FirstItem, Heap1),
    (   First-FirstItem = Priority-Item
    ->  Heap = Heap1
    ;   delete_from_heap(Heap1, Priority, Item, Heap2),
        add_to_heap(Heap2, First, FirstItem, Heap)
    ).

%% merge_heaps(+Heap1, +Heap2, -Heap) is det.
%
%  Heap has the items of both heaps. Takes constant time.
merge_heaps(heap(Tree1, Size1), heap(Tree2, Size2), heap(Tree, Size)) :-
    meld(Tree1, Tree2, Tree),
    Size is Size1+Size2.

%% min_of_heap(+Heap, ?Priority, ?Item) is semidet.
%% min_of_heap(+Heap, ?Priority1, ?Item1, ?Priority2, ?Item2) is semidet.
%
%  The first item to come out of Heap, or the first two.
min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).

min_of_heap(Heap, Priority1, Item1, Priority2, Item2) :-
    get_from_heap(Heap, Priority1, Item1, Rest),
    min_of_heap(Rest, Priority2, Item2).

%% list_to_heap(+Pairs, -Heap) is det.
%
%  Heap holds the Priority-Item pairs in Pairs.
list_to_heap(Pairs, Heap) :-
    must_be(list(pair), Pairs),
    foldl(add_pair, Pairs, heap(nil, 0), Heap).

add_pair(Priority-Item, Heap0, Heap) :-
    add_to_heap(Heap0, Priority, Item, Heap).

%% heap_to_list(+Heap, -Pairs) is det.
%
%  Pairs lists Priority-Item in the order that the items come out of Heap.
heap_to_list(Heap0, Pairs0) :-
    (   get_from_heap(Heap0, Priority, Item, Heap)
    ->  Pairs0 = [Priority-Item|Pairs],
        heap_to_list(Heap, Pairs)
    ;   Pairs0 = []
    ).

meld(Tree1, Tree2, Tree) :-
    (   Tree1 = t(Item1, Priority1, Subtrees1)
    ->  (   Tree2 = t(Item2, Priority2, Subtrees2)
        ->  (   Priority1 @< Priority2
            ->  Tree = t(Item1, Priority1, [Tree2|Subtrees1])
            ;   Tree = t(Item2, Priority2, [Tree1|Subtrees2])
            )
        ;   Tree = Tree1
        )
    ;   Tree = Tree2
    ).

% Melding in pairs first is what keeps removal logarithmic on average.
meld_all([], nil).
meld_all([First|Trees0], Tree) :-
    (   Trees0 = [Second|Trees]
    ->  meld(First, Second, Pair),
        meld_all(Trees, Rest),
        meld(Pair, Rest, Tree)
    ;   Tree = First
    ).
