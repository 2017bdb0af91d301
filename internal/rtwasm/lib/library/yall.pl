% Lambda expressions: Parameters>>Body and Free/Parameters>>Body.

:- module(yall, [
    (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
    (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
    is_lambda/1
]).

:- unit(standard).
:- use_module(library(error)).

:- meta_predicate
    >>(?, 0), >>(?, :, ?), >>(?, :, ?, ?), >>(?, :, ?, ?, ?),
    >>(?, :, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?),
    >>(?, :, ?, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?, ?),
    /(?, 0), /(?, 1, ?), /(?, 2, ?, ?), /(?, 3, ?, ?, ?),
    /(?, 4, ?, ?, ?, ?), /(?, 5, ?, ?, ?, ?, ?),
    /(?, 6, ?, ?, ?, ?, ?, ?), /(?, 7, ?, ?, ?, ?, ?, ?, ?).

%% >>(+Parameters, :Body) is nondet.
%% >>(+Parameters, :Body, ?A) is nondet.
%% >>(+Parameters, :Body, ?A, ?B) is nondet.
%% >>(+Parameters, :Body, ?A, ?B, ?C) is nondet.
%% >>(+Parameters, :Body, ?A, ?B, ?C, ?D) is nondet.
%% >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E) is nondet.
%% >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%% >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E, ?F, ?G) is nondet.
%
%  Copies the lambda expression, unifies the list Parameters with the first
%  arguments, and calls Body with the remaining ones. The variables of Free in
%  Free/Parameters, usually written {X,Y}, are not copied. Throws a domain
%  error if there are more parameters than arguments.
%
%  ?- maplist([X,Y]>>(Y is X*X), [1,2,3], Squares).
%     Squares = [1,4,9].
%  ?- maplist({Tag}/[X,X-Tag]>>true, [a,b], [_-t,Pair]).
%     Pair = b-t.
>>(Parameters, Body) :-
    lambda(Parameters, Body, []).
>>(Parameters, Body, A) :-
    lambda(Parameters, Body, [A]).
>>(Parameters, Body, A, B) :-
    lambda(Parameters, Body, [A,B]).
>>(Parameters, Body, A, B, C) :-
    lambda(Parameters, Body, [A,B,C]).
>>(Parameters, Body, A, B, C, D) :-
    lambda(Parameters, Body, [A,B,C,D]).
>>(Parameters, Body, A, B, C, D, E) :-
    lambda(Parameters, Body, [A,B,C,D,E]).
>>(Parameters, Body, A, B, C, D, E, F) :-
    lambda(Parameters, Body, [A,B,C,D,E,F]).
>>(Parameters, Body, A, B, C, D, E, F, G) :-
    lambda(Parameters, Body, [A,B,C,D,E,F,G]).

