% Finds a series of 30 numbers in which the one at each place, from 0, says how often that place's number occurs.

answer(Series) :-
    length(Series, 30),
    domain(Series, 0, 29),
    counts(Series, 0, Series, Weighted),
    total(Series, Length),
    Length #= 30,
    total(Weighted, Sum),
    Sum #= 30,
    first_fail(Series).

counts([], _, _, []).
counts([Count|Counts], Value, Series, [Value*Count|Weighted]) :-
    matches(Series, Value, Truths),
    total(Truths, Sum),
    Sum #= Count,
    Next is Value + 1,
    counts(Counts, Next, Series, Weighted).

matches([], _, []).
matches([X|Xs], Value, [Truth|Truths]) :-
    equality(X, Value, Truth),
    matches(Xs, Value, Truths).

