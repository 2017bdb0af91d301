% Goals that run when control leaves: cleanup handlers, undo/1 and limits.

:- unit(hot).
:- unit(deferred([undo/1, call_with_time_limit/2, '$set_alarm'/2, call_with_inference_limit/3, '$limited'/5])).
:- unit(emulated(['$run_undo'/0, '$run_undo'/2, '$with_inference_cap'/2, '$limit_broken'/4])).
:- meta_predicate((call_cleanup(0, 0), setup_call_cleanup(0, 0, 0), undo(0))).
:- meta_predicate((call_with_time_limit(+, 0), call_with_inference_limit(0, +, -))).
:- meta_predicate('$with_inference_cap'(+, 0)).

%% setup_call_cleanup(:Setup, :Goal, :Cleanup) is nondet.
%% call_cleanup(:Goal, :Cleanup) is nondet.
%
%  Runs Setup once, then Goal. Cleanup runs once Goal can give no more: it has
%  failed, thrown, been cut, or succeeded with no choice point. Time and
%  inference limits wait while Setup or Cleanup runs.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    '$setup_call_cleanup'(Setup, Goal, Cleanup).

call_cleanup(Goal, Cleanup) :-
    '$setup_call_cleanup'(true, Goal, Cleanup).

:- unit(runs_program(['$cut'/1])).
:- unit(stand_in('$cut'(Barrier), '$cut_to_cleanup'(Barrier, _), command_without(['$setup_call_cleanup'/3, '$begin_capture'/2]))).
:- unit(called('$cleanup_and_fail'/1, ['$setup_call_cleanup'/3, '$begin_capture'/2])).
:- unit(called('$cleanup_and_rethrow'/2, ['$setup_call_cleanup'/3, '$begin_capture'/2])).

% '$cut'(+Barrier) cuts back to Barrier, and runs the cleanup goals on the way.
'$cut'(Barrier) :-
    '$cut_to_cleanup'(Barrier, Next),
    '$cut_'(Next, Barrier).

'$cut_'(done, _).
'$cut_'(cleanup(Goal), Barrier) :-
    '$clean_up'(Goal),
    '$cut'(Barrier).

'$cleanup_and_fail'(Goal) :-
    '$clean_up'(Goal),
    fail.

% The ball in flight wins over one from the cleanup goal.
'$cleanup_and_rethrow'(Goal, Ball) :-
    '$mask'(Masked, true),
    '$catch_all'('$clean_up'(Goal), _, true),
    '$shield',
    '$mask'(_, Masked),
    '$rethrow'(Ball).

%% undo(:Goal) is det.
%
%  A copy of Goal runs, once, at the first call after backtracking passes this point.
undo(Goal) :-
    strip_module(Goal, _, Plain),
    '$must_be'(callable, Plain, undo/1),
    '$trail_goal'(Goal).

:- unit(called('$run_undo'/0, ['$trail_goal'/1])).

'$run_undo' :-
    '$due_goals'(Count, Goals),
    '$run_undo'(Count, Goals).

'$run_undo'(Count, Goals0) :-
    (   Count =:= 0
    ->  true
    ;   Goals0 = [Goal|Goals],
        \+ ( once(Goal), fail ),
        Left is Count-1,
        '$run_undo'(Left, Goals)
    ).

%% call_with_time_limit(+Seconds, :Goal) is semidet.
%
%  As once/1, but throws `time_limit_exceeded` in Goal after Seconds of real time.
call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  Span is ceiling(min(Seconds, 1.0e9)*1000000),
        setup_call_cleanup('$set_alarm'(Span, Outer), once(Goal), '$deadline'(_, Outer))
    ;   throw(time_limit_exceeded)
    ).

'$set_alarm'(Span, Outer) :-
    '$statistic'(now, Now),
    '$deadline'(Outer, Outer),
    (   Outer =:= 0
    ->  Deadline is Now+Span
    ;   Deadline is min(Outer, Now+Span)
    ),
    '$deadline'(_, Deadline).

%% call_with_inference_limit(:Goal, +Limit, -Result) is nondet.
%
%  Calls Goal, allowing it Limit inferences for each solution. Result is `!` if
%  it leaves no choice point, `true` if it leaves one, and
%  `inference_limit_exceeded` if it was stopped.
call_with_inference_limit(Goal, Limit, Result) :-
    '$must_be'(integer, Limit, call_with_inference_limit/3),
    '$inference_limit'(throw, Outer, Outer),
    '$catch_all'('$limited'(throw, Goal, Limit, Outer, Outcome),
                 Ball,
                 '$limit_broken'(throw, Ball, Outer, Outcome)),
    Result = Outcome.

% '$with_inference_cap'(+Limit, :Goal) aborts Goal after Limit inferences for one solution.
'$with_inference_cap'(Limit, Goal) :-
    '$inference_limit'(abort, Outer, Outer),
    '$catch_all'('$limited'(abort, Goal, Limit, Outer, _),
                 Ball,
                 '$limit_broken'(abort, Ball, Outer, _)).

:- unit(called('$limited'/5, [])).

'$limited'(Kind, Goal, Limit, Outer, Outcome) :-
    (   '$set_limit'(Kind, Limit, Outer)
    ;   '$inference_limit'(Kind, _, Outer),
        fail
    ),
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    '$inference_limit'(Kind, _, Outer),
    (   Before == After
    ->  !,
        Outcome = !
    ;   Outcome = true
    ;   '$set_limit'(Kind, Limit, Outer),
        fail
    ).

'$limit_broken'(Kind, Ball, Outer, Outcome) :-
    '$inference_limit'(Kind, _, Outer),
    (   Kind == throw,
        Ball == inference_limit_exceeded
    ->  Outcome = Ball
    ;   '$rethrow'(Ball)
    ).
