% Work for the collector: all garbage, all live, and all on the stack.

garbage(Size) :-
    timed(garbage, churn(Size, 0, Sum)),
    writeln(Sum).

churn(Count, Sum0, Sum) :-
    (   Count =:= 0
    ->  Sum = Sum0
    ;   count_down(10, List),
        total(List, Part),
        Sum1 is Sum0 + Part,
        Next is Count - 1,
        churn(Next, Sum1, Sum)
    ).

tree(Size) :-
    timed(tree, grow(Size, 1, nil, Tree)),
    height(Tree, Height),
    writeln(Height).

% Each insertion copies a path, so the tree grows amid garbage.
grow(Count, Key0, Tree0, Tree) :-
    (   Count =:= 0
    ->  Tree = Tree0
    ;   Key is Key0 * 48271 mod 2147483647,
        insert(Tree0, Key, Tree1),
        Next is Count - 1,
        grow(Next, Key, Tree1, Tree)
    ).

insert(nil, Key, node(nil, Key, nil)).
insert(node(Left0, Root, Right0), Key, node(Left, Root, Right)) :-
    (   Key < Root
    ->  Right = Right0,
        insert(Left0, Key, Left)
    ;   Left = Left0,
        insert(Right0, Key, Right)
    ).

height(nil, 0).
height(node(Left, _, Right), Height) :-
    height(Left, LeftHeight),
    height(Right, RightHeight),
    Height is max(LeftHeight, RightHeight) + 1.

recursion(Size) :-
    timed(recursion, ( count_down(Size, List), total(List, Sum) )),
    writeln(Sum).

count_down(Count, List) :-
    (   Count =:= 0
    ->  List = []
    ;   List = [Count|Rest],
        Next is Count - 1,
        count_down(Next, Rest)
    ).

% Not tail recursive, on purpose.
total([], 0).
total([Number|Numbers], Sum) :-
    total(Numbers, Rest),
    Sum is Rest + Number.
