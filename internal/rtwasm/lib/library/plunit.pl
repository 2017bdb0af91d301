% Unit tests.
%
% Each unit is a module that sees what the module around it sees. A clause
% test(Name, Options) :- Body becomes a clause of '$test_body'/2, compiled like
% any other, and a fact '$test'(Name, File:Line, Options, Call) that describes it.

:- module(plunit, [
    begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1,
    load_test_files/1, set_test_options/1
]).

:- unit(standard).
:- unit(native([])).
:- dynamic
    unit/4,         % Name, Module, Parent, Options
    open_unit/2,    % Name, Parent; innermost first
    time_limit/1,   % for a test that names none
    tally/1.        % passed, failed, blocked or fixme: one for each test that ran

%% begin_tests(+Unit) is det.
%% begin_tests(+Unit, +Options) is det.
%% end_tests(+Unit) is det.
%
%  The clauses between these directives form a unit, with helper predicates of
%  its own. Each clause for test(Name) or test(Name, Options) is a test, which by
%  default must succeed and leave no choice point. Its options are: true(Check),
%  or a comparison such as `X == 1` alone; all(X == List) and set(X == List),
%  over all solutions; fail; throws(Ball); error(Formal); nondet; forall(Goal),
%  to run once for each solution; timeout(Seconds); and fixme(Reason), for a
%  test that may fail. A test or a unit may also have setup(Goal),
%  cleanup(Goal), condition(Goal) and blocked(Reason).
begin_tests(Unit) :-
    begin_tests(Unit, []).

begin_tests(Unit, Options) :-
    must_be(atom, Unit),
    must_be(list, Options),
    maplist(checked_option(unit), Options, _),
    prolog_load_context(module, Parent),
    atom_concat(plunit_, Unit, Module),
    retractall(unit(Unit, _, _, _)),
    assertz(unit(Unit, Module, Parent, Options)),
    asserta(open_unit(Unit, Parent)),
    inherit_syntax(Parent, Module),
    inherit_predicates(Parent, Module),
    discontiguous(Module:['$test'/4,'$test_body'/2]),
    retractall(Module:term_expansion(_, _)),
    assertz(Module:(term_expansion(Term, Clauses) :- plunit:expand(Term, Clauses))),
    '$set_source_module'(Module).

end_tests(Unit) :-
    (   once(open_unit(Innermost, Parent)),
        Unit == Innermost
    ->  once(retract(open_unit(Unit, _))),
        '$set_source_module'(Parent)
    ;   existence_error(open_test_unit, Unit)
    ).

% Every module sees user's operators and predicates already.
inherit_syntax(Parent, Module) :-
    forall(( Parent \== user, current_op(Priority, Type, Parent:Name),
             \+ current_op(Priority, Type, Module:Name) ),
           op(Priority, Type, Module:Name)).

inherit_predicates(Parent, Module) :-
    '$preds'(_, Records),
    forall(( Parent \== user,
             member(Parent:Name/Arity, Records),
             functor(Head, Name, Arity),
             ( '$has_mark'(Parent:Head, defined) -> true ; '$imported'(Parent:Head, _) ),
             \+ memberchk(Head, [term_expansion(_, _),'$test'(_, _, _, _),'$test_body'(_, _)]),
             \+ '$has_mark'(Module:Head, defined)
           ),
           '$import'(Module:Head, Parent:Head)).

expand(Term, [(Call :- Body), '$test'(Name, File:Line, Options, Call)]) :-
    (   Term = (Head :- Body)
    ->  nonvar(Head)
    ;   Head-Body = Term-true
    ),
    (   Head = test(Name)
    ->  Given = []
    ;   Head = test(Name, Given)
    ),
    (   is_list(Given)
    ->  maplist(checked_option(test), Given, Options)
    ;   checked_option(test, Given, Option),
        Options = [Option]
    ),
    source_location(File, Line),
    gensym(test_, Id),
    term_variables(Options, Shared),
    Call = '$test_body'(Id, Shared).

checked_option(Level, Given, Option) :-
    must_be(callable, Given),
    (   memberchk(Given, [setup(_),cleanup(_),condition(_),blocked(_),sto(_),
                          occurs_check(false)])
    ->  Option = Given
    ;   Level == test,
        test_option(Given, Option0)
    ->  Option = Option0
    ;   domain_error(test_option, Given)
    ).

test_option(true, expect(true(true))).
test_option(true(Check), expect(true(Check))).
test_option(Check, expect(true(Check))) :-
    comparison(Check, _, _, _).
test_option(all(Check), expect(all(list, Check))).
test_option(set(Check), expect(all(set, Check))).
test_option(fail, expect(fail)).
test_option(false, expect(fail)).
test_option(throws(Ball), expect(throws(Ball))).
test_option(exception(Ball), expect(throws(Ball))).
test_option(error(Formal), expect(throws(error(Formal, _)))).
test_option(error(Formal, Context), expect(throws(error(Formal, Context)))).
test_option(Option, Option) :-
    memberchk(Option, [nondet,forall(_),timeout(_),fixme(_)]).

