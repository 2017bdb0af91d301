% Finding the goals inside a goal, for those who walk clause bodies.

:- unit(mentions_only(['$meta_spec'/2, '$control_modes'/1])).

% '$goal_modes'(+Module:Goal, -Spec) is semidet: Spec is the meta_predicate
% declaration that holds for Goal.
'$goal_modes'(Module:Goal, Spec) :-
    functor(Goal, Name, Arity),
    functor(Spec, Name, Arity),
    (   '$pred_info'(Module:Goal, Definer, _, _, _)
    ->  true
    ;   Definer = system
    ),
    (   '$meta_spec'(Spec, Definer)
    ;   Definer == system,
        '$control_modes'(Spec)
    ),
    !.

% What the kernel runs itself has no declaration.
'$control_modes'((0, 0)).
'$control_modes'((0 ; 0)).
'$control_modes'((0 -> 0)).
'$control_modes'((0 *-> 0)).
'$control_modes'(\+ 0).
'$control_modes'(catch(0, ?, 0)).
'$control_modes'(reset(0, ?, -)).
'$control_modes'(findall(?, 0, -)).
'$control_modes'(forall(0, 0)).
'$control_modes'(once(0)).
'$control_modes'(ignore(0)).
'$control_modes'(call(0)).

% '$program_goal'(-Ref, -Module:Goal) is nondet: the program's clause Ref calls Goal.
'$program_goal'(Ref, Goal) :-
    '$own_predicate'(Module:Head),
    Module \== system,
    \+ '$is_library'(Module),
    \+ '$rule_count'(Module:Head, 0),
    '$clause'(Module:Head, Body, Ref),
    Body \== true,
    '$body_goal'(Module:Body, Goal).

'$body_goal'(Qualified, Found) :-
    strip_module(Qualified, Module, Term),
    '$plain_goal'(Term, Goal),
    Goal \= _:_,
    (   Found = Module:Goal
    ;   '$lambda_body'(Goal, Mode, Body),
        \+ '$has_mark'(Module:Goal, defined),
        '$argument_goal'(Mode, Module:Body, Inner),
        '$body_goal'(Inner, Found)
    ;   '$goal_modes'(Module:Goal, Spec),
        functor(Spec, _, Arity),
        between(1, Arity, Index),
        arg(Index, Spec, Mode),
        arg(Index, Goal, Argument),
        '$argument_goal'(Mode, Module:Argument, Inner),
        '$body_goal'(Inner, Found)
    ).

% '$plain_goal'(@Term, -Goal) is semidet: Term is callable, and Goal is Term, or f for f().
'$plain_goal'(Term, Goal) :-
    (   compound(Term),
        compound_name_arity(Term, Name, 0)
    ->  Goal = Name
    ;   callable(Term),
        Goal = Term
    ).

% A call of Parameters>>Body passes Body the Extra arguments that are left over.
'$lambda_body'(Goal, Extra, Body) :-
    Goal =.. [>>, Head, Body|Arguments],
    nonvar(Head),
    ( Head = _/Parameters -> true ; Parameters = Head ),
    is_list(Parameters),
    length(Parameters, Taken),
    length(Arguments, Given),
    Extra is Given - Taken,
    Extra >= 0.

'$argument_goal'(Mode, Qualified, Goal) :-
    strip_module(Qualified, Module, Term),
    '$plain_goal'(Term, Closure),
    (   Mode == (^),
        Closure = _^Inner
    ->  '$argument_goal'(^, Module:Inner, Goal)
    ;   ( Mode == (^) ; Mode == 0 )
    ->  Goal = Module:Closure
    ;   Mode == (//)
    ->  catch('$dcg_body'(Closure, _, _, Body), error(_, _), fail),
        Goal = Module:Body
    ;   integer(Mode),
        Closure \= _:_,
        length(Extra, Mode),
        '$extend_goal'(Closure, Extra, Extended),
        Goal = Module:Extended
    ).

'$extend_goal'(Closure, Extra, Goal) :-
    Closure =.. Parts0,
    '$append'(Parts0, Extra, Parts),
    Goal =.. Parts.
