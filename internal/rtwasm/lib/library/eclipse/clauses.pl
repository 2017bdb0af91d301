% Matching clauses, delay clauses and X{...}, as ordinary clauses. Their tests are
% ones that the compiler runs inline:
%
%     kind(f(X, X), R) :- -?-> R = same.
%     kind(A, R) :- nonvar(A), A = f(X, B), B == X, R = same.
%
%     delay first([H|_], _) if var(H).
%     first(A, B) :- nonvar(A), A = [H|_], var(H), !,
%                    make_suspension(first(A, B), 0, S), insert_suspension([H], S, 1, suspend).

:- module(eclipse_clauses, ['$declare_mode'/1]).

:- unit(standard).
:- use_module(library(eclipse/attributes)).
:- use_module(library(eclipse/events)).
:- use_module(library(eclipse/scope)).
:- use_module(library(system/single_sided)).

% mode(Spec, Module)
:- dynamic (mode)/2.

'$declare_mode'(Module:Spec) :-
    must_be(callable, Spec),
    functor(Spec, Name, Arity),
    functor(Earlier, Name, Arity),
    retractall(mode(Earlier, Module)),
    assertz(mode(Spec, Module)).

expansion(?-(Pattern, Body), Module, Clause) :-
    matching_clause(Pattern, Module, Body, Clause).
expansion((Pattern :- Marked), Module, Clause) :-
    nonvar(Marked),
    Marked = -?->(Body),
    matching_clause(Pattern, Module, Body, Clause).
expansion(if(Delay, Condition0), Module, (Head :- Body)) :-
    nonvar(Delay),
    Delay = delay(Pattern),
    phrase(condition(Condition0, Condition), Waits),
    convlist(waits_for(inst), Waits, Instantiated),
    convlist(waits_for(bound), Waits, Bound),
    phrase(( [Condition, !, make_suspension(Head, 0, Suspension)],
             insertion(Instantiated, 1, Suspension),
             insertion(Bound, 3, Suspension)
           ),
           Goals),
    comma_list(Suspend, Goals),
    matched(Pattern, Module, Suspend, (Head :- Body)).
expansion((:- Directive0), Module, (:- Directive)) :-
    '$attributes_built'(Directive0, Module, Plain, Goals),
    Goals \== [],
    '$conjoined'(Goals, Plain, Directive).

% An argument whose mode is `-` is unified, once the others have matched.
matching_clause(Pattern0, Module, Body0, Clause) :-
    must_be(callable, Pattern0),
    Pattern0 =.. [Name|Arguments0],
    same_length(Arguments0, Modes),
    Spec =.. [Name|Modes],
    ignore(mode(Spec, Module)),
    foldl(output_apart, Modes, Arguments0, Arguments, Unifications, []),
    Pattern =.. [Name|Arguments],
    '$conjoined'(Unifications, Body0, Body),
    matched(Pattern, Module, Body, Clause).

output_apart(Mode, Written, Argument) -->
    (   { Mode == (-) }
    ->  [Argument = Written]
    ;   { Argument = Written }
    ).

matched(Pattern, Module, Rest, (Head :- Body)) :-
    must_be(callable, Pattern),
    phrase('$matching_head'(Pattern, Head, eclipse_clauses:attribute_tests(Module)), Tests),
    '$conjoined'(Tests, Rest, Body).

% The pattern X{...} matches an attributed variable, whose slots are matched in turn.
attribute_tests(Module, '$with'(Variable, Braces), Argument, [attvar(Argument)|Fetches],
                [Variable|Values], [Argument|Slots]) :-
    '$attribute_pairs'(Braces, Module, Pairs),
    maplist(fetch(Argument), Pairs, Values, Slots, Fetches).

fetch(Argument, Name-Value, Value, Slot, Fetch) :-
    (   var(Value)
    ->  Fetch = eclipse_attributes:'$attribute_slot'(Argument, Name, Slot)
    ;   Fetch = get_attr(Argument, Name, Slot)
    ).

