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
        ;   print_answer(Bindings),
            ends_query(IsLast)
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

ends_query(IsLast) :-
    (   IsLast == false,
        wants_more
    ->  format(user_output, ' ;~n', []),
        fail
    ;   format(user_output, '.~n~n', [])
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

print_answer(Bindings) :-
    '$answer_parts'(Bindings, Equations, Residuals, Options),
    append(Equations, Residuals, Goals),
    format(user_output, '~N', []),
    print_goals(Goals, Equations, Options).

% '$answer_parts'(+Bindings, -Equations, -Residuals, -WriteOptions) is what an answer
% shows. An equation is binding(Name, Value) or alias(Name, OtherName).
'$answer_parts'(Bindings0, Equations, Residuals, Options) :-
    exclude(is_hidden, Bindings0, Shown0),
    copy_term(Shown0-Bindings0, Shown1-Bindings, Residuals0),
    (   '$restyled_answer'(Shown1, Residuals0, Shown, Residuals)
    ->  Style = ['$expanded'(true)]
    ;   Shown-Residuals-Style = Shown1-Residuals0-[]
    ),
    equations(Shown, [], Cyclic),
    maplist(name_cycles(Bindings), Cyclic, Equations),
    variable_names(Bindings, Equations-Residuals, Names),
    Options = [quoted(true), portray(true), numbervars(true), spacing(next_argument), variable_names(Names)|Style].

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

% X = f(X) is shown as just that. A cycle that no variable names is left to the writer.
name_cycles(Bindings, Equation0, Equation) :-
    (   Equation0 = binding(Name, Value0),
        cyclic_term(Value0)
    ->  cut_cycles(Bindings, [], Value0, Value),
        Equation = binding(Name, Value)
    ;   Equation = Equation0
    ).

cut_cycles(Bindings, Ancestors, Term0, Term) :-
    (   ( acyclic_term(Term0) ; length(Ancestors, 1000) )
    ->  Term = Term0
    ;   Ancestors \== [],
        member(Name = Value, Bindings),
        Value == Term0
    ->  Term = '$VAR'(Name)
    ;   member(Ancestor, Ancestors),
        same_term(Ancestor, Term0)
    ->  Term = Term0
    ;   mapargs(cut_cycles(Bindings, [Term0|Ancestors]), Term0, Term)
    ).

variable_names(Bindings, Answer, Names) :-
    include(is_unbound, Bindings, Named),
    term_variables(Named, Known),
    term_variables(Known-Answer, All),
    append(Known, Fresh, All),
    foldl(fresh_name, Fresh, Invented, 0, _),
    append(Named, Invented, Names).

is_unbound(_ = Value) :-
    var(Value).

fresh_name(Variable, Name = Variable, Count0, Count) :-
    format(atom(Name), '_~W', ['$VAR'(Count0), [numbervars(true)]]),
    Count is Count0 + 1.

print_goals([], _, _) :-
    write(user_output, true).
print_goals([Goal|Goals], Equations, Options) :-
    (   Equations = [_|Later]
    ->  print_equation(Goal, Options)
    ;   Later = [],
        ( Goal = Module:Plain, '$is_library'(Module) -> true ; Plain = Goal ),
        write_term(user_output, Plain, [priority(999)|Options])
    ),
    (   Goals == []
    ->  true
    ;   format(user_output, ',~n', []),
        print_goals(Goals, Later, Options)
    ).

print_equation(alias(Name, Other), _) :-
    format(user_output, '~w = ~w', [Name, Other]).
print_equation(binding(Name, Value), Options) :-
    format(user_output, '~w = ~W', [Name, Value, [priority(699)|Options]]).
