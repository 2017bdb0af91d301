% Small predicates that take the place of the system's own in a stripped module.
% This is a part of library(system/strip).

% stand_in(Head, Body) is a clause for a predicate of the module system.
:- dynamic(stand_in/2).

% add_stand_ins leaves out the loader, the top level and the wording of messages.
add_stand_ins :-
    forall(always(Head, Body), assertz(stand_in(Head, Body))).

always('$autoload'(_), fail).
always('$library'(_, _), fail).
always('$library_text'(_, _), fail).
always('$unknown'(Action, Indicator), ( Action == error, '$stripped'(Indicator) )).
always('$load_text'(_, _, _), '$stripped'(consult/1)).
always(load_files(_, _), '$stripped'(load_files/2)).
always('$ensure_source'(_, _, _), '$stripped'(load_files/2)).
always('$toplevel', '$stripped'(prolog/0)).
always('$message_text'(Ball, Text), term_string(Ball, Text)).
always('$report_goal'(Message, _), '$report_plainly'(Message)).
always('$report'(Kind, Message, _), '$print_plainly'(Kind, Message)).
always('$call_under_tool'(Goal), call(Goal)).
always(print_message(Kind, Message), '$print_plainly'(Kind, Message)) :-
    (   '$program_goal'(_, _:print_message(_, _))
    ->  '$is_callable'(system:print_message(_, _)),
        fail
    ;   true
    ).

% add_command_stand_ins is for a module that takes no queries. It leaves
% out what only a query, or a predicate that is not kept, could have a use for.
add_command_stand_ins :-
    forall(( for_command(Head, Body, Users), \+ ( member(User, [Head|Users]), is_kept(User) ) ),
           (   functor(Head, Name, Arity),
               functor(Any, Name, Arity),
               retractall(stand_in(Any, _)),
               assertz(stand_in(Head, Body))
           )).

% for_command(Head, Body, Users): Body will do for Head if none of Users is kept.
for_command('$task_goal_result'(Task, Goal, Result),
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
            ),
            []).
for_command('$solutions'(_, Goal, _), call(Goal), []).
for_command('$message_text'(_, _), fail, []).
for_command('$take_arguments', true, ['$flag'(_, _), '$flag_value'(_, _)]).
for_command('$undefined'(Goal), ( '$indicator'(Goal, Indicator), '$unknown'(Action, Indicator) ),
            ['$flag'(_, _), '$error_handler'(_, _, _)]) :-
    \+ '$has_clauses'(system:'$error_handler'(_, _, _)),
    '$flag'(unknown, Action).
for_command('$cut'(Barrier), '$cut_to_guard'(Barrier, _), ['$push_guard'(_, _)]).
for_command(halt(Status), '$exit'(Status), ['$halt_hook'(_), at_halt(_)]) :-
    \+ '$halt_hook'(_).
for_command('$take_start_goal'(Goal, Place),
            ( nb_getval('$started', false), nb_setval('$started', true), '$start_goal'(Goal, Place, _) ),
            [retract(_)]) :-
    nb_setval('$started', false).
for_command('$run_entry_goals'(Status), Body, [op(_, _, _), '$set_flag'(_, _)]) :-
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
           (   '$wipe'(system:Head),
               '$add_clause'(system:(Head :- Body), 0, 0),
               '$mark'(system:Head, cold)
           )).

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
