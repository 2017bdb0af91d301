% Maps from keys to values, as red-black trees.
%
% A map is rb(Tree). Tree has the nodes of library(assoc) with a colour in
% place of the balance, so whatever keeps a tree's shape is done there.

:- module(rbtrees, [
    rb_new/1, rb_empty/1, is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2,
    rb_lookup/3, rb_in/3, rb_min/3, rb_max/3, rb_next/4, rb_previous/4,
    rb_insert/4, rb_insert_new/4, rb_update/4, rb_update/5, rb_apply/4,
    rb_delete/3, rb_delete/4, rb_del_min/4, rb_del_max/4,
    rb_visit/2, rb_keys/2, rb_size/2, rb_clone/3,
    rb_map/2, rb_map/3, rb_partial_map/4, rb_fold/4
]).

:- unit(standard).
:- use_module(library(assoc)).

:- meta_predicate
    rb_apply(+, +, 2, -),
    rb_map(+, 1),
    rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -),
    rb_fold(3, +, +, -).

tree(Map, Tree) :-
    (   var(Map)
    ->  instantiation_error(Map)
    ;   Map = rb(Tree0)
    ->  Tree = Tree0
    ;   type_error(rbtree, Map)
    ).

%% rb_new(-Map) is det.
%% rb_empty(?Map) is semidet.
%
%  Map has no keys.
rb_new(rb(t)).

rb_empty(rb(t)).

%% is_rbtree(@Term) is semidet.
%
%  Term is a well-formed red-black tree.
is_rbtree(Term) :-
    nonvar(Term),
    Term = rb(Tree),
    black_height(Tree, red, _),
    assoc_to_keys(Tree, Keys),
    is_ordset(Keys).

black_height(Tree, Parent, Height) :-
    nonvar(Tree),
    (   Tree == t
    ->  Height = 0
    ;   Tree = t(_, _, Colour, Left, Right),
        black_height(Left, Colour, Below),
        black_height(Right, Colour, Below),
        (   Colour == black
        ->  Height is Below+1
        ;   Colour-Parent == red-black,
            Height = Below
        )
    ).

%% list_to_rbtree(+Pairs, -Map) is det.
%% ord_list_to_rbtree(+Pairs, -Map) is det.
%
%  Map holds the Key-Value pairs in Pairs. Of a repeated key, the first pair
%  counts.
list_to_rbtree(Pairs, rb(Tree)) :-
    must_be(list(pair), Pairs),
    sort(1, @<, Pairs, Sorted),
    ord_list_to_assoc(Sorted, Balanced),
    length(Sorted, Size),
    FullLevels is msb(Size+1),
    paint(Balanced, FullLevels, Tree).

ord_list_to_rbtree(Pairs, Map) :-
    list_to_rbtree(Pairs, Map).

% The full levels are black, and what hangs below them is red.
paint(t, _, t).
paint(t(K, V, _, L0, R0), Levels0, t(K, V, Colour, L, R)) :-
    (   Levels0 > 0
    ->  Colour = black
    ;   Colour = red
    ),
    Levels is Levels0-1,
    paint(L0, Levels, L),
    paint(R0, Levels, R).

%% rb_lookup(+Key, -Value, +Map) is semidet.
%
%  Map maps Key to Value.
%
%  ?- list_to_rbtree([a-1,b-2], Map), rb_lookup(b, Value, Map).
%     Value = 2.
rb_lookup(Key, Value, Map) :-
    tree(Map, Tree),
    get_assoc(Key, Tree, Value).

%% rb_in(?Key, ?Value, +Map) is nondet.
%
%  Enumerates the pairs of Map in ascending order of keys.
rb_in(Key, Value, Map) :-
    tree(Map, Tree),
    gen_assoc(Key, Tree, Value).

%% rb_min(+Map, -Key, -Value) is semidet.
%% rb_max(+Map, -Key, -Value) is semidet.
%
%  The pair with the least or greatest key. Fails if Map is empty.
rb_min(Map, Key, Value) :-
    tree(Map, Tree),
    min_assoc(Tree, Key, Value).

rb_max(Map, Key, Value) :-
    tree(Map, Tree),
    max_assoc(Tree, Key, Value).

%% rb_next(+Map, +Key, -Next, -Value) is semidet.
%% rb_previous(+Map, +Key, -Previous, -Value) is semidet.
%
%  The pair just after or just before that of Key, which must be in Map.
rb_next(Map, Key, Next, Value) :-
    neighbour(Map, Key, >, Next-Value).

rb_previous(Map, Key, Previous, Value) :-
    neighbour(Map, Key, <, Previous-Value).

