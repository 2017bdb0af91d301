% Times one of the classic programs, which include this file as `common`. It
% keeps to what GNU Prolog has too.

% The programs call this.
get_cpu_time(Time) :-
    statistics(runtime, [Time, _]).

% Shows the answer, then doubles the rounds until they take long enough to time.
bench_main :-
    \+ \+ benchmark(true),
    bench_rounds(1).

bench_rounds(Rounds) :-
    get_cpu_time(Start),
    \+ ( between(1, Rounds, _), \+ benchmark(false) ),
    get_cpu_time(End),
    (   End - Start >= 200
    ->  Time is (End - Start) / float(Rounds),
        nl, write('time run '), write(Time), nl
    ;   More is 2 * Rounds,
        bench_rounds(More)
    ).
