% A comparison in a clause first tries plain arithmetic:
%
%     X #= Y + 1     is     (   integer(Y), var(X) -> X is Y + 1
%                           ;   integer(Y), integer(X) -> X =:= Y + 1
%                           ;   X #= Y + 1
%                           )

expansion(Goal, Expanded) :-
    Goal =.. [Name, Left, Right],
    memberchk(Name-Plain, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)]),
    prolog_load_context(module, Module),
    '$pred_info'(Module:Goal, clpfd, _, _, _),
    evaluable(Left-Right, true, Known),
    Test =.. [Plain, Left, Right],
    Tested = ( Known -> Test ; Goal ),
    (   Name == (#=),
        member(X-Expression, [Left-Right, Right-Left]),
        is_fresh(X, Expression, Goal)
    ->  evaluable(Expression, true, Operands),
        Expanded = ( Operands -> X is Expression ; Goal )
    ;   Name == (#=)
    ->  assignment(Right, Left, Tested, Otherwise),
        assignment(Left, Right, Otherwise, Expanded)
    ;   Expanded = Tested
    ).

% A variable that is new in Goal needs no test, and so can stay off the heap.
is_fresh(X, Expression, Goal) :-
    var(X),
    prolog_load_context(term, Clause),
    nonvar(Clause),
    Clause = (Head :- Body),
    before(Body, Goal, Earlier),
    !,
    term_variables(Head-Earlier-Expression, Seen),
    \+ ( member(Y, Seen), X == Y ).

before(Body, Goal, Earlier) :-
    (   same_term(Body, Goal)
    ->  Earlier = []
    ;   nonvar(Body),
        memberchk(Body, [(First, Second), (First ; Second), (First -> Second)]),
        (   before(First, Goal, Earlier)
        ;   before(Second, Goal, Between),
            Earlier = First-Between
        )
    ).

assignment(X, Expression, Otherwise, Goal) :-
    (   var(X)
    ->  evaluable(Expression, var(X), Known),
        Goal = ( Known -> X is Expression ; Otherwise )
    ;   Goal = Otherwise
    ).

% evaluable(+Expression, +First, -Test): after Test, is/2 gives Expression its value.
evaluable(Expression, First, Test) :-
    term_variables(Expression, Xs),
    foldl(and_integer, Xs, First, Integers),
    guards(Expression, Integers, Test).

and_integer(X, Test0, Test) :-
    conjoin(Test0, integer(X), Test).

conjoin(Test0, Last, Test) :-
    (   Test0 == true
    ->  Test = Last
    ;   Test = (Test0, Last)
    ).

guards(Expression, Test0, Test) :-
    (   ( var(Expression) ; integer(Expression) )
    ->  Test = Test0
    ;   compound(Expression),
        Expression =.. [Name|Operands],
        length(Operands, Arity),
        (   memberchk(Name/Arity, [(+)/2, (-)/2, (*)/2, (-)/1])
        ->  Kind = total
        ;   once(function(Name, Arity, Kind))
        ),
        foldl(guards, Operands, Test0, Test1),
        (   Operands = [_, Y],
            memberchk(Kind-Guard, [division-(Y =\= 0), power-(Y >= 0)])
        ->  conjoin(Test1, Guard, Test)
        ;   Test = Test1
        )
    ).

:- multifile system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    functor(Goal, Name, 2),
    sub_atom(Name, 0, 1, _, #),
    clpfd:expansion(Goal, Expanded).
