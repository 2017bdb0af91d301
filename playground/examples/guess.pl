% Guessing game: a program that reads what you type.
%
% Think of a number, and reply "higher.", "lower." or "yes."
%
% ?- guess(1, 100, Number).

guess(Low, High, Number) :-
    Low =< High,
    Middle is (Low + High) // 2,
    format("Is it ~d? ", [Middle]),
    read(Reply),
    (   Reply == yes
    ->  Number = Middle
    ;   Reply == higher
    ->  Above is Middle + 1,
        guess(Above, High, Number)
    ;   Reply == lower
    ->  Below is Middle - 1,
        guess(Low, Below, Number)
    ;   Reply \== end_of_file,
        writeln("Please say higher, lower or yes."),
        guess(Low, High, Number)
    ).
