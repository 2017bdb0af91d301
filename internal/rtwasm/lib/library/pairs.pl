% Lists of Key-Value pairs.

:- module(pairs, [
    pairs_keys_values/3, pairs_keys/2, pairs_values/2,
    group_pairs_by_key/2, transpose_pairs/2, map_list_to_pairs/3
]).

:- unit(standard).
:- unit(preloaded([])).
:- meta_predicate map_list_to_pairs(2, +, -).

%% pairs_keys_values(?Pairs, ?Keys, ?Values) is det.
%
%  Pairs joins each of Keys to the value at the same position. Leaves no
%  choice point if any of the lists is complete.
%
%  ?- pairs_keys_values(Pairs, [a,b], [1,2]).
%     Pairs = [a-1,b-2].
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs)
    ->  unzip(Pairs, Keys, Values)
    ;   nonvar(Keys)
    ->  zip_keys(Keys, Values, Pairs)
    ;   zip_values(Values, Keys, Pairs)
    ).

unzip([], [], []).
unzip([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    unzip(Pairs, Keys, Values).

zip_keys([], [], []).
zip_keys([Key|Keys], [Value|Values], [Key-Value|Pairs]) :-
    zip_keys(Keys, Values, Pairs).

zip_values([], [], []).
zip_values([Value|Values], [Key|Keys], [Key-Value|Pairs]) :-
    zip_values(Values, Keys, Pairs).

%% pairs_keys(?Pairs, ?Keys) is det.
%% pairs_values(?Pairs, ?Values) is det.
%
%  The keys of Pairs, or their values, in order.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :-
    pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :-
    pairs_values(Pairs, Values).

%% group_pairs_by_key(+Pairs, -Groups) is det.
%
%  Groups has a pair Key-Values for each run of neighbours with identical keys.
%
%  ?- group_pairs_by_key([a-1,a-2,b-3], Groups).
%     Groups = [a-[1,2],b-[3]].
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs0], [Key-[Value|Values]|Groups]) :-
    values_of_run(Pairs0, Key, Values, Pairs),
    group_pairs_by_key(Pairs, Groups).

values_of_run(Pairs0, Key, Values0, Pairs) :-
    (   Pairs0 = [Next-Value|Pairs1],
        Next == Key
    ->  Values0 = [Value|Values],
        values_of_run(Pairs1, Key, Values, Pairs)
    ;   Values0 = [],
        Pairs = Pairs0
    ).

%% transpose_pairs(+Pairs, -Transposed) is det.
%
%  Transposed has a pair Value-Key for each Key-Value, sorted by keysort/2.
transpose_pairs(Pairs, Transposed) :-
    unzip(Pairs, Keys, Values),
    zip_keys(Values, Keys, Flipped),
    keysort(Flipped, Transposed).

%% map_list_to_pairs(:KeyOf, +Values, -Pairs) is nondet.
%
%  Pairs gives each value the key that call(KeyOf, Value, Key) finds.
%
%  ?- map_list_to_pairs(atom_length, [abc,d], Pairs).
%     Pairs = [3-abc,1-d].
map_list_to_pairs(KeyOf, Values, Pairs) :-
    map_list_to_pairs_(Values, KeyOf, Pairs).

map_list_to_pairs_([], _, []).
map_list_to_pairs_([Value|Values], KeyOf, [Key-Value|Pairs]) :-
    call(KeyOf, Value, Key),
    map_list_to_pairs_(Values, KeyOf, Pairs).
