% Coroutining. The kernel has attributes, suspensions and their queue, and
% library(suspend), library(when) and library(system/residuals) have the rest.

:- unit(hooks([attr_unify_hook, attribute_goal, attribute_goals, verify_attributes, project_attributes])).
:- unit(hot).
:- unit(deferred([call_priority/2, '$note_self_delaying'/1])).
:- meta_predicate((call_priority(0, +), '$delay'(?, 0))).
:- dynamic(('$attribute_handler'/3, '$self_delaying'/3)).
:- multifile('$residual_goal'/2).

%% call_priority(:Goal, +Priority) is nondet.
%
%  Calls Goal at Priority, so that only more urgent goals interrupt it. The
%  others run when it exits. If the caller is more urgent than Priority, Goal
%  is itself put off.
call_priority(Goal, Priority) :-
    get_priority(Current),
    (   integer(Priority),
        Priority > Current
    ->  make_suspension(Goal, Priority, Suspension),
        schedule_woken([Suspension])
    ;   '$set_priority'(Priority),
        call(Goal),
        '$set_priority'(Current)
    ).

% '$delay'(@Term, :Goal) calls Goal once, as soon as any variable of Term gets a value.
'$delay'(Term, Goal) :-
    '$prompt_suspension'(Goal, Suspension),
    insert_suspension(Term, Suspension, 1, suspend).

% '$note_self_delaying'(+Module:Name/Arity): a call of it that sleeps is its own residual goal.
'$note_self_delaying'(Module:Name/Arity) :-
    retractall('$self_delaying'(Name, Arity, Module)),
    assertz('$self_delaying'(Name, Arity, Module)).

%% copy_term(@Term, -Copy, -Goals) is det.
%
%  Copy is Term with fresh variables that have no attributes, and calling
%  Goals would constrain them as those of Term are.
%
%  ?- dif(X, a), copy_term(X, y, Goals), X = b.
%     X = b, Goals = [dif(y,a)].
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Vars),
    (   Vars == []
    ->  copy_term_nat(Term, Copy),
        Goals = []
    ;   '$copy_with_residuals'(Term, Vars, Copy, Goals)
    ).
