% Predicates that the host defines.

:- dynamic('$foreign_inputs'/3).
:- meta_predicate(foreign(:)).

%% foreign(:Declaration) is det.
%
%  Declares a predicate that the host will define. Each argument of Declaration
%  is +Type for an input or -Type for an output, where Type is atom, boolean,
%  float, integer, list, number, string or term. A call with an argument of
%  another type raises an instantiation or type error, and one that no host
%  answers raises an existence error. An argument delay(Type) is an input for
%  which the call sleeps until it is ground.
%
%      :- foreign(stock(+atom, -integer)).
foreign(Qualified) :-
    strip_module(Qualified, Module, Declaration),
    '$must_be'(callable, Declaration, foreign/1),
    Declaration =.. [Name|Modes],
    '$define_foreign'(Module, Name, Modes).

'$register_foreign'(Name, Arity, InputCount) :-
    (   '$foreign_inputs'(Name, Arity, Declared)
    ->  (   Declared == InputCount
        ->  true
        ;   throw(error(domain_error(input_count(Declared), InputCount), context(Name/Arity, _)))
        )
    ;   findall(Mode, '$plain_mode'(Arity, InputCount, Mode), Modes),
        '$define_foreign'(user, Name, Modes)
    ).

'$plain_mode'(Arity, InputCount, Mode) :-
    between(1, Arity, Position),
    (   Position =< InputCount
    ->  Mode = +(term)
    ;   Mode = -(term)
    ).

% The clause for stock(+atom, -integer) is
%
%   stock(A, B) :- check A, check B if bound, ask the host for [C], check C, B = C.
'$define_foreign'(Module, Name, Modes) :-
    length(Modes, Arity),
    '$foreign_arguments'(Modes, Name/Arity, Arguments, Inputs, Outputs, Body-Call, Finish),
    Call = ('$call_host'(Name, Arity, Inputs, Outputs), Finish),
    Head =.. [Name|Arguments],
    '$awaited_arguments'(Modes, Arguments, Awaited),
    (   Awaited == []
    ->  Guarded = Body
    ;   Guarded = ( '$first_variable'(Awaited, Var) -> '$delay'(Var, Module:Head) ; Body ),
        '$note_self_delaying'(Module:Name/Arity)
    ),
    length(Inputs, InputCount),
    (   '$foreign_inputs'(Name, Arity, _),
        '$pred_flags'(Module:Head, Flags),
        Flags =\= 0
    ->  '$wipe'(Module:Head)
    ;   '$name_is_taken'(Module, Head)
    ->  '$throw_error'(permission_error(modify, static_procedure, Name/Arity), foreign/1)
    ;   true
    ),
    '$add_clause'(Module:(Head :- Guarded), 0, 0),
    retractall('$foreign_inputs'(Name, Arity, _)),
    assertz('$foreign_inputs'(Name, Arity, InputCount)).

'$awaited_arguments'([], [], []).
'$awaited_arguments'([Mode|Modes], [Argument|Arguments], Awaited0) :-
    (   Mode = delay(_)
    ->  Awaited0 = [Argument|Awaited]
    ;   Awaited0 = Awaited
    ),
    '$awaited_arguments'(Modes, Arguments, Awaited).

'$name_is_taken'(Module, Head) :-
    '$pred_flags'(Module:Head, Own),
    '$pred_flags'(system:Head, System),
    Defined = 1,
    Protected = 4,
    (Own /\ Defined) \/ (System /\ Protected) =\= 0.

'$foreign_arguments'([], _, [], [], [], Call-Call, true).
'$foreign_arguments'([Mode|Modes], Culprit, [Argument|Arguments], Inputs0, Outputs0, Body0-Call, Finish0) :-
    '$mode_direction_type'(Mode, Direction, Type),
    (   Direction \== (-)
    ->  Inputs0 = [Argument|Inputs],
        Outputs0 = Outputs,
        Finish0 = Finish,
        '$checking'(Type, Argument, Culprit, Body, Body0)
    ;   Inputs0 = Inputs,
        Outputs0 = [Result|Outputs],
        '$checking'(Type, Result, Culprit, (Argument = Result, Finish), Finish0),
        '$checking'(Type, Argument, Culprit, true, Check),
        Body0 = ( ( var(Argument) -> true ; Check ), Body )
    ),
    '$foreign_arguments'(Modes, Culprit, Arguments, Inputs, Outputs, Body-Call, Finish).

% Goal checks the type of Value, then runs Rest.
'$checking'(Type, Value, Culprit, Rest, Goal) :-
    (   '$foreign_type_test'(Type, Value, Test)
    ->  Goal = ( ( Test -> true ; '$refuse_foreign'(Type, Value, Culprit) ), Rest )
    ;   Goal = Rest
    ).

'$foreign_type_test'(atom, Value, atom(Value)).
'$foreign_type_test'(boolean, Value, ( Value == true ; Value == false )).
'$foreign_type_test'(float, Value, float(Value)).
'$foreign_type_test'(integer, Value, integer(Value)).
'$foreign_type_test'(list, Value, is_list(Value)).
'$foreign_type_test'(number, Value, number(Value)).
'$foreign_type_test'(string, Value, string(Value)).

'$mode_direction_type'(Mode, Direction, Type) :-
    (   \+ ground(Mode)
    ->  '$throw_error'(instantiation_error, foreign/1)
    ;   Mode =.. [Direction, Type],
        '$memberchk'(Direction, [+, -, delay]),
        ( Type == term ; '$foreign_type_test'(Type, _, _) )
    ->  true
    ;   '$throw_error'(domain_error(foreign_mode, Mode), foreign/1)
    ).

'$refuse_foreign'(Type, Value, Culprit) :-
    (   var(Value)
    ->  '$throw_error'(instantiation_error, Culprit)
    ;   '$throw_error'(type_error(Type, Value), Culprit)
    ).
