:- dynamic edge/2, armed/0.

:- table left/2, right/2, double/2.
left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
right(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

:- table fib/2.
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, FA), fib(B, FB), F is FA+FB.

:- table even/1, odd/1.
even(0).
even(N) :- odd(M), M < 6, N is M+1.
odd(N) :- even(M), N is M+1.

:- table difference//1.
difference(V) --> difference(A), [-,N], { V is A-N }.
difference(N) --> [N].

:- table distance(_, _, min), longest(_, max), route(_, _, lattice(shorter/3)).
distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), road(Z, Y, B), D is A+B.
longest(X, D) :- road(X, _, D).
route(X, Y, [X,Y]) :- road(X, Y, _).
route(X, Y, [X|Stops]) :- road(X, Z, _), route(Z, Y, Stops).

road(a, c, 5).
road(a, b, 1).
road(b, c, 1).
road(c, a, 1).

shorter(A, B, Shorter) :- length(A, M), length(B, N), ( M =< N -> Shorter = A ; Shorter = B ).

:- table general/1.
general(f(_)).
general(f(_)).
general(f(a)).

:- table same/2.
same(X, X).

kind_of_term(1.5).
kind_of_term("a string of some length, été").
kind_of_term(Big) :- Big is -(3**100).
kind_of_term(Wide) :- functor(Wide, wide, 40).
kind_of_term(f(X, _, X)).
kind_of_term(Long) :- numlist(1, 5000, Long).

:- table fragile/1.
fragile(1).
fragile(2) :- fragile(1), ( armed -> throw(broken) ; true ).

:- table unreached/1.
unreached(X) :- member(X, [1,2,3]), tnot(left(1, X)).

use_edges(Edges) :-
    abolish_all_tables,
    retractall(edge(_, _)),
    forall(member(X-Y, Edges), assertz(edge(X, Y))).

% Small graphs with many kinds of cycle.
graph(Edges) :-
    between(1, 25, Seed),
    findall(X-Y, ( between(1, 6, X), between(1, 6, Y), (Seed*X*X+7*Y*X+Seed*Y*Y*Y) mod 29 < 7 ), Edges).

:- begin_tests(tabling).

test(closure, [forall(( graph(Edges), member(Path, [left,right,double]) )), Found-Each == Wanted-Wanted]) :-
    vertices_edges_to_ugraph([], Edges, Graph),
    transitive_closure(Graph, Closure),
    once(edges(Closure, Wanted)),
    use_edges(Edges),
    findall(X-Y, ( between(1, 6, X), call(Path, X, Y) ), Pairs),
    msort(Pairs, Each),
    use_edges(Edges),
    aggregate_all(set(X-Y), call(Path, X, Y), Found),
    !.
test(remembers, F == 354224848179261915075) :- fib(100, F).
test(mutual, set(N == [1,3,5,7])) :- odd(N).
test(grammar, all(V == [4])) :- phrase(difference(V), [9,-,3,-,2]).
test(least, set(Y-D == [a-3,b-1,c-2])) :- distance(a, Y, D).
test(greatest, all(D == [5])) :- longest(a, D).
test(lattice, all(R == [[b,c,a]])) :- route(b, a, R).
test(variants_count_once, N == 2) :- aggregate_all(count, general(_), N).
test(keeps_any_term, [forall(kind_of_term(Term)), all(Copy =@= [Term])]) :- same(Term, Copy).
test(keeps_atoms, Length == 9) :-
    forall(atom_concat(made, later, Atom), same(Atom, _)),
    garbage_collect_atoms,
    atom_concat(made, later, Again),
    same(Again, Kept),
    atom_length(Kept, Length).
test(exception, [forall(member(Before, [true,fib(9, _)])), set(X == [1,2])]) :-
    abolish_all_tables,
    call(Before),
    setup_call_cleanup(assertz(user:armed),
                       catch(( fragile(_), fail ), broken, true),
                       retractall(user:armed)),
    fragile(X).
test(negation, set(X == [1,3])) :- use_edges([1-2]), unreached(X).

:- end_tests(tabling).
