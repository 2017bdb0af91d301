% What the classic programs expect of the file `common`, which they include.

get_cpu_time(Time) :-
    statistics(runtime, [Time, _]).
