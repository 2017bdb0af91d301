% Coroutines: goals that sleep until their data arrives.
%
% The stages start before there are any numbers, and each
% number passes through all of them as soon as it is made.
% Debug shows the goals delay and wake.
%
% ?- pipeline(5, Total).
% ?- dif(X, Y), member(X, [tea, cake]).

pipeline(Count, Total) :-
    squares(Numbers, Squares),
    total(Squares, 0, Total),
    produce(1, Count, Numbers).

produce(N, Last, Numbers) :-
    (   N > Last
    ->  Numbers = []
    ;   format("made ~d", [N]),
        Numbers = [N|Rest],
        Next is N + 1,
        produce(Next, Last, Rest)
    ).

squares(Numbers, Squares) :-
    freeze(Numbers, square_first(Numbers, Squares)).

square_first([], []).
square_first([N|Ns], Squares) :-
    Square is N * N,
    Squares = [Square|Rest],
    squares(Ns, Rest).

total(Numbers, Sum, Total) :-
    freeze(Numbers, add_first(Numbers, Sum, Total)).

add_first([], Total, Total).
add_first([N|Ns], Sum0, Total) :-
    Sum is Sum0 + N,
    format(", so the sum is ~d~n", [Sum]),
    total(Ns, Sum, Total).
