% Indexing, read and write streams, and self-recursion as a loop.
app([], List, List).
app([X|Front], Back, [X|List]) :-
    app(Front, Back, List).
