% Maps from keys to values, as AVL trees.
%
% A tree is t, or t(Key, Value, Balance, Left, Right). Balance is `<` if Left
% is the taller side, `>` if Right is, and `-` otherwise. Only insertion,
% deletion and is_assoc/1 read it, so library(rbtrees) shares the rest.

:- module(assoc, [
    empty_assoc/1, is_assoc/1, list_to_assoc/2, ord_list_to_assoc/2,
    get_assoc/3, get_assoc/5, gen_assoc/3, min_assoc/3, max_assoc/3,
    put_assoc/4, del_assoc/4, del_min_assoc/4, del_max_assoc/4,
    assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2,
    map_assoc/2, map_assoc/3
]).

:- unit(standard).
:- use_module(library(error)).
:- use_module(library(pairs)).

:- meta_predicate
    map_assoc(1, ?),
    map_assoc(2, ?, ?).

%% empty_assoc(?Assoc) is semidet.
%
%  Assoc has no keys.
empty_assoc(t).

%% is_assoc(@Term) is semidet.
%
%  Term is a well-formed, balanced assoc.
is_assoc(Term) :-
    height(Term, _),
    assoc_to_keys(Term, Keys),
    is_ordset(Keys).

height(Tree, Height) :-
    nonvar(Tree),
    (   Tree == t
    ->  Height = 0
    ;   Tree = t(_, _, Balance, Left, Right),
        height(Left, LeftHeight),
        height(Right, RightHeight),
        abs(LeftHeight-RightHeight) =< 1,
        balance(LeftHeight, RightHeight, Expected),
        Balance == Expected,
        Height is max(LeftHeight, RightHeight)+1
    ).

balance(LeftHeight, RightHeight, Balance) :-
    (   LeftHeight =:= RightHeight
    ->  Balance = (-)
    ;   compare(Balance, RightHeight, LeftHeight)
    ).

must_be_tree(Tree) :-
    (   var(Tree)
    ->  instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _)
    ->  true
    ;   Tree == t
    ->  true
    ;   type_error(assoc, Tree)
    ).

%% list_to_assoc(+Pairs, -Assoc) is det.
%
%  Assoc holds the Key-Value pairs in Pairs. Throws a domain error if a key
%  occurs twice.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    (   from_ordered(Sorted, Assoc0)
    ->  Assoc = Assoc0
    ;   domain_error(unique_key_pairs, Pairs)
    ).

%% ord_list_to_assoc(+Pairs, -Assoc) is det.
%
%  Like list_to_assoc/2, in linear time. Throws a domain error unless the keys
%  are in strictly ascending order.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    (   from_ordered(Pairs, Assoc0)
    ->  Assoc = Assoc0
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

from_ordered(Pairs, Tree) :-
    pairs_keys(Pairs, Keys),
    sort(Keys, Ordered),
    Keys == Ordered,
    length(Pairs, Size),
    build(Size, Pairs, [], Tree, _).

build(Size, Pairs0, Pairs, Tree, Height) :-
    (   Size =:= 0
    ->  Pairs = Pairs0,
        Tree = t,
        Height = 0
    ;   LeftSize is Size>>1,
        RightSize is Size-LeftSize-1,
        build(LeftSize, Pairs0, [Key-Value|Pairs1], Left, LeftHeight),
        build(RightSize, Pairs1, Pairs, Right, RightHeight),
        balance(LeftHeight, RightHeight, Balance),
        Tree = t(Key, Value, Balance, Left, Right),
        Height is LeftHeight+1
    ).

%% get_assoc(+Key, +Assoc, -Value) is semidet.
%
%  Assoc maps Key to Value.
%
%  ?- list_to_assoc([a-1,b-2], Assoc), get_assoc(b, Assoc, Value).
%     Value = 2.
get_assoc(Key, Assoc, Value) :-
    must_be_tree(Assoc),
    lookup(Assoc, Key, Value).

lookup(t(Here, Value0, _, Left, Right), Key, Value) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  lookup(Left, Key, Value)
    ;   Order == (>)
    ->  lookup(Right, Key, Value)
    ;   Value = Value0
    ).

