% Look-ups that must not scan. Each time includes building the indexes.

:- dynamic((seen/1, cell/3, job/1)).

% A visited set whose keys are compound terms.
pairs(Size) :-
    timed(pairs,
          forall(place(Size, X, Y, _), ( \+ seen(X-Y), assertz(seen(X-Y)) ))).

% Neither argument alone tells the facts apart.
grid(Size) :-
    forall(place(Size, X, Y, N), assertz(cell(X, Y, N))),
    timed(grid, forall(place(Size, X, Y, N), ( cell(X, Y, Found), Found == N ))).

% An older call can still see every job that is taken.
queue(Size) :-
    forall(between(1, Size, N), assertz(job(N))),
    job(_),
    timed(queue, forall(between(1, Size, N), ( once(retract(job(First))), First == N ))),
    !.

place(Size, X, Y, N) :-
    between(1, Size, N),
    X is N // 100,
    Y is N mod 100.
