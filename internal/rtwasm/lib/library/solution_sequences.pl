% Limiting, ordering and thinning out the solutions of a goal.

:- module(solution_sequences, [
    call_nth/2, limit/2, offset/2, distinct/1, distinct/2, order_by/2,
    group_by/4, findnsols/4, findnsols/5
]).

:- unit(standard).
:- use_module(library(nb_set)).

:- meta_predicate
    call_nth(0, ?),
    limit(+, 0),
    offset(+, 0),
    distinct(0),
    distinct(?, 0),
    order_by(+, 0),
    group_by(?, ?, 0, -),
    findnsols(+, ?, 0, -),
    findnsols(+, ?, 0, -, ?).

%% call_nth(:Goal, ?Nth) is nondet.
%
%  Goal has succeeded for the Nth time, counting from 1. If Nth is given,
%  later solutions are not sought.
%
%  ?- call_nth(member(X, [a,b,c]), 2).
%     X = b.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  numbered_call(Goal, Nth)
    ;   must_be(integer, Nth),
        Nth < 1
    ->  domain_error(not_less_than_one, Nth)
    ;   numbered_call(Goal, Count),
        Count =:= Nth
    ->  true
    ).

numbered_call(Goal, Nth) :-
    Counter = count(_),
    nb_setarg(1, Counter, 0),
    call(Goal),
    arg(1, Counter, Count0),
    Count is Count0+1,
    nb_setarg(1, Counter, Count),
    Nth = Count.

%% limit(+Count, :Goal) is nondet.
%
%  The first Count solutions of Goal. Count may be `infinite`.
%
%  ?- findall(N, limit(3, between(1, inf, N)), Firsts).
%     Firsts = [1,2,3].
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered_call(Goal, Nth),
        (   Nth >= Count
        ->  !
        ;   true
        )
    ).

%% offset(+Count, :Goal) is nondet.
%
%  The solutions of Goal after the first Count.
offset(Count, Goal) :-
    (   Count < 0
    ->  domain_error(not_less_than_zero, Count)
    ;   numbered_call(Goal, Nth),
        Nth > Count
    ).

%% distinct(:Goal) is nondet.
%% distinct(?Witness, :Goal) is nondet.
%
%  The solutions of Goal, less those that bind Witness, or Goal itself, to a
%  variant of what an earlier one did.
distinct(Goal) :-
    term_variables(Goal, Witness),
    distinct(Witness, Goal).

distinct(Witness, Goal) :-
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Witness, Seen, true).

%% order_by(+Keys, :Goal) is nondet.
%
%  The solutions of Goal, sorted by Keys: a list of asc(Term) and desc(Term),
%  the most significant first. Ties keep their order.
%
%  ?- findall(X, order_by([desc(X)], member(X, [1,3,2])), Sorted).
%     Sorted = [3,2,1].
order_by(Keys, Goal) :-
    must_be(list, Keys),
    (   Keys == []
    ->  domain_error(non_empty_list, Keys)
    ;   true
    ),
    reverse(Keys, MinorFirst),
    maplist(key_order, MinorFirst, Terms, Orders),
    term_variables(Goal, Variables),
    Row =.. [row,Variables|Terms],
    findall(Row, Goal, Rows),
    foldl(sort_column, Orders, 2-Rows, _-Sorted),
    member(Row, Sorted).

key_order(Key, Term, Order) :-
    (   var(Key)
    ->  instantiation_error(Key)
    ;   Key = asc(Term)
    ->  Order = (@=<)
    ;   Key = desc(Term)
    ->  Order = (@>=)
    ;   domain_error(order_specifier, Key)
    ).

sort_column(Order, Column-Rows0, Next-Rows) :-
    sort(Column, Order, Rows0, Rows),
    Next is Column+1.

%% group_by(?By, ?Template, :Goal, -Bag) is nondet.
%
%  Bag lists Template for the solutions of Goal that agree on By. Unlike in
%  bagof/3, other variables of Goal do not split the groups.
group_by(By, Template, Goal, Bag) :-
    findall(By-Template, Goal, Pairs),
    bagof(Item, Pairs^member(By-Item, Pairs), Bag).

%% findnsols(+Count, @Template, :Goal, -List) is nondet.
%% findnsols(+Count, @Template, :Goal, -List, ?Tail) is nondet.
%
%  Like findall/3 and findall/4, but gives the solutions Count at a time.
%
%  ?- findall(List, findnsols(2, X, member(X, [a,b,c]), List), Lists).
%     Lists = [[a,b],[c]].
findnsols(Count, Template, Goal, List) :-
    findnsols(Count, Template, Goal, List, []).

findnsols(Count, Template0, Goal0, List, Tail) :-
    must_be(nonneg, Count),
    copy_term(Template0-Goal0, Template-Goal),
    gensym(chunk_, Chunk),
    (   Count =:= 0
    ->  List = Tail
    ;   call_cleanup(chunk(Count, Chunk, Template, Goal, List, Tail),
                     retractall(found(Chunk, _)))
    ).

:- dynamic found/2.

chunk(Count, Chunk, Template, Goal, List, Tail) :-
    (   call_cleanup(numbered_call(Goal, Nth), Exhausted = true),
        assertz(found(Chunk, Template)),
        (   Exhausted == true
        ->  !
        ;   Nth mod Count =:= 0
        )
    ;   true
    ),
    findall(Item, retract(found(Chunk, Item)), List, Tail).