neighbour(Map, Key, Side, Pair) :-
    tree(Map, Tree),
    get_assoc(Key, Tree, _),
    nearest(Tree, Key, Side, none, Pair).

nearest(t, _, _, Pair, Pair).
nearest(t(K, V, _, Left, Right), Key, Side, Best, Pair) :-
    (   Side == (>)
    ->  Inward-Outward = Left-Right
    ;   Inward-Outward = Right-Left
    ),
    (   compare(Side, K, Key)
    ->  nearest(Inward, Key, Side, K-V, Pair)
    ;   nearest(Outward, Key, Side, Best, Pair)
    ).

%% rb_insert(+Map0, +Key, ?Value, -Map) is det.
%
%  Map is Map0 with Key mapped to Value, in place of any earlier value.
rb_insert(Map0, Key, Value, rb(Tree)) :-
    tree(Map0, Tree0),
    insert(Tree0, Key, Value, Tree1),
    blacken(Tree1, Tree).

%% rb_insert_new(+Map0, +Key, ?Value, -Map) is semidet.
%
%  Like rb_insert/4, but fails if Key is in Map0.
rb_insert_new(Map0, Key, Value, Map) :-
    \+ rb_lookup(Key, _, Map0),
    rb_insert(Map0, Key, Value, Map).

insert(t, Key, Value, t(Key, Value, red, t, t)).
insert(t(K, V, Colour, L0, R0), Key, Value, Tree) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  insert(L0, Key, Value, L),
        mend(t(K, V, Colour, L, R0), Tree)
    ;   Order == (>)
    ->  insert(R0, Key, Value, R),
        mend(t(K, V, Colour, L0, R), Tree)
    ;   Tree = t(Key, Value, Colour, L0, R0)
    ).

% A black node over two reds in a row becomes a red node over two blacks.
mend(Tree0, Tree) :-
    (   Tree0 = t(K, V, black, L, R),
        two_reds(L, K, V, R, K1-V1, K2-V2, K3-V3, A, B, C, D)
    ->  Tree = t(K2, V2, red, t(K1, V1, black, A, B), t(K3, V3, black, C, D))
    ;   Tree = Tree0
    ).

% The three pairs and four subtrees of such a group, from left to right.
two_reds(t(K2, V2, red, t(K1, V1, red, A, B), C), K3, V3, D,
         K1-V1, K2-V2, K3-V3, A, B, C, D).
two_reds(t(K1, V1, red, A, t(K2, V2, red, B, C)), K3, V3, D,
         K1-V1, K2-V2, K3-V3, A, B, C, D).
two_reds(A, K1, V1, t(K3, V3, red, t(K2, V2, red, B, C), D),
         K1-V1, K2-V2, K3-V3, A, B, C, D).
two_reds(A, K1, V1, t(K2, V2, red, B, t(K3, V3, red, C, D)),
         K1-V1, K2-V2, K3-V3, A, B, C, D).

blacken(t, t).
blacken(t(K, V, _, L, R), t(K, V, black, L, R)).

%% rb_update(+Map0, +Key, ?New, -Map) is semidet.
%% rb_update(+Map0, +Key, ?Old, ?New, -Map) is semidet.
%
%  Map0 maps Key to Old, and Map is the same but maps it to New.
rb_update(Map0, Key, New, Map) :-
    rb_update(Map0, Key, _, New, Map).

rb_update(Map0, Key, Old, New, rb(Tree)) :-
    tree(Map0, Tree0),
    get_assoc(Key, Tree0, Old, Tree, New).

%% rb_apply(+Map0, +Key, :Goal, -Map) is nondet.
%
%  Updates the value of Key by call(Goal, Old, New). Fails if Key is missing.
rb_apply(Map0, Key, Goal, Map) :-
    rb_update(Map0, Key, Old, New, Map),
    call(Goal, Old, New).

%% rb_delete(+Map0, +Key, -Map) is semidet.
%% rb_delete(+Map0, +Key, -Value, -Map) is semidet.
%
%  Map0 maps Key to Value, and Map is Map0 without Key.
rb_delete(Map0, Key, Map) :-
    rb_delete(Map0, Key, _, Map).

rb_delete(Map0, Key, Value, rb(Tree)) :-
    tree(Map0, Tree0),
    remove(Tree0, Key, Value, Tree1, _),
    blacken(Tree1, Tree).

%% rb_del_min(+Map0, -Key, -Value, -Map) is semidet.
%% rb_del_max(+Map0, -Key, -Value, -Map) is semidet.
%
%  Map is Map0 without Key-Value, the pair with the least or greatest key.
rb_del_min(Map0, Key, Value, Map) :-
    rb_min(Map0, Key, _),
    rb_delete(Map0, Key, Value, Map).

