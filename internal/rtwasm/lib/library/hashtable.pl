% Hash tables that change in place, and change back on backtracking.
%
% A table is ht(Size, Buckets), and each argument of Buckets is a list of
% Key-Value pairs. Keys are compared with ==/2.

:- module(hashtable, [
    ht_new/1, ht_is_hashtable/1, ht_size/2, ht_get/3, ht_gen/3,
    ht_put/3, ht_put/5, ht_put_new/3, ht_update/4, ht_del/3, ht_pairs/2, ht_keys/2
]).

:- unit(standard).

%% ht_new(-Table) is det.
%
%  Table is a new hash table with no keys.
ht_new(Table) :-
    Table = ht(_, _),
    setarg(1, Table, 0),
    rehash(Table, 8, []).

rehash(Table, Count, Pairs) :-
    length(Lists, Count),
    maplist(=([]), Lists),
    Fresh =.. [buckets|Lists],
    duplicate_term(Fresh, Buckets),
    setarg(2, Table, Buckets),
    maplist(link(Table), Pairs).

link(Table, Key-Value) :-
    bucket(Table, Key, Buckets, Index, Pairs),
    setarg(Index, Buckets, [Key-Value|Pairs]).

bucket(Table, Key, Buckets, Index, Pairs) :-
    must_be_table(Table),
    must_be(nonvar, Key),
    arg(2, Table, Buckets),
    functor(Buckets, _, Count),
    variant_hash(Key, Hash),
    Index is Hash mod Count+1,
    arg(Index, Buckets, Pairs).

must_be_table(Table) :-
    (   ht_is_hashtable(Table)
    ->  true
    ;   must_be(nonvar, Table),
        type_error(hashtable, Table)
    ).

select_key([Pair|Pairs], Key, Value, Others0) :-
    (   Pair = Present-Value0,
        Present == Key
    ->  Value-Others0 = Value0-Pairs
    ;   Others0 = [Pair|Others],
        select_key(Pairs, Key, Value, Others)
    ).

%% ht_is_hashtable(@Term) is semidet.
%
%  Term is a hash table.
ht_is_hashtable(Term) :-
    nonvar(Term),
    Term = ht(_, _).

%% ht_size(+Table, -Size) is det.
%
%  Table has Size keys.
ht_size(Table, Size) :-
    must_be_table(Table),
    arg(1, Table, Size).

%% ht_get(+Table, +Key, -Value) is semidet.
%
%  Table maps Key to Value.
%
%  ?- ht_new(Table), ht_put(Table, k, v), ht_get(Table, k, Value).
%     Value = v.
ht_get(Table, Key, Value) :-
    bucket(Table, Key, _, _, Pairs),
    select_key(Pairs, Key, Value, _).

%% ht_put(+Table, +Key, ?Value) is det.
%% ht_put(+Table, +Key, ?Value, ?IfNew, ?Old) is semidet.
%
%  Maps Key to Value. Old is the value that it replaces, or IfNew if Key is new.
ht_put(Table, Key, Value) :-
    ht_put(Table, Key, Value, _, _).

ht_put(Table, Key, Value, IfNew, Old) :-
    (   ht_update(Table, Key, Present, Value)
    ->  Old = Present
    ;   Old = IfNew,
        link(Table, Key-Value),
        resize(Table, 1)
    ).

%% ht_put_new(+Table, +Key, ?Value) is semidet.
%
%  Like ht_put/3, but fails if Key is in Table.
ht_put_new(Table, Key, Value) :-
    \+ ht_get(Table, Key, _),
    ht_put(Table, Key, Value).

%% ht_update(+Table, +Key, ?Old, ?New) is semidet.
%
%  Table maps Key to Old, and from now on to New.
ht_update(Table, Key, Old, New) :-
    bucket(Table, Key, Buckets, Index, Pairs),
    select_key(Pairs, Key, Old, Others),
    setarg(Index, Buckets, [Key-New|Others]).

%% ht_del(+Table, +Key, ?Value) is semidet.
%
%  Table maps Key to Value, and from now on lacks Key.
ht_del(Table, Key, Value) :-
    bucket(Table, Key, Buckets, Index, Pairs),
    select_key(Pairs, Key, Value, Others),
    setarg(Index, Buckets, Others),
    resize(Table, -1).

resize(Table, Change) :-
    Table = ht(Size0, Buckets),
    Size is Size0+Change,
    setarg(1, Table, Size),
    functor(Buckets, _, Count0),
    (   Size > Count0
    ->  Count is Count0*4,
        contents(Table, Pairs),
        rehash(Table, Count, Pairs)
    ;   true
    ).

contents(Table, Pairs) :-
    must_be_table(Table),
    arg(2, Table, Buckets),
    Buckets =.. [_|Lists],
    append(Lists, Pairs).

%% ht_pairs(?Table, ?Pairs) is det.
%
%  Pairs lists Key-Value in ascending order of keys. An unbound Table is made
%  from Pairs.
ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list(pair), Pairs),
        ht_new(Table),
        pairs_keys_values(Pairs, Keys, Values),
        maplist(ht_put(Table), Keys, Values)
    ;   contents(Table, Unordered),
        keysort(Unordered, Pairs)
    ).

%% ht_keys(+Table, -Keys) is det.
%% ht_gen(+Table, ?Key, ?Value) is nondet.
%
%  The keys of Table as a list, or its pairs one by one, in no fixed order.
ht_keys(Table, Keys) :-
    contents(Table, Pairs),
    pairs_keys(Pairs, Keys).

ht_gen(Table, Key, Value) :-
    contents(Table, Pairs),
    member(Key-Value, Pairs).