comparison(Check, Name, Actual, Wanted) :-
    Check =.. [Name,Actual,Wanted],
    memberchk(Name, [=,==,=:=,=@=]).

%% load_test_files(+Options) is det.
%
%  For each loaded file NAME.pl, loads NAME.plt into the same module if it exists.
%  Options are those of load_files/2.
load_test_files(Options) :-
    findall(Source, source_file(Source), Sources),
    forall(( member(Source, Sources),
             file_name_extension(Base, pl, Source),
             file_name_extension(Base, plt, Tests),
             exists_file(Tests)
           ),
           (   ( module_property(Module, file(Source)) -> true ; Module = user ),
               load_files(Module:Tests, [if(not_loaded)|Options])
           )).

%% set_test_options(+Options) is det.
%
%  The option timeout(Seconds) limits each test that has no limit of its own, or
%  none if Seconds is 0. Units are always loaded, and run only when asked.
set_test_options(Given) :-
    must_be(list, Given),
    '$take_options'(Given, test_option, [timeout], Options),
    (   memberchk(timeout(Seconds), Options)
    ->  must_be(number, Seconds),
        retractall(time_limit(_)),
        ( Seconds > 0 -> assertz(time_limit(Seconds)) ; true )
    ;   true
    ).

%% run_tests is semidet.
%% run_tests(+Selection) is semidet.
%
%  Runs every test, or those of Selection: Unit, Unit:Test, Unit:Tests or a list
%  of these. Reports to standard error, and fails if a test does.
run_tests :-
    findall(Unit, unit(Unit, _, _, _), Units),
    run_tests(Units).

run_tests(Selection) :-
    flatten(Selection, Parts),
    retractall(tally(_)),
    maplist(run_part, Parts),
    convlist(count_text, [passed,failed,blocked,fixme], Counts),
    (   Counts == []
    ->  Summary = 'no tests ran'
    ;   atomic_list_concat(Counts, ', ', Summary)
    ),
    format(user_error, "~N~w~n", [Summary]),
    \+ tally(failed).

count_text(Kind, Text) :-
    aggregate_all(count, tally(Kind), Count),
    Count > 0,
    format(string(Text), "~d ~w", [Count,Kind]).

run_part(Part) :-
    must_be(nonvar, Part),
    (   Part = Unit:Selected
    ->  flatten(Selected, Names)
    ;   Unit-Names = Part-[_]
    ),
    (   unit(Unit, Module, Parent, Options)
    ->  inherit_predicates(Parent, Module)
    ;   existence_error(unit_test, Unit)
    ),
    forall(( member(Name, Names), nonvar(Name), \+ Module:'$test'(Name, _, _, _) ),
           existence_error(unit_test, Unit:Name)),
    Tests = forall(( Module:'$test'(Name, Place, TestOptions, Call), memberchk(Name, Names) ),
                   run_test(test(Place, Unit:Name), Module, TestOptions, Call)),
    in_fixture(unit(Unit), Module, Options, Tests).

% Runs Goal if the options allow, between their setup and cleanup.
in_fixture(Subject, Module, Options, Goal) :-
    (   memberchk(blocked(Reason), Options)
    ->  record(Subject, blocked, "blocked: ~w"-[Reason])
    ;   option(condition(Condition), Options, true),
        outcome(Module:Condition, Outcome),
        Outcome \= exited(_)
    ->  ( Outcome == failed -> true ; mishap(Subject, condition, Outcome) )
    ;   stage(Subject, Module, Options, setup)
    ->  call_cleanup(Goal, ignore(stage(Subject, Module, Options, cleanup)))
    ;   true
    ).

stage(Subject, Module, Options, Stage) :-
    Option =.. [Stage,Goal],
    option(Option, Options, true),
    outcome(Module:Goal, Outcome),
    (   Outcome = exited(_)
    ->  true
    ;   mishap(Subject, Stage, Outcome),
        fail
    ).

mishap(Subject, Stage, Outcome) :-
    describe(Outcome, Text),
    record(Subject, failed, "its ~w ~w"-[Stage,Text]).

run_test(Subject, Module, Options, Call) :-
    (   memberchk(forall(Generator), Options),
        \+ memberchk(blocked(_), Options)
    ->  term_variables(Generator, Case),
        outcome(findall(Case, Module:Generator, Cases), Outcome),
        (   Outcome = exited(_)
        ->  forall(member(Case, Cases),
                   run_case(case(Subject, Case), Module, Options, Call))
        ;   mishap(Subject, generator, Outcome)
        )
    ;   run_case(Subject, Module, Options, Call)
    ).

run_case(Subject0, Module, Options, Call) :-
    copy_term(Subject0, Subject),
    (   ( memberchk(timeout(Seconds), Options) ; time_limit(Seconds) )
    ->  Goal = call_with_time_limit(Seconds, Module:Call)
    ;   Goal = Module:Call
    ),
    in_fixture(Subject, Module, Options, judge(Subject, Module, Options, Goal)).

