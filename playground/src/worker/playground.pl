% The page's side of a query, inside the machine. All that it hands over is text,
% of a size that a page can show. protocol.ts describes the records.

:- module('$playground', []).
:- use_module(library(system/toplevel)).

% result(+Text, +Mode, -State, -Inferences, -Time, -Shown) gives State `more` or
% `last` for an answer, and ends in `failed` or `raised`. Time is when it did so.
result(Text, Mode, State, Inferences, Time, Shown) :-
    '$drop_typed_input',
    '$read_query'(Text, Query, Bindings, _),
    expand_goal(Query, Plain),
    mode_goal(Mode, Bindings, user:Plain, Goal),
    (   catch(solution(Goal, State, Inferences), Ball, true),
        get_time(Time),
        (   var(Ball)
        ->  shown_answer(Bindings, Shown),
            ( true ; count_from(Inferences), fail )
        ;   inferences_so_far(Inferences),
            '$report_uncaught'(Query, Ball),
            State = raised
        )
    ;   inferences_so_far(Inferences),
        get_time(Time),
        State = failed
    ).

mode_goal(run, _, Goal, Goal).
mode_goal(debug, Bindings, Goal, debug_goal(Goal, visit(Bindings))).
mode_goal(profile, _, Goal, profile_goal(Goal)) :-
    reset_profile.

solution(Goal, State, Inferences) :-
    '$choice'(Before),
    count_from(0),
    call(Goal),
    inferences_so_far(Inferences),
    '$choice'(After),
    ( After == Before -> State = last ; State = more ).

% The count leaves out the work of showing answers, and that of counting.
count_from(Count) :-
    nb_getval('$playground_overhead', Overhead),
    statistics(inferences, Now),
    Origin is Now + Overhead - Count,
    nb_setval('$playground_origin', Origin).

inferences_so_far(Count) :-
    statistics(inferences, Now),
    nb_getval('$playground_origin', Origin),
    Count is max(0, Now - Origin).

measure_overhead :-
    nb_setval('$playground_overhead', 0),
    count_from(0),
    inferences_so_far(Overhead),
    nb_setval('$playground_overhead', Overhead).

:- measure_overhead.
:- nb_setval('$playground_marks', []-[]).

% visit(+QueryBindings, +Port, -Step) shows a port, and waits for the user.
visit(QueryBindings, port(Port, Invocation, _, Depth, Goal, Place), Step) :-
    functor(Port, Name, _),
    ( Place = '/program.pl':Line -> true ; Line = 0 ),
    ( Place == nowhere, Depth =:= 1 -> Bindings = QueryBindings ; debug_bindings(Bindings) ),
    debug_ancestors(Ports),
    first_few(Ports, Nearest),
    maplist(arg(5), Nearest, Ancestors),
    debug_sleeping(AllSleeping),
    first_few(AllSleeping, Sleeping),
    exclude(is_named_in(Bindings), QueryBindings, Outer),
    append(Bindings, Outer, Known),
    include(is_unbound, Known, Names),
    maplist(brief_binding(Names), Bindings, Cells),
    maplist(brief(Names), [Goal|Ancestors], [Text|AncestorTexts]),
    maplist(brief(Names), Sleeping, SleepingTexts),
    Record = [[name, Name], [invocation, Invocation], [depth, Depth], [goal, Text], [line, Line],
              [bindings, Cells], [ancestors, AncestorTexts], [sleeping, SleepingTexts]],
    user:'$playground_port'(Record, [Step, Lines, Spied]),
    ( nb_getval('$playground_marks', Lines-Spied) -> true ; set_marks(Lines, Spied) ).

first_few(List, Few) :-
    length(Front, 30),
    ( append(Front, _, List) -> Few = Front ; Few = List ).

is_named_in(Bindings, Name = _) :-
    memberchk(Name = _, Bindings).

is_unbound(_ = Value) :-
    var(Value).

brief_binding(Names, Name = Value, [NameText, Text]) :-
    atom_string(Name, NameText),
    brief(Names, Value, Text).

brief(Names, Term, Text) :-
    prune(Term, Pruned, 60, _),
    text(Pruned, [quoted(true), numbervars(true), spacing(next_argument), variable_names(Names)], _, Text).

