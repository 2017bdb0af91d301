% Block declarations, as in SICStus Prolog.

:- module(block, [(block)/1, op(1150, fx, block)]).

:- unit(standard).
:- meta_predicate block(:).

%% block(:Specs) is det.
%
%  A directive, which comes before the clauses of the predicates that it names.
%  Specs are heads whose arguments are `-` or `?`, joined by commas. A call
%  sleeps while, for some Spec, all the arguments marked `-` are unbound.
%
%      :- block merge(-, ?, -), merge(?, -, -).
block(Qualified) :-
    strip_module(Qualified, Module, Specs),
    (   nonvar(Specs),
        Specs = (First, Rest)
    ->  block(Module:First),
        block(Module:Rest)
    ;   add_guard(Module, Specs)
    ).

% The spec merge(-, ?, -) becomes the predicate's first clause:
%
%     merge(A, B, C) :- var(A), var(C), !, '$delay'([A,C], merge(A, B, C)).
add_guard(Module, Spec) :-
    '$must_be'(callable, Spec, (block)/1),
    Spec =.. [Name|Modes],
    (   foldl(blocking_argument, Modes, Arguments, Vars, []),
        Vars \== []
    ->  Head =.. [Name|Arguments]
    ;   '$throw_error'(domain_error(block_spec, Spec), (block)/1)
    ),
    functor(Head, Name, Arity),
    (   '$pred_info'(Module:Head, Module, _, _, _),
        '$clause'(Module:Head, Other, _),
        \+ is_guard(Other)
    ->  '$throw_error'(permission_error(block, defined_procedure, Name/Arity), (block)/1)
    ;   true
    ),
    guard_body(Vars, (!, '$delay'(Vars, Module:Head)), Body),
    discontiguous(Module:Name/Arity),
    compile_aux_clauses([Module:(Head :- Body)]),
    '$note_self_delaying'(Module:Name/Arity).

blocking_argument(Mode, Argument, Vars0, Vars) :-
    (   Mode == (-)
    ->  Vars0 = [Argument|Vars]
    ;   ( Mode == (?) ; Mode == (+) )
    ->  Vars0 = Vars
    ).

guard_body([], Body, Body).
guard_body([Var|Vars], Last, (var(Var), Body)) :-
    guard_body(Vars, Last, Body).

is_guard(Body) :-
    (   Body = (_, Rest)
    ->  is_guard(Rest)
    ;   Body = '$delay'(_, _)
    ).
