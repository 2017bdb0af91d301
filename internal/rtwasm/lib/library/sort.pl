% Sorting by a comparison that the program supplies.

:- module(sort, [predsort/3]).

:- unit(standard).
:- use_module(library(error), [must_be/2]).

:- meta_predicate predsort(3, +, -).

%% predsort(:Compare, +List, -Sorted) is semidet.
%
%  Sorted is List merge-sorted by call(Compare, Order, X, Y), where Order is
%  `<`, `=` or `>`. Of elements that compare as `=`, only the first is kept.
%  Fails if Compare does.
%
%  ?- predsort(compare, [c,a,b,a], Sorted).
%     Sorted = [a,b,c].
predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    sort_prefix(Length, Compare, List, _, Sorted0),
    Sorted = Sorted0.

sort_prefix(Length, Compare, List0, List, Sorted) :-
    (   Length > 1
    ->  FrontLength is Length>>1,
        BackLength is Length-FrontLength,
        sort_prefix(FrontLength, Compare, List0, List1, Front),
        sort_prefix(BackLength, Compare, List1, List, Back),
        merge(Front, Back, Compare, Sorted)
    ;   Length =:= 1
    ->  List0 = [X|List],
        Sorted = [X]
    ;   List = List0,
        Sorted = []
    ).

merge([], Ys, _, Ys).
merge([X|Xs], Ys0, Compare, Merged) :-
    (   Ys0 = [Y|Ys]
    ->  call(Compare, Order, X, Y),
        is_order(Order),
        !,
        merge_(Order, X, Xs, Y, Ys, Compare, Merged)
    ;   Merged = [X|Xs]
    ).

is_order(<).
is_order(=).
is_order(>).

merge_(<, X, Xs, Y, Ys, Compare, [X|Merged]) :-
    merge(Xs, [Y|Ys], Compare, Merged).
merge_(=, X, Xs, _, Ys, Compare, Merged) :-
    merge([X|Xs], Ys, Compare, Merged).
merge_(>, X, Xs, Y, Ys, Compare, [Y|Merged]) :-
    merge([X|Xs], Ys, Compare, Merged).
