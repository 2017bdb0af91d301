area(square(S), A) :- A is S*Side.      % want warning singleton 30 "variable Side in area/2$"
pair(X, Y, _Z, _).                      % want warning singleton 6 "variables X, Y in pair/4$"
word(W) --> [].                         % want warning singleton 6 "W in word//1$"
:- style_check(-singleton).
quiet(X).
:- style_check(+singleton).

colour(red).
shape(round).
colour(green).                          % want warning discontiguous 1 "colour/1 are not together"
shape(flat).                            % want warning discontiguous 1 "shape/1"
colour(blue).

:- discontiguous size/1.
:- dynamic weight/1.
size(1).
weight(1).
size(2).
weight(2).

atom_length(_, 0).                      % want error load-error 1 "built-in predicate atom_length/2"
atom_length(_, 1).                      % want error load-error 1 "built-in predicate atom_length/2"
append(_, _, _).
between(_, _, _).
stopped_early :- true.
    true, true.                         % want error load-error 5 "cannot be a conjunction"
3.                                      % want error load-error 1 "expected a goal, found 3"
body :- 1.                              % want error load-error 1 "^type error: expected a goal"
rule --> 1.                             % want error load-error 1 "expected a goal, found 1"
