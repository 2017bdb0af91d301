% Counts the ways to place nine queens.

answer(Count) :-
    length(Queens, 9),
    domain(Queens, 1, 9),
    safe(Queens),
    findall(x, first_fail(Queens), Solutions),
    length(Solutions, Count).

safe([]).
safe([Queen|Queens]) :-
    apart(Queens, Queen, 1),
    safe(Queens).

apart([], _, _).
apart([Other|Others], Queen, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Other #\= Queen + Distance,
    Next is Distance + 1,
    apart(Others, Queen, Next).

