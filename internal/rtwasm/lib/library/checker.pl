% Checking a program without starting it. Its directives have to run, since they
% may define operators and expansions, but they get little time and cannot halt.

:- module(checker, [check_files/1]).

:- unit(standard).

directive_seconds(2).

%% check_files(+Files) is det.
%
%  Loads a list of files and reports their faults, undefined procedures included. It
%  runs no initialization goal, and stops a directive at halt/1 or after two seconds.
check_files(Files) :-
    must_be(list, Files),
    nb_getval('$keep_initialization', Keep),
    setup_call_cleanup(( asserta(system:'$tool'(checker:confined), Tool),
                         nb_setval('$keep_initialization', always)
                       ),
                       forall(member(File, Files), '$load_reporting'(File)),
                       ( erase(Tool),
                         nb_setval('$keep_initialization', Keep)
                       )),
    '$prepare_snapshot',
    '$check_program'.

% Loading takes as long as it takes. The directives that it comes to have their own limits.
confined(Qualified) :-
    strip_module(Qualified, _, Goal),
    (   ( Goal == throw('$abort'(halt)) ; is_load(Goal) )
    ->  call(Qualified)
    ;   directive_seconds(Seconds),
        '$catch_all'(without_halt(call_with_time_limit(Seconds, Qualified)), Ball, stopped(Ball, Goal))
    ).

is_load(Goal) :-
    callable(Goal),
    functor(Goal, Name, _),
    memberchk(Name, ['.', use_module, ensure_loaded, consult, load_files, reexport, autoload]).

without_halt(Goal) :-
    Hook = system:'$halt_hook'(throw('$abort'(halt))),
    setup_call_cleanup(asserta(Hook), Goal, ignore(retract(Hook))).

% What the sandbox or the time limit refuses is no fault of the program.
stopped(Ball, Goal) :-
    (   Ball == '$abort'(halt)
    ->  true
    ;   Ball == time_limit_exceeded
    ->  directive_seconds(Seconds),
        '$report'(warning, directive_stopped(Goal, seconds(Seconds)))
    ;   Ball = error(Formal, _),
        nonvar(Formal),
        is_about_files(Formal)
    ->  '$report'(warning, directive_stopped(Goal, raised(Ball)))
    ;   '$rethrow'(Ball)
    ).

is_about_files(existence_error(Kind, _)) :-
    memberchk(Kind, [source_sink, file, directory]).
is_about_files(permission_error(_, Kind, _)) :-
    memberchk(Kind, [source_sink, file, directory]).
