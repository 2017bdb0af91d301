% The top level: reads queries from standard input and prints their answers.
% After an answer that may not be the last, a line with `;` asks for the next.

:- module('$toplevel', [
    '$toplevel'/0, '$toplevel_query'/0, '$toplevel_interrupted'/0, '$predicate_names'/1, '$answer_parts'/4
]).

% library(eclipse) shows attributes as X{...}, and applies write macros.
:- dynamic system:'$restyled_answer'/4.

'$toplevel' :-
    repeat,
    '$catch_all'(read_and_answer(Outcome), Ball, recover(Ball)),
    Outcome == end_of_file,
    !,
    format(user_output, '~N', []).

% '$toplevel_query' is one turn of '$toplevel', for a host that sees to interrupts itself.
'$toplevel_query' :-
    '$catch_all'(read_and_answer(Outcome), Ball, ( Ball == '$abort'(stop) -> throw(Ball) ; recover(Ball) )),
    (   Outcome == end_of_file
    ->  format(user_output, '~N', []),
        halt
    ;   true
    ).

'$toplevel_interrupted' :-
    '$drop_typed_input',
    format(user_output, '~N', []),
    format(user_error, '~N% interrupted~n', []).

% '$predicate_names'(-Names): the sorted names that a query may call, for completion.
'$predicate_names'(Names) :-
    findall(Name, ( visible_name(Name), \+ sub_atom(Name, 0, 1, _, $) ), All),
    sort(All, Names).

visible_name(Name) :-
    '$preds'(_, Records),
    member(Module:Name/Arity, Records),
    memberchk(Module, [user, system]),
    Name \== (:),
    functor(Head, Name, Arity),
    '$is_defined'(Module:Head).
visible_name(Name) :-
    '$library'(_, Exports),
    member(Name/_, Exports).

read_and_answer(Outcome) :-
    format(user_output, '~N', []),
    prompt(_, '|    '),
    prompt1('?- '),
    flush_output(user_output),
    read_term(user_input, Query, [variable_names(Bindings)]),
    (   Query == end_of_file
    ->  Outcome = end_of_file
    ;   skip_rest_of_line,
        prompt(_, '|: '),
        answer(Query, Bindings)
    ).

% An interrupt ends the query. Every other abort is meant for the host.
recover(Ball) :-
    (   Ball = '$abort'(Why),
        \+ memberchk(Why, [abort, interrupt, stop])
    ->  throw(Ball)
    ;   Ball = '$abort'(_)
    ->  '$toplevel_interrupted'
    ;   print_message(error, Ball)
    ).

skip_rest_of_line :-
    peek_char(user_input, Char),
    (   memberchk(Char, [' ', '\t', '\r'])
    ->  get_char(user_input, _),
        skip_rest_of_line
    ;   memberchk(Char, ['\n', '%'])
    ->  skip(user_input, 10)
    ;   true
    ).

% answer(+Query, +Bindings) prints answers for as long as they are wanted.
answer(Query, Bindings) :-
    expand_goal(Query, Goal),
    (   catch(solution(Goal, Bindings, IsLast), Ball, '$report_uncaught'(Query, Ball)),
        (   nonvar(Ball)
        ->  true
        ;   print_answer(Bindings, FullStop),
            ends_query(IsLast, FullStop)
        )
    ->  true
    ;   format(user_output, '~Nfalse.~n~n', [])
    ).

solution(Goal, Bindings, IsLast) :-
    '$choice'(Before),
    (   may_debug(Goal)
    ->  '$debug_query'(user:Goal, Bindings)
    ;   call(user:Goal)
    ),
    '$choice'(After),
    (   After == Before
    ->  IsLast = true
    ;   IsLast = false
    ).

% The debugger is not even loaded until something mentions it.
may_debug(Goal) :-
    (   '$is_library'('$console')
    ;   '$preds'(trace, [_|_])
    ;   '$body_goal'(user:Goal, _:Called),
        '$library_of'(Called, Library),
        memberchk(Library, [debugger, 'system/console'])
    ),
    !.

ends_query(IsLast, FullStop) :-
    (   IsLast == false,
        wants_more
    ->  format(user_output, ' ;~n', []),
        fail
    ;   format(user_output, '~w~n~n', [FullStop])
    ).

% From a pipe, the next query may follow at once, and must be left unread.
wants_more :-
    flush_output(user_output),
    (   stream_property(Input, alias(user_input)),
        stream_property(Input, tty(true))
    ->  get_single_char(Code),
        memberchk(Code, `;n \t`)
    ;   peek_char(user_input, ;),
        get_char(user_input, _),
        skip_rest_of_line
    ).

% A full stop right after a symbol would read as a part of it.
print_answer(Bindings, FullStop) :-
    '$answer_parts'(Bindings, Equations, Residuals, Options),
    append(Equations, Residuals, Goals),
    with_output_to(string(Text), print_goals(Goals, Equations, Options)),
    format(user_output, '~N~s', [Text]),
    (   sub_atom(Text, _, 1, 0, Last),
        char_type(Last, prolog_symbol)
    ->  FullStop = ' .'
    ;   FullStop = '.'
    ).

% '$answer_parts'(+Bindings, -Equations, -Residuals, -WriteOptions) is what an answer
% shows. An equation is binding(Name, Value) or alias(Name, OtherName).
'$answer_parts'(Bindings0, Equations, Residuals, Options) :-
    partition(is_hidden, Bindings0, Hidden0, Shown0),
    copy_term(Shown0-Hidden0, Shown1-Hidden, Residuals0),
    append(Shown1, Hidden, Bindings),
    (   '$restyled_answer'(Shown1, Residuals0, Shown, Residuals1)
    ->  Style = ['$expanded'(true)]
    ;   Shown-Residuals1-Style = Shown1-Residuals0-[]
    ),
    equations(Shown, [], Equations0),
    cut_cycles(Bindings, Equations0, Residuals1, Equations, Residuals, LoopNames),
    append(Bindings, LoopNames, Taken),
    variable_names(Taken, Equations-Residuals, Names),
    current_prolog_flag(answer_write_options, Chosen),
    exclude(subsumes_term(attributes(_)), Chosen, Wanted),
    append([[numbervars(true)], Wanted, [variable_names(Names)], Style], Options).