%% get_assoc(+Key, +Assoc0, ?Old, -Assoc, ?New) is semidet.
%
%  Assoc0 maps Key to Old, and Assoc is the same but maps it to New.
get_assoc(Key, Assoc0, Old, Assoc, New) :-
    must_be_tree(Assoc0),
    update(Assoc0, Key, Old, New, Assoc).

update(t(K, V, B, L0, R0), Key, Old, New, Tree) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  Tree = t(K, V, B, L, R0),
        update(L0, Key, Old, New, L)
    ;   Order == (>)
    ->  Tree = t(K, V, B, L0, R),
        update(R0, Key, Old, New, R)
    ;   Old = V,
        Tree = t(K, New, B, L0, R0)
    ).

%% gen_assoc(?Key, +Assoc, ?Value) is nondet.
%
%  Enumerates the pairs of Assoc in ascending order of keys.
gen_assoc(Key, Assoc, Value) :-
    must_be_tree(Assoc),
    (   ground(Key)
    ->  lookup(Assoc, Key, Value)
    ;   entry(Assoc, Key, Value)
    ).

entry(t(K, V, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Key = K,
        Value = V
    ;   entry(Right, Key, Value)
    ).

%% min_assoc(+Assoc, -Key, -Value) is semidet.
%% max_assoc(+Assoc, -Key, -Value) is semidet.
%
%  The pair with the least or greatest key. Fails if Assoc is empty.
min_assoc(t(K, V, _, Left, _), Key, Value) :-
    (   Left == t
    ->  Key-Value = K-V
    ;   min_assoc(Left, Key, Value)
    ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    (   Right == t
    ->  Key-Value = K-V
    ;   max_assoc(Right, Key, Value)
    ).

%% put_assoc(+Key, +Assoc0, +Value, -Assoc) is det.
%
%  Assoc is Assoc0 with Key mapped to Value, in place of any earlier value.
%
%  ?- empty_assoc(A0), put_assoc(k, A0, v, A), assoc_to_list(A, Pairs).
%     Pairs = [k-v].
put_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    insert(Assoc0, Key, Value, Assoc1, _),
    Assoc = Assoc1.

% The last argument is `taller` or `same`.
insert(t, Key, Value, t(Key, Value, -, t, t), taller).
insert(t(K, V, B, L0, R0), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  insert(L0, Key, Value, L, Below),
        after_insert(Below, <, t(K, V, B, L, R0), Tree, Change)
    ;   Order == (>)
    ->  insert(R0, Key, Value, R, Below),
        after_insert(Below, >, t(K, V, B, L0, R), Tree, Change)
    ;   Tree = t(Key, Value, B, L0, R0),
        Change = same
    ).

after_insert(same, _, Tree, Tree, same).
after_insert(taller, Side, Tree0, Tree, Change) :-
    lean(Side, Tree0, Tree),
    (   Tree = t(_, _, -, _, _)
    ->  Change = same
    ;   Change = taller
    ).

% lean(+Side, +Tree0, -Tree): Side has gained one level on the other side.
lean(Side, t(K, V, B, L, R), Tree) :-
    (   B == (-)
    ->  Tree = t(K, V, Side, L, R)
    ;   B \== Side
    ->  Tree = t(K, V, -, L, R)
    ;   Side == (<)
    ->  rotate_right(L, K, V, R, Tree)
    ;   rotate_left(R, K, V, L, Tree)
    ).

rotate_right(t(LK, LV, LB, Outer, Inner), K, V, R, Tree) :-
    (   LB == (<)
    ->  Tree = t(LK, LV, -, Outer, t(K, V, -, Inner, R))
    ;   LB == (-)
    ->  Tree = t(LK, LV, >, Outer, t(K, V, <, Inner, R))
    ;   Inner = t(IK, IV, IB, IL, IR),
        split_balance(IB, B1, B2),
        Tree = t(IK, IV, -, t(LK, LV, B1, Outer, IL), t(K, V, B2, IR, R))
    ).

rotate_left(t(RK, RV, RB, Inner, Outer), K, V, L, Tree) :-
    (   RB == (>)
    ->  Tree = t(RK, RV, -, t(K, V, -, L, Inner), Outer)
    ;   RB == (-)
    ->  Tree = t(RK, RV, <, t(K, V, >, L, Inner), Outer)
    ;   Inner = t(IK, IV, IB, IL, IR),
        split_balance(IB, B1, B2),
        Tree = t(IK, IV, -, t(K, V, B1, L, IL), t(RK, RV, B2, IR, Outer))
    ).

% The balances of the two nodes that share out an inner node's children.
split_balance(<, -, >).
split_balance(-, -, -).
split_balance(>, <, -).

%% del_assoc(+Key, +Assoc0, ?Value, -Assoc) is semidet.
%
%  Assoc0 maps Key to Value, and Assoc is Assoc0 without Key.
del_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    remove(Assoc0, Key, Value, Assoc1, _),
    Assoc = Assoc1.

%% del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc) is semidet.
%% del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc) is semidet.
%
%  Assoc is Assoc0 without Key-Value, the pair with the least or greatest key.
del_min_assoc(Assoc0, Key, Value, Assoc) :-
    min_assoc(Assoc0, Key, _),
    del_assoc(Key, Assoc0, Value, Assoc).

