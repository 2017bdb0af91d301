% The usual entry of a script: `:- initialization(main, main).` with main/1 defined.

:- module('$script', [main/0, argv_options/3, argv_options/4]).

:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +).

:- unit(standard).
:- unit(hooks([opt_type, opt_help, opt_meta])).

%% main is semidet.
%
%  Calls the program's main/1 with the list of command-line arguments, as atoms.
main :-
    current_prolog_flag(argv, Argv),
    (   Argv = [_Program|Arguments]
    ->  true
    ;   Arguments = []
    ),
    (   '$main_goal'(Module:_, _)
    ->  true
    ;   Module = user
    ),
    Module:main(Arguments).

%% argv_options(:Argv, -Positional, -Options) is det.
%% argv_options(:Argv, -Positional, -Options, +Settings) is det.
%
%  If the caller defines opt_type(Flag, Name, Type), Options has Name(Value) for each
%  `-f Value`, `--flag Value` or `--flag=Value` in Argv. Type is boolean, boolean(Value),
%  integer, nonneg, natural, between(Low, High), float, number, atom, oneof(Atoms),
%  string, term, term(ReadOptions), file, file(Access), directory, directory(Access),
%  or `A|B`. `-h` calls argv_usage/1 and halts. A bad option halts with status 1.
%  Settings are on_error(error|halt(Status)) and options_after_arguments(Bool).
%
%  Otherwise, Options has Name(Value) for each `--name=value` in Argv, Name(true) for
%  `--name` and Name(false) for `--no-name`. A dash in a name becomes an
%  underscore, and a value is a number if it reads as one. Positional is the
%  other arguments, and all that follow `--`.
%
%  ?- argv_options(['--max-depth=3', 'in.txt', '--no-colour'], Files, Options).
%     Files = ['in.txt'], Options = [max_depth(3),colour(false)].
argv_options(Argv, Positional, Options) :-
    argv_options(Argv, Positional, Options, []).

argv_options(Module:Argv, Positional, Options, Settings) :-
    (   '$is_defined'(Module:opt_type(_, _, _))
    ->  '$typed_options'(Module, Argv, Settings, Positional, Options)
    ;   untyped_options(Argv, Positional, Options)
    ).

untyped_options([], [], []).
untyped_options([Argument|Argv], Positional0, Options0) :-
    (   Argument == '--'
    ->  Positional0 = Argv,
        Options0 = []
    ;   atom_concat('--', Text, Argument)
    ->  long_option(Text, Option),
        Options0 = [Option|Options],
        untyped_options(Argv, Positional0, Options)
    ;   Positional0 = [Argument|Positional],
        untyped_options(Argv, Positional, Options0)
    ).

long_option(Text, Option) :-
    (   sub_atom(Text, Before, 1, After, =)
    ->  sub_atom(Text, 0, Before, _, Flag),
        sub_atom(Text, _, After, 0, Given),
        ( atom_number(Given, Value) -> true ; Value = Given )
    ;   atom_concat('no-', Flag, Text)
    ->  Value = false
    ;   Flag-Value = Text-true
    ),
    atomic_list_concat(Words, -, Flag),
    atomic_list_concat(Words, '_', Name),
    Option =.. [Name,Value].
