rate(low, 5).
rate(high, 9).

cost(Band, Cost) :-
    rate(Band, Rate),
    Cost is Rate + 1.
