% Tabled predicates remember their answers, and end on left recursion.
%
% The clauses of p/N move to 'p tabled'/N, and p/N asks the table for its call
% variant. A call that meets a table still being filled takes the answers so
% far. Tables that do so in a cycle are found as in Tarjan's algorithm for
% strongly connected components: the oldest one, the leader, runs again until a
% pass adds no answer, and then the whole component is complete.

:- module(tabling, [(table)/1, tnot/1, abolish_all_tables/0]).

:- meta_predicate
    table(:),
    tnot(0).

:- dynamic
    variant/3,      % Hash, Goal, Table
    complete/1,     % Table
    pending/2,      % Table, Visit: begun in this pass and not complete; newest first
    answer/5,       % Slot, Hash, Table, Key, Values
    superseded/5.   % the same, for an answer that a better one replaced

:- dynamic is_tabled/2.
:- multifile is_tabled/2.

%% table(:Specs) is det.
%
%  A directive that comes before the clauses of the predicates in Specs. Each is
%  Name/Arity, Name//Arity, or a head whose arguments are modes. Of the answers
%  that agree on the arguments marked `_` or `index`, one is kept, by the modes
%  of the others: `min`, `max`, `first`, `last`, lattice(Name/3) to join two
%  values, or po(Name/2) to keep the old value if it is ordered before the new.
table(Specs) :-
    abolish_all_tables,
    forall('$listed'(Specs, (table)/1, Module:Spec), declare(Module, Spec)).

