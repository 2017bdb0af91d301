% Balanced trees: shortest paths with library(assoc), and a red-black set.
:- use_module(library(assoc)).

answer(Reached-Farthest-Size) :-
    list_to_assoc([0-0-true], Queue),
    empty_assoc(Known0),
    settle(Queue, Known0, Known),
    assoc_to_values(Known, Distances),
    length(Distances, Reached),
    max_list(Distances, Farthest),
    scrambled(5000, 100000, Keys),
    foldl(set_add, Keys, leaf, Set),
    set_size(Set, Size).

roads(Town, [Next-1, Far-3, Farther-7]) :-
    Next is (Town + 1) mod 2000,
    Far is (Town * 3 + 1) mod 2000,
    Farther is (Town * Town + 5) mod 2000.

settle(Queue0, Known0, Known) :-
    (   del_min_assoc(Queue0, Distance-Town, _, Queue1)
    ->  (   get_assoc(Town, Known0, _)
        ->  settle(Queue1, Known0, Known)
        ;   put_assoc(Town, Known0, Distance, Known1),
            roads(Town, Roads),
            foldl(enqueue(Distance), Roads, Queue1, Queue),
            settle(Queue, Known1, Known)
        )
    ;   Known = Known0
    ).

enqueue(Distance0, Town-Length, Queue0, Queue) :-
    Distance is Distance0 + Length,
    put_assoc(Distance-Town, Queue0, true, Queue).

set_add(Key, Set, t(black, Left, Root, Right)) :-
    descend(Set, Key, t(_, Left, Root, Right)).

descend(leaf, Key, t(red, leaf, Key, leaf)).
descend(t(Colour, Left, Root, Right), Key, Set) :-
    compare(Order, Key, Root),
    (   Order = (<)
    ->  descend(Left, Key, Left1),
        balance(Colour, Left1, Root, Right, Set)
    ;   Order = (>)
    ->  descend(Right, Key, Right1),
        balance(Colour, Left, Root, Right1, Set)
    ;   Set = t(Colour, Left, Root, Right)
    ).

balance(black, Left, Root, Right, t(red, t(black, A, X, B), Y, t(black, C, Z, D))) :-
    two_reds(Left, Root, Right, parts(A, X, B, Y, C, Z, D)),
    !.
balance(Colour, Left, Root, Right, t(Colour, Left, Root, Right)).

two_reds(t(red, t(red, A, X, B), Y, C), Z, D, parts(A, X, B, Y, C, Z, D)).
two_reds(t(red, A, X, t(red, B, Y, C)), Z, D, parts(A, X, B, Y, C, Z, D)).
two_reds(A, X, t(red, t(red, B, Y, C), Z, D), parts(A, X, B, Y, C, Z, D)).
two_reds(A, X, t(red, B, Y, t(red, C, Z, D)), parts(A, X, B, Y, C, Z, D)).

set_size(leaf, 0).
set_size(t(_, Left, _, Right), Size) :-
    set_size(Left, LeftSize),
    set_size(Right, RightSize),
    Size is LeftSize + RightSize + 1.
