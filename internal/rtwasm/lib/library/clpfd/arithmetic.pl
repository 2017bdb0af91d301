% A comparison becomes one linear constraint. Each part that is not linear gets a
% variable of its own:
%
%     X*Y + 2*Z #< Z + 7     is     X*Y #= P, linear(#=<, [Z-1, P-1], 6, 1)

%% #=(?Left, ?Right) is semidet.
%% #\=(?Left, ?Right) is semidet.
%% #<(?Left, ?Right) is semidet.
%% #>(?Left, ?Right) is semidet.
%% #=<(?Left, ?Right) is semidet.
%% #>=(?Left, ?Right) is semidet.
%
%  Compares two integer expressions, which are made of integers, variables, `+`,
%  `-`, `*`, `//`, `div`, `mod`, `rem`, `^`, `min`, `max` and `abs`. The bitwise
%  functions wait until their operands are known.
%
%  ?- 3*X + 2 #= 11.
%     X = 3.
Left #= Right :-
    relate(#=, Left, Right, 0).

Left #\= Right :-
    (   nonvar(Left),
        Left = abs(Inner),
        integer(Right),
        Right > 0
    ->  relate(#\=, Inner, 0, Right),
        Opposite is -Right,
        relate(#\=, Inner, 0, Opposite)
    ;   relate(#\=, Left, Right, 0)
    ).

Left #=< Right :-
    relate(#=<, Left, Right, 0).

Left #>= Right :-
    relate(#=<, Right, Left, 0).

Left #< Right :-
    relate(#=<, Left, Right, -1).

Left #> Right :-
    relate(#=<, Right, Left, -1).

% comparison(?Goal, ?Relation, ?Left, ?Right, ?Offset): Goal relates Left to Right + Offset.
comparison(Left #= Right, #=, Left, Right, 0).
comparison(Left #\= Right, #\=, Left, Right, 0).
comparison(Left #=< Right, #=<, Left, Right, 0).
comparison(Right #>= Left, #=<, Left, Right, 0).
comparison(Left #< Right, #=<, Left, Right, -1).
comparison(Right #> Left, #=<, Left, Right, -1).

relate(Relation, Left, Right, Offset) :-
    equation(Left, Right, Offset, posted, Terms, Constant),
    post_linear(Terms, Relation, Constant).

% equation(+Left, +Right, +Offset, +Context, -Terms, -Constant): Left - Right - Offset
% is the sum of Terms, each X-Coefficient, less Constant. Context is `posted`, or
% else a partial list that gathers the truth values of "this part is defined".
equation(Left, Right, Offset, Context, Terms, Constant) :-
    terms(Left, 1, Context, Terms0, Terms1, Offset, Constant0),
    terms(Right, -1, Context, Terms1, [], Constant0, Constant1),
    keysort(Terms0, Sorted),
    merged(Sorted, Terms, Constant1, Constant).

terms(Expression, Factor, Context, Terms0, Terms, Constant0, Constant) :-
    (   var(Expression)
    ->  Terms0 = [Expression-Factor|Terms],
        Constant = Constant0
    ;   integer(Expression)
    ->  Terms0 = Terms,
        Constant is Constant0 - Factor*Expression
    ;   Expression = A+B
    ->  terms(A, Factor, Context, Terms0, Terms1, Constant0, Constant1),
        terms(B, Factor, Context, Terms1, Terms, Constant1, Constant)
    ;   Expression = A-B
    ->  terms(A, Factor, Context, Terms0, Terms1, Constant0, Constant1),
        Opposite is -Factor,
        terms(B, Opposite, Context, Terms1, Terms, Constant1, Constant)
    ;   Expression = A*B,
        integer(A)
    ->  Product is Factor*A,
        terms(B, Product, Context, Terms0, Terms, Constant0, Constant)
    ;   simpler(Expression, Context, Simpler),
        terms(Simpler, Factor, Context, Terms0, Terms, Constant0, Constant)
    ).

merged([], [], Constant, Constant).
merged([X-Factor|Sorted], Terms, Constant0, Constant) :-
    (   integer(X)
    ->  Constant1 is Constant0 - Factor*X,
        merged(Sorted, Terms, Constant1, Constant)
    ;   Sorted = [Y-Other|Later],
        X == Y
    ->  Sum is Factor + Other,
        merged([X-Sum|Later], Terms, Constant0, Constant)
    ;   Factor =:= 0
    ->  integers([X]),
        merged(Sorted, Terms, Constant0, Constant)
    ;   Terms = [X-Factor|Terms1],
        merged(Sorted, Terms1, Constant0, Constant)
    ).

% simpler(+Expression, +Context, -Simpler) posts what is not linear at the top of Expression.
simpler(Expression, Context, Simpler) :-
    (   Expression = -A
    ->  Simpler = -1*A
    ;   Expression = A*B
    ->  product(A, B, Context, Simpler)
    ;   ( Expression = #X ; Expression = ?(X) )
    ->  integers([X]),
        Simpler = X
    ;   compound(Expression),
        functor(Expression, Name, Arity),
        function(Name, Arity, Kind)
    ->  Expression =.. [_|Operands],
        values(Operands, Context, Xs0),
        defined(Context, Kind, Xs0, Xs),
        apply_function(Kind, Name, Xs, Simpler)
    ;   domain_error(clpfd_expression, Expression)
    ).

product(A, B, Context, Product) :-
    (   integer(B)
    ->  Product = B*A
    ;   values([A, B], Context, [X, Y]),
        (   ( integer(X) ; integer(Y) )
        ->  Product = X*Y
        ;   apply_function(total, *, [X, Y], Product)
        )
    ).

function(abs, 1, total).
function(min, 2, total).
function(max, 2, total).
function(//, 2, division).
function(div, 2, division).
function(mod, 2, division).
function(rem, 2, division).
function(^, 2, power).
function(Name, 1, bitwise) :-
    memberchk(Name, [\, msb, lsb, popcount]).
function(Name, 2, bitwise) :-
    memberchk(Name, [<<, >>, /\, \/, xor]).

% values(+Expressions, +Context, -Xs): each of Xs is an integer or a variable.
values([], _, []).
values([Expression|Expressions], Context, [X|Xs]) :-
    (   ( var(Expression) ; integer(Expression) )
    ->  X = Expression
    ;   equation(Expression, X, 0, Context, Terms, Constant),
        post_linear(Terms, #=, Constant)
    ),
    values(Expressions, Context, Xs).

apply_function(Kind, Name, Xs, Z) :-
    Expression =.. [Name|Xs],
    (   Kind == bitwise
    ->  integers([Z]),
        post_goal(evaluate(Expression, Z), value, [Z|Xs], Expression #= Z)
    ;   append(Xs, [Z], All),
        Constraint =.. [Name|All],
        (   Name == abs
        ->  Event = domain
        ;   Event = bounds
        ),
        post(Constraint, Event, All, Expression #= Z)
    ).

evaluate(Expression, Z, State) :-
    (   ground(Expression)
    ->  kill(State),
        Z is Expression
    ;   true
    ).

% The commonest cases need no propagator, or a lighter one.
post_linear(Terms, Relation, Constant) :-
    (   Terms = [X-Sign],
        abs(Sign) =:= 1
    ->  Value is Sign*Constant,
        (   Relation == (#=)
        ->  X = Value
        ;   Relation == (#\=)
        ->  '$fd_exclude'(X, Value, _)
        ;   Sign =:= 1
        ->  '$fd_clamp'(X, inf, Value, _)
        ;   '$fd_clamp'(X, Value, sup, _)
        )
    ;   Terms = [X-Sign, Y-Opposite],
        Sign*Opposite =:= -1,
        Relation == (#\=)
    ->  Offset is Sign*Constant,
        post(differ(X, Y, Offset), value, [X, Y], linear(#\=, Terms, Constant, 1))
    ;   Terms = [X-Factor, Y-Opposite],
        Factor =:= -Opposite,
        Relation == (#=),
        Constant =:= 0
    ->  X = Y,
        integers([X])
    ;   post_linear(Terms, Relation, Constant, 1)
    ).

% Without the test of divisors, 2*X #= 2*Y + 1 would fail one value at a time.
post_linear(Terms, Relation, Constant, Truth) :-
    unknowns_divisor(Terms, Xs, 0, Divisor),
    (   Relation == (#=),
        Divisor > 1,
        Constant mod Divisor =\= 0
    ->  integers(Xs),
        Truth = 0
    ;   (   Relation == (#\=),
            Truth == 1
        ->  Event = value
        ;   ( Relation == (#=<) ; Terms = [_, _, _|_] )
        ->  Event = bounds
        ;   Event = domain
        ),
        Constraint = linear(Relation, Terms, Constant, Truth),
        post(Constraint, Event, [Truth|Xs], Constraint)
    ).

unknowns_divisor([], [], Divisor, Divisor).
unknowns_divisor([X-Factor|Terms], [X|Xs], Divisor0, Divisor) :-
    Divisor1 is gcd(Divisor0, Factor),
    unknowns_divisor(Terms, Xs, Divisor1, Divisor).

%% sum(+Xs, +Comparison, ?Expression) is semidet.
%% scalar_product(+Factors, +Xs, +Comparison, ?Expression) is semidet.
%
%  The sum of Xs, each times its integer in Factors, compares so with Expression.
%
%  ?- scalar_product([2,3], [X,1], #=, 7).
%     X = 2.
sum(Xs, Comparison, Expression) :-
    must_be_unknowns(Xs),
    foldl(add_product(1), Xs, 0, Sum),
    compare_by(Comparison, Sum, Expression).

scalar_product(Factors, Xs, Comparison, Expression) :-
    must_be(list(integer), Factors),
    must_be_unknowns(Xs),
    foldl(add_product, Factors, Xs, 0, Sum),
    compare_by(Comparison, Sum, Expression).

add_product(Factor, X, Sum, Factor*X + Sum).

compare_by(Comparison, Left, Right) :-
    must_be_one_of([#=, #\=, #<, #>, #=<, #>=], scalar_product_relation, Comparison),
    call(Comparison, Left, Right).

must_be_one_of(Options, Domain, Option) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   memberchk(Option, Options)
    ->  true
    ;   domain_error(Domain, Option)
    ).

%% chain(+Xs, +Comparison) is semidet.
%
%  Each of Xs compares so with the next. Comparison is not `#\=`.
%
%  ?- chain([1,X,3], #<).
%     X = 2.
chain(Xs, Comparison) :-
    must_be_unknowns(Xs),
    must_be_one_of([#=, #<, #>, #=<, #>=], chain_relation, Comparison),
    neighbours(Xs, Comparison).

neighbours([], _).
neighbours([X|Xs], Relation) :-
    (   Xs = [Y|_]
    ->  call(Relation, X, Y)
    ;   true
    ),
    neighbours(Xs, Relation).
