% What attributed variables stand for, as goals, and their copies.

:- module('$residuals', [
    frozen/2, call_residue_vars/2, put_attrs/2, del_attrs/1,
    '$copy_with_residuals'/4, '$residual_goals'/2, '$shown_attribute'/4, '$copy_by_handlers'/2
]).

:- meta_predicate call_residue_vars(0, -).

%% frozen(@Term, -Goal) is det.
%
%  Goal is the conjunction of the goals that constrain the variables of Term,
%  or `true`.
%
%  ?- freeze(X, fail), frozen(a, Goal).
%     Goal = true.
frozen(Term, Goal) :-
    '$residual_goals'(Term, Goals),
    conjunction(Goals, Goal).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%% call_residue_vars(:Goal, -Vars) is nondet.
%
%  Calls Goal. Vars are the variables that it gave attributes or delayed goals,
%  and that still have them.
call_residue_vars(Goal, Vars) :-
    '$residue'(Outer, [start]),
    call(Goal),
    (   Outer == []
    ->  '$residue'(Touched, [])
    ;   '$residue'(Touched, [Touched|Outer])
    ),
    reverse(Touched, InOrder),
    term_variables(InOrder, Candidates),
    include(is_constrained, Candidates, Vars).

is_constrained(Var) :-
    attribute(Var, Name, Value),
    (   Name == suspend
    ->  arg(_, Value, List),
        member(Suspension, List),
        still_matters(Suspension)
    ;   true
    ),
    !.

attribute(Var, Name, Value) :-
    attributes(Var, Pairs),
    member(Name-Value, Pairs).

attributes(Var, Pairs) :-
    (   get_attrs(Var, Chain)
    ->  chain_pairs(Chain, Pairs)
    ;   Pairs = []
    ).

chain_pairs([], []).
chain_pairs(att(Name, Value, Chain), [Name-Value|Pairs]) :-
    chain_pairs(Chain, Pairs).

% A dif/2 watches only some of its variables, so it may hold already.
still_matters(Suspension) :-
    get_suspension_data(Suspension, qualified_goal, Goal),
    \+ ( Goal = system:dif(A, B),
         ?=(A, B)
       ).

%% put_attrs(-Var, +Attributes) is det.
%% del_attrs(@Var) is det.
%
%  Var has just these attributes, in the form that get_attrs/2 gives, or none.
put_attrs(Var, Attributes) :-
    must_be(nonvar, Attributes),
    del_attrs(Var),
    chain_pairs(Attributes, Pairs),
    maplist(put_pair(Var), Pairs).

put_pair(Var, Name-Value) :-
    put_attr(Var, Name, Value).

del_attrs(Var) :-
    attributes(Var, Pairs),
    pairs_keys(Pairs, Names),
    maplist(del_attr(Var), Names).

% The hooks may change attributes as they go, so they run inside findall/3.
'$copy_with_residuals'(Term, Vars, Copy, Goals) :-
    findall(Plain,
            ( once(phrase(variables_goals(Vars), Found)),
              copy_term_nat(Term-Found, Plain)
            ),
            [Copy-Goals]).

% '$residual_goals'(@Term, -Goals): as copy_term/3, but about the variables of Term itself.
'$residual_goals'(Term, Goals) :-
    term_attvars(Term, Attributed),
    (   Attributed == []
    ->  Goals = []
    ;   maplist(attributes, Attributed, Attributes),
        term_variables(Attributed-Attributes, Vars),
        '$copy_with_residuals'(Vars, Attributed, Copies, Goals0),
        maplist(identify, Copies, Vars),
        Goals = Goals0
    ).

% A hook may have bound a variable of its own to mark it.
identify(Copy, Var) :-
    (   var(Copy),
        \+ attvar(Copy)
    ->  Copy = Var
    ;   true
    ).

variables_goals([]) -->
    [].
variables_goals([Var|Vars]) -->
    { attributes(Var, Pairs) },
    attributes_goals(Pairs, Var, Vars),
    variables_goals(Vars).

attributes_goals([], _, _) -->
    [].
