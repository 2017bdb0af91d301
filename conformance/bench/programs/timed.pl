% What the project's own benchmarks share.

%% timed(+Name, +Goal) is semidet.
%
%  Runs Goal once, and prints the milliseconds that passed.
timed(Name, Goal) :-
    get_time(Start),
    once(Goal),
    report_since(Name, Start).

report_since(Name, Start) :-
    get_time(End),
    Time is (End - Start) * 1000,
    format("time ~w ~4f~n", [Name, Time]).
