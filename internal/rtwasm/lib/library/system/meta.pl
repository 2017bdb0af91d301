% The rarer ways to call a goal.

:- module('$meta', [
    call_with_depth_limit/3, catch_with_backtrace/3, setup_call_catcher_cleanup/4,
    notrace/1, context_module/1, abort/0
]).

:- meta_predicate call_with_depth_limit(0, +, -), catch_with_backtrace(0, ?, 0),
                  setup_call_catcher_cleanup(0, 0, ?, 0), notrace(0), context_module(:).

%% call_with_depth_limit(:Goal, +Limit, -Result) is nondet.
%
%  Calls Goal, failing any call that is nested more than Limit deep. Result is the
%  deepest level reached so far, or `depth_limit_exceeded` if there are no more
%  solutions and the limit was met. A built-in or library call counts as one level.
%
%  ?- call_with_depth_limit(true, 10, Result).
%     Result = 1.
call_with_depth_limit(Module:Goal, Limit, Result) :-
    '$must_be'(integer, Limit, call_with_depth_limit/3),
    duplicate_term(depths(Limit, 0, within), Depths),
    '$choice'(Before),
    (   '$choice'(Start),
        solve_opaque(Goal, Module, 1, Depths),
        '$choice'(After),
        ( After == Start -> '$cut'(Before) ; true ),
        arg(2, Depths, Deepest),
        Result is max(1, Deepest)
    ;   arg(3, Depths, exceeded),
        Result = depth_limit_exceeded
    ).

solve_opaque(Goal, Module, Depth, Depths) :-
    '$choice'(Barrier),
    solve(Goal, Module, Barrier, Depth, Depths).

solve(Goal, Module, Barrier, Depth, Depths) :-
    '$must_be'(callable, Goal, call_with_depth_limit/3),
    (   Goal == true
    ->  true
    ;   Goal == !
    ->  '$cut'(Barrier)
    ;   Goal = (First, Second)
    ->  solve(First, Module, Barrier, Depth, Depths),
        solve(Second, Module, Barrier, Depth, Depths)
    ;   Goal = Inner:Plain
    ->  solve(Plain, Inner, Barrier, Depth, Depths)
    ;   branches(Goal, Commitment, Condition, Then, Else)
    ->  choose(Commitment, solve_opaque(Condition, Module, Depth, Depths), Then, Else, Chosen),
        solve(Chosen, Module, Barrier, Depth, Depths)
    ;   descend(Depth, Depths),
        solve_predicate(Module:Goal, Depth, Depths)
    ).

branches((Condition -> Then ; Else), hard, Condition, Then, Else).
branches((Condition *-> Then ; Else), soft, Condition, Then, Else).
branches((Either ; Or), none, true, Either, Or).
branches((Condition -> Then), hard, Condition, Then, fail).
branches((Condition *-> Then), soft, Condition, Then, fail).
branches(\+ Goal, hard, Goal, fail, true).
branches(call(Goal), soft, Goal, true, fail).
branches(once(Goal), hard, Goal, true, fail).

choose(hard, Test, Then, Else, Chosen) :-
    ( call(Test) -> Chosen = Then ; Chosen = Else ).
choose(soft, Test, Then, Else, Chosen) :-
    ( call(Test) *-> Chosen = Then ; Chosen = Else ).
choose(none, _, Either, Or, Chosen) :-
    ( Chosen = Either ; Chosen = Or ).

descend(Depth, Depths) :-
    Depths = depths(Limit, Deepest, _),
    (   Depth > Limit
    ->  nb_setarg(3, Depths, exceeded),
        fail
    ;   Depth > Deepest
    ->  nb_setarg(2, Depths, Depth)
    ;   true
    ).

solve_predicate(Module:Goal, Depth, Depths) :-
    (   '$pred_info'(Module:Goal, Definer, _, _, 0),
        Definer \== system,
        \+ '$is_library'(Definer)
    ->  Deeper is Depth + 1,
        '$choice'(Barrier),
        '$clause'(Module:Goal, Body, _),
        solve(Body, Definer, Barrier, Deeper, Depths)
    ;   call(Module:Goal)
    ).

%% catch_with_backtrace(:Goal, ?Catcher, :Recovery) is nondet.
%
%  The same as catch/3.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, Catcher, Recovery).

%% setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup) is nondet.
%
%  Like setup_call_cleanup/3, but Cleanup runs only if Catcher unifies with the
%  reason: `exit`, `fail`, `!` or exception(Ball).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    duplicate_term(reason(fail), Reason),
    setup_call_cleanup(Setup, noting_reason(Goal, Reason), ( Reason = reason(Catcher), Cleanup )).

noting_reason(Goal, Reason) :-
    '$choice'(Before),
    catch(Goal, Ball, ( nb_setarg(1, Reason, exception(Ball)), '$rethrow'(Ball) )),
    '$choice'(After),
    (   After == Before
    ->  nb_setarg(1, Reason, exit)
    ;   nb_setarg(1, Reason, !)
    ;   nb_setarg(1, Reason, fail),
        fail
    ).

%% notrace(:Goal) is semidet.
%
%  The same as once/1.
notrace(Goal) :-
    once(Goal).

%% context_module(-Module) is det.
%
%  Module is that of the clause which makes this call.
context_module(Module:Module).

%% abort is det.
%
%  Abandons the query, or the program. catch/3 does not stop it.
abort :-
    throw('$abort'(abort)).
