% Messages by topic, and assertions.

:- module(debug, [
    debug/1, nodebug/1, debugging/1, debugging/2, debug/3, assertion/1,
    catch_with_backtrace/3
]).

:- unit(standard).
:- unit(native([])).
:- meta_predicate
    debug(+, +, :),
    assertion(0),
    catch_with_backtrace(0, ?, 0).

:- dynamic topic/2.

% A clause that succeeds takes over the handling of a failed assertion.
:- multifile prolog:assertion_failed/2.
:- dynamic prolog:assertion_failed/2.

%% debug(+Topic) is det.
%% nodebug(+Topic) is det.
%
%  Turns the messages of debug/3 on or off for the topics that unify with Topic.
debug(Topic) :-
    switch(Topic, true).

nodebug(Topic) :-
    switch(Topic, false).

% The newest setting that covers a topic is the one that counts.
switch(Topic, On) :-
    forall(( clause(topic(Older, _), true, Ref), subsumes_term(Topic, Older) ),
           erase(Ref)),
    asserta(topic(Topic, On)).

%% debugging(?Topic) is nondet.
%% debugging(?Topic, ?On) is nondet.
%
%  Topic is turned on, or has been set to On: true or false.
debugging(Topic) :-
    debugging(Topic, true).

debugging(Topic, On) :-
    (   ground(Topic)
    ->  once(topic(Topic, Setting)),
        On = Setting
    ;   topic(Topic, On)
    ).

%% debug(+Topic, +Format, :Arguments) is det.
%
%  If Topic is on, writes a line by format/3 to standard error.
debug(Topic, Format, Arguments) :-
    (   debugging(Topic)
    ->  format(user_error, "~N% ~@~n", [format(Format, Arguments)])
    ;   true
    ).

%% assertion(:Goal) is det.
%
%  Checks that Goal succeeds, and undoes its bindings. Otherwise throws
%  error(assertion_error(Reason, Goal), _), where Reason is `fail` or the
%  exception that Goal threw.
assertion(Goal) :-
    (   \+ \+ catch(Goal, Ball, assertion_threw(Ball, Goal))
    ->  true
    ;   assertion_failed(fail, Goal)
    ).

% Running out of time says nothing about the goal.
assertion_threw(Ball, Goal) :-
    (   memberchk(Ball, [time_limit_exceeded, inference_limit_exceeded])
    ->  throw(Ball)
    ;   assertion_failed(Ball, Goal)
    ).

assertion_failed(Reason, Goal) :-
    (   prolog:assertion_failed(Reason, Goal)
    ->  true
    ;   throw(error(assertion_error(Reason, Goal), _))
    ).

%% catch_with_backtrace(:Goal, ?Catcher, :Recovery) is nondet.
%
%  The same as catch/3: no backtrace is added to the exception.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, Catcher, Recovery).

:- multifile prolog:error_message//1.

prolog:error_message(assertion_error(Reason, _:Goal)) -->
    (   { Reason == fail }
    ->  [ 'assertion failed: ~p'-[Goal] ]
    ;   [ 'assertion ~p threw ~p'-[Goal,Reason] ]
    ).
