% Directives, conditional compilation, and what a directive can ask the loader.

:- meta_predicate((initialization(0), initialization(0, +))).

'$run_directive'(Directive, Module, File) :-
    '$must_be'(nonvar, Directive, _),
    (   '$file_directive'(Directive, Module, File, Goal)
    ->  call(Goal)
    ;   arg(4, File, Owner),
        '$initialize_for'(Module:Directive, Owner),
        '$call_under_tool'(Module:Directive)
    ->  true
    ;   '$report'(warning, directive_failed(Directive))
    ).

% The directives that act on the file itself, and are not predicates.
'$file_directive'(module(Name, Exports), _, File, '$start_module'(Name, Exports, File)).
'$file_directive'(include(Spec), _, File, '$include'(Spec, File)).
'$file_directive'(unit(Property), Module, file(library(_), _, _, _, _, _), '$declare_unit'(Property, Module)).
'$file_directive'(encoding(Name), _, file(_, In, _, _, _, _), set_stream(In, encoding(Name))).

'$is_conditional'(Directive) :-
    nonvar(Directive),
    '$memberchk'(Directive, [if(_), elif(_), else, endif]).

% Only the branch that is taken is ever seen here: the others are skipped.
'$conditional'(Directive, File) :-
    (   Directive = if(Condition)
    ->  '$open_if'(File),
        '$try_branch'(Condition, File)
    ;   arg(6, File, [])
    ->  '$report'(error, without_if(Directive))
    ;   Directive == endif
    ->  '$close_if'(File)
    ;   '$skip_branches'(File)
    ).

'$open_if'(File) :-
    File = file(_, In, _, _, _, Lines),
    line_count(In, Line),
    nb_setarg(6, File, [Line|Lines]).

'$close_if'(File) :-
    arg(6, File, [_|Lines]),
    nb_setarg(6, File, Lines).

'$try_branch'(Condition, File) :-
    '$source_module'(Module),
    (   catch('$call_under_tool'(Module:Condition), Ball, '$load_error'(Ball))
    ->  true
    ;   '$skip_branch'(File, End),
        (   End = elif(Next)
        ->  '$try_branch'(Next, File)
        ;   End == endif
        ->  '$close_if'(File)
        ;   true
        )
    ).

'$skip_branches'(File) :-
    '$skip_branch'(File, End),
    (   End == endif
    ->  '$close_if'(File)
    ;   End == end_of_file
    ->  true
    ;   '$skip_branches'(File)
    ).

% Skipped text may be meant for another Prolog, so its syntax errors are none.
'$skip_branch'(File, End) :-
    arg(2, File, In),
    '$source_module'(Module),
    repeat,
    catch('$read_clause'(In, Module, Term, _, _, _, _), error(syntax_error(_), _), fail),
    (   Term == end_of_file
    ->  End = Term
    ;   nonvar(Term),
        Term = (:- End),
        '$is_conditional'(End),
        (   End = if(_)
        ->  '$open_if'(File),
            '$skip_branches'(File),
            fail
        ;   true
        )
    ),
    !.

%% initialization(:Goal) is det.
%
%  Runs Goal once the file is loaded. For the files of a program that is built,
%  that is when the built module starts.
initialization(Goal) :-
    initialization(Goal, after_load).

%% initialization(:Goal, +When) is det.
%
%  When is `after_load`, as for initialization/1; `now`; or `main`, which makes
%  Goal the program's entry, after which it halts.
initialization(Goal, When) :-
    '$must_be'(atom, When, (initialization)/2),
    (   '$load_context'(place, Place)
    ->  true
    ;   Place = nowhere
    ),
    (   When == main
    ->  retractall('$main_goal'(_, _)),
        assertz('$main_goal'(Goal, Place))
    ;   \+ '$memberchk'(When, [now, after_load, program, restore, restore_state])
    ->  '$throw_error'(domain_error(initialization_type, When), (initialization)/2)
    ;   When \== now,
        '$load_context'(owner, Source)
    ->  assertz('$after_load'(Source, Goal, Place))
    ;   '$run_goal'(Goal, Place, _)
    ).

%% compile_aux_clauses(+Clauses) is det.
%
%  Adds helper clauses on behalf of a goal expansion, as part of the file being
%  loaded. They do not separate the clauses around them.
compile_aux_clauses(Clauses) :-
    '$source_module'(Module),
    (   b_getval('$load_place', at(file(Origin, In, Source, Owner, _, _), Line, _, _, _))
    ->  File = file(Origin, In, Source, Owner, none, []),
        forall('$member'(Clause, Clauses), '$store_aux_clause'(Clause, Module, File, Line))
    ;   forall('$member'(Clause, Clauses), assertz(Module:Clause))
    ).

'$store_aux_clause'(Clause, Module, File, Line) :-
    (   Clause = (:- Directive)
    ->  '$run_directive'(Directive, Module, File)
    ;   '$store_clause'(Module:Clause, File, Line)
    ).

%% prolog_load_context(?Key, ?Value) is nondet.
%
%  Describes the load in progress. Key is `module`, `file`, `source` (the file
%  that included `file`), `directory`, `stream`, `term`, `variable_names` or
%  `dialect`.
prolog_load_context(Key, Value) :-
    (   Key == module
    ->  '$source_module'(Value)
    ;   b_getval('$load_place', Place),
        Place = at(_, _, _, _, _),
        '$place_property'(Key, Place, Value)
    ).

'$place_property'(module, _, Module) :-
    '$source_module'(Module).
'$place_property'(file, at(file(_, _, Source, _, _, _), _, _, _, _), File) :-
    '$source_name'(Source, File).
'$place_property'(source, at(file(_, _, _, Owner, _, _), _, _, _, _), File) :-
    '$source_name'(Owner, File).
'$place_property'(directory, Place, Directory) :-
    '$place_property'(file, Place, File),
    file_directory_name(File, Directory).
'$place_property'(stream, at(file(_, In, _, _, _, _), _, _, _, _), In).
'$place_property'(term, at(_, _, _, Term, _), Term).
'$place_property'(variable_names, at(_, _, _, _, Names), Names).
'$place_property'(dialect, _, swi).

%% source_location(-File, -Line) is semidet.
%
%  The term being loaded starts on Line of File.
source_location(File, Line) :-
    prolog_load_context(file, File),
    '$load_context'(place, place(_, Line, _)).

'$load_context'(Key, Value) :-
    b_getval('$load_place', at(file(Origin, In, _, Owner, _, _), Line, Column, _, _)),
    '$memberchk'(Key-Found, [origin-Origin, stream-In, owner-Owner, place-place(Origin, Line, Column)]),
    Value = Found.
