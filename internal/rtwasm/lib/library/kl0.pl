% The control primitives of KL0, the machine language of PSI.
%
% The rules of a file that loads this library keep a chain of their invocations:
%
%     p(X) :- X > 0, q(X), r(X).
%
%     p(X) :- X > 0,
%             '$invocation'(Barrier, _, Next), ( Barrier == none -> ! ; true ),
%             '$enter_level'(Barrier, Callers),
%             q(X),
%             (   Next == '$leave_level'
%             ->  '$drop_spent'(Barrier), r(X)
%             ;   r(X), '$leave_level'(Barrier, Callers)
%             ).
%
% The cut is never reached, but makes compiled code keep the barrier. A rule that
% would return straight to a '$leave_level' needs none of its own, so last calls
% stay last. The chain is [], run(Barrier, Count, Callers) for so many invocations
% with one barrier, or named(Id, Barrier, Exit, Callers) for a rule with level/1.

:- module(kl0, [
    level/1, absolute_cut/1, absolute_cut_and_fail/1, succeed/1,
    relative_cut/1, relative_cut_and_fail/1,
    bind_hook/2, on_backtrack/1, exception_hook/2, raise/2,
    new_protected/3, protected_value/3, set_protected_value/3
]).

:- unit(standard).
:- unit(on_request).
:- meta_predicate bind_hook(?, 0), on_backtrack(0), exception_hook(+, :).
:- dynamic counted_source/1, system:'$protected'/3.

%% level(-Level) is det.
%
%  Level names the invocation of the running clause, until that clause exits. The
%  clause must be in a file that loads library(kl0).
level(Level) :-
    (   chain(named(Id, _, _, _))
    ->  Level = '$level'(Id)
    ;   '$throw_error'(existence_error(level, running_clause), level/1)
    ).

%% absolute_cut(+Level) is det.
%% absolute_cut_and_fail(+Level) is failure.
%
%  Acts as `!`, or as `!, fail`, in the clause that Level names. It is an existence
%  error if that clause is not running.
absolute_cut(Level) :-
    running_level(Level, absolute_cut/1, named(_, Barrier, _, _)),
    cut(Barrier).

absolute_cut_and_fail(Level) :-
    running_level(Level, absolute_cut_and_fail/1, named(_, Barrier, _, _)),
    cut_and_fail(Barrier).

%% succeed(+Level) is det.
%
%  The goal that is running in the clause that Level names succeeds now, and that
%  clause goes on. Choice points stay, apart from those of a findall/3 that this leaves.
succeed(Level) :-
    running_level(Level, succeed/1, Named),
    Named = named(_, Barrier, exit(Depth, Priority), _),
    leave_findalls(Barrier),
    b_setval('$levels', Named),
    '$set_priority'(Priority),
    '$return_to'(Depth).

%% relative_cut(+Distance) is det.
%% relative_cut_and_fail(+Distance) is failure.
%
%  Acts as `!`, or as `!, fail`, in the running clause if Distance is 0, in its
%  caller if it is 1, and so on. Only the static predicates of files that load
%  library(kl0) count as callers.
relative_cut(Distance) :-
    caller_barrier(Distance, relative_cut/1, Barrier),
    cut(Barrier).

relative_cut_and_fail(Distance) :-
    caller_barrier(Distance, relative_cut_and_fail/1, Barrier),
    cut_and_fail(Barrier).

cut(Barrier) :-
    '$disarm_choices'(Barrier, Cleanups),
    maplist('$clean_up', Cleanups).

cut_and_fail(Barrier) :-
    leave_findalls(Barrier),
    cut(Barrier),
    fail.

leave_findalls(Barrier) :-
    (   '$leave_bags'(Barrier, Oldest)
    ->  '$cut'(Oldest)
    ;   true
    ).

running_level(Level, Culprit, Found) :-
    '$must_be'(nonvar, Level, Culprit),
    (   Level = '$level'(Id),
        integer(Id)
    ->  chain(Chain),
        (   named_in(Chain, Id, Named)
        ->  Found = Named
        ;   '$throw_error'(existence_error(level, Level), Culprit)
        )
    ;   '$throw_error'(type_error(level, Level), Culprit)
    ).

named_in(run(_, _, Callers), Id, Named) :-
    named_in(Callers, Id, Named).
