% Finds the shortest schedule for four jobs, each of which visits four machines in its own order.

jobs([[drill-9, brush-5, lathe-2, saw-4],
      [saw-8, lathe-3, drill-5, brush-2],
      [lathe-8, brush-4, drill-3, saw-4],
      [brush-2, saw-5, drill-5, lathe-4]]).

answer(End) :-
    jobs(Jobs),
    domain([End], 0, 100),
    plan_jobs(Jobs, End, Tasks),
    share_machines(Tasks, Orders, Starts),
    append(Orders, [End|Starts], Unknowns),
    shortest(End, Unknowns).

plan_jobs([], _, []).
plan_jobs([Steps|Jobs], End, Tasks) :-
    plan_steps(Steps, 0, End, Tasks, Later),
    plan_jobs(Jobs, End, Later).

plan_steps([], Ready, End, Tasks, Tasks) :-
    Ready #=< End.
plan_steps([Machine-Length|Steps], Ready, End, [task(Machine, Start, Length)|Tasks], Later) :-
    domain([Start], 0, 100),
    Ready #=< Start,
    plan_steps(Steps, Start + Length, End, Tasks, Later).

share_machines([], [], []).
share_machines([Task|Tasks], Orders, [Start|Starts]) :-
    Task = task(_, Start, _),
    take_turns(Tasks, Task, Orders, Later),
    share_machines(Tasks, Later, Starts).

% Each pair of tasks on one machine has an order, 0 or 1, which switches off one of two inequalities.
take_turns([], _, Orders, Orders).
take_turns([task(Machine2, Start2, Length2)|Tasks], Task, Orders0, Orders) :-
    Task = task(Machine1, Start1, Length1),
    (   Machine1 == Machine2
    ->  Orders0 = [Order|Orders1],
        domain([Order], 0, 1),
        Start1 + Length1 #=< Start2 + 200*Order,
        Start2 + Length2 + 200*Order #=< Start1 + 200
    ;   Orders0 = Orders1
    ),
    take_turns(Tasks, Task, Orders1, Orders).

