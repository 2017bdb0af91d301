% Random small constraint problems, solved by library(clpfd) and by brute force.

:- use_module(library(clpfd)).

%% disagreement(+First, +Last, -Report) is nondet.
%
%  Report describes a problem, with a seed from First to Last, that the library gets wrong.
disagreement(First, Last, Report) :-
    between(First, Last, Seed),
    problem(Seed, Problem),
    \+ catch(agrees(Problem), error(Error, _), ( print_message(error, error(Error, _)), fail )),
    format(string(Report), "seed ~d: ~q", [Seed, Problem]).

%% solvable_count(+First, +Last, -Count) is det.
solvable_count(First, Last, Count) :-
    aggregate_all(count,
                  ( between(First, Last, Seed),
                    problem(Seed, problem(Xs, Domains, Constraints, _, _)),
                    once(brute_force(Xs, Domains, Constraints))
                  ),
                  Count).

agrees(problem(Xs, Domains, Constraints, Steps, Options)) :-
    findall(Xs, brute_force(Xs, Domains, Constraints), Wanted),
    findall(Xs, ( maplist(call, Steps), labeling(Options, Xs) ), Found),
    msort(Found, Wanted),
    is_ordered(Options, Xs, Found),
    findall(Xs, ( maplist(call, Steps), by_residuals(Xs) ), Again),
    sort(Again, Wanted),
    is_consistent(Xs, Domains, Constraints, Wanted).

brute_force(Xs, Domains, Constraints) :-
    maplist(member, Xs, Domains),
    maplist(holds, Constraints).

by_residuals(Xs) :-
    copy_term(Xs, Copies, Goals),
    maplist(call, Goals),
    label(Copies),
    Xs = Copies.

is_ordered(Options, Xs, Solutions) :-
    (   memberchk(min(Cost), Options)
    ->  findall(Value, ( member(Xs, Solutions), Value is Cost ), Values),
        msort(Values, Values)
    ;   true
    ).

% These two leave only values that are in some solution.
is_consistent(Xs, Domains, Constraints, Solutions) :-
    (   Constraints = [Only],
        ( Only = all_distinct(Ys) ; Only = tuples_in([Ys], _) ),
        is_set(Ys),
        maplist(among, Xs, Domains),
        call(Only)
    ->  transpose(Solutions, Columns),
        maplist(has_just, Xs, Columns)
    ;   true
    ).

has_just(X, Column) :-
    sort(Column, Values),
    length(Values, Size),
    fd_size(X, Size).

% Problems. The domains come among the constraints, so that some are posted on infinite ones.

problem(Seed, problem(Xs, Domains, Constraints, Steps, Options)) :-
    set_random(seed(Seed)),
    random_between(2, 4, Size),
    length(Xs, Size),
    random_member(Base, [-3, -3, -3, 0, 0, 1, 1, -9, 2^60 - 3, -(2^60) - 3, 2^28 - 3, 2^80]),
    maplist(random_domain(Base), Xs, Domains),
    several(1, 2, random_constraint(Xs-Base), Constraints),
    pairs_keys_values(Pairs, Xs, Domains),
    maplist(domain_step, Pairs, DomainSteps),
    append(DomainSteps, Constraints, InOrder),
    random_permutation(InOrder, Steps),
    maplist(random_member, Strategy, [[leftmost, ff, ffc, min, max], [up, down], [step, enum, bisect]]),
    Xs = [X, Y|_],
    random_member(Objectives, [[], [], [min(X - 2*Y)], [min(X*Y), max(Y)]]),
    append(Strategy, Objectives, Options).

domain_step(X-Values, among(X, Values)).

among(X, [Value|Values]) :-
    foldl([Next, Domain, Domain\/Next]>>true, Values, Value, Union),
    X in Union.

random_domain(Base, _, Values) :-
    several(1, 7, near(Base), Drawn),
    sort(Drawn, Values).

near(Base, Value) :-
    Value is Base + random(7).

several(Least, Most, Draw, Items) :-
    random_between(Least, Most, Count),
    length(Items, Count),
    maplist(Draw, Items).

operand(Xs-Base, Operand) :-
    (   maybe(0.7)
    ->  random_member(Operand, Xs)
    ;   maybe
    ->  near(Base, Operand)
    ;   near(-2, Operand)
    ).

% A shape is a term in which each $(Kind) stands for something to draw.
random_constraint(Scope, Constraint) :-
    draw(Scope, 2, $(constraint), Constraint).

draw(Scope, Depth, Shape, Term) :-
    (   Shape = $(Kind)
    ->  draw_kind(Kind, Scope, Depth, Term)
    ;   Shape =.. [Name|Shapes],
        maplist(draw(Scope, Depth), Shapes, Arguments),
        Term =.. [Name|Arguments]
    ).

draw_kind(Kind, Scope, Depth, Term) :-
    (   ( Kind == x ; Kind == e, ( Depth < 0 ; maybe(0.4) ) )
    ->  operand(Scope, Term)
    ;   Kind == fresh
    ->  true
    ;   Kind == n
    ->  Scope = _-Base,
        near(Base, Term)
    ;   Kind = list(Least, Most, Shape)
    ->  several(Least, Most, draw(Scope, Depth, Shape), Term)
    ;   (   Kind == formula,
            Depth < 1
        ->  shapes(comparison, Shapes)
        ;   shapes(Kind, Shapes)
        ),
        random_member(Shape, Shapes),
        Deeper is Depth - 1,
        draw(Scope, Deeper, Shape, Term)
    ).

