% Command-line options that a program describes with opt_type/3, for library(main).

:- module('$arguments', [argv_usage/1, '$typed_options'/5]).

:- unit(native([])).
:- meta_predicate argv_usage(:).

'$typed_options'(Module, Argv, Given, Positional, Options) :-
    must_be(list, Given),
    '$take_options'(Given, argv_option, [on_error, options_after_arguments], Settings),
    '$option'(on_error(OnError), Settings, halt(1)),
    '$option'(options_after_arguments(Mixed), Settings, true),
    Error = error(opt_error(_), _),
    catch(arguments(Argv, Module, Mixed, Found, Named), Error, refuse(OnError, Error)),
    Positional-Options = Found-Named.

refuse(OnError, Error) :-
    (   OnError = halt(Status)
    ->  print_message(error, Error),
        halt(Status)
    ;   throw(Error)
    ).

arguments([], _, _, [], []).
arguments([Argument|Argv0], Module, Mixed, Positional0, Options0) :-
    (   Argument == '--'
    ->  Positional0-Options0 = Argv0-[]
    ;   atom_concat('--', Text, Argument)
    ->  long_option(Text, Module, Option, Argv0, Argv),
        Options0 = [Option|Options],
        arguments(Argv, Module, Mixed, Positional0, Options)
    ;   atom_chars(Argument, [-, Letter|Letters])
    ->  short_options([Letter|Letters], Module, Options0, Options, Argv0, Argv),
        arguments(Argv, Module, Mixed, Positional0, Options)
    ;   Mixed == false
    ->  Positional0-Options0 = [Argument|Argv0]-[]
    ;   Positional0 = [Argument|Positional],
        arguments(Argv0, Module, Mixed, Positional, Options0)
    ).

long_option(Text, Module, Option, Argv0, Argv) :-
    (   sub_atom(Text, Before, 1, After, =)
    ->  sub_atom(Text, 0, Before, _, Written),
        sub_atom(Text, _, After, 0, Given),
        underscored(Written, Flag),
        declared(Module, Flag, Name, Type),
        flag_value(Flag, Type, Value, [Given|Argv0], Argv)
    ;   underscored(Text, Flag),
        (   \+ Module:opt_type(Flag, _, _),
            ( atom_concat(no_, Negated, Flag) ; atom_concat(no, Negated, Flag) ),
            Module:opt_type(Negated, Name, Type),
            switch(Type, On)
        ->  ( On == true -> Value = false ; Value = true ),
            Argv = Argv0
        ;   declared(Module, Flag, Name, Type),
            ( switch(Type, Value) -> Argv = Argv0 ; flag_value(Flag, Type, Value, Argv0, Argv) )
        )
    ),
    Option =.. [Name, Value].

underscored(Written, Flag) :-
    atomic_list_concat(Words, -, Written),
    atomic_list_concat(Words, '_', Flag).

% Switches may be run together, and the rest of the word is the value of any other option.
short_options([], _, Options, Options, Argv, Argv).
short_options([Flag|Letters], Module, [Option|Options0], Options, Argv0, Argv) :-
    declared(Module, Flag, Name, Type),
    Option =.. [Name, Value],
    (   switch(Type, Value)
    ->  short_options(Letters, Module, Options0, Options, Argv0, Argv)
    ;   ( Letters == [] -> Words = Argv0 ; atom_chars(Given, Letters), Words = [Given|Argv0] ),
        flag_value(Flag, Type, Value, Words, Argv),
        Options0 = Options
    ).

switch(boolean, true).
switch(boolean(Value), Value).

declared(Module, Flag, Name, Type) :-
    (   Module:opt_type(Flag, Name, Type)
    ->  true
    ;   help_flag(Flag)
    ->  argv_usage(Module:debug),
        halt
    ;   bad_option(unknown_option(Module:Flag))
    ).

help_flag(h).
help_flag(?).
help_flag(help).

bad_option(Fault) :-
    throw(error(opt_error(Fault), _)).

flag_value(Flag, Type, Value, Words, Rest) :-
    (   Words = [Given|Rest]
    ->  ( value(Type, Given, Value) -> true ; bad_option(value_type(Flag, Type, Given)) )
    ;   bad_option(missing_value(Flag, Type))
    ).

value('|'(Either, Or), Given, Value) :-
    ( value(Either, Given, Value) ; value(Or, Given, Value) ).
value(boolean, Given, Value) :-
    downcase_atom(Given, Word),
    memberchk(Word-Value, [true-true, on-true, yes-true, '1'-true, false-false, off-false, no-false, '0'-false]).
value(boolean(_), Given, Value) :-
    value(boolean, Given, Value).
value(number, Given, Value) :-
    atom_number(Given, Value).
value(integer, Given, Value) :-
    atom_number(Given, Value),
    integer(Value).
