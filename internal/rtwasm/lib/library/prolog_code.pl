% Taking goals apart, and putting them together.

:- module(prolog_code, [comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2]).

:- unit(standard).

%% comma_list(?Conjunction, ?Goals) is semidet.
%% semicolon_list(?Disjunction, ?Goals) is semidet.
%
%  Goals lists what the commas or semicolons join, however they are nested.
%
%  ?- comma_list(((a,b),c), Goals).
%     Goals = [a,b,c].
comma_list(Conjunction, Goals) :-
    joined(',', Conjunction, Goals).

semicolon_list(Disjunction, Goals) :-
    joined(;, Disjunction, Goals).

joined(Operator, Term, Goals) :-
    (   var(Term),
        is_list(Goals)
    ->  reverse(Goals, [Last|Others]),
        foldl(join(Operator), Others, Last, Term)
    ;   operands(Operator, Term, Goals, [])
    ).

join(Operator, Left, Right, Term) :-
    Term =.. [Operator,Left,Right].

operands(Operator, Term) -->
    (   { compound(Term), join(Operator, Left, Right, Term) }
    ->  operands(Operator, Left),
        operands(Operator, Right)
    ;   [Term]
    ).

%% mkconj(@A, @B, -Conjunction) is det.
%% mkdisj(@A, @B, -Disjunction) is det.
%
%  Joins two goals, but leaves out `true` from a conjunction, and `fail` or
%  `false` from a disjunction.
mkconj(A, B, Conjunction) :-
    simplified(',', [true], A, B, Conjunction).

mkdisj(A, B, Disjunction) :-
    simplified(;, [fail,false], A, B, Disjunction).

simplified(Operator, Neutral, A, B, Term) :-
    (   atom(A),
        memberchk(A, Neutral)
    ->  Term = B
    ;   atom(B),
        memberchk(B, Neutral)
    ->  Term = A
    ;   join(Operator, A, B, Term)
    ).

%% pi_head(?Indicator, ?Head) is det.
%
%  Head is a goal of the predicate Name/Arity or Name//Arity, with the same
%  module if there is one.
pi_head(Indicator, Head) :-
    (   ( subsumes_term(_:_, Indicator) ; subsumes_term(_:_, Head) )
    ->  Indicator-Head = (Module:PlainIndicator)-(Module:PlainHead),
        pi_head(PlainIndicator, PlainHead)
    ;   subsumes_term(_//_, Indicator)
    ->  Indicator = Name//Written,
        Arity is Written+2,
        functor(Head, Name, Arity)
    ;   Indicator = Name/Arity
    ->  functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).
