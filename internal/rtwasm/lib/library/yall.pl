% Lambda expressions: Parameters>>Body and Free/Parameters>>Body.

:- module(yall, [
    (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
    (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
    is_lambda/1
]).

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
