% Place N queens on an N by N board so that none attacks another.

:- initialization(main).

main :-
    aggregate_all(count, queens(8, _), Count),
    format("Eight queens can stand in ~d ways. The first is:~n~n", [Count]),
    once(queens(8, Columns)),
    forall(member(Column, Columns), print_row(8, Column)).

%% queens(+N, -Columns) is nondet.
%
%  Columns gives the column of the queen in each row.
queens(N, Columns) :-
    numlist(1, N, Free),
    place(Free, [], Columns).

place([], Columns, Columns).
place([F|Fs], Placed, Columns) :-
    select(Column, [F|Fs], Free),
    safe(Placed, Column, 1),
    place(Free, [Column|Placed], Columns).

safe([], _, _).
safe([Other|Others], Column, Distance) :-
    abs(Other - Column) =\= Distance,
    Farther is Distance + 1,
    safe(Others, Column, Farther).

print_row(N, Queen) :-
    forall(between(1, N, Column),
           (   Column =:= Queen
           ->  write(' Q')
           ;   write(' .')
           )),
    nl.
