% Term and goal expansion. The hooks of the module being loaded come first, then
% user's and system's. A library sees no hook of the program, since it may be
% loading because one of them has called it.

%% term_expansion(+Term, -Clauses) is semidet.
%% goal_expansion(+Goal, -Expanded) is semidet.
%% term_expansion(+Term, ?Layout, -Clauses, ?NewLayout) is semidet.
%% goal_expansion(+Goal, ?Layout, -Expanded, ?NewLayout) is semidet.
%
%  Hooks for the program to define. Each term that is loaded, or each goal in a
%  clause, is replaced by what the first solution gives: for a term, a clause or
%  a list of clauses. The hooks with layouts come first, and get them unbound.
:- dynamic((term_expansion/2, goal_expansion/2, user:term_expansion/2, user:goal_expansion/2)).
:- dynamic((term_expansion/4, goal_expansion/4, user:term_expansion/4, user:goal_expansion/4)).
:- multifile((term_expansion/2, goal_expansion/2, user:term_expansion/2, user:goal_expansion/2)).
:- multifile((term_expansion/4, goal_expansion/4, user:term_expansion/4, user:goal_expansion/4)).

% '$hooks'(?Kind, ?Old, ?New, -WithLayouts, -Plain)
'$hooks'(term, Old, New, term_expansion(Old, _, New, _), term_expansion(Old, New)).
'$hooks'(goal, Old, New, goal_expansion(Old, _, New, _), goal_expansion(Old, New)).

% '$hook_owners'(+Kind, +Module, -Owners): those with hooks that apply to Module. An owner
% is all(HookModule), or shipped(HookModule) for only the clauses that libraries gave it.
'$hook_owners'(Kind, Module, Owners) :-
    (   Module == user
    ->  Candidates = [all(user), all(system)]
    ;   Module == system
    ->  Candidates = [shipped(system)]
    ;   '$is_library'(Module)
    ->  Candidates = [all(Module), shipped(system)]
    ;   Candidates = [all(Module), all(user), all(system)]
    ),
    '$hooks'(Kind, _, _, WithLayouts, Plain),
    '$with_clauses'(Candidates, WithLayouts, Plain, Found),
    Owners = Found.

'$with_clauses'([], _, _, []).
'$with_clauses'([Owner|Candidates], WithLayouts, Plain, Owners) :-
    arg(1, Owner, Module),
    (   ( '$has_clauses'(Module:Plain) ; '$has_clauses'(Module:WithLayouts) )
    ->  Owners = [Owner|Owners1]
    ;   Owners = Owners1
    ),
    '$with_clauses'(Candidates, WithLayouts, Plain, Owners1).

% '$expansion'(+Owner, +Kind, +Old, -New) is nondet.
'$expansion'(all(Module), Kind, Old, New) :-
    '$hooks'(Kind, Old, New, WithLayouts, Plain),
    ( Hook = WithLayouts ; Hook = Plain ),
    '$has_clauses'(Module:Hook),
    call(Module:Hook).
'$expansion'(shipped(Module), Kind, Old, New) :-
    '$hooks'(Kind, Old, New, _, Hook),
    '$clause'(Module:Hook, Body, Ref),
    '$clause_info'(Ref, _, Source, _),
    '$source'(Source, _, library(_)),
    call(Module:Body).

% SWI-Prolog expands begin_of_file. Here only a hook that names it is offered it.
'$wants_file_start' :-
    '$source_module'(Module),
    '$hook_owners'(term, Module, Owners),
    '$member'(all(Owner), Owners),
    '$hooks'(term, Term, _, WithLayouts, Plain),
    '$member'(Hook, [WithLayouts, Plain]),
    '$has_clauses'(Owner:Hook),
    '$clause'(Owner:Hook, _, _),
    Term == begin_of_file,
    !.

%% expand_term(+Term, -Expanded) is det.
%
%  Expanded is the clause, or the list of clauses, that loading Term stores: after
%  term_expansion/2, the translation of grammar rules, and goal_expansion/2.
expand_term(Term, Expanded) :-
    '$source_module'(Module),
    '$hook_owners'(term, Module, Hooks),
    '$expand_term'(Term, Hooks, Module, Result),
    Expanded = Result.

'$expand_term'(Term, Hooks, Module, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   Hooks = [Hook|Later]
    ->  (   '$expansion'(Hook, term, Term, Next)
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
        '$hook_owners'(goal, Module, Hooks),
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
        '$expansion'(Hook, goal, Goal0, Goal1)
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
