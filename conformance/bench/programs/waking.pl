% The rows of the table in "Control in ECLiPSe" (Meier and Schimpf), with freeze/2
% and put_attr/3. Each times 100,000 cycles ten times over, with the data made beforehand.

rows :-
    Cycles = 100000,
    row(call, length(Vars, Cycles), call_each(Vars)),
    row(unif, length(Vars, Cycles), bind_each(Vars)),
    row(create, true, create(Cycles, _)),
    forall(member(Goals, [1, 10, 100]),
           (   Count is Cycles // Goals,
               row(wake(Goals), frozen_vars(Count, Goals, Vars), bind_each(Vars))
           )),
    row(unif_mult(100), frozen_lists(1000, 100, Lists, Values), unify_each(Lists, Values)),
    forall(member(Attributes, [1, 5, 20]),
           row(handle(Attributes), attributed_vars(Cycles, Attributes, Vars), bind_each(Vars))).

row(Name, Setup, Goal) :-
    \+ \+ ( Setup,
            garbage_collect,
            timed(Name, forall(between(1, 10, _), Goal))
          ).

call_each([]).
call_each([Var|Vars]) :-
    any(Var),
    call_each(Vars).

any(_).

bind_each([]).
bind_each([Var|Vars]) :-
    value(Var),
    bind_each(Vars).

value(1).

unify_each([], _).
unify_each([List|Lists], Values) :-
    List = Values,
    unify_each(Lists, Values).

create(0, _) :-
    !.
create(Count, Var) :-
    freeze(Var, delayed(1, 2, 3)),
    Left is Count-1,
    create(Left, Var).

delayed(_, _, _).

frozen_vars(Count, Goals, Vars) :-
    length(Vars, Count),
    maplist(create(Goals), Vars).

frozen_lists(Count, Length, Lists, Values) :-
    length(Lists, Count),
    maplist(frozen_vars(Length, 1), Lists),
    numlist(1, Length, Values).

attributed_vars(Count, Attributes, Vars) :-
    findall(Module, ( between(1, Attributes, Number), extension(Number, Module) ), Modules),
    length(Vars, Count),
    maplist(put_attributes(Modules), Vars).

put_attributes([], _).
put_attributes([Module|Modules], Var) :-
    put_attr(Var, Module, attribute),
    put_attributes(Modules, Var).

extension(Number, Module) :-
    atom_concat(extension, Number, Module).

% Each extension has a handler that looks at its attribute and does nothing else.
term_expansion(handlers(Count), Clauses) :-
    findall(Module:attr_unify_hook(attribute, _), ( between(1, Count, Number), extension(Number, Module) ), Clauses).

handlers(20).