judge(Subject, Module, Options, Goal) :-
    convlist(expectation, Options, Expected),
    verdict(Expected, Module, Goal, Verdict),
    (   memberchk(fixme(Reason), Options)
    ->  ( Verdict = wrong(_) -> State = "still fails" ; State = "now passes" ),
        record(Subject, fixme, "~w (fixme: ~w)"-[State,Reason])
    ;   Verdict = wrong(Message)
    ->  record(Subject, failed, Message)
    ;   Verdict == right(choice),
        \+ memberchk(nondet, Options)
    ->  record(Subject, passed, "left a choice point"-[])
    ;   assertz(tally(passed))
    ).

expectation(expect(Expected), Expected).

% Outcome is exited(det), exited(choice), failed or threw(Ball).
outcome(Goal, Outcome) :-
    (   catch(call_cleanup(Goal, Finished = true), Ball, true),
        (   nonvar(Ball)
        ->  Outcome = threw(Ball)
        ;   Finished == true
        ->  Outcome = exited(det)
        ;   Outcome = exited(choice)
        )
    ->  true
    ;   Outcome = failed
    ).

% Verdict is right(det), right(choice) or wrong(Format-Arguments).
verdict(Expected, Module, Goal, Verdict) :-
    (   Expected = [all(Kind, Check0)|_]
    ->  Check0 =.. [Compare,Template,Wanted0],
        outcome(findall(Template, Goal, Found0), Outcome),
        (   Kind-Outcome = set-exited(_)
        ->  maplist(sort, [Found0,Wanted0], [Found,Wanted])
        ;   Found-Wanted = Found0-Wanted0
        ),
        verdict_on(Outcome, [each(Module:Compare, Found, Wanted)], Module, Verdict)
    ;   outcome(Goal, Outcome),
        verdict_on(Outcome, Expected, Module, Verdict)
    ).

verdict_on(Outcome, Expected, Module, Verdict) :-
    (   member(Expectation, Expected),
        unmet(Expectation, Outcome, Module, Message)
    ->  Verdict = wrong(Message)
    ;   Outcome = exited(Determinism)
    ->  Verdict = right(Determinism)
    ;   ( memberchk(fail, Expected) ; memberchk(throws(_), Expected) )
    ->  Verdict = right(det)
    ;   describe(Outcome, Text),
        Verdict = wrong("~w"-[Text])
    ).

unmet(fail, Outcome, _, "should fail, but ~w"-[Text]) :-
    Outcome \== failed,
    describe(Outcome, Text).
unmet(throws(Wanted), Outcome, _, "should throw ~p, but ~w"-[Wanted,Text]) :-
    \+ subsumes_term(threw(Wanted), Outcome),
    (   Outcome = threw(Ball)
    ->  format(string(Text), "threw ~p", [Ball])
    ;   describe(Outcome, Text)
    ).
unmet(true(Check), exited(_), Module, Message) :-
    outcome(Module:Check, Outcome),
    Outcome \= exited(_),
    (   Outcome == failed,
        comparison(Check, Compare, Found, Wanted)
    ->  wrong_answer(Compare, Found, Wanted, Message)
    ;   describe(Outcome, Text),
        Message = "its check ~p ~w"-[Check,Text]
    ).
unmet(each(Module:Compare, Found, Wanted), exited(_), _, Message) :-
    \+ outcome_is_exit(maplist(Module:Compare, Found, Wanted)),
    wrong_answer(Compare, Found, Wanted, Message).

outcome_is_exit(Goal) :-
    outcome(Goal, Outcome),
    Outcome = exited(_).

wrong_answer(Compare, Found, Wanted,
             "wrong answer, compared by ~w~n    wanted: ~p~n       got: ~p"-
             [Compare,Wanted,Found]).

describe(exited(_), "succeeded").
describe(failed, "failed").
describe(threw(Ball), Text) :-
    '$message_text'(Ball, Message),
    string_concat("threw an exception: ", Message, Text).

record(Subject, Kind, Message) :-
    assertz(tally(Kind)),
    severity(Kind, Severity),
    \+ \+ ( copy_term_nat(Subject-Message, Shown-(Format-Arguments)),
            numbervars(Shown-Arguments, 0, _, [singletons(true)]),
            format(user_error, "~N~@: ~@~n",
                   [write_subject(Shown, Severity),format(Format, Arguments)])
          ).

severity(failed, error).
severity(passed, warning).
severity(blocked, note).
severity(fixme, note).

write_subject(unit(Unit), Severity) :-
    format("~w: unit ~q", [Severity,Unit]).
write_subject(test(Path:Line, Unit:Name), Severity) :-
    working_directory(Folder, Folder),
    ( atom_concat(Folder, File, Path) -> true ; File = Path ),
    format("~w:~d: ~w: test ~q:~p", [File,Line,Severity,Unit,Name]).
write_subject(case(Test, Case), Severity) :-
    write_subject(Test, Severity),
    format(" for ~p", [Case]).
