% Term and goal expansion. The hooks of the module being loaded come first, then
% user's and system's; a library never sees user's.

%% term_expansion(+Term, -Clauses) is semidet.
%% goal_expansion(+Goal, -Expanded) is semidet.
%
%  Hooks for the program to define. Each term that is loaded, or each goal in a
%  clause, is replaced by what the first solution gives: for a term, a clause or
%  a list of clauses.
:- dynamic((term_expansion/2, goal_expansion/2, user:term_expansion/2, user:goal_expansion/2)).
:- multifile((term_expansion/2, goal_expansion/2, user:term_expansion/2, user:goal_expansion/2)).

% '$hook_modules'(+Hook, +Module, -Modules): those with clauses for Hook.
'$hook_modules'(Hook, Module, Modules) :-
    (   Module == user
    ->  Candidates = [user, system]
    ;   '$is_library'(Module)
    ->  Candidates = [Module, system]
    ;   Candidates = [Module, user, system]
    ),
    '$with_clauses'(Candidates, Hook, Found),
    Modules = Found.

'$with_clauses'([], _, []).
'$with_clauses'([Module|Candidates], Hook, Modules) :-
    (   '$has_clauses'(Module:Hook)
    ->  Modules = [Module|Modules1]
    ;   Modules = Modules1
    ),
    '$with_clauses'(Candidates, Hook, Modules1).

%% expand_term(+Term, -Expanded) is det.
%
%  Expanded is the clause, or the list of clauses, that loading Term stores: after
%  term_expansion/2, the translation of grammar rules, and goal_expansion/2.
expand_term(Term, Expanded) :-
    '$source_module'(Module),
    '$hook_modules'(term_expansion(_, _), Module, Hooks),
    '$expand_term'(Term, Hooks, Module, Result),
    Expanded = Result.

'$expand_term'(Term, Hooks, Module, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   Hooks = [Hook|Later]
    ->  (   Hook:term_expansion(Term, Next)
        ->  '$expand_result'(Next, Later, Module, Expanded)
        ;   '$expand_term'(Term, Later, Module, Expanded)
        )
    ;   Term = (_ --> _)
    ->  dcg_translate_rule(Term, Clause),
        '$expand_bodies'(Clause, Module, Expanded)
    ;   '$expand_bodies'(Term, Module, Expanded)
    ).

'$expand_result'(Result, Hooks, Module, Expanded) :-
    (   is_list(Result)
    ->  '$expand_terms'(Result, Hooks, Module, Expanded)
    ;   '$expand_term'(Result, Hooks, Module, Expanded)
    ).

'$expand_terms'([], _, _, []).
'$expand_terms'([Term|Terms], Hooks, Module, Clauses) :-
    '$expand_term'(Term, Hooks, Module, Expanded),
    (   is_list(Expanded)
    ->  '$append'(Expanded, Later, Clauses)
    ;   Clauses = [Expanded|Later]
    ),
    '$expand_terms'(Terms, Hooks, Module, Later).

'$expand_bodies'(Clause0, Module, Clause) :-
    (   '$clause_bodies'(Clause0, Body0, Clause, Body),
        '$hook_modules'(goal_expansion(_, _), Module, Hooks),
        Hooks \== []
    ->  '$expand_goal'(Body0, hooks(Hooks, Module), [], Body)
    ;   Clause = Clause0
    ).

'$clause_bodies'((Head :- Body0), Body0, (Head :- Body), Body).
'$clause_bodies'(=>(Head, Body0), Body0, =>(Head, Body), Body).
'$clause_bodies'((:- Body0), Body0, (:- Body), Body).

%% expand_goal(+Goal, -Expanded) is det.
%
%  Applies goal_expansion/2 to Goal and the goals inside it, until none changes.
expand_goal(Goal, Expanded) :-
    '$source_module'(Module),
    '$expand_bodies'((:- Goal), Module, (:- Result)),
    Expanded = Result.

% Seen holds the goals that this one came from. An expansion may contain the
% goal that it replaces, which then stays as it is.
'$expand_goal'(Goal0, Context, Seen, Goal) :-
    Context = hooks(Hooks, Module),
    (   \+ callable(Goal0)
    ->  Goal = Goal0
    ;   \+ ( '$member'(Earlier, Seen), Earlier == Goal0 ),
        '$member'(Hook, Hooks),
        Hook:goal_expansion(Goal0, Goal1)
    ->  (   length(Seen, 1000)
        ->  '$throw_error'(resource_error(goal_expansions), _)
        ;   '$expand_goal'(Goal1, Context, [Goal0|Seen], Goal)
        )
    ;   Goal0 \= _:_,
        '$goal_modes'(Module:Goal0, Spec)
    ->  Goal0 =.. [Name|Arguments0],
        Spec =.. [_|Modes],
        '$expand_arguments'(Modes, Arguments0, Context, Seen, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

'$expand_arguments'([], [], _, _, []).
'$expand_arguments'([Mode|Modes], [Argument0|Arguments0], Context, Seen, [Argument|Arguments]) :-
    '$expand_argument'(Mode, Argument0, Context, Seen, Argument),
    '$expand_arguments'(Modes, Arguments0, Context, Seen, Arguments).

'$expand_argument'(Mode, Argument0, Context, Seen, Argument) :-
    (   Mode == (^),
        nonvar(Argument0),
        Argument0 = Variable^Inner0
    ->  Argument = Variable^Inner,
        '$expand_argument'(^, Inner0, Context, Seen, Inner)
    ;   ( Mode == 0 ; Mode == (^) )
    ->  '$expand_goal'(Argument0, Context, Seen, Argument)
    ;   Argument = Argument0
    ).
