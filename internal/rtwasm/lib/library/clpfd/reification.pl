% Constraints as truth values. Each connective is a linear constraint on 0 and 1.

%% #<==>(?P, ?Q) is semidet.
%% #==>(?P, ?Q) is semidet.
%% #<==(?P, ?Q) is semidet.
%% #\/(?P, ?Q) is semidet.
%% #/\(?P, ?Q) is semidet.
%% #\(?P, ?Q) is semidet.
%% #\(?P) is semidet.
%
%  Equivalence, implication each way, or, and, exclusive or, and not. P and Q are
%  0, 1, variables, comparisons, in/2, tuples_in/2, or made of these connectives.
%  A comparison is false if part of it has no value, as after division by zero.
%
%  ?- X in 1..5, B #<==> (X #> 9).
%     B = 0.
P #<==> Q :-
    (   var(Q)
    ->  reify(P, Q)
    ;   var(P)
    ->  reify(Q, P)
    ;   reify(P, Truth),
        reify(Q, Truth)
    ).

P #==> Q :-
    reify(P #==> Q, 1).

P #<== Q :-
    reify(Q #==> P, 1).

P #\/ Q :-
    (   choices(P #\/ Q, X, Domain)
    ->  X in Domain
    ;   reify(P #\/ Q, 1)
    ).

P #/\ Q :-
    reify(P, 1),
    reify(Q, 1).

P #\ Q :-
    reify(P #\ Q, 1).

#\ P :-
    reify(P, 0).

% choices(+Formula, -X, -Domain): Formula only offers values for X.
choices(Formula, X, Domain) :-
    nonvar(Formula),
    (   Formula = (P #\/ Q)
    ->  choices(P, X, Left),
        choices(Q, Y, Right),
        X == Y,
        Domain = Left\/Right
    ;   Formula = (X #= Domain)
    ->  var(X),
        integer(Domain)
    ;   Formula = (X in Domain)
    ).

reify(Formula, Truth) :-
    (   ( var(Formula) ; Formula == 0 ; Formula == 1 )
    ->  Formula = Truth,
        '$fd_clamp'(Truth, 0, 1, _)
    ;   '$fd_clamp'(Truth, 0, 1, _),
        reify_compound(Formula, Truth)
    ).

reify_compound(Formula, Truth) :-
    (   Formula = (X #= Value),
        var(X),
        integer(Value)
    ->  post(equality(X, Value, Truth), domain, [X, Truth], Formula #<==> Truth)
    ;   comparison(Formula, Relation, Left, Right, Offset)
    ->  reify_comparison(Relation, Left, Right, Offset, Truth)
    ;   connective(Formula, P, Q, Relation, FactorP, FactorQ, Constant)
    ->  reify(P, TruthP),
        reify(Q, TruthQ),
        functor(Formula, Name, _),
        Shown =.. [Name, TruthP, TruthQ],
        post(linear(Relation, [TruthP-FactorP, TruthQ-FactorQ], Constant, Truth),
             value, [TruthP, TruthQ, Truth], Shown #<==> Truth)
    ;   Formula = (#\ P)
    ->  Opposite #= 1 - Truth,
        reify(P, Opposite)
    ;   Formula = (X in Domain)
    ->  domain_spans(Domain, Inside),
        complement(Inside, Outside),
        post(within(X, Inside, Outside, Truth), domain, [X, Truth], Formula #<==> Truth)
    ;   Formula = tuples_in(Tuples, Rows)
    ->  must_be_table(Tuples, Rows),
        foldl(and_among(Rows), Tuples, 1, All),
        reify(All, Truth)
    ;   domain_error(clpfd_reifiable_expression, Formula)
    ).

connective(P #/\ Q, P, Q, #=<, -1, -1, -2).
connective(P #\/ Q, P, Q, #=<, -1, -1, -1).
connective(P #==> Q, P, Q, #=<, 1, -1, 0).
connective(P #<== Q, P, Q, #=<, -1, 1, 0).
connective(P #<==> Q, P, Q, #=, 1, -1, 0).
connective(P #\ Q, P, Q, #\=, 1, -1, 0).

reify_comparison(Relation, Left, Right, Offset, Truth) :-
    (   Truth == 1
    ->  relate(Relation, Left, Right, Offset)
    ;   equation(Left, Right, Offset, Conditions, Terms, Constant),
        (   var(Conditions)
        ->  Holds = Truth
        ;   once(length(Conditions, _)),
            foldl(and, Conditions, Holds, All),
            reify(All, Truth)
        ),
        post_linear(Terms, Relation, Constant, Holds)
    ).

and(Q, P, P #/\ Q).

% defined(+Context, +Kind, +Operands0, -Operands): where a reified function would
% have no value, its second operand is replaced by a harmless one.
defined(Context, Kind, Operands0, Operands) :-
    (   Context \== posted,
        Operands0 = [X, Y],
        condition(Kind, X, Y, Condition, Defined, Harmless)
    ->  reify(Condition, Defined),
        Safe #= Harmless,
        Operands = [X, Safe],
        add_condition(Context, Defined)
    ;   Operands = Operands0
    ).

condition(division, _, Y, Y #\= 0, Defined, Y + 1 - Defined).
condition(power, X, Y, Y #>= 0 #\/ X in -1\/1, Defined, Y*Defined).

add_condition(Conditions, Defined) :-
    (   Defined == 1
    ->  true
    ;   var(Conditions)
    ->  Conditions = [Defined|_]
    ;   Conditions = [_|Later],
        add_condition(Later, Defined)
    ).

complement(Spans, Gaps) :-
    (   '$fd_restrict'([X], Spans, _)
    ->  '$fd_spans'(X, Ordered),
        gaps(Ordered, inf, Gaps)
    ;   Gaps = [inf-sup]
    ).

gaps([], From, [From-sup]).
gaps([Lo-Hi|Spans], From, Gaps0) :-
    (   Lo == inf
    ->  Gaps0 = Gaps
    ;   To is Lo - 1,
        Gaps0 = [From-To|Gaps]
    ),
    (   Hi == sup
    ->  Gaps = []
    ;   Next is Hi + 1,
        gaps(Spans, Next, Gaps)
    ).

and_among(Rows, Tuple, All, All #/\ Any) :-
    include(same_length(Tuple), Rows, Fitting),
    foldl(or_row(Tuple), Fitting, 0, Any).

or_row(Tuple, Row, Any, Any #\/ Same) :-
    foldl(and_equal, Tuple, Row, 1, Same).

and_equal(X, Value, Same, Same #/\ X #= Value).

%% zcompare(?Order, ?X, ?Y) is semidet.
%
%  As compare/3 for integers, but any argument may be unknown.
%
%  ?- X #> 0, zcompare(Order, X, 0).
%     Order = (>).
zcompare(Order, X, Y) :-
    (   nonvar(Order)
    ->  must_be_one_of([<, =, >], order, Order),
        unknowns([X, Y]),
        order_comparison(Order, Comparison),
        call(Comparison, X, Y)
    ;   integer(X),
        integer(Y)
    ->  compare(Order, X, Y)
    ;   post_goal(find_order(Order, X, Y), bounds, [X, Y], true),
        freeze(Order, zcompare(Order, X, Y))
    ).

order_comparison(<, #<).
order_comparison(=, #=).
order_comparison(>, #>).

find_order(Order, X, Y, State) :-
    (   (   X == Y
        ->  Found = (=)
        ;   is_below(X, Y, 1)
        ->  Found = (<)
        ;   is_below(Y, X, 1)
        ->  Found = (>)
        )
    ->  kill(State),
        Order = Found
    ;   true
    ).

% is_below(?X, ?Y, +Gap): X + Gap is at most Y, whatever their values.
is_below(X, Y, Gap) :-
    fd_sup(X, Hi),
    fd_inf(Y, Lo),
    integer(Hi),
    integer(Lo),
    Hi + Gap =< Lo.
