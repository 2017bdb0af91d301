% Random numbers and choices, from the generator that set_random/1 seeds.

:- module(random, [
    random/1, random/3, random_between/3, maybe/0, maybe/1, maybe/2,
    random_member/2, random_select/3, random_permutation/2, random_subseq/3,
    random_numlist/4, randseq/3, randset/3
]).

:- unit(standard).

%% random(-Float) is det.
%
%  Float lies between 0 and 1, and is neither.
random(Float) :-
    Float is random_float.

%% random(+Low, +High, -Number) is det.
%
%  Number is at least Low and less than High; an integer if both bounds are.
random(Low, High, Number) :-
    must_be(number, Low),
    must_be(number, High),
    (   integer(Low),
        integer(High)
    ->  Number is Low+random(High-Low)
    ;   Number is Low+(High-Low)*random_float
    ).

%% random_between(+Low, +High, -Integer) is semidet.
%
%  Integer is from Low to High inclusive. Fails if High is less than Low.
random_between(Low, High, Integer) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    Integer is Low+random(High-Low+1).

%% maybe is semidet.
%% maybe(+Probability) is semidet.
%% maybe(+K, +N) is semidet.
%
%  Succeeds half of the time, with the given Probability, or K times in N.
maybe :-
    random(2) =:= 0.

maybe(Probability) :-
    must_be(between(0.0, 1.0), Probability),
    random_float < Probability.

maybe(K, N) :-
    must_be(positive_integer, N),
    must_be(between(0, N), K),
    random(N) < K.

%% random_member(-Element, +List) is semidet.
%
%  Element is one of List. Fails on the empty list.
random_member(Element, List) :-
    random_index(List, Index),
    nth0(Index, List, Element).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length).

%% random_select(?Element, ?List, ?Rest) is semidet.
%
%  Takes a random Element out of List, or puts it in at a random place in Rest.
random_select(Element, List, Rest) :-
    (   is_list(List)
    ->  random_index(List, Index)
    ;   random_index([Element|Rest], Index)
    ),
    nth0(Index, List, Element, Rest).

%% random_permutation(?List, ?Shuffled) is det.
%
%  Shuffled is List in random order. One of the lists must be given.
random_permutation(List, Shuffled) :-
    (   is_list(List)
    ->  map_list_to_pairs(random_key, List, Pairs),
        keysort(Pairs, Sorted),
        pairs_values(Sorted, Shuffled)
    ;   must_be(list_or_partial_list, List),
        must_be(list, Shuffled),
        random_permutation(Shuffled, List)
    ).

random_key(_, Key) :-
    random(Key).

%% random_subseq(+List, -Chosen, -Others) is det.
%
%  Each element of List is as likely to be in Chosen as in Others.
random_subseq(List, Chosen, Others) :-
    must_be(list, List),
    partition(by_chance(0.5), List, Chosen, Others).

%% random_numlist(+Probability, +Low, +High, -Integers) is det.
%
%  Integers has each integer from Low to High with the given Probability.
random_numlist(Probability, Low, High, Integers) :-
    findall(N, ( between(Low, High, N), maybe(Probability) ), Integers).

by_chance(Probability, _) :-
    maybe(Probability).

%% randset(+Count, +High, -Set) is semidet.
%% randseq(+Count, +High, -List) is semidet.
%
%  Count different integers from 1 to High, in ascending or in random order.
%  Fails if Count exceeds High.
randset(Count, High, Set) :-
    must_be(nonneg, Count),
    must_be(nonneg, High),
    Count =< High,
    First is High-Count+1,
    findall(Limit, between(First, High, Limit), Limits),
    empty_assoc(Chosen0),
    foldl(choose_up_to, Limits, Chosen0, Chosen),
    assoc_to_keys(Chosen, Set).

randseq(Count, High, List) :-
    randset(Count, High, Set),
    random_permutation(Set, List).

% Floyd's method: the limit itself is never taken yet, and stands in for a repeat.
choose_up_to(Limit, Chosen0, Chosen) :-
    random_between(1, Limit, Drawn),
    (   get_assoc(Drawn, Chosen0, _)
    ->  put_assoc(Limit, Chosen0, chosen, Chosen)
    ;   put_assoc(Drawn, Chosen0, chosen, Chosen)
    ).
