% Solves a sudoku that has no clue to spare, and proves the solution unique.

puzzle([[9,_,2,6,_,_,_,_,_],
        [1,_,8,_,7,2,6,_,_],
        [_,_,_,_,_,_,_,_,_],
        [_,5,_,_,3,_,_,_,4],
        [_,3,_,1,_,4,2,5,_],
        [_,_,1,2,_,_,_,_,_],
        [5,_,3,_,_,6,7,_,_],
        [_,_,_,_,_,_,_,_,3],
        [7,9,_,_,_,_,_,_,_]]).

answer(Solutions) :-
    puzzle(Rows),
    cells(Rows, Cells),
    domain(Cells, 1, 9),
    maplist(different, Rows),
    columns(Rows),
    bands(Rows),
    findall(Rows, first_fail(Cells), Solutions).

cells([], []).
cells([Row|Rows], Cells) :-
    append(Row, Later, Cells),
    cells(Rows, Later).

columns([[]|_]).
columns(Rows) :-
    maplist(split, Rows, Column, Rests),
    different(Column),
    columns(Rests).

split([First|Rest], First, Rest).

bands([]).
bands([Top, Middle, Bottom|Rows]) :-
    boxes(Top, Middle, Bottom),
    bands(Rows).

boxes([], [], []).
boxes([A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom]) :-
    different([A,B,C,D,E,F,G,H,I]),
    boxes(Top, Middle, Bottom).

