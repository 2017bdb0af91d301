% Errors in plain words, as message lines.

:- module('$explain', ['$explain'//1, '$explain_ball'//1, '$shown'//1, '$shown_indicator'//1]).

'$explain'(Message) -->
    (   { subsumes_term(error(_, _), Message) }
    ->  '$explain_ball'(Message)
    ;   { subsumes_term(format(_, _), Message), Message = format(Format, Arguments) }
    ->  [Format-Arguments]
    ;   ['unknown message: '],
        '$shown'(Message)
    ).

'$explain_ball'(Ball) -->
    (   { nonvar(Ball), catch(prolog:message(Ball, Lines, []), error(_, _), fail) }
    ->  elements(Lines)
    ;   { nonvar(Ball), Ball = error(Formal, Context), nonvar(Formal) }
    ->  culprit(Formal, Context),
        fault(Formal),
        detail(Context),
        ( { Formal = syntax_error(What), is_about_operators(What) } -> '$syntax_advice' ; [] )
    ;   { Ball == time_limit_exceeded }
    ->  ['the time limit was exceeded']
    ;   ['unhandled exception: '],
        '$shown'(Ball)
    ).

is_about_operators(What) :-
    ( What == operator_expected ; What == missing_full_stop ).

elements([]) --> [].
elements([Element|Elements]) --> [Element], elements(Elements).

% Big terms are cut short, and variables get letters.
'$shown'(Term) -->
    { copy_term_nat(Term, Copy),
      ( '$iso' -> Options = [] ; Options = [singletons(true)] ),
      numbervars(Copy, 0, _, Options)
    },
    ['~W'-[Copy, [quoted(true), numbervars(true), max_depth(12), spacing(next_argument)]]].

'$shown_indicator'(Indicator) -->
    (   { subsumes_term(_:_, Indicator), Indicator = Module:Plain, ( Module == user ; Module == system ) }
    ->  '$shown_indicator'(Plain)
    ;   { subsumes_term(_/_, Indicator), Indicator = Name/Arity }
    ->  ['~q/~w'-[Name, Arity]]
    ;   ['~q'-[Indicator]]
    ).

culprit(Formal, Context) -->
    (   { nonvar(Context), Context = context(Culprit, _), nonvar(Culprit),
          \+ ( Culprit = Name/_, atom(Name), sub_atom(Name, 0, 1, _, $) ),
          Formal \= existence_error(procedure, _)
        }
    ->  '$shown_indicator'(Culprit),
        [': ']
    ;   []
    ).

detail(Context) -->
    (   { var(Context) }
    ->  []
    ;   { Context = context(_, Text), atomic(Text), Text \== '' }
    ->  [' (~w)'-[Text]]
    ;   { Context = stream(Stream, Line, Offset, _), integer(Offset), Column is Offset + 1 }
    ->  (   { is_stream(Stream) -> stream_property(Stream, file_name(File)) ; atom(Stream), File = Stream }
        ->  [' (~w, line ~w, column ~w)'-[File, Line, Column]]
        ;   [' (line ~w, column ~w)'-[Line, Column]]
        )
    ;   []
    ).

fault(Formal) -->
    (   { catch(prolog:error_message(Formal, Lines, []), error(_, _), fail) }
    ->  elements(Lines)
    ;   formal(Formal)
    ->  []
    ;   '$shown'(Formal)
    ).

formal(instantiation_error) -->
    ['arguments are not sufficiently instantiated'].
formal(uninstantiation_error(Found)) -->
    ['expected an unbound variable, found '], '$shown'(Found).
formal(type_error(evaluable, Indicator)) -->
    '$shown_indicator'(Indicator), [' is not an arithmetic function'].
formal(type_error(Type, Found)) -->
    ['type error: '], expected(Type, Found).
formal(domain_error(flag_value, Flag+Value)) -->
    ['the flag ~q cannot have the value '-[Flag]], '$shown'(Value).
formal(domain_error(row_arity(Wanted), Found)) -->
    ['wrong number of fields in a row: expected ~w, found ~w'-[Wanted, Found]].
formal(domain_error(Domain, Found)) -->
    ['domain error: '], expected(Domain, Found).
formal(existence_error(Kind, Culprit)) -->
    missing(Kind, Culprit).
formal(existence_error(Kind, Culprit, Where)) -->
    missing(Kind, Culprit), [' in '], '$shown'(Where).
formal(permission_error(Action, Kind, Culprit)) -->
    refused(Action, Kind, Culprit).
formal(representation_error(Limit)) -->
    ['the value is beyond the limit '], words(Limit).
formal(evaluation_error(Why)) -->
    { nonvar(Why), evaluation_fault(Why, Text) },
    [Text].
formal(resource_error(goal_expansions)) -->
    ['goal_expansion/2 does not come to an end'].
formal(resource_error(Resource)) -->
    ['out of '], words(Resource).
formal(syntax_error(What)) -->
    ['syntax error: '],
    (   { nonvar(What) },
        '$explain_syntax'(What)
    ->  []
    ;   ['~w'-[What]]
    ).
formal(io_error(Action, Stream)) -->
    ['could not ~w ~q'-[Action, Stream]].
formal(format(Text)) -->
    ['~w'-[Text]].
formal(format(Format, Arguments)) -->
    [Format-Arguments].
formal(occurs_check(Variable, Term)) -->
    ['unification would make a cyclic term: '], '$shown'(Variable = Term).

evaluation_fault(zero_divisor, 'division by zero').
evaluation_fault(undefined, 'the result is undefined').
evaluation_fault(float_overflow, 'the result is too large for a float').
evaluation_fault(underflow, 'the result is too small for a float').

expected(Type, Found) -->
    ['expected '],
    (   { atom(Type), type_words(Type, Text) }
    ->  [Text]
    ;   words(Type)
    ),
    [', found '],
    '$shown'(Found).

type_words(callable, 'a goal').
type_words(not_less_than_zero, 'an integer of 0 or more').
type_words(nonneg, 'an integer of 0 or more').
type_words(predicate_indicator, 'Name/Arity').
type_words(source_sink, 'a file name').
type_words(pair, 'Key-Value').
type_words(atomic, 'an atom, number or string').
type_words(compound, 'a compound term').
type_words(Type, Text) :-
    (   memberchk(Type, [atom, integer])
    ->  atom_concat('an ', Type, Text)
    ;   memberchk(Type, [boolean, byte, character, float, list, number, rational, stream, string]),
        atom_concat('a ', Type, Text)
    ).

missing(Kind, Culprit) -->
    (   { Kind == procedure }
    ->  ['unknown procedure '], '$shown_indicator'(Culprit), near_names(Culprit)
    ;   { Kind == matching_rule }
    ->  ['no rule matches '], '$shown'(Culprit)
    ;   { Kind == source_sink, subsumes_term(library(_), Culprit) }
    ->  ['there is no '], '$shown'(Culprit)
    ;   { Kind == source_sink, atom(Culprit), exists_directory(Culprit) }
    ->  ['~q is a folder, not a file'-[Culprit]]
    ;   { Kind == source_sink, is_unreadable(Culprit) }
    ->  ['no permission to read the file '], '$shown'(Culprit)
    ;   { Kind == source_sink }
    ->  ['the file '], '$shown'(Culprit), [' does not exist']
    ;   words(Kind), [' '], '$shown'(Culprit), [' does not exist']
    ).

% A search passes over a file that it may not read, as it does over one that is not there.
is_unreadable(Spec) :-
    catch(( '$spec_path'(Spec, Base),
            ( Path = Base ; file_name_extension(Base, pl, Path) ),
            '$is_denied'(Path)
          ),
          error(_, _),
          fail).

near_names(Indicator) -->
    (   { ground(Indicator), strip_module(Indicator, _, Plain), '$library_offering'(Plain, Library) }
    ->  [nl, 'library(~w) has it: load that with use_module(library(~w))'-[Library, Library]]
    ;   { ground(Indicator), '$near_names'(Indicator, [First|Others]) }
    ->  [nl, 'did you mean '], '$shown_indicator'(First), alternatives(Others), [?]
    ;   []
    ).

alternatives([]) --> [].
alternatives([Indicator|Others]) -->
    ( { Others == [] } -> [' or '] ; [', '] ),
    '$shown_indicator'(Indicator),
    alternatives(Others).

refused(Action, Kind, Culprit) -->
    (   { Action-Kind == modify-static_procedure, ground(Culprit) }
    ->  unchangeable(Culprit)
    ;   { Action-Kind == create-module }
    ->  ['another file has already declared the module ~q'-[Culprit]]
    ;   { Action == include }
    ->  ['the file ~q includes itself'-[Culprit]]
    ;   { Action-Kind == load-source_sink }
    ->  ['this consults a file that is still being loaded', nl, 'ensure_loaded/1 loads a file only once']
    ;   ['no permission to '], words(Action), [' '], words(Kind), [' '], '$shown'(Culprit)
    ).

unchangeable(Indicator) -->
    (   { Indicator == (',')/2 }
    ->  ['a clause cannot be a conjunction', nl, 'is there a full stop where a comma should be, just before?']
    ;   { Indicator = Name/Arity, atom(Name), integer(Arity), functor(Head, Name, Arity),
          '$has_mark'(system:Head, protected)
        }
    ->  ['cannot change the built-in predicate '], '$shown_indicator'(Indicator)
    ;   ['cannot change the static predicate '], '$shown_indicator'(Indicator),
        [nl, 'a predicate that changes must be declared with dynamic/1']
    ).

words(Name) -->
    (   { atomic(Name) }
    ->  { atomic_list_concat(Words, '_', Name), atomic_list_concat(Words, ' ', Text) },
        ['~w'-[Text]]
    ;   '$shown'(Name)
    ).