named_in(named(Own, Barrier, Exit, Callers), Id, Named) :-
    (   Own == Id
    ->  Named = named(Own, Barrier, Exit, Callers)
    ;   named_in(Callers, Id, Named)
    ).

caller_barrier(Distance, Culprit, Barrier) :-
    '$must_be'(integer, Distance, Culprit),
    chain(Chain),
    (   Distance < 0
    ->  '$throw_error'(domain_error(not_less_than_zero, Distance), Culprit)
    ;   barrier_at(Chain, Distance, Found)
    ->  Barrier = Found
    ;   '$throw_error'(existence_error(level, Distance), Culprit)
    ).

barrier_at(named(_, Own, _, Callers), Distance, Barrier) :-
    barrier_at(run(Own, 1, Callers), Distance, Barrier).
barrier_at(run(Own, Count, Callers), Distance, Barrier) :-
    (   Distance < Count
    ->  Barrier = Own
    ;   Further is Distance-Count,
        barrier_at(Callers, Further, Barrier)
    ).

chain(Chain) :-
    (   '$global'('$levels', Current)
    ->  Chain = Current
    ;   Chain = []
    ).

'$enter_level'(Barrier, Callers) :-
    chain(Callers),
    (   Callers = run(Barrier, Count0, Older)
    ->  Count is Count0+1,
        b_setval('$levels', run(Barrier, Count, Older))
    ;   b_setval('$levels', run(Barrier, 1, Callers))
    ).

'$enter_named_level'(Barrier, Depth, Callers) :-
    chain(Callers),
    '$statistic'(inferences, Id),
    get_priority(Priority),
    b_setval('$levels', named(Id, Barrier, exit(Depth, Priority), Callers)).

'$leave_level'(Barrier, Callers) :-
    b_setval('$levels', Callers),
    '$drop_spent'(Barrier).

'$drop_spent'(Barrier) :-
    '$spent_choices'(Barrier, Oldest),
    (   Oldest == none
    ->  true
    ;   '$cut'(Oldest)
    ).

% Rewriting rules

counted_rule(Module:(Head :- Body0), Module:(Head :- Body)) :-
    '$load_context'(owner, Source),
    counted_source(Source),
    callable(Head),
    (   '$has_mark'(Module:Head, (dynamic))
    ->  once(( member(Name, [level, relative_cut, relative_cut_and_fail]), mentions(Body0, Name) ))
    ;   true
    ),
    counted_body(Body0, Body).

mentions(Body, Name) :-
    sub_term(Goal, Body),
    compound(Goal),
    compound_name_arity(Goal, Name, 1),
    !.

% Leading tests and cuts stay in front, where the compiler selects clauses by them.
counted_body(Body0, Body) :-
    \+ calls_nothing(Body0),
    (   nonvar(Body0),
        Body0 = (First, Rest0),
        calls_nothing(First)
    ->  Body = (First, Rest),
        counted_body(Rest0, Rest)
    ;   Body = ('$invocation'(Barrier, Depth, Next), ( Barrier == none -> ! ; true ), Enter, Rest),
        Leave = kl0:'$leave_level'(Barrier, Callers),
        (   mentions(Body0, level)
        ->  Enter = kl0:'$enter_named_level'(Barrier, Depth, Callers),
            Rest = (Body0, Leave)
        ;   Enter = kl0:'$enter_level'(Barrier, Callers),
            ending(Body0, exit(Next, Barrier, Leave), Rest)
        )
    ).

calls_nothing(Goal) :-
    callable(Goal),
    (   branches(Goal, First, Second, _, _, _)
    ->  calls_nothing(First),
        calls_nothing(Second)
    ;   \+ functor(Goal, call, _),
        Goal \= _:_,
        '$has_mark'(system:Goal, protected),
        \+ '$goal_modes'(system:Goal, _)
    ).

branches((A, B), A, B, (C, D), C, D).
branches((A -> B), A, B, (C -> D), C, D).
branches((A *-> B), A, B, (C *-> D), C, D).
branches((A ; B), A, B, (C ; D), C, D).

ending(Goal, Exit, Ended) :-
    Exit = exit(Next, Barrier, Leave),
    (   nonvar(Goal),
        branches(Goal, First0, Second0, Ended, First, Second)
    ->  (   Goal = (_ ; _)
        ->  ending(First0, Exit, First)
        ;   First = First0
        ),
        ending(Second0, Exit, Second)
    ;   calls_nothing(Goal)
    ->  Ended = (Goal, Leave)
    ;   Ended = ( Next == '$leave_level' -> kl0:'$drop_spent'(Barrier), Goal ; Goal, Leave )
    ).

