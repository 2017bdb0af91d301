% Big tables of facts. A look-up's time includes building its index.

:- dynamic(stock/3).

row(Size, Item, Code, Shelf) :-
    between(1, Size, Item),
    Code is Item * 7,
    Place is Item mod 4,
    shelf(Place, Shelf).

shelf(0, north).
shelf(1, east).
shelf(2, south).
shelf(3, west).

consulting(Size) :-
    setup_call_cleanup(
        open('facts.pl', write, Out),
        forall(row(Size, Item, Code, Shelf),
               format(Out, "~q.~n", [listed(Item, Code, Shelf)])),
        close(Out)),
    timed(consult, consult('facts.pl')),
    Last = listed(Size, _, _),
    call(Last),
    writeln(Last).

updating(Size) :-
    timed(assert,
          forall(row(Size, Item, Code, Shelf), assertz(stock(Item, Code, Shelf)))),
    timed(lookup, forall(row(Size, _, Code, _), stock(_, Code, _))),
    timed(retract, forall(between(1, Size, Item), retract(stock(Item, _, _)))),
    \+ stock(_, _, _).
