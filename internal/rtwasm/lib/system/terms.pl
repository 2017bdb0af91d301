% The built-ins on terms that backtrack or call goals. The rest are in kernel/terms.

:- unit(called('$copy_by_handlers'/2,
               [(copy_term/2, '$attribute_handler'/3), (copy_term/2, clauses('$attribute_handler'/3))])).
:- unit(hot).
:- unit(deferred([
    numbervars/1, numbervars/3, numbervars/4, '$number_vars'/4, '$vars_to_number'/4, '$bind_all'/2,
    bagof/3, setof/3, '$bag'/5, '$check_bag'/3, '$share_witness_variables'/2, '$witness_bag'/3, '$same_witness'/4
])).
:- meta_predicate(bagof(?, ^, -)).
:- meta_predicate(setof(?, ^, -)).
:- meta_predicate(^(?, 0)).

%% arg(?N, +Compound, ?Arg) is nondet.
%
%  Arg is argument N of Compound, counted from 1. An unbound N takes each
%  position in turn, or is an instantiation error under the flag iso.
arg(N, Term, Arg) :-
    (   var(N),
        compound(Term),
        \+ '$iso'
    ->  compound_name_arity(Term, _, Arity),
        between(1, Arity, N),
        '$arg'(N, Term, Arg)
    ;   '$arg'(N, Term, Arg)
    ).

%% length(?List, ?Length) is nondet.
%
%  List has Length elements. With a partial list and no length, gives ever
%  longer lists.
%
%  ?- length([a,b], Length).
%     Length = 2.
length(List, Length) :-
    (   nonvar(Length)
    ->  '$length'(List, Length)
    ;   '$skip_list'(Known, List, Tail),
        (   Tail == []
        ->  Length = Known
        ;   var(Tail)
        ->  Tail \== Length,
            '$longer_list'(Tail, Known, Length)
        ;   '$length'(List, Length)
        )
    ).

'$longer_list'([], Length, Length).
'$longer_list'([_|Tail], Length0, Length) :-
    Length1 is Length0 + 1,
    '$longer_list'(Tail, Length1, Length).

%% numbervars(?Term) is det.
%
%  Numbers the variables of Term from 0.
numbervars(Term) :-
    numbervars(Term, 0, _).

%% numbervars(?Term, +Start, -End) is det.
%
%  Binds the variables of Term to '$VAR'(Start), '$VAR'(Start+1) and so on.
%  End is the first number not used.
%
%  ?- numbervars(f(X,Y,X), 0, End).
%     X = '$VAR'(0), Y = '$VAR'(1), End = 2.
numbervars(Term, Start, End) :-
    '$must_be'(integer, Start, numbervars/3),
    term_variables(Term, Vars),
    '$number_vars'(Vars, '$VAR', Start, End).

%% numbervars(?Term, +Start, -End, +Options) is det.
%
%  Like numbervars/3. The option functor_name(Name) replaces '$VAR', and
%  singletons(true) binds variables that occur once to '$VAR'('_'). With
%  attvar(Action), attributed variables are left alone (`skip`), bound without
%  waking anything (`bind`), or a type error (`error`).
numbervars(Term, Start, End, Given) :-
    '$must_be'(integer, Start, numbervars/4),
    '$must_be'(list, Given, numbervars/4),
    '$take_options'(Given, numbervars_option, [attvar, functor_name, singletons], Options),
    '$option'(attvar(Action), Options, wake),
    (   memberchk(functor_name(Name), Options)
    ->  true
    ;   Name = '$VAR'
    ),
    (   memberchk(singletons(true), Options)
    ->  term_singletons(Term, AllSingletons),
        '$vars_to_number'(AllSingletons, Action, Term, Singletons),
        Anonymous =.. [Name, '_'],
        '$bind_all'(Singletons, Anonymous)
    ;   true
    ),
    term_variables(Term, All),
    '$vars_to_number'(All, Action, Term, Vars),
    '$number_vars'(Vars, Name, Start, End).