%% /(+Free, :Goal) is nondet.
%% /(+Free, :Goal, ?A) is nondet.
%% /(+Free, :Goal, ?A, ?B) is nondet.
%% /(+Free, :Goal, ?A, ?B, ?C) is nondet.
%% /(+Free, :Goal, ?A, ?B, ?C, ?D) is nondet.
%% /(+Free, :Goal, ?A, ?B, ?C, ?D, ?E) is nondet.
%% /(+Free, :Goal, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%% /(+Free, :Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G) is nondet.
%
%  Short for Free/[]>>Goal.
/(Free, Goal) :-
    lambda(Free/[], Goal, []).
/(Free, Goal, A) :-
    lambda(Free/[], Goal, [A]).
/(Free, Goal, A, B) :-
    lambda(Free/[], Goal, [A,B]).
/(Free, Goal, A, B, C) :-
    lambda(Free/[], Goal, [A,B,C]).
/(Free, Goal, A, B, C, D) :-
    lambda(Free/[], Goal, [A,B,C,D]).
/(Free, Goal, A, B, C, D, E) :-
    lambda(Free/[], Goal, [A,B,C,D,E]).
/(Free, Goal, A, B, C, D, E, F) :-
    lambda(Free/[], Goal, [A,B,C,D,E,F]).
/(Free, Goal, A, B, C, D, E, F, G) :-
    lambda(Free/[], Goal, [A,B,C,D,E,F,G]).

lambda(Head, Body0, Arguments) :-
    free_parameters(Head, Free, Parameters0),
    copy_term_nat(lambda(Free, Parameters0, Body0), Copy),
    Copy = lambda(Free, Parameters, Body),
    bind(Parameters, Arguments, Extra, Head>>Body0),
    (   Extra == []
    ->  call(Body)
    ;   Goal =.. [call,Body|Extra],
        call(Goal)
    ).

free_parameters(Head, Free, Parameters) :-
    (   nonvar(Head),
        Head = Free/Parameters
    ->  true
    ;   Free = [],
        Parameters = Head
    ),
    (   is_list(Parameters)
    ->  true
    ;   must_be(list, Parameters)
    ).

bind([], Extra, Extra, _).
bind([Parameter|Parameters], Arguments0, Extra, Lambda) :-
    (   Arguments0 = [Argument|Arguments]
    ->  Parameter = Argument,
        bind(Parameters, Arguments, Extra, Lambda)
    ;   domain_error(lambda_parameters, Lambda)
    ).

%% is_lambda(@Term) is semidet.
%
%  Term is a lambda expression with a callable body.
is_lambda(Term) :-
    nonvar(Term),
    Term = Head>>Body,
    callable(Body),
    (   nonvar(Head),
        Head = Free/Parameters
    ->  nonvar(Free),
        functor(Free, {}, _),
        is_list(Parameters)
    ;   is_list(Head)
    ).

% Once this library is loaded, a lambda that a static clause passes as a closure
% becomes a predicate of its own, which the compiler can make native. It means
% the same: the variables that it shares with the clause are copied at each call.
%
%     maplist([X,Y]>>(Y is X*K), Xs, Ys)   =>   maplist('$lambda 1'(K), Xs, Ys)
compiled_lambdas(Module:(Head :- Body0), Module:(Head :- Body)) :-
    \+ '$is_library'(Module),
    callable(Head),
    \+ '$has_mark'(Module:Head, dynamic),
    compiled_goal(Body0, Module, (Head :- Body0), Body).

compiled_goal(Goal0, Module, Clause, Goal) :-
    (   compound(Goal0),
        Goal0 \= _:_,
        (   arg(_, Goal0, Argument),
            is_lambda(Argument)
        ->  ignore('$autoload'(Module:Goal0))
        ;   true
        ),
        '$goal_modes'(Module:Goal0, Spec)
    ->  Goal0 =.. [Name|Arguments0],
        Spec =.. [_|Modes],
        compiled_arguments(Modes, Arguments0, Module, Clause, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

compiled_arguments([], [], _, _, []).
compiled_arguments([Mode|Modes], [Argument0|Arguments0], Module, Clause, [Argument|Arguments]) :-
    (   Mode == 0
    ->  compiled_goal(Argument0, Module, Clause, Argument)
    ;   is_lambda(Argument0),
        Argument0 = (Head>>Body),
        free_parameters(Head, Free, Parameters),
        length(Parameters, Count),
        Count == Mode,
        catch('$body'(Body, _), _, fail)
    ->  outer_variables(Argument0, Clause, Outer),
        compile_lambda(Free, Outer, Parameters, Body, Argument)
    ;   Argument = Argument0
    ),
    compiled_arguments(Modes, Arguments0, Module, Clause, Arguments).

% Outer are the variables of Lambda that also occur elsewhere in Clause.
outer_variables(Lambda, Clause, Outer) :-
    term_variables(Lambda, Variables),
    include(occurs_outside(Lambda, Clause), Variables, Outer).

occurs_outside(Lambda, Clause, Variable) :-
    occurrences_of_var(Variable, Lambda, Inside),
    occurrences_of_var(Variable, Clause, Anywhere),
    Anywhere > Inside.

compile_lambda(Free, Outer, Parameters, Body, Closure) :-
    flag('$lambda', Number, Number+1),
    atom_concat('$lambda ', Number, Name),
    term_variables(Free, Kept),
    append(Kept, Outer, Shared),
    Closure =.. [Name|Shared],
    same_length(Outer, Given),
    same_length(Parameters, Arguments),
    append([Kept, Given, Arguments], HeadArguments),
    Head =.. [Name|HeadArguments],
    foldl(unified, Parameters, Arguments, Body, Bound),
    (   Outer == []
    ->  Rule = (Head :- Bound)
    ;   foldl(unified, Outer, Given, true, Same),
        foldl(also_atomic, Given, true, AllAtomic),
        Rule = (Head :- ( AllAtomic -> Same ; system:copy_term_nat(Kept-Given, Kept-Outer) ), Bound)
    ),
    compile_aux_clauses([Rule]).

unified(X, Y, Goal, (X = Y, Goal)).

also_atomic(X, Goal, (atomic(X), Goal)).

:- assertz(system:'$rewriter'(yall:compiled_lambdas)).
