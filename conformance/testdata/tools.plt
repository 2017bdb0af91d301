parent(tom, bob).
parent(tom, liz).
parent(liz, ann).
grand(Old, Young) :-
    parent(Old, Middle),
    parent(Middle, Young).
all(Pairs) :-
    findall(X-Z,
            (   grand(X, Z),
                Z \== nobody
            ),
            Pairs).
greet(Name) --> [hello],
    word(Name),
    { atom(Name) }.
word(Word) --> [Word].
waits(X) :- freeze(X, parent(X, _)),
    X = liz.
raises :- atom_length(_, _).
twin(A) :- A = 1. twin(B) :- B = 2.
count(0) :- !.
count(N) :- M is N - 1, count(M).
each(Parents) :- maplist(parent, Parents, _).
twice(Goal) :- Goal,
    call(Goal).
% The tests depend on the lines of the clauses above.

:- dynamic(item/1).
:- table path/2.
path(X, Y) :- path(X, Z), parent(Z, Y).
path(X, Y) :- parent(X, Y).

% stops(+Goal, +Commands, +Probe, -Seen): what Probe finds at each stop on the way to
% Goal's first solution. After the Commands, the debugger creeps.
stops(Goal, Commands, Probe, Seen) :-
    State = state(Commands, []),
    ignore(catch(debug_goal(Goal, record(State, Probe)), _, true)),
    arg(2, State, Reversed),
    reverse(Reversed, Seen).

record(State, Probe, Port, Command) :-
    State = state(Commands, Seen),
    ( call(Probe, Port, Found) -> nb_setarg(2, State, [Found|Seen]) ; true ),
    Commands = [Command|Later],
    nb_setarg(1, State, Later).

port_id(port(Port, Id, _, _, _, _), Name-Id) :- functor(Port, Name, _).
line_of(Kind, port(Kind, _, _, _, Goal, _:Line), Name:Line) :- functor(Goal, Name, _).
at(Kind, Name, Ask, port(Kind, _, _, _, Goal, _), Found) :- functor(Goal, Name, _), call(Ask, Found).
creep(_, creep).

:- begin_tests(ports).

test(backtracking, Seen == [call-1, unify-1, call-2, unify-2, exit-2, call-3, fail-3, redo-2, unify-2, exit-2,
                            call-4, unify-4, exit-4, exit-1]) :-
    stops(grand(tom, _), [], port_id, Seen).
test(exception, Seen == [call-1, unify-1, call-2, exception-2, exception-1]) :-
    stops(raises, [], port_id, Seen).
test(delay_and_wake, Seen == [call-1, unify-1, call-2, delay-3, exit-2, call-4, wake-5, call-6, unify-6, exit-6,
                              exit-4, exit-1]) :-
    stops(waits(_), [], port_id, Seen).
test(skip, Seen == [call-1, exit-1]) :-
    stops(grand(tom, _), [skip], port_id, Seen).
test(skip_a_redo, Seen == [call-1, exit-1, call-2, fail-2, redo-1, exit-1, call-3, fail-3]) :-
    stops(( parent(tom, _), fail ), [skip, creep, creep, creep, skip], port_id, Seen).
test(retry, Seen == [call-1, fail-1, call-1, fail-1]) :-
    stops(parent(ann, _), [creep, retry], port_id, Seen).
test(retry_an_exception, Seen == [call-1, exception-1, call-1, exception-1]) :-
    stops(raises, [skip, retry, skip], port_id, Seen).
test(retry_an_ancestor_past_catch, Seen == [call-1, call-2, call-1, exit-1]) :-
    stops(catch(parent(liz, _), _, fail), [creep, retry(1), skip], port_id, Seen).
test(fail, Seen == [call-1, fail-1]) :-
    stops(parent(tom, _), [fail], port_id, Seen).
test(nodebug, Seen == [call-1]) :-
    stops(grand(tom, _), [nodebug], port_id, Seen).
