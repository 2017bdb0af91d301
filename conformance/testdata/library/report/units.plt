:- module(faulty, [op(700, xfx, likes)]).

ann likes tea.

:- begin_tests(faults).

test(sees_the_module) :- ann likes tea.
test(choice) :- member(_, [1,2]).
test(wrong, X == 1) :- X = 2.
test(check, true(X > 1)) :- X = 0.
test(fails) :- ann likes coffee.
test(throws) :- atom_length(_, _).
test(no_failure, fail) :- true.
test(no_error, error(type_error(_, _))) :- true.
test(other_error, throws(a)) :- throw(b).
test(solutions, all(X == [1])) :- member(X, [1,2]).
test(cases, [forall(member(X, [1,2])), X == 1]) :- true.
test(setup, setup(fail)) :- true.
test(cleanup, cleanup(fail)) :- true.
test(skipped, condition(fail)) :- fail.
test(slow, timeout(0.01)) :- repeat, fail.
test(later, blocked('needs a network')) :- fail.
test(known, fixme('off by one')) :- fail.

:- end_tests(faults).

:- begin_tests(shelved, [blocked(obsolete)]).

test(never) :- fail.

:- end_tests(shelved).
