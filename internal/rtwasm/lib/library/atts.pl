% Attributes as in SICStus Prolog: a module declares its own, and its
% verify_attributes/3 is asked before a variable that has them is bound.
%
% A variable keeps them in its attribute '$atts', as a list of Module-Attributes.

:- module(atts, [(attribute)/1, get_atts/2, put_atts/2, op(1150, fx, attribute)]).

:- unit(standard).
:- meta_predicate
    attribute(:),
    get_atts(?, :),
    put_atts(?, :).

:- dynamic declared/3.

%% attribute(:Indicators) is det.
%
%  A directive. The module's attributes are terms with these names and arities.
%
%  Before a variable that has any of them is bound to a value or to another
%  attributed variable, the module's verify_attributes(Var, Value, Goals) is
%  called. It may fail, and must not bind Var. The list Goals is called after
%  the binding. The module's attribute_goal(Var, Goal) gives a residual goal.
attribute(Qualified) :-
    forall('$listed'(Qualified, (attribute)/1, Module:Indicator), declare(Module, Indicator)).

declare(Module, Indicator) :-
    (   Indicator = Name/Arity,
        atom(Name),
        integer(Arity)
    ->  retractall(declared(Name, Arity, Module)),
        assertz(declared(Name, Arity, Module))
    ;   '$throw_error'(type_error(predicate_indicator, Indicator), (attribute)/1)
    ).

%% get_atts(-Var, :Spec) is semidet.
%
%  Spec is `+A` or `A` for an attribute that Var has, `-A` for one that it has
%  not, or a list of these. An unbound Spec becomes the list of all it has.
get_atts(Var, Qualified) :-
    strip_module(Qualified, Module, Spec),
    own_attributes(Var, Module, get_atts/2, Attributes, _),
    (   var(Spec)
    ->  Spec = Attributes
    ;   phrase(changes(Spec, Module, get_atts/2), Tests),
        maplist(test(Attributes), Tests)
    ).

test(Attributes, Test) :-
    holds(Test, Attributes).

holds(+Attribute, Attributes) :-
    memberchk(Attribute, Attributes).
holds(-Attribute, Attributes) :-
    \+ ( member(Other, Attributes),
         same_name(Attribute, Other)
       ).

%% put_atts(-Var, :Spec) is det.
%
%  Spec is `+A` or `A` to set an attribute, `-A` to remove one, or a list of
%  these. Backtracking undoes the change.
put_atts(Var, Qualified) :-
    strip_module(Qualified, Module, Spec),
    own_attributes(Var, Module, put_atts/2, Attributes0, Others),
    phrase(changes(Spec, Module, put_atts/2), Changes),
    foldl(change, Changes, Attributes0, Attributes),
    (   Attributes \== []
    ->  put_attr(Var, '$atts', [Module-Attributes|Others])
    ;   Others \== []
    ->  put_attr(Var, '$atts', Others)
    ;   del_attr(Var, '$atts')
    ).

change(+Attribute, Attributes0, [Attribute|Attributes]) :-
    change(-Attribute, Attributes0, Attributes).
change(-Attribute, Attributes0, Attributes) :-
    exclude(same_name(Attribute), Attributes0, Attributes).

same_name(Attribute, Other) :-
    functor(Attribute, Name, Arity),
    functor(Other, Name, Arity).

own_attributes(Var, Module, Caller, Attributes, Others) :-
    (   nonvar(Var)
    ->  '$throw_error'(uninstantiation_error(Var), Caller)
    ;   get_attr(Var, '$atts', All)
    ->  (   selectchk(Module-Own, All, Rest)
        ->  Attributes = Own,
            Others = Rest
        ;   Attributes = [],
            Others = All
        )
    ;   Attributes = [],
        Others = []
    ).

changes(Spec, Module, Caller) -->
    (   { var(Spec) }
    ->  { '$throw_error'(instantiation_error, Caller) }
    ;   { Spec == [] }
    ->  []
    ;   { Spec = [First|Rest] }
    ->  changes(First, Module, Caller),
        changes(Rest, Module, Caller)
    ;   { Spec = +Attribute ; Spec = -Attribute }
    ->  { check_declared(Attribute, Module, Caller) },
        [Spec]
    ;   changes(+Spec, Module, Caller)
    ).

check_declared(Attribute, Module, Caller) :-
    '$must_be'(callable, Attribute, Caller),
    functor(Attribute, Name, Arity),
    (   declared(Name, Arity, Module)
    ->  true
    ;   '$throw_error'(existence_error(attribute, Module:Name/Arity), Caller)
    ).

% The kernel calls this in place of binding Var. An earlier part of the same
% unification may have bound it since.
verify_and_bind(Var, Value) :-
    (   Var \== Value,
        ( nonvar(Value) ; attvar(Value) ),
        get_attr(Var, '$atts', All)
    ->  foldl(verify(Var, Value), All, Goals, []),
        '$bind_verified'(Var, Value, maplist(call, Goals))
    ;   Var = Value
    ).

verify(Var, Value, Module-_, Goals0, Goals) :-
    (   defines(Module, verify_attributes(_, _, _))
    ->  Module:verify_attributes(Var, Value, Own),
        must_be(list, Own),
        foldl(qualify(Module), Own, Goals0, Goals)
    ;   Goals0 = Goals
    ).

qualify(Module, Goal, [Module:Goal|Goals], Goals).

defines(Module, Head) :-
    '$pred_info'(Module:Head, Module, _, _, _).

residual_goals(Var, Goals0, Goals) :-
    get_attr(Var, '$atts', All),
    foldl(module_goals(Var), All, Goals0, Goals).

module_goals(Var, Module-Attributes) -->
    (   { defines(Module, attribute_goal(_, _)) }
    ->  (   { Module:attribute_goal(Var, Goal) }
        ->  [Goal]
        ;   []
        )
    ;   { defines(Module, attribute_goals(_, _, _)) },
        Module:attribute_goals(Var)
    ->  []
    ;   [Module:put_atts(Var, Attributes)]
    ).
