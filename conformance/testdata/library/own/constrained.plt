% A built-in that unifies and then commits must agree with its plain definition,
% whatever the constraints on its arguments.

:- use_module(library(clpfd)).

:- dynamic colour/1.

plain_member(X, [X|_]).
plain_member(X, [_|Xs]) :- plain_member(X, Xs).

plain_memberchk(X, Xs) :- once(plain_member(X, Xs)).

plain_filter(_, [], _, []).
plain_filter(Wanted, [X|Xs], Ys, Kept0) :-
    ( plain_memberchk(X, Ys) -> Found = true ; Found = false ),
    ( Found == Wanted -> Kept0 = [X|Kept] ; Kept0 = Kept ),
    plain_filter(Wanted, Xs, Ys, Kept).

with_colours(Goal, Left) :-
    retractall(user:colour(_)),
    forall(member(N, [1,2,3]), assertz(user:colour(N))),
    call(user:Goal),
    findall(N, user:colour(N), Left).

% constrained(-X): each keeps X from being 1 in its own way.
constrained(X) :- dif(X, 1).
constrained(X) :- freeze(X, X \== 1).
constrained(X) :- when(nonvar(X), X \== 1).
constrained(X) :- X in 2..3.
constrained(X) :- put_attr(X, not_one, true).

not_one:attr_unify_hook(_, Value) :- Value \== 1.

% same(X, Result, BuiltIn, Plain)
same(X, X, memberchk(X, [1,2,3]), plain_memberchk(X, [1,2,3])).
same(X, X, memberchk(X, [1]), plain_memberchk(X, [1])).
same(X, V, memberchk(X-V, [1-a,2-b]), plain_memberchk(X-V, [1-a,2-b])).
same(X, Y, memberchk(1, [X,Y]), plain_memberchk(1, [X,Y])).
same(X, V, memberchk(f(1,V), [f(X,a),f(1,b)]), plain_memberchk(f(1,V), [f(X,a),f(1,b)])).
same(X, N, ( memberchk(X, [1|T]), T = [N|_], X = 2 ), ( plain_memberchk(X, [1|T]), T = [N|_], X = 2 )).
same(X, Y, ( dif(L, [1|R]), R = [Y], L = [X|R], memberchk(1, L) ), ( L = [X,Y], plain_memberchk(1, L) )).
same(X, X-L, subtract([X], [1,2], L), plain_filter(false, [X], [1,2], L)).
same(X, X-L, intersection([X], [1,2], L), plain_filter(true, [X], [1,2], L)).
same(X, X-L, union([X], [1,2], L), ( plain_filter(false, [X], [1,2], New), append(New, [1,2], L) )).
same(X, X, subset([X], [1,2]), plain_memberchk(X, [1,2])).
same(X, X-L, selectchk(X, [1,2], L), once(select(X, [1,2], L))).
same(X, L, delete([1,2], X, L), findall(Y, ( plain_member(Y, [1,2]), \+ Y = X ), L)).
same(X, yes, X \= 1, \+ X = 1).
same(X, yes, f(X) \= f(2), \+ X = 2).
same(X, X, unify_with_occurs_check(X, 1), X = 1).
same(X, yes, subsumes_term(f(X), f(1)), \+ \+ X = 1).
same(X, yes, subsumes_term(f(X), f(2)), \+ \+ X = 2).
same(X, R, catch(catch(throw(1), X, R = inner), _, R = outer), ( X = 1 -> R = inner ; R = outer )).
same(X, R, catch(catch(throw(f(2)), f(X), R = X), _, R = outer), ( X = 2 -> R = X ; R = outer )).
same(X, R, catch(catch(throw(f(X)), f(1), R = inner), _, R = outer), ( X = 1 -> R = inner ; R = outer )).
same(X, L, with_colours(retractall(colour(X)), L), L = [1]).
same(X, X-L, with_colours(once(retract(colour(X))), L), X-L = 2-[1,3]).
same(X, X, with_colours(once(clause(colour(X), true)), _), X = 2).
same(X, X, with_colours(once(colour(X)), _), X = 2).
same(X, X, once(arg(_, f(1,2), X)), X = 2) :- current_prolog_flag(iso, false).
same(X, X, once(arg(X, f(a,a), a)), X = 2) :- current_prolog_flag(iso, false).
same(X, X, once(between(1, 3, X)), X = 2).
same(X, X, once(length([_|_], X)), X = 2).
same(X, X, once(nth1(X, [a,a], a)), X = 2).
same(X, X, once(sub_atom(baa, X, _, _, a)), X = 2).
same(X, X, ( code_type(0'1, digit(X)) -> true ; X = 2 ), X = 2).
same(X, X, ( atom_length(a, X) -> true ; X = 2 ), X = 2).
same(X, X, ( term_to_atom(f(X), 'f(1)') -> true ; X = 2 ), X = 2).
same(X, X, ( X is 2-1 -> true ; X = 2 ), X = 2).

:- begin_tests(constrained).

test(as_plain, [forall(same(X, Result, BuiltIn, Plain)), Found =@= Wanted]) :-
    findall(Copy, ( constrained(X), BuiltIn, copy_term_nat(Result, Copy) ), Found),
    findall(Copy, ( constrained(X), Plain, copy_term_nat(Result, Copy) ), Wanted).

test(memberchk_commits, all(Y == [a])) :-
    freeze(X, member(Y, [a,b])),
    memberchk(X, [1,2]).

test(retract_after_each_solution, Ys-Left == [a,b]-[1,3]) :-
    freeze(X, ( X == 2, member(Y, [a,b]) )),
    with_colours(findall(Y, retract(colour(X)), Ys), Left).

test(memberchk_reads_a_lazy_list) :-
    setup_call_cleanup(open_string("abc", In), ( stream_to_lazy_list(In, Codes), memberchk(0'c, Codes) ), close(In)).

test(numbering_wakes_nothing, X == '$VAR'(0)) :-
    freeze(X, fail),
    numbervars(X, 0, _, [attvar(bind)]).

test(numbering_may_refuse, error(type_error(free_of_attvar, _))) :-
    freeze(X, true),
    numbervars(X, 0, _, [attvar=error]).

test(print_term_wakes_nothing, Text == "f(A,A)") :-
    freeze(X, fail),
    with_output_to(string(Text), print_term(f(X,X), [])).

:- end_tests(constrained).