test(spy_point, [cleanup(( nospyall, nodebug )), true(Seen == [call-1, call-2, exit-2])]) :-
    spy(word//1),
    stops(greet(_, [hello, you], _), [leap, leap, leap], port_id, Seen).
test(breakpoint, [cleanup(( clear_breakpoint(_, _), nodebug )), true(Seen == [parent:6, parent:6])]) :-
    set_breakpoint('tools.plt', 6),
    stops(grand(tom, _), [leap, leap, leap], line_of(call), Seen).
test(breakpoint_in_no_file, error(existence_error(loaded_file, absent))) :-
    set_breakpoint(absent, 1).
test(unknown_command, error(domain_error(debugger_command, hop))) :-
    debug_goal(parent(_, _), [_, hop]>>true).

:- end_tests(ports).

:- begin_tests(source).

test(goals_inside_a_meta_argument, Seen == [findall:8, grand:9, parent:5, parent:6, parent:6, (\==):10, parent:6]) :-
    stops(all(_), [], line_of(call), Seen).
test(grammar_rule, Seen == [word:14, atom:15, (=):15]) :-
    stops(phrase(greet(_), [hello, you]), [], line_of(call), Seen).
test(variable_goal, Seen == [atom:24, atom:25]) :-
    stops(twice(atom(a)), [], line_of(call), Seen).
test(bindings, Seen == [['Old' = tom, 'Young' = ann, 'Middle' = liz]]) :-
    stops(grand(tom, _), [], at(exit, parent, debug_bindings), All),
    include(ground, All, Seen).
test(bindings_in_a_grammar_rule, Seen == [['Name' = you]]) :-
    stops(phrase(greet(_), [hello, you]), [], at(call, atom, debug_bindings), Seen).
test(two_clauses_on_a_line, Seen == [['A' = 2], ['B' = 2]]) :-
    stops(twin(2), [], at(call, =, debug_bindings), Seen).
test(ancestors, Names == [findall, all]) :-
    stops(all(_), [], at(call, grand, debug_ancestors), [Ports]),
    findall(Name, ( member(port(call, _, _, _, Goal, _), Ports), functor(Goal, Name, _) ), Names).
test(sleeping_goals) :-
    stops(waits(_), [], at(call, =, debug_sleeping), [[parent(_, _)]]).
test(outside_a_hook, error(existence_error(debugger_port, current))) :-
    debug_bindings(_).

:- end_tests(source).

:- begin_tests(meaning).

test(no_choice_point_is_added) :-
    debug_goal(count(3), creep).
test(cut_runs_cleanup, Order == [cleaned, after]) :-
    debug_goal(( call_cleanup(parent(_, _), assertz(item(cleaned))), !, assertz(item(after)) ), creep),
    findall(X, retract(item(X)), Order).
test(a_call_sees_the_clauses_that_it_began_with, Items == [1, 2]) :-
    maplist(assertz, [item(1), item(2)]),
    findall(X, debug_goal(( item(X), retractall(item(_)) ), creep), Items).
test(tabling, set(Y == [ann, bob, liz])) :-
    debug_goal(path(tom, Y), creep).
test(bagof, all(X-Ys == [liz-[ann], tom-[bob, liz]])) :-
    debug_goal(bagof(Y, parent(X, Y), Ys), creep).
test(residual_goals_are_unchanged, Goals == Plain) :-
    when(ground(X), parent(X, X)),
    copy_term(X, Copy, Plain),
    debug_goal(when(ground(Y), parent(Y, Y)), creep),
    copy_term(Y, Copy, Goals).
test(unknown_procedure, error(existence_error(procedure, absent/0))) :-
    debug_goal(user:absent, creep).

:- end_tests(meaning).

:- begin_tests(profile).

rows(Goal, Rows) :-
    reset_profile,
    forall(catch(profile_goal(Goal), _, true), true),
    profile_data(Rows).

test(redos_and_choice_points, Row == predicate(parent/2, 4, 2, 1, [grand/2-4])) :-
    rows(all(_), [Row|_]).
test(last_calls_know_their_caller, Calls-Callers == 1000001-(count/1-1000000)) :-
    rows(count(1000000), [predicate(count/1, Calls, _, _, [Callers, _])]).
test(calls_through_a_library, Callers == [each/1-3]) :-
    rows(each([liz, liz, liz]), [predicate(parent/2, _, _, _, Callers)|_]).
test(counting_ends_with_the_goal, Names == [raises/0]) :-
    rows(raises, _),
    count(2),
    profile_data(Rows),
    findall(Name, member(predicate(Name, _, _, _, _), Rows), Names).
test(many_predicates, Count == 500) :-
    findall(Name, ( between(1, 500, N), atom_concat(p, N, Name) ), Names),
    maplist(assertz, Names),
    rows(maplist(call, Names), Rows),
    length(Rows, Count).

:- end_tests(profile).
