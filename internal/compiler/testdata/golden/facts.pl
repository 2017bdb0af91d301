% Alternatives update one choice point in place.
digit(1).
digit(2).
digit(3).
digit(4).
digit(5).

:- initialization(digit(_)).
