:- use_module(library(error)).
:- use_module(library(option)).
:- use_module(library(debug)).

:- multifile error:has_type/2.
error:has_type(even, X) :- integer(X), X mod 2 =:= 0.

:- begin_tests(error).

accepts(any, _).
accepts(between(1, inf), 7).
accepts(between(0.0, 1.0), 1).
accepts(boolean, false).
accepts(chars, [a,b]).
accepts(codes, `ab`).
accepts(even, 2).
accepts(list(pair), [a-1]).
accepts(list_or_partial_list, [a,b,c|_]).
accepts(nonneg, 0).
accepts(oneof([a,b]), b).
accepts(text, "s").

refuses(atom, _, instantiation_error).
refuses(atom, f(x), type_error(atom, f(x))).
refuses(between(1, 2), 1.5, type_error(between(1, 2), 1.5)).
refuses(chars, [a,1], type_error(char, 1)).
refuses(cyclic, a, domain_error(cyclic_term, a)).
refuses(even, 3, type_error(even, 3)).
refuses(ground, f(_), instantiation_error).
refuses(list, [a|_], instantiation_error).
refuses(list, [a|b], type_error(list, [a|b])).
refuses(list(integer), [1,a], type_error(integer, a)).
refuses(list(integer), [_], instantiation_error).
refuses(list_or_partial_list, [a|b], type_error(list, [a|b])).
refuses(positive_integer, 0, type_error(positive_integer, 0)).
refuses(var, a, uninstantiation_error(a)).
refuses(no_such_type, a, existence_error(type, no_such_type)).

test(accepts, forall(accepts(Type, X))) :- must_be(Type, X).
test(refuses, [forall(refuses(Type, X, Formal)), error(Formal)]) :- must_be(Type, X).
test(is_of_type, fail) :- is_of_type(list(atom), [a,1]).
test(cyclic_list, fail) :- L = [a,b,c|L], is_of_type(list, L).
test(throwers, [forall(member(G, [type_error(t, c), domain_error(d, c), existence_error(k, c),
                                  permission_error(a, k, c), resource_error(r)])),
                error(G)]) :-
    call(G).

:- end_tests(error).

:- begin_tests(option).

test(either_form, X-Y == 1-2) :- option(a(X), [a=1,b(2)]), option(b(Y), [a=1,b(2)]).
test(first_counts, fail) :- option(a(1), [a(2),a(1)]).
test(default, X == d) :- option(a(X), [b(1)], d).
test(default_is_no_second_chance, fail) :- option(a(1), [a(2)], 1).
test(select, X-R == 1-[b(2),a(3)]) :- select_option(a(X), [a(1),b(2),a(3)], R).
test(merge, M == [a(1),b(2),c(3)]) :- merge_options([a(1),c=3], [b(2),a(2)], M).
test(meta, O == [on(m:go),n(1)]) :- meta_options(==(on), m:[on(go),n(1)], O).

:- end_tests(option).

:- begin_tests(debug).

test(off_at_first, fail) :- debugging(unheard_of).
test(switch, nondet) :-
    debug(net(_), "never shown", []),
    debug(net(_)),
    debugging(net(in)),
    nodebug(net(_)),
    \+ debugging(net(in)).
test(assertion_binds_nothing, true(var(X))) :- assertion(X = 1).

:- end_tests(debug).
