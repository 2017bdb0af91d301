% A large live heap: a tree that stays reachable while paths in it are replaced.

answer(Sum) :-
    full_tree(17, Tree0),
    scrambled(15000, 131072, Places),
    foldl(increment, Places, Tree0, Tree),
    tree_sum(Tree, 0, Sum).

full_tree(0, leaf(1)) :- !.
full_tree(Depth, fork(Left, Right)) :-
    Below is Depth - 1,
    full_tree(Below, Left),
    full_tree(Below, Right).

increment(Place, Tree0, Tree) :-
    increment_(Tree0, Place, Tree).

increment_(leaf(Count0), _, leaf(Count)) :-
    Count is Count0 + 1.
increment_(fork(Left0, Right0), Place, fork(Left, Right)) :-
    Rest is Place >> 1,
    (   Place /\ 1 =:= 0
    ->  Right = Right0,
        increment_(Left0, Rest, Left)
    ;   Left = Left0,
        increment_(Right0, Rest, Right)
    ).

tree_sum(leaf(Count), Sum0, Sum) :-
    Sum is Sum0 + Count.
tree_sum(fork(Left, Right), Sum0, Sum) :-
    tree_sum(Left, Sum0, Sum1),
    tree_sum(Right, Sum1, Sum).
