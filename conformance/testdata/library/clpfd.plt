:- use_module(library(clpfd)).

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(at_most_half(X, Y), State) :-
    (   integer(Y)
    ->  clpfd:kill(State),
        X #=< Y // 2
    ;   true
    ).

at_most_half(X, Y) :-
    clpfd:make_propagator(at_most_half(X, Y), Propagator),
    clpfd:init_propagator(Y, Propagator),
    clpfd:trigger_once(Propagator).

factorial(0, 1).
factorial(N, F) :-
    N #> 0,
    M #= N - 1,
    F #= N*G,
    factorial(M, G).

quotient(X, Y, Z) :-
    Z #= X // Y.

successors(X, Y, Z) :-
    Middle #= X + 1,
    Y #= Middle + 1,
    Z = Sum,
    Sum #= Y + 1.

:- begin_tests(clpfd).

test(holes, D == (1..2\/4\/6..sup)) :- X in 1..sup, X #\= 3, X #\= 5, fd_dom(X, D).
test(union, D == (inf..0\/2..9)) :- X in 4..9\/(inf..0)\/2..5, fd_dom(X, D).
test(reflection, [I,S,N] == [inf,7,sup]) :- X #< 8, fd_inf(X, I), fd_sup(X, S), fd_size(X, N).
test(plain_variable, fail) :- fd_dom(X, _), fd_var(X).
test(empty, fail) :- _ in 3..1.
test(shifted_holes, D == (4\/6..8)) :- X in 1\/3..5, Y #= X + 3, fd_dom(Y, D).
test(unified_domains, D == (3..5)) :- X in 1..5, Y in 3..9, X = Y, fd_dom(X, D).
test(unified_different, fail) :- X #\= Y, X = Y.
test(unified_less, fail) :- X #< Y, X = Y.
test(parity, fail) :- 2*_ #= 2*_ + 1.
test(cycle_ends) :- X #> Y, Y #> X, X #> 0.
test(finite_cycle, fail) :- [X,Y] ins 0..10000, X #> Y, Y #> X.
test(copy_is_independent, D == (1..9)) :- X in 1..9, copy_term(X, Y), Y #> 5, fd_dom(X, D).
test(findall_keeps_constraints, B == 3) :- findall(X-Y, Y #= X + 1, [2-B]).

test(big_bounds, Size == 3) :- X #> 2^100, X #< 2^100 + 4, fd_size(X, Size).
test(big_product, X =:= 2^70) :- X*2^30 #= 2^100.
test(square_root, D == (-12\/12)) :- X*X #= 144, fd_dom(X, D).
test(cube_root, X == -3) :- X^3 #= -27.
test(logarithm, X == 100) :- 2^X #= 1267650600228229401496703205376.
test(modulo, D == (3..9)) :- X in 1..10, X mod 3 #= 0, fd_dom(X, D).
test(absolute, D == (-3\/3)) :- abs(X) #= 3, fd_dom(X, D).
test(bitwise, Z == 6) :- Z #= X xor 5, X = 3.
test(factorial_forward, F == 2432902008176640000) :- once(factorial(20, F)).
test(factorial_backward, N == 25) :- once(factorial(N, 15511210043330985984000000)).
test(known_zero_divisor, fail) :- quotient(1, 0, _).
test(known_quotient, Z == -3) :- quotient(-7, 2, Z).
test(known_operands, Y-Z == 3-4) :- successors(1, Y, Z).
test(known_result, X == 1) :- successors(X, _, 4).
test(expression_for_variable) :- successors(1, 1+2, 2*2).

test(reified_zero_divisor, B == 0) :- B #<==> 1 // Y #= 0, Y = 0.
test(negated_membership, D == (0\/4..5)) :- X in 0..5, #\ X in 1..3, fd_dom(X, D).
test(choice_of_values, D == (1\/5)) :- X #= 1 #\/ X #= 5, fd_dom(X, D).
test(implication, X == 4) :- B #==> X #= 4, B = 1.
test(zcompare_later, D == (inf..2)) :- zcompare(Order, X, 3), Order = (<), fd_dom(X, D).

test(pigeons, fail) :- length(Xs, 20), Xs ins 1..19, all_distinct(Xs).
test(circuits, N == 120) :- length(Xs, 6), circuit(Xs), aggregate_all(count, label(Xs), N).
test(table, D == (2\/7)) :- tuples_in([[X,Y]], [[1,2],[1,7],[3,4]]), X #< 3, fd_dom(Y, D).
test(cost, all(Xs == [[2,1]])) :-
    Xs = [_,_],
    global_cardinality(Xs, [1-1,2-1], [cost(5, [[9,2],[3,9]])]),
    label(Xs).
test(serialized, all(S == [0,7])) :- S in 0..7, serialized([3,S], [4,3]), label([S]).
test(ragged, fail) :- transpose([[1],[1,2]], _).

test(down, all(X == [3,2,1])) :- X in 1..3, labeling([down,bisect], [X]).
test(first_fail, all(X-Y == [1-1,2-1,3-1,1-2,2-2,3-2])) :- X in 1..3, Y in 1..2, labeling([ff,enum], [X,Y]).
test(objectives, all(X-Y == [2-1,2-2,1-1,1-2])) :- [X,Y] ins 1..2, labeling([max(X),min(Y)], [X,Y]).

test(with_dif, all(X == [1,3])) :- X in 1..3, dif(X, 2), label([X]).
test(with_freeze, Y == woken) :- X in 1..2, freeze(X, Y = woken), X #> 1.
test(freeze_first, Y == 3) :- freeze(X, true), X in 1..2, Y #= X + 1, X #> 1.
test(own_propagator, D == (0..3)) :- X in 0..9, at_most_half(X, Y), Y = 7, fd_dom(X, D).

test(domain, error(domain_error(clpfd_domain, a))) :- _ in a.
test(open_domain, error(instantiation_error)) :- _ in 1.._.
test(expression, error(domain_error(clpfd_expression, 1.0))) :- X = 1.0, _ #= X.
test(formula, error(domain_error(clpfd_reifiable_expression, 2))) :- _ #<==> 2.
test(binding, error(type_error(integer, a))) :- X #> 3, X = a.
test(infinite, error(instantiation_error)) :- X #> 3, label([X]).
test(option, error(domain_error(labeling_option, fast))) :- labeling([fast], [1]).
test(options, error(domain_error(consistent_labeling_options, _))) :- labeling([up,down], [1]).
test(open_objective, error(instantiation_error)) :- X in 1..3, labeling([min(_)], [X]).

:- end_tests(clpfd).
