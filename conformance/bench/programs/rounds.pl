% Times benchmark/1 by bench_clock/1. It keeps to what GNU Prolog has too.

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
