% Control predicates. The kernel has call/N, catch/3 and throw/1, and a clause
% has its control constructs compiled. Those called as terms are run here.

:- unit(hot).
:- meta_predicate((\+(0), not(0), once(0), ignore(0), forall(0, 0))).
:- meta_predicate((findall(?, 0, -), findall(?, 0, -, ?))).

%% call(:Goal) is nondet.
%% call(:Goal, ?A) is nondet.
%% call(:Goal, ?A, ?B) is nondet.
%% call(:Goal, ?A, ?B, ?C) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H, ?I) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H, ?I, ?J) is nondet.
%% call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H, ?I, ?J, ?K) is nondet.
%
%  Calls Goal with the other arguments added. A cut inside Goal is local to it.

:- unit(runs_program(['$run_body'/3])).

%% (:First , :Second) is nondet.
%% (:Either ; :Or) is nondet.
%% (:Either | :Or) is nondet.
%% (:Condition -> :Then) is nondet.
%% (:Condition *-> :Then) is nondet.
%% ! is det.
%
%  Conjunction, disjunction, if-then and cut. `->` commits to the first
%  solution of Condition and `*->` keeps them all. Either takes an else
%  branch after `;`.
'$run_body'((First, Second), Module, Barrier) :-
    !,
    '$run_body'(First, Module, Barrier),
    '$run_body'(Second, Module, Barrier).
'$run_body'((Either ; Or), Module, Barrier) :-
    !,
    '$run_either'(Either, Or, Module, Barrier).
'$run_body'((Condition -> Then), Module, Barrier) :-
    !,
    '$run_either'((Condition -> Then), fail, Module, Barrier).
'$run_body'((Condition *-> Then), Module, Barrier) :-
    !,
    '$run_opaque'(Condition, Module),
    '$run_body'(Then, Module, Barrier).
'$run_body'(!, _, Barrier) :-
    !,
    '$cut'(Barrier).
'$run_body'(Module:Body, _, Barrier) :-
    atom(Module),
    !,
    '$run_body'(Body, Module, Barrier).
'$run_body'(Goal, Module, _) :-
    call(Module:Goal).

'$run_either'((Condition -> Then), Else, Module, Barrier) :-
    !,
    (   '$run_opaque'(Condition, Module)
    ->  '$run_body'(Then, Module, Barrier)
    ;   '$run_body'(Else, Module, Barrier)
    ).
'$run_either'((Condition *-> Then), Else, Module, Barrier) :-
    !,
    (   '$run_opaque'(Condition, Module)
    *-> '$run_body'(Then, Module, Barrier)
    ;   '$run_body'(Else, Module, Barrier)
    ).
'$run_either'(Either, Or, Module, Barrier) :-
    (   '$run_body'(Either, Module, Barrier)
    ;   '$run_body'(Or, Module, Barrier)
    ).

'$run_opaque'(Body, Module) :-
    '$choice'(Barrier),
    '$run_body'(Body, Module, Barrier).

:- unit(emulated(['$catch_constrained'/3])).

% The kernel leaves a catcher to this when unifying it would wake goals.
'$catch_constrained'(Catcher, Ball, Recovery) :-
    (   Catcher = Ball
    ->  call(Recovery)
    ;   '$rethrow'(Ball)
    ).

:- unit(called(call_continuation/1, [shift/1, shift_for_copy/1])).

% The poll calls this in place of Goal when Handler is due.
'$interrupted'(Handler, Goal) :-
    call(Handler),
    call(Goal).

%% \+(:Goal) is semidet.
%% not(:Goal) is semidet.
%
%  Goal has no solution.
\+ Goal :-
    \+ call(Goal).

not(Goal) :-
    \+ call(Goal).

%% once(:Goal) is semidet.
%
%  The first solution of Goal.
once(Goal) :-
    call(Goal),
    !.

%% ignore(:Goal) is det.
%
%  The first solution of Goal, if it has one.
ignore(Goal) :-
    (   call(Goal)
    ->  true
    ;   true
    ).

%% forall(:Condition, :Action) is semidet.
%
%  Action holds for every solution of Condition. Nothing is bound.
forall(Condition, Action) :-
    \+ ( call(Condition),
         \+ call(Action)
       ).

%% repeat is multi.
%
%  Succeeds again on every backtracking.
repeat.
repeat :-
    repeat.

%% between(+Low, +High, ?Value) is nondet.
%
%  Value is an integer from Low to High. High may be `inf` or `infinite`.
between(Low, High, Value) :-
    (   integer(Low),
        integer(High),
        var(Value)
    ->  Low =< High,
        '$count_up'(Low, High, Value)
    ;   '$must_be'(integer, Low, between/3),
        '$between'(Low, High, Value)
    ).

'$between'(Low, High, Value) :-
    (   ( High == inf ; High == infinite )
    ->  Bound = Value
    ;   '$must_be'(integer, High, between/3),
        Bound = High
    ),
    (   var(Value)
    ->  '$count_up'(Low, Value)
    ;   '$must_be'(integer, Value, between/3),
        Value >= Low,
        Value =< Bound
    ).

'$count_up'(Low, High, Value) :-
    Low =:= High,
    !,
    Value = Low.
'$count_up'(Low, _, Low).
'$count_up'(Low, High, Value) :-
    Next is Low+1,
    '$count_up'(Next, High, Value).

'$count_up'(Low, Low).
'$count_up'(Low, Value) :-
    Next is Low+1,
    '$count_up'(Next, Value).

%% findall(?Template, :Goal, -Instances) is det.
%% findall(?Template, :Goal, -Instances, ?Tail) is det.
%
%  Instances has a copy of Template for each solution of Goal, and ends in Tail.
findall(Template, Goal, Instances) :-
    (   '$open_bag'(Instances),
        call(Goal),
        '$add_to_bag'(Template),
        fail
    ;   '$close_bag'(Instances)
    ).

findall(Template, Goal, Instances, Tail) :-
    (   '$open_bag',
        call(Goal),
        '$add_to_bag'(Template),
        fail
    ;   '$close_bag'(Instances, Tail)
    ).
