% Coroutines: a sieve as a pipeline of frozen filters, and Latin squares by dif/2.

answer(Count-Squares) :-
    sieve(Numbers, Primes),
    feed(2, 1200, Numbers),
    length(Primes, Count),
    goal_count(latin_square, Squares).

feed(From, To, Numbers) :-
    (   From > To
    ->  Numbers = []
    ;   Numbers = [From|Rest],
        Next is From + 1,
        feed(Next, To, Rest)
    ).

sieve(Numbers, Primes) :-
    freeze(Numbers, sieve_(Numbers, Primes)).

sieve_([], []).
sieve_([Prime|Numbers], [Prime|Primes]) :-
    sift(Numbers, Prime, Rest),
    sieve(Rest, Primes).

sift(Numbers, Prime, Rest) :-
    freeze(Numbers, sift_(Numbers, Prime, Rest)).

sift_([], _, []).
sift_([Number|Numbers], Prime, Rest0) :-
    (   Number mod Prime =:= 0
    ->  Rest0 = Rest
    ;   Rest0 = [Number|Rest]
    ),
    sift(Numbers, Prime, Rest).

latin_square :-
    Rows = [[1, 2, 3, 4], [E, F, G, H], [I, J, K, L], [M, N, O, P]],
    maplist(different, Rows),
    maplist(different, [[1, E, I, M], [2, F, J, N], [3, G, K, O], [4, H, L, P]]),
    maplist(maplist(between(1, 4)), Rows).

different([]).
different([Item|Items]) :-
    maplist(dif(Item), Items),
    different(Items).
