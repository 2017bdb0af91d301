% Calling a goal on every element of a list.
%
% Each inner predicate takes the list first, so that indexing leaves no choice
% point at its end.

:- module(apply, [
    maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7,
    foldl/4, foldl/5, foldl/6, foldl/7,
    scanl/4, scanl/5, scanl/6, scanl/7,
    include/3, exclude/3, partition/4, partition/5, convlist/3
]).

:- unit(standard).
:- unit(preloaded([maplist/2, maplist/3, foldl/4, include/3])).
:- use_module(library(error), [must_be/2]).

:- meta_predicate
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?),
    maplist(4, ?, ?, ?, ?), maplist(5, ?, ?, ?, ?, ?),
    maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, +, -), foldl(4, ?, ?, +, -), foldl(5, ?, ?, ?, +, -),
    foldl(6, ?, ?, ?, ?, +, -),
    scanl(3, ?, +, -), scanl(4, ?, ?, +, -), scanl(5, ?, ?, ?, +, -),
    scanl(6, ?, ?, ?, ?, +, -),
    include(1, +, -), exclude(1, +, -), convlist(2, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -).

%% maplist(:Goal, ?As) is nondet.
%% maplist(:Goal, ?As, ?Bs) is nondet.
%% maplist(:Goal, ?As, ?Bs, ?Cs) is nondet.
%% maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds) is nondet.
%% maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es) is nondet.
%% maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs) is nondet.
%
%  The lists are equally long, and Goal holds of the elements at each position.
%
%  ?- maplist(succ, [1,2,3], Next).
%     Next = [2,3,4].
maplist(Goal, As) :-
    maplist_(As, Goal).