% Hooks

%% bind_hook(?Variable, :Goal) is nondet.
%
%  Goal runs as soon as Variable has a value.
bind_hook(Variable, Goal) :-
    freeze(Variable, Goal).

%% on_backtrack(:Goal) is det.
%
%  Acts as `( true ; Goal, fail )`, but no cut removes the alternative. Goal is
%  copied now, with the bindings that it has.
on_backtrack(Goal) :-
    strip_module(Goal, _, Plain),
    '$must_be'(callable, Plain, on_backtrack/1),
    undo(forall(Goal, true)).

%% exception_hook(+Exception, :Handler) is det.
%
%  Handler serves the atom Exception, until backtracking. The names of errors, such
%  as type_error or evaluation_error, are the exceptions of built-ins. Their handler
%  runs in place of the goal, with the error's formal term and the goal as arguments.
exception_hook(Exception, Handler) :-
    '$must_be'(atom, Exception, exception_hook/2),
    strip_module(Handler, _, Plain),
    '$must_be'(callable, Plain, exception_hook/2),
    (   '$global'('$exception_hooks', Hooks0)
    ->  exclude(serves(Exception), Hooks0, Hooks)
    ;   Hooks = []
    ),
    (   sub_atom(Exception, _, _, 0, '_error')
    ->  '$watch_argument_errors'
    ;   true
    ),
    b_setval('$exception_hooks', [Exception-Handler|Hooks]).

serves(Exception, Exception-_).

handler_of(Exception, Handler) :-
    '$global'('$exception_hooks', Hooks),
    memberchk(Exception-Handler, Hooks).

%% raise(+Exception, +Arguments) is nondet.
%
%  Calls the handler of Exception with the list Arguments added, in place of this
%  goal. It is an existence error if there is none.
raise(Exception, Arguments) :-
    '$must_be'(atom, Exception, raise/2),
    '$must_be'(list, Arguments, raise/2),
    (   handler_of(Exception, Handler)
    ->  strip_module(Handler, Module, Closure),
        '$extend_goal'(Closure, Arguments, Goal),
        call(Module:Goal)
    ;   '$throw_error'(existence_error(exception_hook, Exception), raise/2)
    ).

system:'$error_handler'(error(Formal, _), _:Goal, call(Handler, Formal, Goal)) :-
    callable(Formal),
    functor(Formal, Exception, _),
    handler_of(Exception, Handler).

% Protected terms

%% new_protected(+Key, ?Value, -Protected) is det.
%
%  Protected is a new atomic term, which unifies only with itself. It holds a copy
%  of Value for those who know the ground term Key, as long as the machine lasts.
new_protected(Key, Value, Protected) :-
    must_be(ground, Key),
    must_be(var, Protected),
    '$new_opaque'(Protected),
    term_hash(Protected, Hash),
    assertz(system:'$protected'(Hash, Protected, Key-Value)).

%% protected_value(+Protected, +Key, ?Value) is semidet.
%
%  Protected holds Value. The wrong Key is a permission error.
protected_value(Protected, Key, Value) :-
    opened(Protected, Key, access, protected_value/3, _, Held),
    Value = Held.

%% set_protected_value(+Protected, +Key, ?Value) is det.
%
%  Protected holds a copy of Value, even after backtracking. The wrong Key is a
%  permission error.
set_protected_value(Protected, Key, Value) :-
    opened(Protected, Key, modify, set_protected_value/3, Hash, _),
    assertz(system:'$protected'(Hash, Protected, Key-Value)),
    once(retract(system:'$protected'(Hash, Protected, _))).

opened(Protected, Key, Action, Culprit, Hash, Value) :-
    '$must_be'(nonvar, Protected, Culprit),
    (   atomic(Protected),
        term_hash(Protected, Hash),
        system:'$protected'(Hash, Protected, Lock-Value)
    ->  (   Key == Lock
        ->  true
        ;   '$throw_error'(permission_error(Action, protected_term, Protected), Culprit)
        )
    ;   '$throw_error'(type_error(protected_term, Protected), Culprit)
    ).

system:'$on_import'(kl0, _) :-
    '$load_context'(owner, Source),
    \+ counted_source(Source),
    assertz(counted_source(Source)).

system:'$rewriter'(kl0:counted_rule).
