% Timetable: six lessons, two rooms, and the shortest day.
%
% ?- timetable(_Lessons, End), maplist(show, _Lessons).

:- use_module(library(clpfd)).

% lesson(Subject, Teacher, Hours)
lesson(algebra, ines, 2).
lesson(logic, ines, 1).
lesson(physics, omar, 2).
lesson(lab, omar, 3).
lesson(poetry, wren, 1).
lesson(drama, wren, 2).

timetable(Lessons, End) :-
    findall(at(_, S, T, H), lesson(S, T, H), All),
    End in 9..18,
    maplist(task(End), All, Tasks, Starts),
    cumulative(Tasks, [limit(2)]),
    maplist(one_at_a_time(All), [ines, omar, wren]),
    before(algebra, physics, All),
    before(physics, lab, All),
    once(labeling([min(End)], [End|Starts])),
    msort(All, Lessons).

task(End, at(Start, _, _, Hours), Task, Start) :-
    Task = task(Start, Hours, Finish, 1, _),
    Start in 9..18,
    Finish #= Start + Hours,
    Finish #=< End.

one_at_a_time(Lessons, Teacher) :-
    include(taught_by(Teacher), Lessons, Own),
    Own = [at(A, _, _, HoursA), at(B, _, _, HoursB)],
    A + HoursA #=< B #\/ B + HoursB #=< A.

taught_by(Teacher, at(_, _, Teacher, _)).

before(First, Second, Lessons) :-
    memberchk(at(Early, First, _, Hours), Lessons),
    memberchk(at(Late, Second, _, _), Lessons),
    Early + Hours #=< Late.

show(at(Start, Subject, Teacher, Hours)) :-
    End is Start + Hours,
    format("~t~d~2|-~d~t~7|~w, with ~w~n",
           [Start, End, Subject, Teacher]).
