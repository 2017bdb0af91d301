% The machine's side of the conversation with its host, which
% docs/module-interface.md describes. The machine waits for the host in
% '$await'/3, and answers any queries that come in the meantime. So queries nest
% to any depth, on the Prolog stacks alone.

:- unit(hot).
:- unit(emulated(['$main'/0, '$task_goal_result'/3, '$send_ball'/1, '$diagnostic'/1, '$signal'/0, '$run_events'/1])).

:- unit(runs_program(['$main'/0, '$signal'/0])).

'$main' :-
    (   '$hosted'
    ->  \+ '$serve_query',
        '$await'([], _, _)
    ;   '$catch_all'('$command', Ball, '$report_uncaught'(main, Ball)),
        '$exit'(2)
    ).

% '$await'(+Vars, -Kind, -Answer) hands the host what '$send'/3 prepared, whose
% variables are Vars, and takes its answer.
'$await'(Vars, Kind, Answer) :-
    '$yield',
    '$receive'(Vars, Received, Answer),
    (   Received == solve
    ->  \+ '$serve_query',
        '$await'(Vars, Kind, Answer)
    ;   Kind = Received
    ).

'$ask_host'(Kind, Message, AnswerKind, Answer) :-
    '$send'(Kind, Message, Vars),
    '$await'(Vars, AnswerKind, Answer).

% Prepares the query's last message, then fails to give back all that it used.
% Reporting a ball can raise another, as when the ball is cyclic or huge.
'$serve_query' :-
    '$catch_all'('$catch_all'('$answer_query', Ball, '$send_ball'(Ball)),
                 Second,
                 '$catch_all'('$send_ball'(Second), _, '$send'(aborted, memory, _))),
    !,
    fail.

:- unit(stand_in('$message_text'(Ball, Text), term_string(Ball, Text))).
:- unit(stand_in('$message_text'(_, _), fail, command_without([]))).

'$send_ball'(Ball) :-
    (   Ball = '$abort'(Reason)
    ->  '$send'(aborted, Reason, _)
    ;   '$message_text'(Ball, Text)
    ->  '$send'(exception, Ball-Text, _)
    ;   '$send'(exception, Ball-"", _)
    ).

'$answer_query' :-
    '$receive_query'(solve(Task, How, Inferences)),
    '$task_goal_result'(Task, Goal0, Result),
    (   Inferences == 0
    ->  Goal = Goal0
    ;   Goal = '$with_inference_cap'(Inferences, Goal0)
    ),
    (   '$solutions'(How, Goal, Result)
    ->  '$send'(last, Result, _)
    ;   '$send'(failed, [], _)
    ).

:- unit(stand_in('$solutions'(_, Goal, _), call(Goal), command_without([]))).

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

:- unit(stand_in('$task_goal_result'(Task, Goal, Result), '$command_task'(Task, Goal, Result), command_without([]))).

'$task_goal_result'(text(Text, Given), '$answer'(user:Goal, Bindings, Answer), Answer) :-
    '$read_query'(Text, Goal, Named, Bindings),
    '$give_values'(Given, Named).
'$task_goal_result'(goal(Goal, Result), user:Goal, Result).
'$task_goal_result'(consult(Name, Text), '$load_text'(Name, Text, Errors), Errors).
'$task_goal_result'(foreign(Name, Arity, Inputs), '$register_foreign'(Name, Arity, Inputs), []).
'$task_goal_result'(events(Goals), '$run_events'(Goals), []).
'$task_goal_result'(initialize, ('$take_arguments', '$run_initialization'(Status)), Status).
'$task_goal_result'(command, '$command', []).

'$answer'(Goal, Bindings, Answer) :-
    call(Goal),
    (   term_attvars(Bindings, [_|_]),
        '$residual_goals'(Bindings, Goals),
        Goals \== []
    ->  '$append'(Bindings, [residual(Goals)], Answer)
    ;   Answer = Bindings
    ).

'$give_values'([], _).
'$give_values'([Name=Value|Given], Named) :-
    (   memberchk(Name=Var, Named)
    ->  Var = Value
    ;   throw(error(existence_error(variable, Name), _))
    ),
    '$give_values'(Given, Named).

%% '$diagnostic'(+Diagnostic) is det.
%
%  Gives the host a diagnostic, or prints it if there is no host.
'$diagnostic'(Diagnostic) :-
    (   '$ask_host'(diagnostic, Diagnostic, _, _)
    ->  true
    ;   arg(7, Diagnostic, Rendered),
        write(user_error, Rendered)
    ).

% The kernel calls this between two steps of a query when the host has an event.
'$signal' :-
    '$ask_host'(event, [], Kind, Answer),
    '$host_answer'(Kind, Answer, Goals),
    '$run_events'(Goals).

'$run_events'(Goals) :-
    forall('$member'(Goal, Goals), ignore(user:Goal)).

% The body of every foreign predicate. It spells out the first round of '$await'/3, which is usually the last.
'$call_host'(Name, Arity, Inputs, Outputs) :-
    (   '$send'(call, [Name, Arity|Inputs], Vars)
    ->  '$yield',
        '$receive'(Vars, Kind, Answer),
        (   Kind == succeed
        ->  Outputs = Answer
        ;   '$host_outcome'(Kind, Answer, Vars, Outputs)
        )
    ;   '$throw_error'(existence_error(foreign_procedure, Name/Arity), Name/Arity)
    ).

'$host_outcome'(Kind, Answer, Vars, Outputs) :-
    (   Kind == solve
    ->  \+ '$serve_query',
        '$await'(Vars, LaterKind, LaterAnswer),
        '$host_outcome'(LaterKind, LaterAnswer, Vars, Outputs)
    ;   Kind == offer
    ->  call_cleanup('$host_solutions'(Answer, Vars, Outputs), '$ask_host'(prune, Answer, _, _))
    ;   '$host_answer'(Kind, Answer, Outputs)
    ).

'$host_solutions'(Handle, Vars, Outputs) :-
    repeat,
    '$send'(redo, Handle, _),
    '$await'(Vars, Kind, Answer),
    (   Kind == fail
    ->  !,
        fail
    ;   '$host_answer'(Kind, Answer, Outputs)
    ).

'$host_answer'(succeed, Outputs, Outputs).
'$host_answer'(throw, Ball, _) :-
    throw(Ball).
