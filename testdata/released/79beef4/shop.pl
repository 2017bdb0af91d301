% Goes through every part of the module interface.

:- use_module(library(clpfd)).
:- foreign(price(+atom, -integer)).
:- public([total/2, split/2, sample/1, sold/1, spin/0, refuse/1]).
:- dynamic(sold/1).
:- initialization(assertz(sold(tea))).

main :-
    current_prolog_flag(argv, Words),
    last(Words, Name),
    read_line_to_string(user_input, Line),
    findall(Parts, split(4, Parts), Splits),
    format("~w says ~w: ~w~n", [Name, Line, Splits]),
    halt(3).

total(Items, Total) :-
    maplist(price, Items, Prices),
    sum_list(Prices, Total).

split(Sum, [Low, High]) :-
    [Low, High] ins 0..Sum,
    Low+High #= Sum,
    Low #< High,
    label([Low]).

sample(f(högt, "text", -1.5, Large, [1, 2])) :-
    Large is 1<<70.

spin :-
    call_cleanup(forever, write(clean)).

forever :-
    forever.

refuse(Reason) :-
    throw(refused(Reason)).
