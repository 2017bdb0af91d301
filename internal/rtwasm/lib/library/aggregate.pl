% Counts, sums and extremes over the solutions of a goal.

:- module(aggregate, [
    aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4,
    foreach/2, free_variables/4
]).

:- unit(standard).
:- use_module(library(error)).

:- meta_predicate
    aggregate_all(?, 0, -),
    aggregate_all(?, ?, 0, -),
    aggregate(?, ^, -),
    aggregate(?, ?, ^, -),
    foreach(0, 0).

%% aggregate_all(+Template, :Goal, -Result) is semidet.
%
%  Result sums up all solutions of Goal. Template is count, sum(Expr),
%  max(Expr), min(Expr), max(Number, Witness), min(Number, Witness), bag(X),
%  set(X), or a compound term of these. Extremes fail if there is no solution.
%  A lone count, sum or extreme runs in constant space.
%
%  ?- aggregate_all(count, member(_, [a,b,c]), Count).
%     Count = 3.
%  ?- aggregate_all(r(sum(N),max(N,W)), member(N-W, [1-a,5-b]), Result).
%     Result = r(6,max(5,b)).
aggregate_all(Template, Goal, Result) :-
    template(Template, Operation, Item),
    (   start(Operation, Value0)
    ->  State = state(Value0),
        (   call(Goal),
            arg(1, State, Before),
            (   Operation == sum
            ->  After is Before+Item
            ;   step(Operation, Item, Before, After),
                After \== Before
            ),
            nb_setarg(1, State, After),
            fail
        ;   arg(1, State, Value),
            Value \== none,
            Result = Value
        )
    ;   findall(Item, Goal, Items),
        summary(Operation, Items, Result)
    ).

%% aggregate_all(+Template, +Discriminator, :Goal, -Result) is semidet.
%
%  Like aggregate_all/3, but solutions that agree on Discriminator and on the
%  template's arguments count once.
aggregate_all(Template, Discriminator, Goal, Result) :-
    template(Template, Operation, Item),
    findall(Discriminator-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    summary(Operation, Items, Result).

%% aggregate(+Template, :Goal, -Result) is nondet.
%% aggregate(+Template, +Discriminator, :Goal, -Result) is nondet.
%
%  Like aggregate_all/3 and aggregate_all/4, with one result for each binding
%  of Goal's free variables, as in bagof/3. Fails if Goal has no solution.
%
%  ?- aggregate(sum(N), member(K-N, [a-1,b-5,a-2]), Sum).
%     K = a, Sum = 3.
aggregate(Template, Goal, Result) :-
    template(Template, Operation, Item),
    bagof(Item, Goal, Items),
    summary(Operation, Items, Result).

aggregate(Template, Discriminator, Goal, Result) :-
    template(Template, Operation, Item),
    setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    summary(Operation, Items, Result).

% template(+Template, -Operation, -Item): Item is what one solution brings.
template(Template, Operation, Item) :-
    (   var(Template)
    ->  instantiation_error(Template)
    ;   operation(Template, Operation0, Item0)
    ->  Operation = Operation0,
        Item = Item0
    ;   compound(Template)
    ->  Template =.. [Name|Templates],
        maplist(template, Templates, Operations, Item),
        Operation = each(Name, Operations)
    ;   domain_error(aggregate_template, Template)
    ).

operation(count, sum, 1).
operation(sum(X), sum, X).
operation(max(X), max, X).
operation(min(X), min, X).
operation(max(X, Witness), witness(>), max(X, Witness)).
operation(min(X, Witness), witness(<), min(X, Witness)).
operation(bag(X), bag, X).
operation(set(X), set, X).

start(sum, 0).
start(max, none).
start(min, none).
start(witness(_), none).

step(sum, X, Sum0, Sum) :-
    Sum is Sum0+X.
step(max, X, Max0, Max) :-
    (   Max0 == none
    ->  Max is X
    ;   Max is max(Max0, X)
    ).
step(min, X, Min0, Min) :-
    (   Min0 == none
    ->  Min is X
    ;   Min is min(Min0, X)
    ).
step(witness(Better), Candidate, Best0, Best) :-
    arg(1, Candidate, X),
    (   number(X)
    ->  true
    ;   must_be(number, X)
    ),
    (   Best0 == none
    ->  Best = Candidate
    ;   arg(1, Best0, Y),
        (   Better == (>)
        ->  ( X > Y -> Best = Candidate ; Best = Best0 )
        ;   ( X < Y -> Best = Candidate ; Best = Best0 )
        )
    ).

summary(Operation, Items, Result) :-
    (   start(Operation, Value0)
    ->  foldl(step(Operation), Items, Value0, Value),
        Value \== none,
        Result = Value
    ;   collection(Operation, Items, Result)
    ).

collection(bag, Items, Items).
collection(set, Items, Set) :-
    sort(Items, Set).
collection(each(Name, Operations), Rows, Result) :-
    foldl(column_summary, Operations, Results, Rows, _),
    Result =.. [Name|Results].

column_summary(Operation, Result, Rows0, Rows) :-
    maplist(first_rest, Rows0, Column, Rows),
    summary(Operation, Column, Result).

first_rest([First|Rest], First, Rest).

%% foreach(:Generator, :Goal) is nondet.
%
%  Calls Goal for each solution of Generator, as one conjunction. Unlike
%  forall/2, it keeps the bindings of Goal's other variables.
%
%  ?- foreach(member(X, [1,2]), memberchk(X, List)), List = [_,_].
%     List = [1,2].
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, Variables),
    append(Own, Shared, Variables),
    findall(Shared-Goal, Generator, Instances),
    maplist(call_instance(Shared), Instances).

call_instance(Shared, Shared-Goal) :-
    call(Goal).

%% free_variables(@Goal, +Bound, +Variables0, -Variables) is det.
%
%  Variables is Variables0 with the variables of Goal in front, last first,
%  except those in Bound and those that ^/2, \+/1, bagof/3 or setof/3 hide.
free_variables(Goal, Bound, Variables0, Variables) :-
    (   var(Goal)
    ->  (   contains_var(Goal, Bound-Variables0)
        ->  Variables = Variables0
        ;   Variables = [Goal|Variables0]
        )
    ;   hides(Goal, Hidden, Inner)
    ->  free_variables(Inner, Hidden-Bound, Variables0, Variables)
    ;   compound(Goal)
    ->  term_variables(Bound, BoundVariables),
        Goal =.. [_|Arguments],
        foldl(free_in(BoundVariables), Arguments, Variables0, Variables)
    ;   Variables = Variables0
    ).

free_in(Bound, Term, Variables0, Variables) :-
    free_variables(Term, Bound, Variables0, Variables).

hides(Hidden^Goal, Hidden, Goal).
hides(\+ _, [], true).
hides(bagof(Template, Goal, Bag), Template, Goal-Bag).
hides(setof(Template, Goal, Set), Template, Goal-Set).
