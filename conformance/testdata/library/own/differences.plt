% What SWI-Prolog 9.0 lacks, or does less carefully.

:- use_module(library(csv)).
:- use_module(library(json)).

:- table liar/0.
liar :- tnot(liar).

:- dynamic known/1.
:- table interrupted/1, same/2.
interrupted(X) :- known(X).
interrupted(_) :- known(stop), throw(stop).
same(X, X).

:- table colour/1, unsettled/1.
colour(red).
colour(green).
unsettled(X) :- dif(X, a).

:- begin_tests(differences).

test(subseq, set(C-O == [[]-[a,b],[a]-[b],[b]-[a],[a,b]-[]])) :- subseq([a,b], C, O).
test(assertion, Reason == fail) :-
    catch(assertion(1 > 2), error(assertion_error(Reason, _), _), true).
test(unclosed_csv_field, throws(error(syntax_error(_), stream(_, 2, _, _)))) :-
    phrase(csv(_), `a\n"b\n`).
test(surrogate_pair, Codes == [0x1F600]) :-
    atom_json_term('"\\ud83d\\ude00"', Codes, [string(codes)]).
test(half_a_pair, error(syntax_error(json(illegal_string_escape)))) :-
    atom_json_term('"\\ud83d"', _, []).
test(text_after_json, error(syntax_error(json(text_after_value)))) :-
    atom_json_term('1 x', _, []).
test(infinity_is_not_json, error(type_error(json_term, _))) :-
    X is inf,
    atom_json_term(_, [X], []).
test(unstratified, error(permission_error(negate, incomplete_table, _))) :- liar.
test(no_half_filled_table, all(X == [new])) :-
    same(1, _),
    maplist(assertz, [user:known(old),user:known(stop)]),
    catch(interrupted(_), stop, retractall(user:known(_))),
    assertz(user:known(new)),
    interrupted(X).
test(constrained_call, set(X-Y == [green-green,green-red])) :- dif(X, red), colour(X), colour(Y).
test(constrained_answer, error(type_error(free_of_attvar, _))) :- unsettled(_).
test(cyclic_call, error(_)) :- X = f(X), same(X, _).

test(csv_blank_lines_at_the_end, Rows == [row(a,b),row(1,2)]) :-
    phrase(csv(Rows), `a,b\r\n1,2\r\n\r\n \n\n`).

test(csv_blank_field_at_the_end, Rows == [row(a),row('')]) :-
    phrase(csv(Rows), `a\n\n`).

test(json_string_of_two_brackets, Written == Text) :-
    Text = '{"[]":"[]"}',
    atom_json_term(Text, Term, []),
    atom_json_term(Written, Term, []).

test(narrow_encoding, Term == f('\x2192\', 'caf\xe9\')) :-
    setup_call_cleanup(open('narrow.txt', write, Out, [encoding(ascii)]),
                       format(Out, "~q.~n", [f('\x2192\', 'caf\xe9\')]),
                       close(Out)),
    read_file_to_terms('narrow.txt', [Term], []).

:- end_tests(differences).