% condition(+Written, -Condition)// lists List-Term for each term that the goal waits on.
condition(Written, Condition) -->
    (   { var(Written) }
    ->  { Condition = Written }
    ;   { control(Written, First0, Second0, Condition, First, Second) }
    ->  condition(First0, First),
        condition(Second0, Second)
    ;   test(Written, Condition)
    ->  []
    ;   { Condition = Written }
    ).

test(var(Term), var(Term)) -->
    [inst-Term].
test(nonground(Term), terms:nonground(Term, Variable)) -->
    { use_module(library(terms), []) },
    [inst-Variable].
test(nonground(Count, Term), eclipse_clauses:has_variables(Count, Term, Variables)) -->
    { integer(Count) },
    [bound-Variables].
test(X \== Y, X \== Y) -->
    [bound-X, bound-Y].

control((A, B), A, B, (C, D), C, D).
control((A ; B), A, B, (C ; D), C, D).
control((A -> B), A, B, (C -> D), C, D).

has_variables(Count, Term, Variables) :-
    term_variables(Term, All),
    length(Variables, Count),
    append(Variables, _, All).

waits_for(List, List-Term, Term) :-
    \+ ground(Term).

insertion(Terms, Index, Suspension) -->
    (   { Terms == [] }
    ->  []
    ;   { Terms = [Term] }
    ->  [insert_suspension(Term, Suspension, Index, suspend)]
    ;   [insert_suspension(Terms, Suspension, Index, suspend)]
    ).

% Anywhere but in a pattern, X{...} makes an attributed variable when the clause starts.
built_attributes(Module:Clause0, Module:(Head :- Body)) :-
    '$attributes_built'(Clause0, Module, Clause, Goals),
    Goals \== [],
    (   Clause = (Head :- Rest)
    ->  true
    ;   Head = Clause,
        Rest = true
    ),
    '$conjoined'(Goals, Rest, Body).

% While cut_over_delayed_goals has a handler, the cuts that are loaded look for such goals.
checked_cuts(Module:(Head :- Body0), Module:(Head :- '$suspensions'(Before), Body)) :-
    '$has_event_handler'(cut_over_delayed_goals),
    with_checks(Body0, eclipse_clauses:check_cut(Before, Module), Body),
    Body \== Body0.

with_checks(Body0, Check, Body) :-
    (   Body0 == !
    ->  Body = (Check, !)
    ;   nonvar(Body0),
        control(Body0, First0, Second0, Body, First, Second)
    ->  with_checks(First0, Check, First),
        with_checks(Second0, Check, Second)
    ;   Body = Body0
    ).

check_cut(Before, Module) :-
    '$suspensions'(Now),
    reverse(Now, Newest),
    goals_since(Newest, Before, [], Goals),
    (   Goals \== [],
        '$has_event_handler'(cut_over_delayed_goals)
    ->  error(cut_over_delayed_goals, Goals, Module)
    ;   true
    ).

goals_since(Suspensions, Before, Goals0, Goals) :-
    (   Suspensions = [Suspension|Older],
        \+ ( member(Old, Before), same_term(Old, Suspension) )
    ->  get_suspension_data(Suspension, goal, Goal),
        goals_since(Older, Before, [Goal|Goals0], Goals)
    ;   Goals = Goals0
    ).

rewritten(Rewrite, Module:Clause0, Clause) :-
    '$eclipse_module'(Module),
    call(Rewrite, Module:Clause0, Clause).

system:'$rewriter'(eclipse_clauses:rewritten(built_attributes)).
system:'$rewriter'(eclipse_clauses:rewritten(checked_cuts)).

system:term_expansion(Term, Clause) :-
    prolog_load_context(module, Module),
    '$eclipse_module'(Module),
    expansion(Term, Module, Clause).
