% Small predicates that take the place of the system's own in a stripped module.
% This is a part of library(system/strip).

% stand_in(Head, Body) is a clause for a predicate of the module system.
:- dynamic(stand_in/2).

% add_stand_ins(+Stage) takes those that the system's files declare, and whose conditions hold. The
% Stage is `program` at first, and `command` for a module that takes no queries, once its own code is kept.
add_stand_ins(Stage) :-
    forall(( declared_stand_in(Stage, Head, Body, Condition), once(Condition) ),
           (   functor(Head, Name, Arity),
               functor(Any, Name, Arity),
               retractall(stand_in(Any, _)),
               assertz(stand_in(Head, Body))
           )).

declared_stand_in(program, Head, Body, true) :-
    '$declared'(system, stand_in(Head, Body)).
declared_stand_in(Stage, Head, Body, Condition) :-
    '$declared'(system, stand_in(Head, Body, Condition)),
    (   sub_term(Part, Condition),
        subsumes_term(command_without(_), Part)
    ->  Stage = command,
        \+ is_kept(Head)
    ;   Stage = program
    ).

command_without(Indicators) :-
    \+ ( member(Name/Arity, Indicators), kept(Name, Arity, system) ).

entry_goals_body(Status, Body) :-
    findall(Text, '$entry_goal'(Text), Texts),
    texts_status_body(Texts, Status, Body).

% The goals are read now, which spares the module the reader. One that cannot be read is left to be reported.
texts_status_body([], Status, Status = 0).
texts_status_body([Text|Texts], Status,
                  ( '$run_goal'(user:Goal, nowhere, First), ( First == 0 -> Rest ; Status = First ) )) :-
    catch(term_string(Goal, Text), error(_, _), fail),
    Goal \== end_of_file,
    texts_status_body(Texts, Status, Rest).

install_stand_ins :-
    findall((Head :- Body), ( stand_in(Head, Body), is_kept(Head) ), Clauses),
    forall(member((Head :- Body), Clauses),
           (   ( '$pred_info'(system:Head, _, builtin, _, _) -> '$forget'(system:Head) ; '$wipe'(system:Head) ),
               '$add_clause'(system:(Head :- Body), 0, 0),
               '$mark'(system:Head, cold)
           )).

system:'$command_task'(Task, Goal, Result) :-
    (   Task == command
    ->  Goal = '$command',
        Result = []
    ;   Task == initialize
    ->  Goal = ( '$take_arguments', '$run_initialization'(Result) )
    ;   Task = events(Events)
    ->  Goal = '$run_events'(Events),
        Result = []
    ;   throw(error(permission_error(query, module, user),
                    context(_, 'the module exports nothing, so --strip left out its queries')))
    ).

system:'$stripped'(Indicator) :-
    throw(error(existence_error(procedure, Indicator),
                context(Indicator, 'not defined, or left out of this module by --strip'))).

system:'$report_plainly'(Message) :-
    (   ( Message = uncaught(_, Ball, _) ; Message = unreadable_goal(_, Ball) )
    ->  '$print_plainly'(error, Ball)
    ;   '$print_plainly'(error, Message)
    ).

system:'$print_plainly'(Kind, Message) :-
    (   ( Kind == error ; Kind == warning )
    ->  flush_output(user_output),
        write(user_error, Kind),
        write(user_error, ': '),
        writeq(user_error, Message),
        write(user_error, '\n')
    ;   true
    ).
