% Reachability: tabling lets recursion end in a cyclic graph.
%
% Take the table declarations out, and these queries never end.
%
% ?- setof(To, reaches(quay, To), Stops).
% ?- quickest(quay, To, Minutes).

ferry(quay, island, 25).
ferry(island, lighthouse, 10).
ferry(lighthouse, quay, 30).
ferry(quay, lighthouse, 50).
ferry(lighthouse, reef, 15).

:- table reaches/2.

reaches(From, To) :-
    reaches(From, Via),
    ferry(Via, To, _).
reaches(From, To) :-
    ferry(From, To, _).

% The table keeps only the least time for each pair of stops.
:- table quickest(_, _, min).

quickest(From, To, Minutes) :-
    ferry(From, To, Minutes).
quickest(From, To, Minutes) :-
    quickest(From, Via, First),
    ferry(Via, To, Last),
    Minutes is First + Last.