attributes_goals([Name-Value|Pairs], Var, Later) -->
    (   { attvar(Var) }
    ->  attribute_goals(Name, Value, Var, Later)
    ;   []
    ),
    attributes_goals(Pairs, Var, Later).

attribute_goals(suspend, suspend(Inst, Constrained, Bound), Var, Later) -->
    !,
    list_goals(Inst, Var->inst, Later),
    list_goals(Constrained, Var->constrained, Later),
    list_goals(Bound, Var->bound, Later).
attribute_goals('$atts', _, Var, _) -->
    !,
    atts:residual_goals(Var).
attribute_goals(Name, Value, Var, _) -->
    { '$attribute_handler'(Name, _, _) },
    !,
    (   { '$shown_attribute'(Name, Value, Var, Shown) }
    ->  [add_attribute(Var, Shown, Name)]
    ;   []
    ).
attribute_goals(Module, _, Var, _) -->
    { '$pred_flags'(Module:attribute_goals(_, _, _), Flags),
      Flags /\ 1 =:= 1
    },
    Module:attribute_goals(Var),
    !.
attribute_goals(Module, Value, Var, _) -->
    [put_attr(Var, Module, Value)].

% ECLiPSe gives a print handler the variable, and its paper gives it the attribute.
'$shown_attribute'(Name, Value, Var, Shown) :-
    nonvar(Value),
    '$attribute_handler'(Name, print, Module:Handler/_),
    (   call(Module:Handler, Value, Shown)
    ;   call(Module:Handler, Var, Shown)
    ),
    !.

list_goals(List, Condition, Later) -->
    { reverse(List, OldestFirst) },
    suspensions_goals(OldestFirst, Condition, Later).

% A suspension is killed once shown, because other variables may have it too.
suspensions_goals([], _, _) -->
    [].
suspensions_goals([Suspension|Suspensions], Condition, Later) -->
    (   { still_matters(Suspension) }
    ->  { suspension_goal(Suspension, Condition, Later, Goal),
          kill_suspension(Suspension)
        },
        [Goal]
    ;   []
    ),
    suspensions_goals(Suspensions, Condition, Later).

suspension_goal(Suspension, Var->When, Later, Shown) :-
    get_suspension_data(Suspension, qualified_goal, Goal),
    get_suspension_data(Suspension, priority, Priority),
    (   Goal = system:dif(A, B)
    ->  Shown = dif(A, B)
    ;   Goal = _:Plain,
        nonvar(Plain),
        '$residual_goal'(Goal, Own)
    ->  Shown = Own
    ;   Goal = Module:Plain,
        callable(Plain),
        functor(Plain, Name, Arity),
        '$self_delaying'(Name, Arity, Module)
    ->  Shown = Goal
    ;   Priority =:= 0
    ->  Shown = freeze(Var, Goal)
    ;   include(waits_in(When, Suspension), Later, Others),
        (   Others == []
        ->  Shown = suspend(Goal, Priority, Var->When)
        ;   Shown = suspend(Goal, Priority, [Var|Others]->When)
        )
    ).

waits_in(When, Suspension, Var) :-
    get_attr(Var, suspend, Lists),
    nth1(Position, [inst, constrained, bound], When),
    arg(Position, Lists, List),
    member(Other, List),
    same_term(Other, Suspension),
    !.

% copy_term/2 comes here once meta_attribute/2 has been used. A declared
% attribute is copied only by its own handler.
'$copy_by_handlers'(Term, Copy) :-
    term_variables(Term, All),
    include(attvar, All, Vars),
    duplicate_term(Vars-Term, Copies-Fresh),
    findall(Name, '$attribute_handler'(Name, _, _), Names),
    maplist(remove_attributes(Names), Copies),
    findall(Module:Handler, '$attribute_handler'(_, copy_term, Module:Handler/_), Handlers),
    maplist(copy_attributes(Vars, Copies), Handlers),
    Copy = Fresh.

remove_attributes(Names, Var) :-
    maplist(del_attr(Var), Names).

copy_attributes(Vars, Copies, Handler) :-
    maplist(copy_attribute(Handler), Vars, Copies).

copy_attribute(Handler, Var, Copy) :-
    ignore(call(Handler, Var, Copy)).