del_max_assoc(Assoc0, Key, Value, Assoc) :-
    max_assoc(Assoc0, Key, _),
    del_assoc(Key, Assoc0, Value, Assoc).

% The last argument is `shorter` or `same`.
remove(t(K, V, B, L0, R0), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L0, Key, Value, L, Below),
        after_remove(Below, >, t(K, V, B, L, R0), Tree, Change)
    ;   Order == (>)
    ->  remove(R0, Key, Value, R, Below),
        after_remove(Below, <, t(K, V, B, L0, R), Tree, Change)
    ;   Value = V,
        (   min_assoc(R0, Next, _)
        ->  remove(R0, Next, NextValue, R, Below),
            after_remove(Below, <, t(Next, NextValue, B, L0, R), Tree, Change)
        ;   Tree = L0,
            Change = shorter
        )
    ).

after_remove(same, _, Tree, Tree, same).
after_remove(shorter, OtherSide, Tree0, Tree, Change) :-
    lean(OtherSide, Tree0, Tree),
    (   Tree = t(_, _, -, _, _)
    ->  Change = shorter
    ;   Change = same
    ).

%% assoc_to_list(+Assoc, -Pairs) is det.
%% assoc_to_keys(+Assoc, -Keys) is det.
%% assoc_to_values(+Assoc, -Values) is det.
%
%  The pairs, keys or values of Assoc, in ascending order of keys.
assoc_to_list(Assoc, Pairs) :-
    must_be_tree(Assoc),
    tree_pairs(Assoc, Pairs, []).

assoc_to_keys(Assoc, Keys) :-
    assoc_to_list(Assoc, Pairs),
    pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :-
    assoc_to_list(Assoc, Pairs),
    pairs_values(Pairs, Values).

tree_pairs(t, Pairs, Pairs).
tree_pairs(t(Key, Value, _, Left, Right), Pairs0, Pairs) :-
    tree_pairs(Left, Pairs0, [Key-Value|Pairs1]),
    tree_pairs(Right, Pairs1, Pairs).

%% map_assoc(:Goal, +Assoc) is nondet.
%
%  Goal holds of every value in Assoc.
map_assoc(Goal, Assoc) :-
    assoc_to_values(Assoc, Values),
    maplist(Goal, Values).

%% map_assoc(:Goal, +Assoc0, -Assoc) is nondet.
%
%  Assoc has the keys of Assoc0, and call(Goal, Old, New) relates their values.
map_assoc(Goal, Assoc0, Assoc) :-
    must_be_tree(Assoc0),
    map_tree(Assoc0, Goal, Assoc).

map_tree(t, _, t).
map_tree(t(K, V0, B, L0, R0), Goal, t(K, V, B, L, R)) :-
    map_tree(L0, Goal, L),
    call(Goal, V0, V),
    map_tree(R0, Goal, R).
