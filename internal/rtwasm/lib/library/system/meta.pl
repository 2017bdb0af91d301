% The rarer ways to call a goal.

:- module('$meta', [setup_call_catcher_cleanup/4, notrace/1, context_module/1, abort/0]).

:- meta_predicate setup_call_catcher_cleanup(0, 0, ?, 0), notrace(0), context_module(:).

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
