% What the loader checks in a program, and how it counts and reports faults.
% The wording is in library(system/diagnostics), which loads on the first one.

:- dynamic('$style_off'/1).

%% style_check(+Spec) is nondet.
%
%  Spec is +Style or -Style, which turns the warnings `singleton` or
%  `discontiguous` on or off for the rest of the file, or ?(Style) to ask.
style_check(Spec) :-
    '$must_be'(nonvar, Spec, style_check/1),
    (   Spec = +Style
    ->  retractall('$style_off'(Style))
    ;   Spec = -Style
    ->  '$must_be'(atom, Style, style_check/1),
        assertz('$style_off'(Style))
    ;   Spec = ?(Style)
    ->  '$member'(Style, [singleton, (discontiguous)]),
        \+ '$style_off'(Style)
    ;   is_list(Spec)
    ->  forall('$member'(One, Spec), style_check(One))
    ;   '$throw_error'(domain_error(style_name, Spec), style_check/1)
    ).

'$check_singletons'(Term, singletons(Pairs, Line, Column)) :-
    (   '$style_off'(singleton)
    ->  true
    ;   findall(Name, '$member'(Name = _, Pairs), Names),
        '$load_context'(origin, Origin),
        '$report'(warning, singletons(Term, Names), place(Origin, Line, Column))
    ).

% A program declares a hook multifile. Those that are called here are so already.
'$check_hook'(Mark, Head) :-
    (   Mark == (multifile),
        Head = user:Hook,
        \+ '$has_mark'(Head, Mark),
        '$load_context'(origin, Origin),
        Origin \= library(_)
    ->  functor(Hook, Name, _),
        '$ignored'(hook, Name)
    ;   true
    ).

'$check_encoding'(Origin, In) :-
    (   '$guessed_encoding'(In, Line, Column)
    ->  '$report'(warning, not_utf8, place(Origin, Line, Column))
    ;   true
    ).

% One warning is enough for a predicate.
'$check_together'(Head) :-
    (   (   '$has_mark'(Head, (discontiguous))
        ;   '$is_extensible'(Head)
        ;   '$style_off'((discontiguous))
        )
    ->  true
    ;   '$mark'(Head, (discontiguous)),
        '$report'(warning, discontiguous(Head))
    ).

% The first clause that a file gives a predicate replaces those of other files.
'$check_redefinition'(Head) :-
    (   '$is_extensible'(Head)
    ->  true
    ;   '$has_clauses'(Head)
    ->  '$report'(warning, redefined(Head)),
        '$wipe'(Head)
    ;   '$imported'(Head, Exporter:_),
        \+ '$is_library'(Exporter)
    ->  '$report'(warning, import_overridden(Head, Exporter))
    ;   true
    ).

% '$load_error'(+Ball) reports what a term of a file raised, and fails. A limit
% that strikes while a library autoloads is for the interrupted goal to handle.
'$load_error'(Ball) :-
    '$throw_sites'(Sites),
    (   '$load_context'(origin, library(_)),
        ( Ball \= error(_, _) ; Ball = error(resource_error(_), _) )
    ->  '$rethrow'(Ball)
    ;   '$report'(error, raised(Ball, Sites)),
        fail
    ).

:- unit(stand_in('$report'(Kind, Message, _), '$print_plainly'(Kind, Message))).
:- unit(stand_in(print_message(Kind, Message), '$print_plainly'(Kind, Message),
                 \+ '$program_goal'(_, _:print_message(_, _)))).

'$report'(Severity, Message) :-
    (   '$load_context'(place, Place)
    ->  '$report'(Severity, Message, Place)
    ;   '$report'(Severity, Message, nowhere)
    ).

'$report'(Severity, Message, Place) :-
    (   Severity == error
    ->  nb_getval('$load_errors', Errors0),
        Errors is Errors0 + 1,
        nb_setval('$load_errors', Errors)
    ;   true
    ),
    (   Place = place(library(Name), _, _),
        sub_atom(Name, 0, _, _, 'system/')
    ->  throw(error(system_error, fault_in_reporting(Message, Place)))
    ;   '$emit_diagnostic'(Severity, Message, Place)
    ).
