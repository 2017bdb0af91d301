% printf/2,3, which also show attributes.

:- module(eclipse_printf, [printf/2, printf/3]).

:- unit(standard).
:- use_module(library(eclipse/attributes)).
:- use_module(library(eclipse/scope)).

:- meta_predicate printf(+, :), printf(+, +, :).

%% printf(+Format, :Arguments) is det.
%% printf(+Output, +Format, :Arguments) is det.
%
%  Writes the text Format with each directive replaced. Arguments is a list, or else
%  the one argument. %w, %q, %p and %k write a term as write/1, writeq/1, print/1 and
%  write_canonical/1 do, with a space after each comma. %mw shows attributes through
%  their print handlers, and %Mw as they are. %a, %s, %c, %d, %o, %x, %X, %e, %f and
%  %g take C's flags `-` and `0`, width and precision, where * is the next argument.
%  %n and %t are a new line and a tab, %i skips an argument, and %b flushes.
printf(Format, Arguments) :-
    current_output(Output),
    printf(Output, Format, Arguments).

printf(Output, Format, Arguments) :-
    (   '$global'('$names_read', Names)
    ->  named_printf(Output, Format, Arguments, Names)
    ;   named_printf(Output, Format, Arguments, [])
    ).

named_printf(Output, Format, Qualified, Names) :-
    strip_module(Qualified, Module, Given),
    (   is_list(Given)
    ->  Arguments = Given
    ;   Arguments = [Given]
    ),
    text_to_string(Format, String),
    string_codes(String, Codes),
    with_output_to(string(Text), print_codes(Codes, Arguments, [module(Module), variable_names(Names)])),
    format(Output, '~s', [Text]),
    (   sub_string(String, _, _, _, "%b")
    ->  flush_output(Output)
    ;   true
    ).

print_codes([], Arguments, _) :-
    (   Arguments == []
    ->  true
    ;   fault('too many arguments')
    ).
print_codes([Code|Codes0], Arguments0, Options) :-
    (   Code \== 0'%
    ->  put_code(Code),
        print_codes(Codes0, Arguments0, Options)
    ;   phrase(directive(Directive, Arguments0, Arguments1), Codes0, Codes)
    ->  print_directive(Directive, Arguments1, Arguments, Options),
        print_codes(Codes, Arguments, Options)
    ;   fault('the format ends within a directive')
    ).

fault(Message) :-
    '$throw_error'(format(Message), printf/2).

directive(directive(Letter, Flags, Width, Precision, Modifiers), Arguments0, Arguments) -->
    some_of(`-0`, Flags),
    count(Width, Arguments0, Arguments1),
    (   `.`
    ->  count(Precision, Arguments1, Arguments)
    ;   { Arguments = Arguments1 }
    ),
    some_of(`mMQ`, Modifiers),
    [Code],
    { char_code(Letter, Code) }.

some_of(Allowed, Codes) -->
    (   [Code],
        { memberchk(Code, Allowed) }
    ->  { Codes = [Code|Rest] },
        some_of(Allowed, Rest)
    ;   { Codes = [] }
    ).

% A count that is not given stays unbound.
count(Count, Arguments0, Arguments) -->
    (   `*`
    ->  { next_argument(Arguments0, Count, Arguments), must_be(nonneg, Count) }
    ;   some_of(`0123456789`, Digits),
        { Arguments = Arguments0,
          ( Digits == [] -> true ; number_codes(Count, Digits) )
        }
    ).

next_argument(Arguments0, Argument, Arguments) :-
    (   Arguments0 = [Argument|Arguments]
    ->  true
    ;   fault('not enough arguments')
    ).

print_directive(Directive, Arguments0, Arguments, Options) :-
    Directive = directive(Letter, Flags, Width, Precision, Modifiers),
    (   constant(Letter, Text)
    ->  Arguments = Arguments0,
        ignore(Width = 1),
        forall(between(1, Width, _), write(Text))
    ;   next_argument(Arguments0, Argument, Arguments),
        (   rendering(Letter, Argument, Precision, Modifiers, Options, Goal)
        ->  with_output_to(string(Text), Goal),
            print_padded(Text, Flags, Width)
        ;   '$throw_error'(existence_error(format_character, Letter), printf/2)
        )
    ).

constant('%', '%').
constant(n, '\n').
constant(t, '\t').
constant(b, '').

rendering(Letter, Argument, _, Modifiers, Options, print_term(Argument, Modifiers, All)) :-
    term_style(Letter, Style),
    append(Style, Options, All).
rendering(Letter, Argument, Precision, _, _, format(Format, [Precision, Argument])) :-
    memberchk(Letter, [e, f, g]),
    ignore(Precision = 6),
    atom_concat(~*, Letter, Format).
rendering(Letter, Argument, _, _, _, format(Format, [Argument])) :-
    memberchk(Letter-Format, [a-'~a', s-'~s', c-'~c', d-'~d', o-'~8r', x-'~16r', 'X'-'~16R', i-'~i']).

term_style(w, [numbervars(true)]).
term_style(q, [numbervars(true), quoted(true)]).
term_style(p, [numbervars(true), quoted(true), portray(true)]).
term_style(k, [quoted(true), ignore_ops(true)]).

print_term(Term, Modifiers, Options0) :-
    (   memberchk(0'Q, Modifiers)
    ->  Options = [spacing(next_argument), quoted(true)|Options0]
    ;   Options = [spacing(next_argument)|Options0]
    ),
    (   member(Modifier-How, [0'm-handlers, 0'M-raw]),
        memberchk(Modifier, Modifiers)
    ->  '$attributes_shown'(How, Term, Shown),
        memberchk(module(Module), Options),
        '$write_macros'(Module, '$current_output', Shown, Options)
    ;   write_term(Term, Options)
    ).

print_padded(Text, Flags, Width) :-
    ignore(Width = 0),
    string_length(Text, Length),
    Padding is max(0, Width-Length),
    (   memberchk(0'-, Flags)
    ->  format('~s~*c', [Text, Padding, 0'\s])
    ;   Flags == []
    ->  format('~*c~s', [Padding, 0'\s, Text])
    ;   string_concat(-, Digits, Text)
    ->  format('-~*c~s', [Padding, 0'0, Digits])
    ;   format('~*c~s', [Padding, 0'0, Text])
    ).

% A variable is shown under the name that it has in the clause.
system:goal_expansion(Goal, (Setup, eclipse_printf:named_printf(Output, Format, Module:Arguments, Names))) :-
    (   Goal = printf(Format, Arguments),
        Setup = current_output(Output)
    ;   Goal = printf(Output, Format, Arguments),
        Setup = true
    ),
    prolog_load_context(module, Module),
    '$eclipse_module'(Module),
    '$pred_info'(Module:Goal, eclipse_printf, _, _, _),
    prolog_load_context(variable_names, All),
    term_variables(Arguments, Variables),
    include(names_one_of(Variables), All, Names).

names_one_of(Variables, _ = Named) :-
    member(Variable, Variables),
    Variable == Named,
    !.
