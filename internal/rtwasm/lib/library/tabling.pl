% Tabled predicates remember their answers, and end on left recursion.
%
% The clauses of p/N move to 'p tabled'/N, and p/N asks the table for its call
% variant. A call that meets a table still being filled takes the answers so far,
% and kernel/tables says when the clauses must therefore run again.

:- module(tabling, [(table)/1, tnot/1]).

:- unit(standard).
:- meta_predicate
    table(:),
    tnot(0).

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

% An answer is stored as the bindings of the call's variables, which is its key.
% The table serves other callers too, so this one's constraints must not filter it.
solve(Goal, Keys, Joins, Values) :-
    '$table'(Goal, Table, State),
    term_variables(Keys, Variables),
    Key =.. [key|Variables],
    (   State == idle
    ->  copy_term_nat(Goal-Key-Values, Unconstrained-OwnKey-OwnValues),
        fill(Table, Unconstrained, OwnKey, Joins, OwnValues)
    ;   true
    ),
    answer(Table, Key, Values).

% Answers that arrive meanwhile are found too, which saves most passes.
answer(Place0, Key, Values) :-
    '$next_answer'(Place0, Found, FoundValues, Place),
    (   Place == last
    ->  Key-Values = Found-FoundValues
    ;   (   Key = Found,
            Values = FoundValues
        ;   answer(Place, Key, Values)
        )
    ).

fill(Table, Goal, Key, Joins, Values) :-
    setup_call_cleanup('$begin_table'(Table),
                       ( passes(Table, Goal, Key, Joins, Values), Finished = true ),
                       ( Finished == true -> true ; '$abandon_table'(Table) )).

passes(Table, Goal, Key, Joins, Values) :-
    (   call(Goal),
        offer(Joins, Table, Key, Values),
        fail
    ;   '$end_pass'(Table)
    ->  true
    ;   passes(Table, Goal, Key, Joins, Values)
    ).

offer(Joins, Table, Key, Values) :-
    (   Joins \== [],
        '$kept_values'(Table, Key, Old)
    ->  once(maplist(call, Joins, Old, Values, Kept)),
        '$add_answer'(Table, Key, Kept)
    ;   '$add_answer'(Table, Key, Values)
    ).

%% tnot(:Goal) is semidet.
%
%  Negates the tabled Goal. Throws a permission error if Goal depends on a table
%  that is still being filled, as when a predicate depends on its own negation.
tnot(Goal) :-
    findall(proved, solve(once(Goal), [], [], []), Proofs),
    (   '$table'(once(Goal), _, complete)
    ->  Proofs == []
    ;   permission_error(negate, incomplete_table, Goal)
    ).

:- multifile system:term_expansion/2.

system:term_expansion(Clause, Renamed) :-
    prolog_load_context(module, Module),
    renamed(Clause, Module, Renamed).
