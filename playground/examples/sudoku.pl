% Sudoku: state the rules, and let the constraints solve it.
%
% ?- puzzle(_Rows), sudoku(_Rows), maplist(writeln, _Rows).
% ?- X #> 3, X + Y #= 10, Y #> 2.

:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Groups),
    maplist(all_distinct, Groups),
    labeling([ff], Cells).

% Cuts three rows at a time into three boxes.
boxes([], []).
boxes([[], [], [] | Rows], Boxes) :-
    boxes(Rows, Boxes).
boxes([[A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom] | Rows],
      [[A,B,C,D,E,F,G,H,I] | Boxes]) :-
    boxes([Top, Middle, Bottom | Rows], Boxes).

puzzle([[_,7,9, 2,_,_, _,_,5],
        [_,6,_, 4,_,_, _,_,_],
        [_,_,_, _,8,_, _,_,7],
        [9,_,_, 7,_,_, _,2,_],
        [7,_,8, _,_,_, 9,_,4],
        [_,2,_, _,_,9, _,_,6],
        [5,_,_, _,9,_, _,_,_],
        [_,_,_, _,_,7, _,1,_],
        [1,_,_, _,_,2, 8,7,_]]).
