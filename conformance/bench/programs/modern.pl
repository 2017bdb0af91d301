% What the programs in modern/ share. Each defines answer/1.

benchmark(Show) :-
    answer(Answer),
    !,
    (   Show == true
    ->  writeq(Answer), nl
    ;   true
    ).

% Not every system has aggregate_all/3.
goal_count(Goal, Count) :-
    findall(found, Goal, Solutions),
    length(Solutions, Count).

%% scrambled(+Count, +Limit, -Numbers) is det.
%
%  Numbers are Count integers below Limit, in no order, and the same every time.
scrambled(Count, Limit, Numbers) :-
    scrambled_(Count, Limit, 1, Numbers).

scrambled_(Count, Limit, Seed0, Numbers) :-
    (   Count =:= 0
    ->  Numbers = []
    ;   Seed is Seed0 * 48271 mod 2147483647,
        Number is Seed mod Limit,
        Numbers = [Number|Rest],
        Left is Count - 1,
        scrambled_(Left, Limit, Seed, Rest)
    ).
