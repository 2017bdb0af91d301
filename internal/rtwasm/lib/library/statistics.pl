% Measuring a goal.

:- module(statistics, [time/1]).

:- unit(standard).
:- meta_predicate time(0).

%% time(:Goal) is nondet.
%
%  Calls Goal, and writes the inferences and the time that it took to standard
%  error: for each solution, and when it fails or throws.
time(Goal) :-
    usage(Start),
    Since = since(Start),
    (   catch(call_cleanup(Goal, Finished = true), Ball,
              ( report(Since), throw(Ball) )),
        report(Since),
        (   Finished == true
        ->  !
        ;   restart_on_redo(Since)
        )
    ;   report(Since),
        fail
    ).

restart_on_redo(_).
restart_on_redo(Since) :-
    usage(Now),
    nb_setarg(1, Since, Now),
    fail.

usage(Inferences-Seconds) :-
    statistics(inferences, Inferences),
    statistics(cputime, Seconds).

report(since(Inferences0-Seconds0)) :-
    usage(Inferences1-Seconds1),
    Inferences is Inferences1-Inferences0,
    Seconds is Seconds1-Seconds0,
    format(user_error, "~N% ~D inferences in ~3f seconds~n", [Inferences,Seconds]).
