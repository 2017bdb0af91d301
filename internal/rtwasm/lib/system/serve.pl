% The machine's side of the conversation with its host, which
% docs/module-interface.md describes. The machine waits for the host in
% '$await'/1, and answers any queries that come in the meantime. So queries nest
% to any depth, on the Prolog stacks alone.

'$main' :-
    (   '$hosted'
    ->  '$request'(Kind),
        '$await_'(Kind, _)
    ;   '$catch_all'('$command', Ball, '$report_uncaught'(main, Ball)),
        '$exit'(2)
    ).

%% '$await'(-Kind) is det.
%
%  Hands the host what '$send'/3 prepared. Kind is that of the host's answer,
%  which the caller must take with '$receive'/2.
'$await'(Kind) :-
    '$yield',
    '$request'(Next),
    '$await_'(Next, Kind).

'$await_'(Next, Kind) :-
    (   Next == solve
    ->  \+ '$serve_query',
        '$await'(Kind)
    ;   Kind = Next
    ).

'$ask_host'(Kind, Message, AnswerKind, Answer) :-
    '$send'(Kind, Message, Vars),
    '$await'(AnswerKind),
    '$receive'(Vars, Answer).

% Prepares the query's last message, then fails to give back all that it used.
% Reporting a ball can raise another, as when the ball is cyclic or huge.
'$serve_query' :-
    '$catch_all'('$catch_all'('$answer_query', Ball, '$send_ball'(Ball)),
                 Second,
                 '$catch_all'('$send_ball'(Second), _, '$send'(aborted, memory, _))),
    !,
    fail.

'$send_ball'(Ball) :-
    (   Ball = '$abort'(Reason)
    ->  '$send'(aborted, Reason, _)
    ;   '$message_text'(Ball, Text)
    ->  '$send'(exception, Ball-Text, _)
    ;   '$send'(exception, Ball-"", _)
    ).

'$answer_query' :-
    '$receive'([], solve(Task, How, Inferences)),
    '$task_goal_result'(Task, Goal0, Result),
    (   Inferences =:= 0
    ->  Goal = Goal0
    ;   Goal = '$with_inference_cap'(Inferences, Goal0)
    ),
    (   '$solutions'(How, Goal, Result)
    ->  '$send'(last, Result, _)
    ;   '$send'(failed, [], _)
    ).

% Succeeds at a solution that is to be the last, having sent those before it.
'$solutions'(once, Goal, _) :-
    call(Goal).
'$solutions'(all, Goal, Result) :-
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    (   After == Before
    ->  true
    ;   '$ask_host'(solution, Result, Kind, _),
        Kind == close,
        !,
        fail
    ).

'$task_goal_result'(text(Text, Given), user:Goal, Bindings) :-
    '$read_query'(Text, Goal, Named, Bindings),
    '$give_values'(Given, Named).
'$task_goal_result'(goal(Goal, Result), user:Goal, Result).
'$task_goal_result'(consult(Name, Text), '$load_text'(Name, Text, Errors), Errors).
'$task_goal_result'(foreign(Name, Arity, Inputs), '$register_foreign'(Name, Arity, Inputs), []).
'$task_goal_result'(events(Goals), '$run_events'(Goals), []).
'$task_goal_result'(initialize, ('$take_arguments', '$run_initialization'(Status)), Status).
'$task_goal_result'(command, '$command', []).

'$give_values'([], _).
'$give_values'([Name=Value|Given], Named) :-
    (   '$memberchk'(Name=Var, Named)
    ->  Var = Value
    ;   throw(error(existence_error(variable, Name), _))
    ),
    '$give_values'(Given, Named).

'$take_arguments' :-
    '$argv'(Arguments),
    set_prolog_flag(argv, Arguments).

'$command' :-
    '$take_arguments',
    (   '$has_entry_goal'
    ->  '$run_program'(Status)
    ;   '$toplevel',
        Status = 0
    ),
    halt(Status).

%% '$exit'(+Status) is det.
%
%  Flushes all output and ends the machine. Output that could not be written
%  turns success into an error.
'$exit'(Status) :-
    (   ( '$finish'(Status) ; Status =\= 0 )
    ->  '$send'(halted, Status, _),
        '$yield'
    ;   catch(format(user_error, "error: some output could not be written~n", []), _, true),
        '$exit'(2)
    ).

%% '$diagnostic'(+Diagnostic) is det.
%
%  Gives the host a diagnostic, or prints it if there is no host.
'$diagnostic'(Diagnostic) :-
    (   '$hosted'
    ->  '$ask_host'(diagnostic, Diagnostic, _, _)
    ;   arg(7, Diagnostic, Rendered),
        write(user_error, Rendered)
    ).

% The engine calls this between two steps of a query when the host has an event.
'$signal' :-
    '$ask_host'(event, [], Kind, Answer),
    '$host_answer'(Kind, Answer, Goals),
    '$run_events'(Goals).

'$run_events'(Goals) :-
    forall('$member'(Goal, Goals), ignore(user:Goal)).

% What the toolchain does with the sources and the flags of a command line.
'$load_command'(Files, ISO, Goals, Errors) :-
    (   ISO == true
    ->  set_prolog_flag(iso, true)
    ;   true
    ),
    forall('$member'(Goal, Goals), '$add_entry_goal'(Goal)),
    '$load_program'(Files, Errors).
