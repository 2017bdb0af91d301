% Search, and branch and bound.

%% indomain(?X) is nondet.
%% label(+Xs) is nondet.
%% labeling(+Options, +Xs) is nondet.
%
%  Gives values to Xs, whose domains must be finite. The first option of each kind
%  is the default:
%
%  The next variable is the `leftmost`, that with the smallest domain (`ff`, or
%  `ffc` to prefer among those the most constrained), that with the least lower
%  bound (`min`), or that with the greatest upper bound (`max`). Values go `up` or
%  `down`. A choice is between one value and the rest (`step`), among all values
%  (`enum`), or between two halves (`bisect`).
%
%  With min(Expression) or max(Expression), solutions come best first. Of several
%  such options, an earlier one counts for more.
%
%  ?- X in 1..9, once(labeling([max(X mod 5)], [X])).
%     X = 4.
indomain(X) :-
    label([X]).

label(Xs) :-
    labeling([], Xs).

labeling(Options, Xs) :-
    '$must_be'(list, Options, labeling/2),
    '$must_be'(list, Xs, labeling/2),
    finite(Xs),
    Strategy = strategy(Selection, Order, Branching),
    read_options(Options, Options, Strategy, Objectives),
    ignore(Selection = leftmost),
    ignore(Order = up),
    ignore(Branching = step),
    values(Objectives, posted, Costs),
    best_first(Costs, Xs, Strategy).

finite([]).
finite([X|Xs]) :-
    (   '$fd_measure'(size, X, sup)
    ->  '$throw_error'(instantiation_error, labeling/2)
    ;   finite(Xs)
    ).

read_options([], _, _, []).
read_options([Option|Options], All, Strategy, Objectives0) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   Option = min(Expression)
    ->  Objectives0 = [Expression|Objectives]
    ;   Option = max(Expression)
    ->  Objectives0 = [-Expression|Objectives]
    ;   nth1(Kind, [[leftmost, ff, ffc, min, max], [up, down], [step, enum, bisect]], Names),
        memberchk(Option, Names)
    ->  arg(Kind, Strategy, Chosen),
        (   var(Chosen)
        ->  Chosen = Option,
            Objectives0 = Objectives
        ;   Chosen == Option
        ->  domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, Strategy, Objectives).

best_first([], Xs, strategy(Selection, Order, Branching)) :-
    search(Xs, Selection, Order, Branching, none).
best_first([Cost|Costs], Xs, Strategy) :-
    least_cost(Cost, Xs, Strategy, Least),
    (   Cost = Least,
        best_first(Costs, Xs, Strategy)
    ;   Cost #> Least,
        best_first([Cost|Costs], Xs, Strategy)
    ).

% One search finds the least cost: each solution lowers the ceiling for the rest of it.
least_cost(Cost, Xs, strategy(Selection, Order, Branching), Least) :-
    Ceiling = ceiling(Cost, sup),
    (   search(Xs, Selection, Order, Branching, Ceiling),
        '$must_be'(integer, Cost, labeling/2),
        Lower is Cost - 1,
        nb_setarg(2, Ceiling, Lower),
        fail
    ;   arg(2, Ceiling, Lowest),
        integer(Lowest),
        Least is Lowest + 1
    ).

search(Xs, Selection, Order, Branching, Ceiling) :-
    '$fd_select'(Selection, Xs, X, Rest),
    (   var(X)
    ->  branch(Branching, X, Order, Ceiling),
        search(Rest, Selection, Order, Branching, Ceiling)
    ;   true
    ).

branch(step, X, Order, Ceiling) :-
    end_value(Order, X, Value),
    (   '$fd_clamp'(X, Value, Value, _)
    ;   '$fd_exclude'(X, Value, _),
        tighten(Ceiling)
    ).
branch(enum, X, Order, Ceiling) :-
    branch(step, X, Order, Ceiling),
    (   var(X)
    ->  branch(enum, X, Order, Ceiling)
    ;   true
    ).
branch(bisect, X, Order, Ceiling) :-
    '$fd_bounds'(X, Lo, Hi),
    Middle is (Lo + Hi) div 2,
    Next is Middle + 1,
    (   half(Order, X, Middle, Next)
    ;   tighten(Ceiling),
        (   Order == up
        ->  half(down, X, Middle, Next)
        ;   half(up, X, Middle, Next)
        )
    ).

half(up, X, Middle, _) :-
    '$fd_clamp'(X, inf, Middle, _).
half(down, X, _, Next) :-
    '$fd_clamp'(X, Next, sup, _).

end_value(up, X, Value) :-
    '$fd_bounds'(X, Value, _).
end_value(down, X, Value) :-
    '$fd_bounds'(X, _, Value).

tighten(none).
tighten(ceiling(Cost, Most)) :-
    '$fd_clamp'(Cost, inf, Most, _).
