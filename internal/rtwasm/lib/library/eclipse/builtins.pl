% Sound negation, and the built-ins that ECLiPSe names or orders in its own way.

:- module(eclipse_builtins, [
    (~)/1, (~=)/2, nonground/1, instance/2, variant/2, copy_term/3, type_of/2,
    delete/3, block/3, exit_block/1
]).

:- unit(standard).
:- use_module(library(eclipse/attributes)).

:- meta_predicate ~(0), block(0, ?, 0).

%% ~(:Goal) is semidet.
%
%  Waits until Goal is ground. Then Goal has no solution.
~(Goal) :-
    (   nonground(Goal, Variable)
    ->  suspend(~(Goal), 0, Variable->inst)
    ;   \+ Goal
    ).

%% ~=(?X, ?Y) is semidet.
%
%  X and Y are different terms. It waits for as long as that is undecided.
~=(X, Y) :-
    X \== Y,
    (   ?=(X, Y)
    ->  true
    ;   make_suspension(~=(X, Y), 0, Suspension),
        '$suspend_on_unifier'(X, Y, Suspension)
    ).

%% nonground(@Term) is semidet.
%
%  Term has a variable.
nonground(Term) :-
    \+ ground(Term).

%% instance(@Specific, @General) is semidet.
%% variant(@X, @Y) is semidet.
%
%  As compare_instances/3 with the relation `<` or `=`, or with `=` alone.
instance(Specific, General) :-
    '$is_instance'(Specific, General).

variant(X, Y) :-
    compare_instances(=, X, Y).

%% copy_term(?Term, -Copy, -Pairs) is det.
%
%  Copy has plain variables only, and Pairs has [Variable|Fresh] for each attributed
%  variable of Term and its copy.
copy_term(Term, Copy, Pairs) :-
    term_variables(Term, Variables),
    include(attvar, Variables, Attributed),
    copy_term_nat(Term-Attributed, Copy-Fresh),
    maplist(cell, Attributed, Fresh, Pairs).

cell(Head, Tail, [Head|Tail]).

%% type_of(@Term, ?Type) is semidet.
%
%  Type is var, atom, integer, rational, float, string, compound, `goal` for a
%  suspension, or `handle`.
type_of(Term, Type) :-
    (   var(Term)
    ->  Type = var
    ;   '$type_of'(Term, Type)
    ).

%% delete(?Item, ?List, ?Rest) is nondet.
%
%  The same as select/3.
delete(Item, List, Rest) :-
    select(Item, List, Rest).

%% block(:Goal, ?Tag, :Recovery) is nondet.
%% exit_block(+Tag) is det.
%
%  The same as catch/3 and throw/1.
block(Goal, Tag, Recovery) :-
    catch(Goal, Tag, Recovery).

exit_block(Tag) :-
    throw(Tag).

system:'$residual_goal'(eclipse_builtins:Goal, Shown) :-
    (   Goal = ~(user:Plain)
    ->  Shown = ~(Plain)
    ;   Shown = Goal
    ).
