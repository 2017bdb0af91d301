% Diagnostics: a fault, and its place in the source.
%
%     queens.pl:14:5: warning: unknown procedure selct/3 [unknown-procedure]
%        14 |     selct(Q, Qs0, Qs),
%           |     ^
%     note: did you mean select/3?

:- module('$diagnostics', ['$emit_diagnostic'/3, '$report_goal'/2]).

% '$emit_diagnostic'(+Severity, +Message, +Place) hands a load-time fault to the host.
'$emit_diagnostic'(Severity, Message, Place) :-
    forall(once(( b_setval('$diagnosed_place', Place), diagnostic(Severity, Message, Place, Diagnostic) )),
           '$diagnostic'(Diagnostic)).

% '$report_goal'(+Message, +Place) prints what became of a goal. An exception is
% placed at the program's innermost clause that was running.
'$report_goal'(Message, GoalPlace) :-
    (   Message = uncaught(_, _, Sites),
        program_site(Sites, _, Place)
    ->  true
    ;   Place = GoalPlace
    ),
    (   diagnostic(error, Message, Place, Diagnostic)
    ->  flush_output(user_output),
        format(user_error, '~N', []),
        '$diagnostic'(Diagnostic)
    ;   true
    ).

clause_place(Source, Line, place(Origin, Line, 1)) :-
    once('$source'(Source, _, Origin)).

program_site(Sites, Indicator, Place) :-
    member(at(Indicator, Source, Line), Sites),
    clause_place(Source, Line, Place),
    Place \= place(library(_), _, _).

% Fails if user:message_hook/3 takes the message.
diagnostic(Severity, Message, Place, diagnostic(Severity, Id, File, Line, Column, Text, Rendered)) :-
    once(phrase(wording(Message, Id), Lines)),
    hook_term(Message, Term),
    \+ '$message_is_hooked'(Term, Severity, Lines),
    '$lines_text'(Lines, Whole),
    split_string(Whole, "\n", "", [Text|Notes]),
    (   Place = place(Origin, Line, Column)
    ->  shown_name(Origin, File)
    ;   File-Line-Column = ''-0-0
    ),
    phrase(rendering(Severity, Id, Place, Text, Notes), Elements),
    '$lines_text'(Elements, Rendered).

hook_term(Message, Term) :-
    (   ( Message = raised(Term, _) ; Message = uncaught(_, Term, _) )
    ->  true
    ;   Message = syntax_error(_)
    ->  Term = error(Message, _)
    ;   Term = Message
    ).

rendering(Severity, Id, Place, Text, Notes) -->
    ( { Place == nowhere } -> [] ; location(Place), [': '] ),
    ['~w: ~w'-[Severity, Text]],
    ( { Severity == warning } -> [' [~w]'-[Id]] ; [] ),
    [nl],
    quotation(Place),
    notes(Notes).

location(place(Origin, Line, Column)) -->
    { shown_name(Origin, File) },
    ['~w:~d:~d'-[File, Line, Column]].

% A file below the working directory goes by its relative name.
shown_name(Origin, Name) :-
    '$origin_name'(Origin, Path),
    (   Origin = file(_, _),
        working_directory(Folder, Folder),
        atom_concat(Folder, Relative, Path)
    ->  Name = Relative
    ;   Name = Path
    ).

notes([]) --> [].
notes([Note|Notes]) --> ['note: ~w'-[Note], nl], notes(Notes).

quotation(Place) -->
    (   { Place = place(Origin, Line, Column),
          Skip is max(0, Column - 121),
          catch(source_line(Origin, Line, Skip, Part), error(_, _), fail)
        }
    ->  { Within is Column - Skip,
          excerpt(Part, Within, Text, Before),
          format(string(Number), '~t~d~5|', [Line]),
          string_length(Number, Width)
        },
        ['~w | ~w'-[Number, Text], nl, '~*c | ~*c^'-[Width, 32, Before, 32], nl]
    ;   []
    ).

% A stream that is open knows where it was last quoted, and need not search from the start.
source_line(Origin, Line, Skip, Text) :-
    Origin \= stream(_, _),
    (   '$load_context'(origin, Origin)
    ->  '$load_context'(stream, In),
        '$source_line'(In, Line, Skip, Text)
    ;   nb_current('$checked_source', Origin-In)
    ->  '$source_line'(In, Line, Skip, Text)
    ;   setup_call_cleanup('$open_origin'(Origin, In), '$source_line'(In, Line, Skip, Text), close(In))
    ).

% At most 120 characters around the column, with tabs as single spaces.
excerpt(Whole, Column, Text, Before) :-
    string_length(Whole, Length),
    Start is max(0, min(Column - 61, Length - 120)),
    Count is min(120, Length - Start),
    sub_string(Whole, Start, Count, _, Part),
    split_string(Part, "\t", "", Pieces),
    atomic_list_concat(Pieces, ' ', Text),
    Before is max(0, Column - 1 - Start).

wording(syntax_error(What), 'syntax-error') -->
    '$explain_ball'(error(syntax_error(What), _)).
wording(raised(Ball, Sites), 'load-error') -->
    '$explain_ball'(Ball),
    callers(Sites).
wording(uncaught(Goal, Ball, Sites), 'uncaught-exception') -->
    '$explain_ball'(Ball),
    callers(Sites),
    [nl, 'while running the goal '], goal(Goal).
wording(goal_failed(Goal), 'goal-failed') -->
    ['the goal '], goal(Goal), [' failed'].
wording(unreadable_goal(Text, Ball), 'syntax-error') -->
    '$explain_ball'(Ball),
    [nl, 'in the goal ~w'-[Text]].