maplist(Goal, As, Bs) :-
    maplist_(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :-
    maplist_(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :-
    maplist_(As, Bs, Cs, Ds, Goal).

maplist(Goal, As, Bs, Cs, Ds, Es) :-
    maplist_(As, Bs, Cs, Ds, Es, Goal).

maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :-
    maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

maplist_([], _).
maplist_([A|As], Goal) :-
    call(Goal, A),
    maplist_(As, Goal).

maplist_([], [], _).
maplist_([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    maplist_(As, Bs, Goal).

maplist_([], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    maplist_(As, Bs, Cs, Goal).

maplist_([], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    maplist_(As, Bs, Cs, Ds, Goal).

maplist_([], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    maplist_(As, Bs, Cs, Ds, Es, Goal).

maplist_([], [], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

%% foldl(:Goal, ?As, +State0, -State) is nondet.
%% foldl(:Goal, ?As, ?Bs, +State0, -State) is nondet.
%% foldl(:Goal, ?As, ?Bs, ?Cs, +State0, -State) is nondet.
%% foldl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +State0, -State) is nondet.
%
%  Threads a state through the lists from left to right. Goal takes the
%  elements at one position, the state before them and the state after.
%
%  ?- foldl(plus, [1,2,3], 0, Sum).
%     Sum = 6.
foldl(Goal, As, State0, State) :-
    foldl_(As, Goal, State0, State).

foldl(Goal, As, Bs, State0, State) :-
    foldl_(As, Bs, Goal, State0, State).

foldl(Goal, As, Bs, Cs, State0, State) :-
    foldl_(As, Bs, Cs, Goal, State0, State).

foldl(Goal, As, Bs, Cs, Ds, State0, State) :-
    foldl_(As, Bs, Cs, Ds, Goal, State0, State).

foldl_([], _, State, State).
foldl_([A|As], Goal, State0, State) :-
    call(Goal, A, State0, State1),
    foldl_(As, Goal, State1, State).

foldl_([], [], _, State, State).
foldl_([A|As], [B|Bs], Goal, State0, State) :-
    call(Goal, A, B, State0, State1),
    foldl_(As, Bs, Goal, State1, State).

foldl_([], [], [], _, State, State).
foldl_([A|As], [B|Bs], [C|Cs], Goal, State0, State) :-
    call(Goal, A, B, C, State0, State1),
    foldl_(As, Bs, Cs, Goal, State1, State).

foldl_([], [], [], [], _, State, State).
foldl_([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, State0, State) :-
    call(Goal, A, B, C, D, State0, State1),
    foldl_(As, Bs, Cs, Ds, Goal, State1, State).

%% scanl(:Goal, ?As, +State0, -States) is nondet.
%% scanl(:Goal, ?As, ?Bs, +State0, -States) is nondet.
%% scanl(:Goal, ?As, ?Bs, ?Cs, +State0, -States) is nondet.
%% scanl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +State0, -States) is nondet.
%
%  States is every state that foldl/4 passes through, State0 first.
%
%  ?- scanl(plus, [1,2,3], 0, Sums).
%     Sums = [0,1,3,6].
scanl(Goal, As, State0, [State0|States]) :-
    scanl_(As, Goal, State0, States).

scanl(Goal, As, Bs, State0, [State0|States]) :-
    scanl_(As, Bs, Goal, State0, States).

scanl(Goal, As, Bs, Cs, State0, [State0|States]) :-
    scanl_(As, Bs, Cs, Goal, State0, States).

scanl(Goal, As, Bs, Cs, Ds, State0, [State0|States]) :-
    scanl_(As, Bs, Cs, Ds, Goal, State0, States).

scanl_([], _, _, []).
scanl_([A|As], Goal, State0, [State|States]) :-
    call(Goal, A, State0, State),
    scanl_(As, Goal, State, States).

scanl_([], [], _, _, []).
scanl_([A|As], [B|Bs], Goal, State0, [State|States]) :-
    call(Goal, A, B, State0, State),
    scanl_(As, Bs, Goal, State, States).

scanl_([], [], [], _, _, []).
scanl_([A|As], [B|Bs], [C|Cs], Goal, State0, [State|States]) :-
    call(Goal, A, B, C, State0, State),
    scanl_(As, Bs, Cs, Goal, State, States).

scanl_([], [], [], [], _, _, []).
scanl_([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, State0, [State|States]) :-
    call(Goal, A, B, C, D, State0, State),
    scanl_(As, Bs, Cs, Ds, Goal, State, States).

%% include(:Test, +List, -Included) is det.
%% exclude(:Test, +List, -Excluded) is det.
%
%  The elements of List for which Test succeeds, or for which it fails.
%
%  ?- include(integer, [a,1,b,2], Integers).
%     Integers = [1,2].
include(Test, List, Included) :-
    include_(List, Test, Included).

include_([], _, []).
include_([X|List], Test, Included0) :-
    (   call(Test, X)
    ->  Included0 = [X|Included]
    ;   Included0 = Included
    ),
    include_(List, Test, Included).

exclude(Test, List, Excluded) :-
    exclude_(List, Test, Excluded).

exclude_([], _, []).
exclude_([X|List], Test, Excluded0) :-
    (   call(Test, X)
    ->  Excluded0 = Excluded
    ;   Excluded0 = [X|Excluded]
    ),
    exclude_(List, Test, Excluded).

%% partition(:Test, +List, -Included, -Excluded) is det.
%
%  The results of include/3 and exclude/3, in one pass.
partition(Test, List, Included, Excluded) :-
    partition_(List, Test, Included, Excluded).

partition_([], _, [], []).
partition_([X|List], Test, Included0, Excluded0) :-
    (   call(Test, X)
    ->  Included0 = [X|Included],
        partition_(List, Test, Included, Excluded0)
    ;   Excluded0 = [X|Excluded],
        partition_(List, Test, Included0, Excluded)
    ).

%% partition(:Classify, +List, -Less, -Equal, -Greater) is semidet.
%
%  Shares out the elements of List by call(Classify, Element, Order), where
%  Order must be one of `<`, `=` and `>`.
partition(Classify, List, Less, Equal, Greater) :-
    partition_(List, Classify, Less, Equal, Greater).

partition_([], _, [], [], []).
partition_([X|List], Classify, Less0, Equal0, Greater0) :-
    call(Classify, X, Order),
    (   Order == (<)
    ->  Less0 = [X|Less],
        partition_(List, Classify, Less, Equal0, Greater0)
    ;   Order == (>)
    ->  Greater0 = [X|Greater],
        partition_(List, Classify, Less0, Equal0, Greater)
    ;   Order == (=)
    ->  Equal0 = [X|Equal],
        partition_(List, Classify, Less0, Equal, Greater0)
    ;   must_be(oneof([<,=,>]), Order)
    ).

%% convlist(:Goal, +Xs, -Ys) is det.
%
%  Like maplist/3, but leaves out the elements for which Goal fails.
convlist(Goal, Xs, Ys) :-
    convlist_(Xs, Goal, Ys).

convlist_([], _, []).
convlist_([X|Xs], Goal, Ys0) :-
    (   call(Goal, X, Y)
    ->  Ys0 = [Y|Ys]
    ;   Ys0 = Ys
    ),
    convlist_(Xs, Goal, Ys).
