% The usual entry of a script: `:- initialization(main, main).` with main/1 defined.

:- module('$script', [main/0]).

%% main is semidet.
%
%  Calls the program's main/1 with the list of command-line arguments, as atoms.
main :-
    current_prolog_flag(argv, Argv),
    (   Argv = [_Program|Arguments]
    ->  true
    ;   Arguments = []
    ),
    user:main(Arguments).
