% Prolog flags. '$flag_value'(Name, Value) holds those that were set or created;
% the kernel keeps the few that it consults itself.

:- unit(mentions_only(['$flag_value'/2])).
:- dynamic('$flag_domain'/2).

% '$flag_default'(Name, Value, Domain): Domain is a list of values, a type, or
% fixed(Domain) for a flag that cannot be changed.
'$flag_default'(bounded, false, fixed([true, false])).
'$flag_default'(max_integer, 9223372036854775807, fixed(integer)).
'$flag_default'(min_integer, -9223372036854775808, fixed(integer)).
'$flag_default'(integer_rounding_function, toward_zero, fixed([down, toward_zero])).
'$flag_default'(max_arity, unbounded, fixed(nonvar)).
'$flag_default'(max_procedure_arity, 1024, fixed(integer)).
'$flag_default'(char_conversion, off, [on, off, true, false]).
'$flag_default'(debug, off, [on, off, true, false]).
'$flag_default'(unknown, error, [error, fail, warning]).
'$flag_default'(double_quotes, string, [codes, chars, atom, string]).
'$flag_default'(back_quotes, codes, [codes, chars, atom, string, error]).
'$flag_default'(iso, false, [true, false]).
'$flag_default'(argv, [plwasm], list).
'$flag_default'(dialect, swi, fixed(atom)).
'$flag_default'(occurs_check, false, [false]).
'$flag_default'(prefer_rationals, false, [false]).
'$flag_default'(float_overflow, error, [error]).
'$flag_default'(float_undefined, error, [error]).
'$flag_default'(float_zero_div, error, [error]).
'$flag_default'(encoding, utf8, atom).
'$flag_default'(answer_write_options, [quoted(true), portray(true), spacing(next_argument)], list).
'$flag_default'(verbose, silent, [normal, silent]).

% '$flag'(+Name, ?Value) is semidet.
'$flag'(Name, Value) :-
    (   Name == double_quotes
    ->  '$source_module'(Module),
        '$double_quotes'(Module, Current)
    ;   Name == back_quotes
    ->  '$source_module'(Module),
        '$back_quotes'(Module, Current)
    ;   '$flag_value'(Name, Current)
    ->  true
    ;   '$flag_default'(Name, Current, _)
    ),
    Value = Current.

%% current_prolog_flag(?Flag, ?Value) is nondet.
%
%  Flag has Value.
current_prolog_flag(Name, Value) :-
    '$may_be'(atom, Name, current_prolog_flag/2),
    (   var(Name)
    ->  (   '$flag_default'(Name, _, _)
        ;   '$flag_value'(Name, _),
            \+ '$flag_default'(Name, _, _)
        ),
        '$flag'(Name, Value)
    ;   '$flag'(Name, Current)
    ->  Value = Current
    ;   '$flag'(iso, true),
        '$throw_error'(domain_error(prolog_flag, Name), current_prolog_flag/2)
    ).

%% set_prolog_flag(+Flag, +Value) is det.
%
%  Gives Flag a new value. An unknown flag is created, except under the flag `iso`.
set_prolog_flag(Name, Value) :-
    '$must_be'(nonvar, Name, set_prolog_flag/2),
    '$must_be'(nonvar, Value, set_prolog_flag/2),
    '$must_be'(atom, Name, set_prolog_flag/2),
    (   ( '$flag_default'(Name, _, Domain) ; '$flag_domain'(Name, Domain) )
    ->  '$check_flag_value'(Domain, Name, Value)
    ;   '$flag'(iso, true),
        \+ '$flag_value'(Name, _)
    ->  '$throw_error'(domain_error(prolog_flag, Name), set_prolog_flag/2)
    ;   true
    ),
    (   ( var(Domain) ; Name == encoding )
    ->  '$ignored'(flag, Name = Value)
    ;   true
    ),
    '$set_flag'(Name, Value).

'$check_flag_value'(Domain, Name, Value) :-
    (   Domain = fixed(Values)
    ->  '$check_flag_value'(Values, Name, Value),
        '$throw_error'(permission_error(modify, flag, Name), set_prolog_flag/2)
    ;   ( '$memberchk'(Value, Domain) ; '$is_of_type'(Domain, Value) )
    ->  true
    ;   '$throw_error'(domain_error(flag_value, Name+Value), set_prolog_flag/2)
    ).

'$set_flag'(Name, Value) :-
    forall('$flag_effect'(Name, Value, Effect), Effect),
    retractall('$flag_value'(Name, _)),
    assertz('$flag_value'(Name, Value)).

'$flag_effect'(double_quotes, Value, '$set_double_quotes'(Module, Value)) :-
    '$source_module'(Module).
'$flag_effect'(iso, Value, '$set_iso'(Value)).
'$flag_effect'(back_quotes, Value, '$set_back_quotes'(Module, Value)) :-
    '$source_module'(Module).
'$flag_effect'(char_conversion, Value, '$set_char_conversion'(Converts)) :-
    (   '$memberchk'(Value, [on, true])
    ->  Converts = true
    ;   Converts = false
    ).

%% create_prolog_flag(+Flag, +Value, +Options) is det.
%
%  Creates a flag. With the option keep(true), one that exists keeps its value.
%  access(read_only) and type(boolean|atom|integer|float|term) limit later changes.
create_prolog_flag(Name, Value, Given) :-
    '$must_be'(atom, Name, create_prolog_flag/3),
    '$must_be'(list, Given, create_prolog_flag/3),
    '$take_options'(Given, flag_option, [access, keep, type], Options),
    (   \+ '$flag'(Name, _)
    ->  '$option'(type(Type), Options, term),
        ( '$memberchk'(Type, [boolean, atom, integer, float]) -> Values = Type ; Values = nonvar ),
        ( '$memberchk'(access(read_only), Options) -> Domain = fixed(Values) ; Domain = Values ),
        assertz('$flag_domain'(Name, Domain)),
        '$set_flag'(Name, Value)
    ;   '$memberchk'(keep(true), Options)
    ->  true
    ;   '$flag_domain'(Name, _)
    ->  '$set_flag'(Name, Value)
    ;   set_prolog_flag(Name, Value)
    ).