rb_del_max(Map0, Key, Value, Map) :-
    rb_max(Map0, Key, _),
    rb_delete(Map0, Key, Value, Map).

% The last argument is `shorter` if the tree lost a black level, or `same`.
remove(t(K, V, Colour, L0, R0), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L0, Key, Value, L, Below),
        refill(Below, left, t(K, V, Colour, L, R0), Tree, Change)
    ;   Order == (>)
    ->  remove(R0, Key, Value, R, Below),
        refill(Below, right, t(K, V, Colour, L0, R), Tree, Change)
    ;   Value = V,
        (   min_assoc(R0, Next, _)
        ->  remove(R0, Next, NextValue, R, Below),
            refill(Below, right, t(Next, NextValue, Colour, L0, R), Tree, Change)
        ;   restore(Colour, L0, Tree, Change)
        )
    ).

% refill(+Change0, +Side, +Tree0, -Tree, -Change): evens out a node after the
% change on Side. A black sibling turns red; a red one is first rotated up.
refill(same, _, Tree, Tree, same).
refill(shorter, Side, Tree0, Tree, Change) :-
    node(Side, Pair, Colour, Short, Sibling, Tree0),
    node(Side, SiblingPair, SiblingColour, Near, Far, Sibling),
    (   SiblingColour == black
    ->  node(Side, SiblingPair, red, Near, Far, Reddened),
        node(Side, Pair, black, Short, Reddened, Tree1),
        mend(Tree1, Tree2),
        restore(Colour, Tree2, Tree, Change)
    ;   node(Side, Pair, red, Short, Near, Lowered0),
        refill(shorter, Side, Lowered0, Lowered, _),
        node(Side, SiblingPair, black, Lowered, Far, Tree),
        Change = same
    ).

% A node, with the child on the given side first.
node(left, K-V, Colour, This, Other, t(K, V, Colour, This, Other)).
node(right, K-V, Colour, This, Other, t(K, V, Colour, Other, This)).

% Tree0 takes the place of a node of the given colour, less that node's level.
restore(red, Tree, Tree, same).
restore(black, Tree0, Tree, Change) :-
    (   Tree0 = t(_, _, red, _, _)
    ->  blacken(Tree0, Tree),
        Change = same
    ;   Tree = Tree0,
        Change = shorter
    ).

%% rb_visit(+Map, -Pairs) is det.
%% rb_keys(+Map, -Keys) is det.
%
%  The pairs or keys of Map, in ascending order of keys.
rb_visit(Map, Pairs) :-
    tree(Map, Tree),
    assoc_to_list(Tree, Pairs).

rb_keys(Map, Keys) :-
    tree(Map, Tree),
    assoc_to_keys(Tree, Keys).

%% rb_size(+Map, -Size) is det.
%
%  Map has Size keys.
rb_size(Map, Size) :-
    rb_visit(Map, Pairs),
    length(Pairs, Size).

%% rb_clone(+Map0, -Map, -Pairs) is det.
%
%  Map has the keys of Map0 with fresh variables as values; Pairs lists them.
rb_clone(Map0, Map, Pairs) :-
    rb_map(Map0, unrelated, Map),
    rb_visit(Map, Pairs).

unrelated(_, _).

%% rb_map(+Map, :Goal) is nondet.
%
%  Goal holds of every value in Map.
rb_map(Map, Goal) :-
    tree(Map, Tree),
    map_assoc(Goal, Tree).

%% rb_map(+Map0, :Goal, -Map) is nondet.
%
%  Map has the keys of Map0, and call(Goal, Old, New) relates their values.
rb_map(Map0, Goal, rb(Tree)) :-
    tree(Map0, Tree0),
    map_assoc(Goal, Tree0, Tree).

%% rb_partial_map(+Map0, +Keys, :Goal, -Map) is nondet.
%
%  Does rb_apply/4 for each of Keys.
rb_partial_map(Map0, Keys, Goal, Map) :-
    foldl(apply_at(Goal), Keys, Map0, Map).

apply_at(Goal, Key, Map0, Map) :-
    rb_apply(Map0, Key, Goal, Map).

%% rb_fold(:Goal, +Map, +State0, -State) is nondet.
%
%  Does foldl/4 over the Key-Value pairs of Map, in ascending order of keys.
rb_fold(Goal, Map, State0, State) :-
    rb_visit(Map, Pairs),
    foldl(Goal, Pairs, State0, State).