value(float, Given, Value) :-
    atom_number(Given, Number),
    Value is float(Number).
value(nonneg, Given, Value) :-
    value(integer, Given, Value),
    Value >= 0.
value(natural, Given, Value) :-
    value(integer, Given, Value),
    Value >= 1.
value(between(Low, High), Given, Value) :-
    ( ( float(Low) ; float(High) ) -> value(float, Given, Value) ; value(integer, Given, Value) ),
    Value >= Low,
    Value =< High.
value(atom, Value, Value).
value(oneof(Atoms), Value, Value) :-
    memberchk(Value, Atoms).
value(string, Given, Value) :-
    atom_string(Given, Value).
value(term, Given, Value) :-
    value(term([]), Given, Value).
value(term(Options), Given, Value) :-
    ( memberchk(variable_names(Names), Options) -> Value = Term-Names ; Value = Term ),
    catch(term_string(Term, Given, Options), error(syntax_error(_), _), fail).
value(file, Value, Value).
value(file(Access), Value, Value) :-
    (   ( Value == (-) ; access_file(Value, Access) )
    ->  true
    ;   bad_option(access_file(Value, Access))
    ).
value(directory, Value, Value).
value(directory(Access), Value, Value) :-
    exists_directory(Value),
    value(file(Access), Value, _).

%% argv_usage(:Level) is det.
%
%  Prints the caller's options, from opt_type/3, on standard error. opt_help(Name, Text)
%  describes an option or, as help(header), help(usage) or help(footer), the program.
%  opt_meta(Name, Word) names an option's value. Level is ignored.
argv_usage(Module:_) :-
    forall(help(Module, help(header), Header), format(user_error, '~w~n', [Header])),
    ( current_prolog_flag(argv, [Program|_]) -> true ; Program = program ),
    ( help(Module, help(usage), Usage) -> true ; Usage = " [options]" ),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    findall(Flags-Text, option_row(Module, Flags, Text), Rows),
    aggregate_all(max(Length), ( member(Flags-_, Rows), atom_length(Flags, Length) ), Width),
    forall(member(Flags-Text, Rows),
           (   Text == ""
           ->  format(user_error, '~w~n', [Flags])
           ;   format(user_error, '~w~t~*|  ~w~n', [Flags, Width, Text])
           )),
    forall(help(Module, help(footer), Footer), format(user_error, '~w~n', [Footer])).

option_row(Module, Flags, "Show this help and exit") :-
    findall(Written, ( help_flag(Flag), \+ Module:opt_type(Flag, _, _), dashed(Flag, Written) ), [First|Others]),
    atomic_list_concat([First|Others], ', ', Flags).
option_row(Module, Flags, Text) :-
    findall(Name, Module:opt_type(_, Name, _), All),
    list_to_set(All, Names),
    member(Name, Names),
    findall(Written, ( Module:opt_type(Flag, Name, Type), flag_usage(Module, Flag, Name, Type, Written) ), Forms),
    atomic_list_concat(Forms, ', ', Flags),
    ( help(Module, Name, Text) -> true ; Text = "" ).

help(Module, Topic, Text) :-
    '$is_defined'(Module:opt_help(_, _)),
    once(Module:opt_help(Topic, Help)),
    ( is_list(Help) -> '$lines_text'(Help, Text) ; Text = Help ).

flag_usage(Module, Flag, Name, Type, Written) :-
    dashed(Flag, Dashed),
    (   switch(Type, _)
    ->  Written = Dashed
    ;   (   '$is_defined'(Module:opt_meta(_, _)),
            Module:opt_meta(Name, Word)
        ->  true
        ;   upcase_atom(Name, Word)
        ),
        ( atom_length(Flag, 1) -> Gap = ' ' ; Gap = (=) ),
        atomic_list_concat([Dashed, Gap, Word], Written)
    ).

dashed(Flag, Written) :-
    (   atom_length(Flag, 1)
    ->  atom_concat(-, Flag, Written)
    ;   atomic_list_concat(Words, '_', Flag),
        atomic_list_concat(['', ''|Words], -, Written)
    ).

:- multifile prolog:error_message//1.

prolog:error_message(opt_error(Fault)) -->
    fault(Fault).

fault(unknown_option(_:Flag)) -->
    { dashed(Flag, Written) },
    ['unknown option ~w; --help lists the options'-[Written]].
fault(missing_value(Flag, Type)) -->
    { dashed(Flag, Written) },
    ['the option ~w needs a value of type ~w'-[Written, Type]].
fault(value_type(Flag, Type, Given)) -->
    { dashed(Flag, Written) },
    ['the option ~w needs a value of type ~w, not ~w'-[Written, Type, Given]].
fault(access_file(File, Access)) -->
    ['the file ~w lacks ~w access'-[File, Access]].
