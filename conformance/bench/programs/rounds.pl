% Times benchmark/1. It keeps to what GNU Prolog has too.

% Elapsed time is the one clock that every system has, and that counts collection.
:- if(current_prolog_flag(dialect, gprolog)).
bench_clock(Time) :-
    real_time(Time).
:- else.
bench_clock(Time) :-
    get_time(Seconds),
    Time is Seconds * 1000.
:- endif.

% Shows the answer, then doubles the rounds until they take long enough to time.
bench_main :-
    \+ \+ benchmark(true),
    bench_rounds(1).

bench_rounds(Rounds) :-
    bench_clock(Start),
    \+ ( between(1, Rounds, _), \+ benchmark(false) ),
    bench_clock(End),
    (   End - Start >= 200
    ->  Time is (End - Start) / float(Rounds),
        nl, write('time run '), write(Time), nl
    ;   More is 2 * Rounds,
        bench_rounds(More)
    ).
