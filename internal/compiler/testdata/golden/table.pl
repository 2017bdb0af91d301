digit(0).
digit(1).
digit(2).
digit(3).

:- initialization(digit(_)).
