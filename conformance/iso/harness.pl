% Runs Joachim Schimpf's public-domain ISO suite, iso.tst, which is not part of
% this project. Start it in a writable copy of the suite's folder: see `just iso`.
%
% Each term of the suite is one case, and the cases share state:
%
%     Goal should_give Check.    Goal should_fail.    Goal should_throw Ball.

:- op(1200, fy, fixme).
:- op(1110, xfx, [should_give, should_throw]).
:- op(1110, xf, should_fail).

:- dynamic(outcome_of_line/2).

% The lines of the cases that plwasm disagrees with. docs/language.md says why.
disputed_lines([1051, 1067, 1381, 1393, 1394, 1395, 1417, 1418, 1419, 1472, 1473]).

%% run_suite is semidet.
%
%  Prints each case that fails, then the totals. Succeeds if the cases that
%  fail are exactly the disputed ones.
run_suite :-
    forall(file_term('iso.tst', Line, Case), run_case(Line, Case)),
    aggregate_all(count, outcome_of_line(passed, _), Passed),
    findall(Line, outcome_of_line(failed(_), Line), FailedLines),
    length(FailedLines, Failed),
    aggregate_all(count, outcome_of_line(skipped, _), Skipped),
    format(user_output, "~d passed, ~d failed, ~d skipped~n", [Passed, Failed, Skipped]),
    disputed_lines(FailedLines).

% Term starts at Line of File. Text that is no term gives unreadable(Why).
file_term(File, Line, Term) :-
    open(File, read, Stream),
    repeat,
    catch(
        (   read_term(Stream, Term, [term_position(Position)]),
            stream_position_data(line_count, Position, Line)
        ),
        error(syntax_error(Why), stream(_, Line, _, _)),
        Term = unreadable(Why)
    ),
    (   Term == end_of_file
    ->  !,
        close(Stream),
        fail
    ;   true
    ).

run_case(Line, Case) :-
    (   Case = fixme(_)
    ->  Outcome = skipped
    ;   open('output.tmp', write, Sink),
        set_output(Sink),
        case_outcome(Case, Outcome),
        close(Sink, [force(true)])
    ),
    assertz(outcome_of_line(Outcome, Line)),
    (   Outcome = failed(Got)
    ->  format(user_output, "iso.tst:~d: ~q~n    got ~q~n", [Line, Case, Got])
    ;   true
    ).

case_outcome(Case, Outcome) :-
    catch(case_result(Case, Got), Ball, Got = threw(Ball)),
    (   is_expected(Case, Got)
    ->  Outcome = passed
    ;   Outcome = failed(Got)
    ).

case_result(unreadable(Why), unreadable(Why)).
case_result((Goal should_fail), Got) :-
    goal_result(Goal, Got).
case_result((Goal should_throw _), Got) :-
    copy_term(Goal, Copy),
    goal_result(Copy, Got).
case_result((Goal should_give Check), Got) :-
    (   Check = multiple_solutions(Count, Last, Each)
    ->  findall(Result, (call_nth(Goal, Count), goal_result(Each, Result)), Results),
        length(Results, Count),
        goal_result((maplist(==(succeeded), Results), Last), Got)
    ;   goal_result((once(Goal), Check), Got)
    ).

goal_result(Goal, Result) :-
    (   call(Goal)
    ->  Result = succeeded
    ;   Result = failed
    ).

is_expected((_ should_give _), succeeded).
is_expected((_ should_fail), failed).
is_expected((_ should_throw Wanted), threw(Ball)) :-
    % The second argument of an error is each system's own.
    (   Wanted = error(Formal, _)
    ->  subsumes_term(error(Formal, _), Ball)
    ;   subsumes_term(Wanted, Ball)
    ).

% What the suite expects of its harness.

iso_test_ensure_loaded(File) :-
    ensure_loaded(File).

iso_test_variant(Term1, Term2) :-
    Term1 =@= Term2.

iso_test_same_members(List1, List2) :-
    sort(List1, Members),
    sort(List2, Others),
    Members == Others.

iso_test_non_repositionable_stream(Stream) :-
    open(hello, read, Stream, [reposition(false)]).

iso_test_os(unix).
