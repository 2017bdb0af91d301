% One predicate for each decision. What one of them does changes no plan but its neighbours'.
:- dynamic(seen/1).
:- dynamic(policy/1).
:- multifile(hook/1).
:- initialization(main).

term_expansion(rules(Name, Count), Rules) :-
    findall((Head :- Price is Code*2), ( between(1, Count, Code), Item is -Code, Head =.. [Name, Code, Item, Price] ), Rules).

main :-
    copy([1], List),
    forall(member(Item, List), price(_, Item, _)).

copy([], []).
copy([X|Xs], [Y|Ys]) :-
    double(X, Y),
    copy(Xs, Ys).

double(X, Y) :- Y is 2*X.

rules(price, 20).
rules(tariff, 300).

seen(start).
policy(User) :- seen(User).
hook(X) :- policy(X).

apart(X, Y) :- dif(X, Y), same(X).
same(_).

scaled(X, Y) :- Y is X*1.5.
