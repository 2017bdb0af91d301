% Sets that keep their elements on backtracking. Variants count as equal.
%
% A set is nb_set(Buckets, Size). Each argument of Buckets starts a chain of
% link(Element, Next) that ends in [], and grows in place at its end.

:- module(nb_set, [
    empty_nb_set/1, add_nb_set/2, add_nb_set/3,
    size_nb_set/2, nb_set_to_list/2, gen_nb_set/2
]).

:- unit(standard).

%% empty_nb_set(?Set) is semidet.
%
%  Set is a new empty set, or a given set has no elements.
empty_nb_set(Set) :-
    (   var(Set)
    ->  buckets(8, Buckets),
        Set = nb_set(Buckets, 0)
    ;   size_nb_set(Set, 0)
    ).

buckets(Count, Buckets) :-
    length(Chains, Count),
    maplist(=([]), Chains),
    Fresh =.. [buckets|Chains],
    duplicate_term(Fresh, Buckets).

%% add_nb_set(+Element, +Set) is det.
%% add_nb_set(+Element, +Set, ?New) is semidet.
%
%  Adds a copy of Element to Set. New is true if it was not there, and false if
%  it was. With New given as false, this only tests.
%
%  ?- empty_nb_set(Set), forall(member(X, [b,a,b]), add_nb_set(X, Set)),
%     nb_set_to_list(Set, List).
%     List = [a,b].
add_nb_set(Element, Set) :-
    add_nb_set(Element, Set, _).

add_nb_set(Element, Set, New) :-
    Set = nb_set(Buckets, Size0),
    (   free_slot(Buckets, Element, Holder, Index)
    ->  New = true,
        nb_setarg(Index, Holder, link(Element, [])),
        Size is Size0+1,
        nb_setarg(2, Set, Size),
        make_room(Set)
    ;   New = false
    ).

% Argument Index of Holder ends Element's chain. Fails if Element is in it.
free_slot(Buckets, Element, Holder, Index) :-
    variant_hash(Element, Hash),
    functor(Buckets, _, Count),
    Bucket is Hash mod Count+1,
    chain_end(Buckets, Bucket, Element, Holder, Index).

chain_end(Holder0, Index0, Element, Holder, Index) :-
    arg(Index0, Holder0, Link),
    (   Link = link(Present, _)
    ->  Present \=@= Element,
        chain_end(Link, 2, Element, Holder, Index)
    ;   Holder-Index = Holder0-Index0
    ).

make_room(Set) :-
    Set = nb_set(Buckets0, Size),
    functor(Buckets0, _, Count0),
    (   Size > Count0
    ->  Count is Count0*4,
        buckets(Count, Buckets),
        nb_setarg(1, Set, Buckets),
        nb_setarg(2, Set, 0),
        forall(element(Buckets0, Element), add_nb_set(Element, Set))
    ;   true
    ).

element(Buckets, Element) :-
    Buckets =.. [_|Chains],
    member(Chain, Chains),
    in_chain(Chain, Element).

in_chain(link(First, Next), Element) :-
    (   Element = First
    ;   in_chain(Next, Element)
    ).

%% size_nb_set(+Set, -Size) is det.
%
%  Set has Size elements.
size_nb_set(nb_set(_, Size), Size).

%% nb_set_to_list(+Set, -List) is det.
%% gen_nb_set(+Set, -Element) is nondet.
%
%  The elements of Set in the standard order, as a list or one by one.
nb_set_to_list(nb_set(Buckets, _), List) :-
    findall(Element, element(Buckets, Element), Elements),
    sort(Elements, List).

gen_nb_set(Set, Element) :-
    nb_set_to_list(Set, List),
    member(Element, List).
