% Another name for library(pure_input).

:- module(pio, []).

:- unit(standard).
:- reexport(library(pure_input)).