is_hidden(Name = _) :-
    sub_atom(Name, 0, 1, _, '_').

% A variable that is still unbound is worth a line only if it has another name too.
equations([], _, []).
equations([Name = Value|Bindings], Earlier, Equations) :-
    (   nonvar(Value)
    ->  Equations = [binding(Name, Value)|Rest]
    ;   member(Other = Same, Earlier),
        Same == Value
    ->  Equations = [alias(Other, Name)|Rest]
    ;   Equations = Rest
    ),
    equations(Bindings, [Name = Value|Earlier], Rest).

% X = f(X) is shown as just that. Each loop(Term, Name = Variable) is a subterm that contains
% itself, and is written by its name. One that has no equation yet gets its own.
cut_cycles(Bindings, Equations0, Residuals0, Equations, Residuals, Names) :-
    (   acyclic_term(Equations0-Residuals0)
    ->  Equations-Residuals-Names = Equations0-Residuals0-[]
    ;   loop_terms(Equations0, Residuals0, Terms),
        foldl(named_loop(Bindings), Terms, Loops, 0, _),
        convlist(missing_equation(Equations0), Loops, Missing),
        append(Equations0, Missing, All),
        maplist(cut_equation(Loops), All, Equations),
        maplist(cut(Loops), Residuals0, Residuals),
        maplist(arg(2), Loops, Names)
    ).

% Cycles are cut at the values of variables where they can be.
loop_terms(Equations, Residuals, Terms) :-
    '$loops'(Equations-Residuals, Heads),
    convlist(bound_value, Equations, Values),
    include(contains_itself(Heads, []), Values, Named),
    include(contains_itself(Heads, Named), Heads, Unnamed),
    append(Named, Unnamed, All),
    list_to_set(All, Terms).

bound_value(binding(_, Value), Value).

% Every cycle has one of Heads on it, so the search ends if it enters each only once.
contains_itself(Heads, Avoided, Term) :-
    cyclic_term(Term),
    compound_name_arguments(Term, _, Arguments),
    reaches(Arguments, Term, Heads, Avoided).

reaches([Term|Terms], Target, Heads, Avoided) :-
    (   ( \+ compound(Term) ; is_among(Term, Avoided) )
    ->  reaches(Terms, Target, Heads, Avoided)
    ;   Term == Target
    ->  true
    ;   compound_name_arguments(Term, _, Arguments),
        append(Arguments, Terms, Next),
        ( is_among(Term, Heads) -> Entered = [Term|Avoided] ; Entered = Avoided ),
        reaches(Next, Target, Heads, Entered)
    ).

is_among(Term, Terms) :-
    member(Other, Terms),
    Other == Term,
    !.

named_loop(Bindings, Term, loop(Term, Name = _), Count0, Count) :-
    (   member(Name = Value, Bindings),
        Value == Term
    ->  Count = Count0
    ;   fresh_name(Bindings, _, Name = _, Count0, Count)
    ).

missing_equation(Equations, loop(Term, Name = _), binding(Name, Term)) :-
    \+ memberchk(binding(Name, _), Equations).

cut_equation(Loops, Equation0, Equation) :-
    (   Equation0 = binding(Name, Value0),
        memberchk(loop(_, Name = _), Loops)
    ->  mapargs(cut(Loops), Value0, Value),
        Equation = binding(Name, Value)
    ;   cut(Loops, Equation0, Equation)
    ).

cut(Loops, Term0, Term) :-
    (   \+ compound(Term0)
    ->  Term = Term0
    ;   member(loop(Loop, _ = Variable), Loops),
        Loop == Term0
    ->  Term = Variable
    ;   mapargs(cut(Loops), Term0, Term)
    ).

variable_names(Bindings, Answer, Names) :-
    include(is_unbound, Bindings, Named),
    term_variables(Named, Known),
    term_variables(Known-Answer, All),
    append(Known, Fresh, All),
    foldl(fresh_name(Bindings), Fresh, Invented, 0, _),
    append(Named, Invented, Names).

is_unbound(_ = Value) :-
    var(Value).

% The names are _A, _B and so on, less those of the query.
fresh_name(Bindings, Variable, Pair, Count0, Count) :-
    format(atom(Name), '_~W', ['$VAR'(Count0), [numbervars(true)]]),
    Count1 is Count0 + 1,
    (   memberchk(Name = _, Bindings)
    ->  fresh_name(Bindings, Variable, Pair, Count1, Count)
    ;   Pair-Count = (Name = Variable)-Count1
    ).

print_goals([], _, _) :-
    write(true).
print_goals([Goal|Goals], Equations, Options) :-
    (   Equations = [_|Later]
    ->  print_equation(Goal, Options)
    ;   Later = [],
        ( Goal = Module:Plain, '$is_library'(Module) -> true ; Plain = Goal ),
        write_term(Plain, [priority(999)|Options])
    ),
    (   Goals == []
    ->  true
    ;   format(',~n'),
        print_goals(Goals, Later, Options)
    ).

print_equation(alias(Name, Other), _) :-
    format('~w = ~w', [Name, Other]).
print_equation(binding(Name, Value), Options) :-
    format('~w = ~W', [Name, Value, [priority(699)|Options]]).
