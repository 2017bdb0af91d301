% Options, flags and declarations that mean something in other Prologs alone.

% '$take_options'(+Given, +Kind, +Known, -Options): Options is the list Given with
% each Name=Value as Name(Value). Those whose names are not among Known are ignored.
'$take_options'([], _, _, []).
'$take_options'([Given|Rest], Kind, Known, [Option|Options]) :-
    '$plain_option'(Given, Option),
    (   compound(Option),
        compound_name_arity(Option, Name, _),
        \+ '$memberchk'(Name, Known)
    ->  '$ignored'(Kind, Option)
    ;   true
    ),
    '$take_options'(Rest, Kind, Known, Options).

'$plain_option'(Given, Option) :-
    (   nonvar(Given),
        Given = (Name = Value),
        atom(Name)
    ->  Option =.. [Name, Value]
    ;   Option = Given
    ).

:- unit(called('$call_without'/3, [
    open/4, '$write_term'/2, '$write_term'/3, '$read_term'/2, '$read_term'/3, term_string/3, read_term_from_atom/3
])).

% A built-in comes here with an option in its last argument that it does not know.
'$call_without'(Kind, Option, Module:Goal) :-
    '$ignored'(Kind, Option),
    Goal =.. Parts,
    '$append'(Front, [Options], Parts),
    !,
    '$without'(Options, Option, Others),
    Closure =.. Front,
    call(Module:Closure, Others).

'$without'([First|Rest], Option, Others) :-
    (   First == Option
    ->  Others = Rest
    ;   Others = [First|Later],
        '$without'(Rest, Option, Later)
    ).

% '$ignored'(+Kind, +Setting) warns if Setting would have changed a result in SWI-Prolog.
'$ignored'(Kind, Setting) :-
    \+ \+ '$warn_of_ignored'(Kind, Setting).
