% Priorities: of the goals that wake together, the most
% urgent runs first. Priority 1 is the most urgent.
%
% ?- watch(Alarm), Alarm = smoke.
% ?- watch(Alarm), call_priority(drill(Alarm), 4).
% ?- watch(Alarm).

:- use_module(library(eclipse)).

watch(Alarm) :-
    suspend(act("write the report", Alarm), 9, Alarm->inst),
    suspend(act("call for help", Alarm), 5, Alarm->inst),
    suspend(act("leave the building", Alarm), 3, Alarm->inst).

act(Action, Alarm) :-
    get_priority(Priority),
    format("~w: ~w (priority ~d)~n", [Alarm, Action, Priority]).

% At priority 4, only leaving can interrupt the drill.
drill(Alarm) :-
    writeln("the drill starts"),
    Alarm = bell,
    writeln("the drill ends").
