% Diagnostics: a fault, and its place in the source.
%
%     queens.pl:14:5: warning: unknown procedure selct/3 [unknown-procedure]
%        14 |     selct(Q, Qs0, Qs),
%           |     ^
%     note: did you mean select/3?

:- module('$diagnostics', ['$emit_diagnostic'/3, '$report_goal'/2, '$check_program'/0]).

% '$emit_diagnostic'(+Severity, +Message, +Place) hands a load-time fault to the host.
'$emit_diagnostic'(Severity, Message, Clause) :-
    (   Message = singletons(_, [Name|_])
    ->  word_place(Name, Clause, 1, Place)
    ;   Place = Clause
    ),
    (   diagnostic(Severity, Message, Place, Diagnostic)
    ->  '$diagnostic'(Diagnostic)
    ;   true
    ).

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

% '$check_program' warns of the procedures that the program calls and nothing defines.
'$check_program' :-
    findall(Indicator, '$asserted_predicate'(Indicator), Asserted),
    findall(Indicator-Place, undefined_call(Asserted, Indicator, Place), Calls),
    sort(1, @<, Calls, FirstCalls),
    sort(2, @=<, FirstCalls, InOrder),
    forall(member(Indicator-Clause, InOrder),
           (   strip_module(Indicator, _, Name/_),
               word_place(Name, Clause, 40, Place),
               '$report'(warning, undefined(Indicator), Place)
           )),
    forall(undefined_export(Asserted, Module, Export, Place),
           '$report'(warning, undefined_export(Module, Export), Place)).

undefined_export(Asserted, Module, Name/Arity, Place) :-
    '$module'(Module, File, Exports),
    \+ '$is_library'(Module),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    \+ '$has_mark'(Module:Head, defined),
    \+ '$imported'(Module:Head, _),
    \+ '$library_of'(Head, _),
    \+ memberchk(Name/Arity, Asserted),
    once('$source'(_, File, Origin)),
    word_place(Name, place(Origin, 1, 1), 200, Place).

% Clauses keep only their first line, so a name within one is sought in the text
% of so many lines. Column 1 is where the head is.
word_place(Word, place(Origin, First, Start), Lines, Place) :-
    (   Last is First + Lines - 1,
        between(First, Last, Line),
        catch(source_line(Origin, Line, Text), error(_, _), fail),
        split_string(Text, "%", "", [Code|_]),
        sub_string(Code, Before, Length, _, Word),
        Before > 0,
        Column is Before + 1,
        After is Column + Length,
        \+ ( member(Index, [Before, After]), string_code(Index, Code, Beside), code_type(Beside, csym) )
    ->  Place = place(Origin, Line, Column)
    ;   Place = place(Origin, First, Start)
    ).

undefined_call(Asserted, Indicator, Place) :-
    program_call(Module:Goal, Place),
    \+ '$is_defined'(Module:Goal),
    \+ '$library_of'(Goal, _),
    functor(Goal, Name, Arity),
    \+ memberchk(Name/Arity, Asserted),
    '$indicator'(Module:Goal, Indicator).

program_call(Goal, Place) :-
    '$program_goal'(Ref, Goal),
    '$clause_info'(Ref, _, Source, Line),
    clause_place(Source, Line, Place).
program_call(Goal, Place) :-
    ( '$start_goal'(Entry, Place, _) ; '$main_goal'(Entry, Place) ),
    Place \== nowhere,
    '$body_goal'(Entry, Goal).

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
          catch(source_line(Origin, Line, Whole), error(_, _), fail)
        }
    ->  { excerpt(Whole, Column, Text, Before),
          format(string(Number), '~t~d~5|', [Line]),
          string_length(Number, Width)
        },
        ['~w | ~w'-[Number, Text], nl, '~*c | ~*c^'-[Width, 32, Before, 32], nl]
    ;   []
    ).

source_line(Origin, Line, Text) :-
    Origin \= stream(_, _),
    (   '$load_context'(origin, Origin)
    ->  '$load_context'(stream, In),
        '$source_line'(In, Line, Text)
    ;   setup_call_cleanup('$open_origin'(Origin, In), once('$source_line'(In, Line, Text)), close(In))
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
wording(without_if(Directive), conditional) -->
    { functor(Directive, Name, _) },
    [':- ~w has no matching :- if'-[Name]].
wording(without_endif, conditional) -->
    ['this :- if has no matching :- endif'].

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
