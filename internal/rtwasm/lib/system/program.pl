% The life of a program: loading it, starting it and halting. A Status is 0 for
% success, 1 for failure and 2 for an exception.

:- dynamic(('$start_goal'/3, '$main_goal'/2, '$entry_goal'/1, '$entries'/0, '$halt_hook'/1, '$public'/1, '$tool'/1)).
:- dynamic((user:message_hook/3, user:portray/1)).
:- multifile((user:message_hook/3, user:portray/1, prolog:message//1, prolog:error_message//1)).
:- meta_predicate(at_halt(0)).

% '$load_program'(+Files, -Errors) keeps the initialization goals for '$run_program'.
'$load_program'(Files, Errors) :-
    setup_call_cleanup(nb_setval('$keep_initialization', true),
                       '$count_errors'(forall('$member'(File, Files), '$load_reporting'(File)), Errors),
                       nb_setval('$keep_initialization', false)).

'$load_reporting'(File) :-
    ignore(catch(ensure_loaded(user:File), Ball, '$load_error'(Ball))).

:- unit(stand_in('$load_text'(_, _, _), '$stripped'(consult/1))).

% '$load_text'(+Name, +Text, -Errors) consults Text as if it were the file Name.
% The debugger reads the text again, so it stays if that is loaded.
'$load_text'(Name, Text, Errors) :-
    retractall('$source_text'(Name, _)),
    setup_call_cleanup(asserta('$source_text'(Name, Text), Ref),
                       '$count_errors'('$load_source'(text(Name), user, File), Errors),
                       ( '$is_library'(debugger) -> true ; erase(Ref) )),
    '$import_file'(File, user, []).

'$count_errors'(Goal, Errors) :-
    nb_getval('$load_errors', Before),
    once(Goal),
    nb_getval('$load_errors', After),
    Errors is After - Before.

% The text is read when the goal runs, with the operators of that moment.
'$add_entry_goal'(Text) :-
    assertz('$entry_goal'(Text)).

'$has_entry_goal' :-
    (   '$entry_goal'(_)
    ;   '$main_goal'(_, _)
    ;   '$start_goal'(_, _, _)
    ),
    !.

% The compiler spends its budget first on what the rules of '$entries'/0 can reach. They never run.
'$note_entries' :-
    retractall('$entries'),
    forall(catch(( '$entry'(Goal), callable(Goal) ), error(_, _), fail),
           catch(assertz(('$entries' :- Goal)), error(_, _), true)).

'$entry'(Goal) :-
    '$start_goal'(Goal, _, _).
'$entry'(Goal) :-
    '$main_goal'(Goal, _).
'$entry'(user:Goal) :-
    '$entry_goal'(Text),
    term_string(Goal, Text).

'$run_program'(Status) :-
    '$run_initialization'(StartStatus),
    (   '$entry_goal'(_)
    ->  '$run_entry_goals'(EntryStatus)
    ;   '$main_goal'(Goal, Place)
    ->  '$run_goal'(Goal, Place, EntryStatus)
    ;   EntryStatus = 0
    ),
    '$worst_status'([StartStatus, EntryStatus], Status).

:- unit(stand_in('$run_initialization'(Status),
                 ( nb_setval('$status', 0),
                   forall(( '$take_start_goal'(Goal, Place), '$run_goal'(Goal, Place, Outcome) ),
                          ( nb_getval('$status', Old), '$worst_status'([Old, Outcome], New), nb_setval('$status', New) )),
                   nb_getval('$status', Status) ),
                 command_without([findall/3]))).

'$run_initialization'(Status) :-
    findall(Outcome, ( '$take_start_goal'(Goal, Place), '$run_goal'(Goal, Place, Outcome) ), Outcomes),
    '$worst_status'(Outcomes, Status).

:- unit(stand_in('$take_start_goal'(Goal, Place),
                 ( nb_getval('$started', false), nb_setval('$started', true), '$start_goal'(Goal, Place, _) ),
                 ( command_without([retract/1]), nb_setval('$started', false) ))).

'$take_start_goal'(Goal, Place) :-
    retract('$start_goal'(Goal, Place, _)).

'$worst_status'(Statuses, Worst) :-
    (   '$member'(Worst, [2, 1]),
        '$member'(Worst, Statuses)
    ->  true
    ;   Worst = 0
    ).

:- unit(stand_in('$run_entry_goals'(Status), Body,
                 ( command_without([op/3, '$set_flag'/2]), entry_goals_body(Status, Body) ))).

'$run_entry_goals'(Status) :-
    (   '$entry_goal'(Text),
        '$run_entry_goal'(Text, Status),
        Status \== 0
    ->  true
    ;   Status = 0
    ).

'$run_entry_goal'(Text, Status) :-
    catch(term_string(Goal, Text), Ball, true),
    (   var(Ball),
        Goal \== end_of_file
    ->  '$run_goal'(user:Goal, nowhere, Status)
    ;   ignore(Ball = error(syntax_error(end_of_file), _)),
        '$report_goal'(unreadable_goal(Text, Ball), nowhere),
        Status = 2
    ).

% To find no test at all is a failure, so that a wrong file name does not pass.
'$run_tests'(Status) :-
    (   catch(user:run_tests, Ball, ( '$report_uncaught'(run_tests, Ball), Status = 2 ))
    ->  (   ( nonvar(Status) ; plunit:tally(_) )
        ->  ignore(Status = 0)
        ;   Status = 1
        )
    ;   Status = 1
    ).

:- unit(stand_in('$report_goal'(Message, _), '$report_plainly'(Message))).
:- unit(stand_in('$throw_sites'([]), true, command_without([]))).
:- unit(stand_in('$call_under_tool'(Goal), call(Goal))).

% '$run_goal'(:Goal, +Place, -Status) runs Goal once, and says what went wrong.
'$run_goal'(Goal, Place, Status) :-
    (   catch('$call_under_tool'(Goal), Ball, '$throw_sites'(Sites))
    ->  (   var(Sites)
        ->  Status = 0
        ;   '$report_goal'(uncaught(Goal, Ball, Sites), Place),
            Status = 2
        )
    ;   '$report_goal'(goal_failed(Goal), Place),
        Status = 1
    ).

% While a program is being checked, its goals run as call(Tool, Goal).
'$call_under_tool'(Goal) :-
    (   '$tool'(Tool),
        \+ '$load_context'(origin, library(_))
    ->  call(Tool, Goal)
    ;   call(Goal)
    ).

'$report_uncaught'(Goal, Ball) :-
    '$throw_sites'(Sites),
    '$report_goal'(uncaught(Goal, Ball, Sites), nowhere).

%% halt is det.
%
%  The same as halt(0).
halt :-
    halt(0).

:- unit(stand_in(halt(Status), '$exit'(Status),
                 ( command_without(['$halt_hook'/1, at_halt/1]), \+ '$halt_hook'(_) ))).

%% halt(+Status) is det.
%
%  Runs the goals given to at_halt/1, and ends the program with Status.
halt(Status) :-
    '$must_be'(integer, Status, halt/1),
    forall(retract('$halt_hook'(Goal)), '$run_goal'(Goal, nowhere, _)),
    '$exit'(Status).

%% at_halt(:Goal) is det.
%
%  Runs Goal when the program halts.
at_halt(Goal) :-
    (   '$load_context'(owner, _)
    ->  assertz('$halt_hook'(Goal))
    ;   asserta('$halt_hook'(Goal))
    ).