set_marks(Lines, Spied) :-
    nb_setval('$playground_marks', Lines-Spied),
    clear_breakpoint(_, _),
    forall(member(Line, Lines), set_breakpoint('/program.pl', Line)),
    nospyall,
    forall(member(Text, Spied),
           catch(( term_to_atom(Spec, Text), spy(user:Spec) ),
                 error(_, _),
                 format(user_error, '~w is no spy point: write a name, or name/arity.~n', [Text]))).

profile_rows(Rows) :-
    profile_data(Predicates),
    maplist(profile_row, Predicates, Rows).

profile_row(predicate(Indicator, Calls, Redos, Choices, Callers), Record) :-
    Record = [[predicate, Name], [calls, Calls], [redos, Redos], [choices, Choices], [callers, Pairs]],
    brief([], Indicator, Name),
    findall([Text, Count], ( member(Caller-Count, Callers), brief([], Caller, Text) ), Pairs).

shown_answer(Bindings0, [[bindings, Cells], [residuals, Residuals], [isAbridged, IsAbridged]]) :-
    maplist(abridged_binding(IsAbridged), Bindings0, Bindings),
    '$answer_parts'(Bindings, Equations, AllGoals, Options),
    maplist(equation_cell(Options, IsAbridged), Equations, Cells),
    abridged(AllGoals, IsAbridged, Goals),
    residual_texts(Goals, Options, IsAbridged, Residuals),
    ignore(IsAbridged = false).

abridged_binding(IsAbridged, Name = Value0, Name = Value) :-
    (   sub_atom(Name, 0, 1, _, '_')
    ->  abridged(Value0, _, Value)
    ;   abridged(Value0, IsAbridged, Value)
    ).

equation_cell(Options, IsAbridged, Equation, [Name, Text]) :-
    (   Equation = alias(Left, Right)
    ->  atom_string(Right, Text)
    ;   Equation = binding(Left, Value),
        text(Value, [priority(699)|Options], IsAbridged, Text)
    ),
    atom_string(Left, Name).

residual_texts(Goals, Options, IsAbridged, Texts) :-
    (   Goals = [Goal|Later]
    ->  ( Goal = Module:Plain, '$is_library'(Module) -> true ; Plain = Goal ),
        text(Plain, [priority(999)|Options], IsAbridged, Text),
        Texts = [Text|Rest],
        residual_texts(Later, Options, IsAbridged, Rest)
    ;   Texts = []
    ).

text(Term, Options, IsAbridged, Text) :-
    format(string(Whole), '~W', [Term, Options]),
    (   sub_string(Whole, 0, 20000, After, Start),
        After > 0
    ->  string_concat(Start, '...', Text),
        IsAbridged = true
    ;   Text = Whole
    ).

% abridged(+Term, -IsAbridged, -Shorter) puts `...` for what follows the first few
% thousand subterms. It leaves IsAbridged unbound if that is nothing.
abridged(Term, IsAbridged, Shorter) :-
    prune(Term, Pruned, 5000, Left),
    (   ( Left > 0 ; cyclic_term(Term), term_size(Term, Cells), Cells < 5000 )
    ->  Shorter = Term
    ;   Shorter = Pruned,
        IsAbridged = true
    ).

prune(Term, Pruned, Left0, Left) :-
    (   Left0 =< 0
    ->  Pruned = '...',
        Left = 0
    ;   Left1 is Left0 - 1,
        (   compound(Term)
        ->  compound_name_arguments(Term, Name, Arguments),
            prune_arguments(Arguments, Kept, Left1, Left),
            compound_name_arguments(Pruned, Name, Kept)
        ;   Pruned = Term,
            Left = Left1
        )
    ).

prune_arguments([], [], Left, Left).
prune_arguments([Argument|Arguments], [Pruned|Kept], Left0, Left) :-
    prune(Argument, Pruned, Left0, Left1),
    (   Left1 =< 0,
        Arguments = [_, _|_]
    ->  Kept = ['...'],
        Left = 0
    ;   prune_arguments(Arguments, Kept, Left1, Left)
    ).