declare(Module, Spec) :-
    (   ( Spec = _/_ ; Spec = _//_ )
    ->  '$indicated_head'(Module:Spec, (table)/1, _:Template)
    ;   must_be(callable, Spec),
        Template = Spec
    ),
    Template =.. [Name|Modes],
    arguments(Modes, Module, Given, Passed, Keys, Joins, Values, Results),
    Head =.. [Name|Given],
    Call =.. [Name|Passed],
    worker(Call, Worker),
    functor(Worker, WorkerName, Arity),
    discontiguous(Module:WorkerName/Arity),
    compile_aux_clauses([
        tabling:is_tabled(Head, Module),
        Module:(Head :- tabling:solve(Module:Worker, Keys, Joins, Values), Values = Results)
    ]).

% A moded argument is passed unbound, and unified with the caller's afterwards.
arguments([], _, [], [], [], [], [], []).
arguments([Mode|Modes], Module, [X|Given], [Y|Passed], Keys0, Joins0, Values0, Results0) :-
    (   ( var(Mode) ; Mode == index ; Mode == (+) )
    ->  Y = X,
        [Keys0,Joins0,Values0,Results0] = [[X|Keys],Joins,Values,Results]
    ;   mode_join(Mode, Module, Join)
    ->  [Keys0,Joins0,Values0,Results0] = [Keys,[Join|Joins],[Y|Values],[X|Results]]
    ;   domain_error(tabled_mode, Mode)
    ),
    arguments(Modes, Module, Given, Passed, Keys, Joins, Values, Results).

mode_join(min, _, unless(@=<)).
mode_join(max, _, unless(@>=)).
mode_join(first, _, first).
mode_join(-, _, first).
mode_join(last, _, unless(==)).
mode_join(po(Spec), Module, unless(Module:Name)) :-
    spec_name(Spec, Name).
mode_join(lattice(Spec), Module, Module:Name) :-
    spec_name(Spec, Name).

spec_name(Spec, Name) :-
    must_be(callable, Spec),
    (   Spec = Name/_
    ->  true
    ;   functor(Spec, Name, _)
    ).

first(Old, _, Old).

unless(KeepsOld, Old, New, Kept) :-
    (   call(KeepsOld, Old, New)
    ->  Kept = Old
    ;   Kept = New
    ).

worker(Head, Worker) :-
    Head =.. [Name|Arguments],
    atom_concat(Name, ' tabled', WorkerName),
    Worker =.. [WorkerName|Arguments].

renamed((Rule --> Body), Module, Clause) :-
    !,
    dcg_translate_rule((Rule --> Body), Translated),
    renamed(Translated, Module, Clause).
renamed((Head :- Body), Module, (Worker :- Body)) :-
    !,
    renamed(Head, Module, Worker).
renamed((Left => Body), Module, (Renamed => Body)) :-
    !,
    renamed(Left, Module, Renamed).
renamed((Head, Guard), Module, (Worker, Guard)) :-
    !,
    renamed(Head, Module, Worker).
renamed(Head, Module, Worker) :-
    callable(Head),
    \+ \+ is_tabled(Head, Module),
    worker(Head, Worker).

solve(Goal, Keys, Joins, Values) :-
    term_variables(Keys, Key),
    table_of(Goal, Table),
    (   complete(Table)
    ->  true
    ;   pending(Table, Visit)
    ->  depend_on(Visit)
    ;   fill(job(Table, Goal, Key, Joins, Values))
    ),
    (   complete(Table)
    ->  answer(_, _, Table, Key, Values)
    ;   growing_answer(Table, Key, Values)
    ).

table_of(Goal, Table) :-
    variant_hash(Goal, Hash),
    (   variant(Hash, Known, Table),
        Known =@= Goal
    ->  true
    ;   next('$tables', Table),
        assertz(variant(Hash, Goal, Table))
    ).

next(Counter, Count) :-
    counted(Counter, Last),
    Count is Last+1,
    nb_setval(Counter, Count).

counted(Counter, Count) :-
    (   nb_current(Counter, Last)
    ->  Count = Last
    ;   Count = 0
    ).

% A table's answers have consecutive slots. Walking them, unlike calling
% answer/5, also finds those that arrive meanwhile, which saves most passes.
growing_answer(Table, Key, Values) :-
    slot(Table, Slot),
    (   answer(Slot, _, _, Key0, Values0)
    ->  Key-Values = Key0-Values0
    ;   \+ superseded(Slot, _, _, _, _),
        !,
        fail
    ).

slot(Table, Slot) :-
    First is Table<<30,
    between(First, inf, Slot).

% The innermost frame(Oldest) keeps the oldest visit that its goal depended on.
depend_on(Visit) :-
    b_getval('$table_frame', Frame),
    (   arg(1, Frame, Oldest),
        Oldest \== none,
        Oldest =< Visit
    ->  true
    ;   nb_setarg(1, Frame, Visit)
    ).

in_frame(Goal, Oldest) :-
    Frame = frame(_),
    nb_setarg(1, Frame, none),
    \+ \+ ( b_setval('$table_frame', Frame), Goal ),
    arg(1, Frame, Oldest).

fill(Job) :-
    arg(1, Job, Table),
    next('$table_visits', Visit),
    setup_call_cleanup(asserta(pending(Table, Visit)),
                       ( passes(Job, Visit), Finished = true ),
                       ( Finished == true -> true ; settle(Visit, discard) )).

passes(Job, Visit) :-
    counted('$table_answers', Before),
    in_frame(pass(Job), Oldest),
    (   Oldest \== none,
        Oldest < Visit
    ->  depend_on(Oldest)
    ;   ( Oldest == none ; counted('$table_answers', Before) )
    ->  settle(Visit, finish)
    ;   Younger is Visit+1,
        settle(Younger, leave_for_next_pass),
        passes(Job, Visit)
    ).

% Does Action to each table that is pending since the given visit.
settle(Since, Action) :-
    (   once(pending(Table, Visit)),
        Visit >= Since
    ->  once(retract(pending(Table, _))),
        call(Action, Table),
        settle(Since, Action)
    ;   true
    ).

finish(Table) :-
    assertz(complete(Table)),
    retractall(superseded(_, _, Table, _, _)).

discard(Table) :-
    retractall(answer(_, _, Table, _, _)),
    retractall(superseded(_, _, Table, _, _)).

leave_for_next_pass(_).

pass(job(Table, Goal, Key, Joins, Values)) :-
    once(( slot(Table, Free),
           \+ answer(Free, _, _, _, _),
           \+ superseded(Free, _, _, _, _) )),
    Cursor = free(Free),
    (   call(Goal),
        variant_hash(Table-Key, Hash),
        news(Hash, Table, Key, Joins, Values, Kept),
        arg(1, Cursor, Slot),
        assertz(answer(Slot, Hash, Table, Key, Kept)),
        Next is Slot+1,
        nb_setarg(1, Cursor, Next),
        next('$table_answers', _),
        fail
    ;   true
    ).

% Kept is what the table should now hold for Key. Fails if that is not new.
news(Hash, Table, Key, Joins, Values, Kept) :-
    (   answer(Slot, Hash, Owner, Known, Old),
        Owner-Known =@= Table-Key
    ->  Joins \== [],
        Known = Key,
        once(maplist(join, Joins, Old, Values, Kept)),
        Kept \=@= Old,
        \+ ( superseded(_, Hash, Table, Earlier, Past), Earlier-Past =@= Key-Kept ),
        once(retract(answer(Slot, _, _, _, _))),
        assertz(superseded(Slot, Hash, Table, Key, Old))
    ;   Kept = Values
    ).

join(Join, Old, New, Kept) :-
    call(Join, Old, New, Kept).

%% tnot(:Goal) is semidet.
%
%  Negates the tabled Goal. Throws a permission error if Goal depends on a table
%  that is still being filled, as when a predicate depends on its own negation.
tnot(Goal) :-
    Proof = proof(_),
    in_frame(( Goal -> nb_setarg(1, Proof, found) ; true ), Oldest),
    (   Oldest == none
    ->  Proof \== proof(found)
    ;   permission_error(negate, incomplete_table, Goal)
    ).

%% abolish_all_tables is det.
%
%  Forgets every answer, as is needed when what a table depends on has changed.
%  Throws a permission error while a table is being filled.
abolish_all_tables :-
    (   pending(Table, _),
        variant(_, Goal, Table)
    ->  permission_error(abolish, incomplete_table, Goal)
    ;   retractall(variant(_, _, _)),
        retractall(complete(_)),
        discard(_)
    ).

:- multifile system:term_expansion/2.

system:term_expansion(Clause, Renamed) :-
    prolog_load_context(module, Module),
    renamed(Clause, Module, Renamed).