'$vars_to_number'([], _, _, []).
'$vars_to_number'([Var|All], Action, Term, Vars0) :-
    (   ( \+ attvar(Var) ; Action == wake )
    ->  Vars0 = [Var|Vars]
    ;   Action == skip
    ->  Vars0 = Vars
    ;   Action == bind
    ->  del_attrs(Var),
        Vars0 = [Var|Vars]
    ;   '$throw_error'(type_error(free_of_attvar, Term), numbervars/4)
    ),
    '$vars_to_number'(All, Action, Term, Vars).

'$number_vars'([], _, End, End).
'$number_vars'([Var|Vars], Name, N0, End) :-
    functor(Var, Name, 1),
    arg(1, Var, N0),
    N is N0 + 1,
    '$number_vars'(Vars, Name, N, End).

'$bind_all'([], _).
'$bind_all'([Value|Vars], Value) :-
    '$bind_all'(Vars, Value).

%% ^(?Var, :Goal) is nondet.
%
%  Calls Goal. At the front of the goal of bagof/3 or setof/3, it also keeps
%  the variables of Var from dividing the solutions. ISO has no such
%  predicate, so under the flag iso it counts as unknown.
_^Goal :-
    (   '$iso'
    ->  '$flag'(unknown, Action),
        '$unknown'(Action, (^)/2)
    ;   call(Goal)
    ).

%% bagof(?Template, :Goal, -Bag) is nondet.
%
%  Bag lists Template for the solutions of Goal, once for each binding of
%  Goal's other variables. Fails if there is no solution.
%
%  ?- bagof(X, Y^member(X-Y, [b-1,a-2]), Bag).
%     Bag = [b,a].
bagof(Template, Goal, Bag) :-
    '$bag'(Template, Goal, Bag, bagof/3, Found),
    Bag = Found.

%% setof(?Template, :Goal, -Set) is nondet.
%
%  Like bagof/3, but Set is sorted and has no duplicates.
%
%  ?- setof(X, member(X, [b,a,b]), Set).
%     Set = [a,b].
setof(Template, Goal, Set) :-
    '$bag'(Template, Goal, Set, setof/3, Found),
    sort(Found, Set).

'$bag'(Template, Goal0, Result, Caller, Bag) :-
    '$free_variables'(Template, Goal0, Goal, Free),
    '$check_bag'(Goal, Result, Caller),
    (   Free == []
    ->  findall(Template, Goal, Bag),
        Bag \== []
    ;   Witness =.. [v|Free],
        findall(Witness-Template, Goal, Pairs),
        '$share_witness_variables'(Pairs, _),
        keysort(Pairs, Sorted),
        '$witness_bag'(Sorted, Witness, Bag)
    ).

'$check_bag'(_:Goal, Result, Caller) :-
    (   callable(Goal)
    ->  true
    ;   '$must_be'(callable, Goal, Caller)
    ),
    (   '$iso'
    ->  '$may_be'(list, Result, Caller)
    ;   true
    ).

% Every witness takes its variables from the front of one list, so that
% variants become identical and sorting brings them together.
'$share_witness_variables'([], _).
'$share_witness_variables'([Witness-_|Pairs], Vars) :-
    (   ground(Witness)
    ->  true
    ;   term_variables(Witness, Vars, _)
    ),
    '$share_witness_variables'(Pairs, Vars).

'$witness_bag'([First-Item|Pairs], Witness, Bag) :-
    '$same_witness'(Pairs, First, Items, Rest),
    (   Rest == []
    ->  Witness-Bag = First-[Item|Items]
    ;   (   Witness-Bag = First-[Item|Items]
        ;   '$witness_bag'(Rest, Witness, Bag)
        )
    ).

'$same_witness'(Pairs0, Witness, Items0, Rest) :-
    (   Pairs0 = [Next-Item|Pairs],
        Next == Witness
    ->  Items0 = [Item|Items],
        '$same_witness'(Pairs, Witness, Items, Rest)
    ;   Items0 = [],
        Rest = Pairs0
    ).
