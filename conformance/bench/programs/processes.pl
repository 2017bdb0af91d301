% The cost of passing control. Each row does so 200,000 times.

rows :-
    Count = 200000,
    timed(shift, handled(shifts(Count))).

shifts(0) :-
    !.
shifts(Count) :-
    shift(Count),
    Left is Count - 1,
    shifts(Left).

handled(Goal) :-
    reset(Goal, _, Rest),
    (   Rest == 0
    ->  true
    ;   handled(Rest)
    ).