wording(directive_failed(Goal), 'directive-failed') -->
    ['the directive '], goal(Goal), [' failed'].
wording(directive_stopped(Goal, Why), 'directive-stopped') -->
    ['the directive '], goal(Goal),
    (   { Why = seconds(Limit) }
    ->  [' was stopped after ~w seconds'-[Limit]]
    ;   { Why = raised(Ball) },
        [' could not reach a file', nl], '$explain_ball'(Ball)
    ),
    [nl, 'what it would define has not been checked'].
wording(undefined_export(Module, Indicator), 'undefined-export') -->
    ['module ~q exports ~q, but does not define it'-[Module, Indicator]],
    (   { '$near_names'(Module:Indicator, [Near|_]) }
    ->  [nl, 'did you mean '], '$shown_indicator'(Near), ['?']
    ;   []
    ).
wording(singletons(Term, Names), singleton) -->
    { atomic_list_concat(Names, ', ', Listed) },
    ( { Names = [_] } -> ['singleton variable ~w'-[Listed]] ; ['singleton variables ~w'-[Listed]] ),
    in_predicate(Term).
wording(discontiguous(Head), (discontiguous)) -->
    ['the clauses of '], predicate(Head), [' are not together'],
    earlier_clause(Head),
    [nl, 'if that is intended, declare :- discontiguous '], predicate(Head), ['.'].
wording(not_utf8, encoding) -->
    ['this text is not UTF-8, and was read as Latin-1'],
    [nl, 'save the file as UTF-8 or, if Latin-1 is right, start it with :- encoding(iso_latin_1).'].
wording(redefined(Head), redefinition) -->
    ['this replaces the earlier definition of '], predicate(Head),
    earlier_clause(Head),
    [nl, 'to keep both, declare :- multifile '], predicate(Head), ['. in each file'].
wording(import_overridden(Head, Exporter), redefinition) -->
    ['the local definition of '], predicate(Head), [' overrides the one from module ~q'-[Exporter]].
wording(import_conflict(Indicator, Exporter, Rival), 'import-conflict') -->
    ['cannot import ~q from ~q: it is already imported from ~q'-[Indicator, Exporter, Rival]].
wording(library_has_name(Module), 'module-name') -->
    ['a library has the name ~q too'-[Module], nl, 'imports work, but ~q:Goal calls the library'-[Module]].
wording(not_exported(Module, Indicator), 'not-exported') -->
    ['module ~q does not export ~q'-[Module, Indicator]].
wording(undefined(Indicator), 'unknown-procedure') -->
    '$explain_ball'(error(existence_error(procedure, Indicator), _)).
wording(unresolved_call, 'unresolved-call') -->
    ['--strip cannot tell what this clause calls', nl],
    ['if the program never spells out that name, keep it with :- public Name/Arity.'].
wording(ignored(Kind, Setting), ignored) -->
    (   { Kind == flag, Setting =.. [Name, Value] }
    ->  ['setting the flag ~q to '-[Name]], '$shown'(Value), [' has no effect']
    ;   { Kind == hook }
    ->  ['the hook user:~q is never called'-[Setting]]
    ;   { atomic_list_concat(Words, '_', Kind), atomic_list_concat(Words, ' ', Text) },
        ['the ~w '-[Text]], '$shown'(Setting), [' has no effect']
    ),
    ( { instead(Setting, Advice) } -> [nl, Advice] ; [] ).
wording(without_if(Directive), conditional) -->
    { functor(Directive, Name, _) },
    [':- ~w has no matching :- if'-[Name]].
wording(without_endif, conditional) -->
    ['this :- if has no matching :- endif'].

instead(stack_limit(_), 'all memory has one limit, which --memory sets').
instead(table_space(_), 'all memory has one limit, which --memory sets').
instead(if(changed), 'a file that is loaded is not read again; use consult/1').
instead(incremental, 'after a change to the database, call abolish_all_tables/0').
instead(det, 'calls are not checked; $/1 checks one').

goal(Goal) -->
    (   { subsumes_term(user:_, Goal), Goal = user:Plain }
    ->  '$shown'(Plain)
    ;   '$shown'(Goal)
    ).

predicate(Head) -->
    { '$indicator'(Head, Indicator) },
    '$shown_indicator'(Indicator).

in_predicate(Term) -->
    (   { Term = (Head --> _), callable(Head), Head \= (_, _), functor(Head, Name, Arity) }
    ->  [' in ~q//~d'-[Name, Arity]]
    ;   { Term \= (:- _), Term \= (_ --> _), '$clause_head'(user:Term, Module:Head), callable(Head) }
    ->  [' in '], predicate(Module:Head)
    ;   []
    ).

earlier_clause(Module:Head) -->
    (   { functor(Head, Name, Arity),
          functor(General, Name, Arity),
          once('$clause'(Module:General, _, Ref)),
          '$clause_info'(Ref, _, Source, Line),
          clause_place(Source, Line, Place)
        }
    ->  [nl, 'its first clause is at '], location(Place)
    ;   []
    ).

% A deep recursion is one caller, and only the innermost few are of interest.
callers(Sites) -->
    { findall(Indicator-Place, program_site(Sites, Indicator, Place), All),
      list_to_set(All, Distinct),
      findall(Site, ( nth1(Rank, Distinct, Site), Rank =< 5 ), Callers)
    },
    caller_lines(Callers, in).

caller_lines([], _) --> [].
caller_lines([Indicator-Place|Callers], Words) -->
    [nl, '~w '-[Words]], '$shown_indicator'(Indicator), [' at '], location(Place),
    caller_lines(Callers, 'called from').
