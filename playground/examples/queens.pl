% Eight queens: a search that backtracks.
%
% Try Profile, or tick Compile and compare the times.
%
% ?- queens(8, Columns), draw(Columns).
% ?- aggregate_all(count, queens(9, _), Ways).

queens(Size, Columns) :-
    numlist(1, Size, Free),
    place(Free, [], Columns).

place([], Columns, Columns).
place(Free, Placed, Columns) :-
    select(Column, Free, Rest),
    safe(Placed, Column, 1),
    place(Rest, [Column|Placed], Columns).

% No queen that is already placed shares a diagonal.
safe([], _, _).
safe([Other|Others], Column, Distance) :-
    abs(Other - Column) =\= Distance,
    Farther is Distance + 1,
    safe(Others, Column, Farther).

draw(Columns) :-
    length(Columns, Size),
    forall(member(Column, Columns), draw_row(Size, Column)).

draw_row(Size, Column) :-
    forall(between(1, Size, Square),
           ( Square =:= Column -> write('Q ') ; write('. ') )),
    nl.
