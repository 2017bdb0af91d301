% Grammar rules. Each nonterminal gains two arguments, the list before and after it:
%
%     greeting --> [hello], name, !.
%     greeting([hello|S1], S) :- name(S1, S2), !, S = S2.

:- meta_predicate((phrase(//, ?), phrase(//, ?, ?), call_dcg(//, ?, ?))).

%% dcg_translate_rule(+Rule, -Clause) is det.
%
%  Clause is what the grammar rule `Head --> Body` stands for. Head may be
%  `Nonterminal, Pushback`.
dcg_translate_rule((Left --> Body), Clause) :-
    '$must_be'(nonvar, Left, _),
    (   Left = (Nonterminal, Pushback)
    ->  '$dcg_head'(Nonterminal, S0, S, Head),
        '$dcg_body'(Body, S0, S1, Parse),
        '$dcg_terminals'(Pushback, S1, Pushed),
        Translated = (Head :- Parse, S = Pushed)
    ;   '$dcg_head'(Left, S0, S, Head),
        '$dcg_first_goal'(Body, S0, S, Goal),
        Translated = (Head :- Goal)
    ),
    Clause = Translated.

'$dcg_head'(Nonterminal, S0, S, Head) :-
    (   nonvar(Nonterminal),
        '$is_dcg_construct'(Nonterminal),
        Nonterminal \= _:_
    ->  '$throw_error'(permission_error(define, dcg_nonterminal, Nonterminal), _)
    ;   '$dcg_nonterminal'(Nonterminal, S0, S, Head)
    ).

% Leading terminals go into the head, where indexing sees them.
'$dcg_first_goal'(Body, S0, S, Goal) :-
    (   '$is_dcg_literal'(Body)
    ->  '$dcg_terminals'(Body, S, S0),
        Goal = true
    ;   nonvar(Body),
        Body = (First, Rest),
        '$is_dcg_literal'(First)
    ->  '$dcg_terminals'(First, S1, S0),
        '$dcg_body'(Rest, S1, S, Goal)
    ;   '$dcg_body'(Body, S0, S, Goal)
    ).

'$is_dcg_literal'(Body) :-
    (   is_list(Body)
    ->  Body \== []
    ;   string(Body)
    ).

'$dcg_body'(Body, S0, S, Goal) :-
    (   var(Body)
    ->  Goal = phrase(Body, S0, S)
    ;   '$is_dcg_construct'(Body)
    ->  '$dcg_construct'(Body, S0, S, Goal)
    ;   string(Body)
    ->  '$dcg_terminals'(Body, S, List),
        Goal = (S0 = List)
    ;   '$dcg_nonterminal'(Body, S0, S, Goal)
    ).

'$is_dcg_construct'([]).
'$is_dcg_construct'([_|_]).
'$is_dcg_construct'((_, _)).
'$is_dcg_construct'((_ ; _)).
'$is_dcg_construct'('|'(_, _)).
'$is_dcg_construct'((_ -> _)).
'$is_dcg_construct'((_ *-> _)).
'$is_dcg_construct'(\+ _).
'$is_dcg_construct'({_}).
'$is_dcg_construct'({}).
'$is_dcg_construct'(!).
'$is_dcg_construct'(_:_).

'$dcg_construct'([], S0, S, S0 = S).
'$dcg_construct'([Item|Items], S0, S, S0 = List) :-
    '$dcg_terminals'([Item|Items], S, List).
'$dcg_construct'((First0, Second0), S0, S, (First, Second)) :-
    '$dcg_sequence'(First0, Second0, S0, S, First, Second).
'$dcg_construct'((Either0 ; Or0), S0, S, (Either ; Or)) :-
    '$dcg_body'(Either0, S0, S, Either),
    '$dcg_body'(Or0, S0, S, Or).
'$dcg_construct'('|'(Either, Or), S0, S, Goal) :-
    '$dcg_construct'((Either ; Or), S0, S, Goal).
'$dcg_construct'((If0 -> Then0), S0, S, (If -> Then)) :-
    '$dcg_sequence'(If0, Then0, S0, S, If, Then).
'$dcg_construct'((If0 *-> Then0), S0, S, (If *-> Then)) :-
    '$dcg_sequence'(If0, Then0, S0, S, If, Then).
'$dcg_construct'(\+ Body, S0, S, (\+ Goal, S = S0)) :-
    '$dcg_body'(Body, S0, _, Goal).
'$dcg_construct'({Goal}, S0, S, (Goal, S = S0)).
'$dcg_construct'({}, S0, S, S = S0).
'$dcg_construct'(!, S0, S, (!, S = S0)).
'$dcg_construct'(Module:Body, S0, S, Module:Goal) :-
    '$dcg_body'(Body, S0, S, Goal).

% A cut or a {Goal} in mid-sequence consumes nothing, and needs no unification.
'$dcg_sequence'(First0, Second0, S0, S, First, Second) :-
    (   nonvar(First0),
        ( First0 == !, First = ! ; First0 = {First} )
    ->  S1 = S0
    ;   '$dcg_body'(First0, S0, S1, First)
    ),
    '$dcg_body'(Second0, S1, S, Second).

'$dcg_terminals'(Terminals, Rest, List) :-
    (   string(Terminals)
    ->  string_codes(Terminals, Items)
    ;   '$must_be'(list, Terminals, _),
        Items = Terminals
    ),
    '$append'(Items, Rest, List).

'$dcg_nonterminal'(Nonterminal, S0, S, Goal) :-
    '$must_be'(callable, Nonterminal, _),
    (   Nonterminal = Module:Plain
    ->  Goal = Module:PlainGoal,
        '$dcg_nonterminal'(Plain, S0, S, PlainGoal)
    ;   '$extend_goal'(Nonterminal, [S0, S], Goal)
    ).

%% phrase(:Body, ?List) is nondet.
%
%  The grammar body describes all of List.
phrase(Body, List) :-
    phrase(Body, List, []).

%% phrase(:Body, ?List, ?Rest) is nondet.
%
%  The grammar body describes the part of List that comes before Rest.
phrase(Body, List, Rest) :-
    '$must_be_phrase_list'(List),
    '$must_be_phrase_list'(Rest),
    call_dcg(Body, List, Rest).

% Only the first cell is checked, so that a call takes constant time.
'$must_be_phrase_list'(List) :-
    (   ( var(List) ; List == [] ; List = [_|_] )
    ->  true
    ;   '$throw_error'(type_error(list, List), phrase/3)
    ).

%% call_dcg(:Body, ?State0, ?State) is nondet.
%
%  Like phrase/3, for states that need not be lists.
call_dcg(Qualified, S0, S) :-
    strip_module(Qualified, Module, Body),
    (   callable(Body),
        \+ '$is_dcg_construct'(Body)
    ->  call(Module:Body, S0, S)
    ;   '$must_be'(nonvar, Body, phrase/3),
        '$dcg_body'(Body, S0, S, Goal),
        call(Module:Goal)
    ).