shapes(e, [E+E, E-E, E*E, E//E, E div E, E mod E, E rem E, E^ $(small), $(small)^(E rem 5),
           E^(E rem 4), min(E, E), max(E, E), abs(E), -E, $(small)*E]) :-
    E = $(e).
shapes(small, [-2, -1, 0, 1, 2, 3]).
shapes(count, [0, 1, 2, $(x), $(x)]).
shapes(relation, [#=, #\=, #<, #>, #=<, #>=]).
shapes(comparison, [E #= E, E #= E, E #\= E, E #< E, E #> E, E #=< E, E #>= E, $(x) in $(n).. $(n) \/ $(n)]) :-
    E = $(e).
shapes(formula, [F #/\ F, F #\/ F, F #==> F, F #<== F, F #<==> F, F #\ F, #\ F,
                 tuples_in([[$(x), $(x)]], $(list(0, 9, [$(n), $(n)])))]) :-
    F = $(formula).
shapes(constraint, [
    $(comparison), $(comparison), $(comparison), $(comparison), $(comparison), $(comparison),
    $(formula), $(formula), $(formula), X = X,
    all_different(Xs), all_distinct(Xs), all_distinct(Xs), element(X, Xs, X), circuit(Xs),
    scalar_product([$(small), $(small), $(small)], [X, X, X], $(relation), X), sum(Xs, $(relation), $(e)),
    tuples_in([[X, X]], $(list(0, 20, [$(n), $(n)]))), lex_chain($(list(2, 3, [X, X, X]))), chain(Xs, #=<),
    global_cardinality([X, X, X], [0- $(count), 1- $(count), 2- $(count), 3- $(count)]),
    cumulative($(list(2, 4, task(X, $(length), $(fresh), $(length), name))), [limit(3)]),
    zcompare(<, X, X), disjoint2($(list(2, 3, r(X, 2, X, 1))))
]) :-
    X = $(x),
    Xs = $(list(2, 4, X)).
shapes(length, [1, 1, 2, 2, 3, $(x)]).

% What the constraints mean, for integers.

holds(Constraint) :-
    (   Constraint =.. [Name, Left, Right],
        memberchk(Name-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)])
    ->  value(Left, X),
        value(Right, Y),
        call(Test, X, Y)
    ;   once(means(Constraint))
    ).

value(Expression, Value) :-
    Expression =.. [Name|Operands],
    maplist(value, Operands, Values),
    Flat =.. [Name|Values],
    \+ ( Flat = X^Y, Y < 0, abs(X) =\= 1 ),
    catch(Value is Flat, error(evaluation_error(_), _), fail).

truth(Formula, Truth) :-
    (   holds(Formula)
    ->  Truth = 1
    ;   Truth = 0
    ).

means(X = X).
means(X in Lo..Hi \/ Value) :- ( between(Lo, Hi, X) ; X == Value ).
means(P #/\ Q) :- holds(P), holds(Q).
means(P #\/ Q) :- ( holds(P) ; holds(Q) ).
means(P #==> Q) :- ( \+ holds(P) ; holds(Q) ).
means(P #<== Q) :- means(Q #==> P).
means(P #<==> Q) :- truth(P, A), truth(Q, B), A == B.
means(P #\ Q) :- \+ means(P #<==> Q).
means(#\ P) :- \+ holds(P).
means(all_different(Xs)) :- is_set(Xs).
means(all_distinct(Xs)) :- is_set(Xs).
means(element(Index, Xs, X)) :- nth1(At, Xs, X), At == Index.
means(tuples_in([Tuple], Rows)) :- memberchk(Tuple, Rows).
means(lex_chain(Lists)) :- msort(Lists, Lists).
means(chain(Xs, #=<)) :- msort(Xs, Xs).
means(zcompare(Order, X, Y)) :- compare(Order, X, Y).
means(sum(Xs, Relation, Expression)) :-
    sum_list(Xs, Sum),
    Goal =.. [Relation, Sum, Expression],
    holds(Goal).
means(scalar_product(Factors, Xs, Relation, Expression)) :-
    maplist([Factor, X, Product]>>(Product is Factor*X), Factors, Xs, Products),
    means(sum(Products, Relation, Expression)).
means(circuit(Nexts)) :-
    foldl(step(Nexts), Nexts, Visited, 1, 1),
    is_set(Visited).
means(global_cardinality(Xs, Pairs)) :-
    forall(member(X, Xs), memberchk(X-_, Pairs)),
    forall(member(Value-Count, Pairs), aggregate_all(count, member(Value, Xs), Count)).
means(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Time, Duration, _, Use, _), Tasks),
           ( Duration > 0,
             Use >= 0,
             aggregate_all(sum(U), ( member(task(S, D, _, U, _), Tasks), S =< Time, Time < S + D ), Total),
             Total =< Limit
           )).
means(disjoint2(Rectangles)) :-
    \+ ( append(_, [r(X1, 2, Y, 1)|Later], Rectangles),
         member(r(X2, 2, Y, 1), Later),
         abs(X1 - X2) < 2
       ).

step(Nexts, _, Node, Node, Next) :-
    nth1(At, Nexts, Next),
    At == Node.
