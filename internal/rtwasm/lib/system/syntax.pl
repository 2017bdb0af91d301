% Reading and writing: the parts that backtrack or call Prolog, and the wording
% of syntax errors.

% Text that is read may name any function.
:- unit(needs([read, read_term, term_to_atom, term_string, atom_to_term, read_term_from_atom], evaluables(all))).

%% current_op(?Priority, ?Specifier, :Name) is nondet.
%
%  Name is an operator in the module being loaded, or else in user.
%
%  ?- current_op(Priority, Specifier, mod).
%     Priority = 400, Specifier = yfx.
current_op(Priority, Specifier, Qualified) :-
    '$current_op'(Priority, Specifier, Qualified, Operators),
    strip_module(Qualified, _, Name),
    '$member'(op(Priority, Specifier, Name), Operators).

%% current_char_conversion(?From, ?To) is nondet.
%
%  The character From reads as To while the flag char_conversion is on. With
%  both unbound, it gives the conversions, and then the other ASCII characters.
current_char_conversion(From, To) :-
    '$check_conversion_char'(From),
    '$check_conversion_char'(To),
    '$char_conversions'(Pairs),
    (   nonvar(From)
    ->  (   '$memberchk'(From-Converted, Pairs)
        ->  To = Converted
        ;   To = From
        )
    ;   '$member'(From-To, Pairs)
    ;   (   var(To)
        ->  between(0, 127, Code),
            char_code(To, Code)
        ;   true
        ),
        \+ '$memberchk'(To-_, Pairs),
        From = To
    ).

'$check_conversion_char'(Char) :-
    (   var(Char)
    ->  true
    ;   atom(Char),
        atom_length(Char, 1)
    ->  true
    ;   '$throw_error'(type_error(character, Char), current_char_conversion/2)
    ).

%% read_term(-Term, +Options) is semidet.
%
%  As read_term/3, from the current input.
read_term(Term, Options) :-
    '$read_with_policy'(Options, '$read_term'(Term, Options)).

%% read_term(+Stream, -Term, +Options) is semidet.
%
%  Term is the next term of Stream, or end_of_file. The options variables(List),
%  variable_names(Pairs), singletons(Pairs) and term_position(Position) describe
%  it. module(Module), double_quotes(Form) and back_quotes(Form) say how to read.
%  syntax_errors(Policy) says what a syntax error does: error throws it, quiet
%  fails, fail prints it and fails, and dec10 prints it and reads on.
read_term(Stream, Term, Options) :-
    '$read_with_policy'(Options, '$read_term'(Stream, Term, Options)).

'$read_with_policy'(Options, Read) :-
    (   '$given_option'(Options, syntax_errors(Policy)),
        Policy \== error
    ->  Error = error(syntax_error(_), _),
        catch(Read, Error, '$after_syntax_error'(Policy, Error, Options, Read))
    ;   call(Read)
    ).

'$after_syntax_error'(Policy, Error, Options, Read) :-
    Policy \== quiet,
    print_message(error, Error),
    Policy == dec10,
    '$read_with_policy'(Options, Read).

% Binds nothing in Options, which the built-in has yet to check.
'$given_option'(Options, Wanted) :-
    is_list(Options),
    '$member'(Option, Options),
    subsumes_term(Wanted, Option),
    !,
    Wanted = Option.

'$read_clause'(Stream, Module, Term, Names, Singletons, Line, Column) :-
    '$read_clause'(Stream, Module, Term, source(Names, Singletons, Line, Column)).

%% write_term(+Term, +Options) is det.
%
%  As write_term/3, to the current output.
write_term(Term, Options) :-
    '$portrayed_for'(Options, Term, Shown),
    '$write_term'(Shown, Options).

%% write_term(+Stream, +Term, +Options) is det.
%
%  Writes Term to Stream. The options quoted, ignore_ops, numbervars, dotlists,
%  portray, fullstop, nl and cycles take true or false. The others are
%  max_depth(Depth), priority(Priority), module(Module), variable_names(Pairs),
%  and spacing(standard) or spacing(next_argument).
write_term(Stream, Term, Options) :-
    '$portrayed_for'(Options, Term, Shown),
    '$write_term'(Stream, Shown, Options).

%% print(+Term) is det.
%
%  As writeq/1, but user:portray/1 may write any subterm in its own way.
print(Term) :-
    write_term(Term, [portray(true), numbervars(true), quoted(true)]).

%% print(+Stream, +Term) is det.
%
%  As print/1, to Stream.
print(Stream, Term) :-
    write_term(Stream, Term, [portray(true), numbervars(true), quoted(true)]).

'$portrayed_for'(Options, Term, Shown) :-
    (   '$pred_info'(user:portray(_), _, _, Clauses, _),
        Clauses \== 0,
        '$given_option'(Options, portray(true)),
        acyclic_term(Term)
    ->  '$portrayed'(Term, Shown)
    ;   Shown = Term
    ).

:- unit(called('$portrayed'/2, [])).

% Shown is Term with '$portrayed'(Text) for each subterm that portray/1 takes.
'$portrayed'(Term, Shown) :-
    (   var(Term)
    ->  Shown = Term
    ;   findall(Text, with_output_to(string(Text), user:portray(Term)), [Text])
    ->  Shown = '$portrayed'(Text)
    ;   Term = [_|_]
    ->  '$portrayed_list'(Term, Shown)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        '$portrayed_list'(Arguments, ShownArguments),
        compound_name_arguments(Shown, Name, ShownArguments)
    ;   Shown = Term
    ).

'$portrayed_list'(List, Shown) :-
    (   List == []
    ->  Shown = []
    ;   nonvar(List),
        List = [Head|Tail]
    ->  Shown = [ShownHead|ShownTail],
        '$portrayed'(Head, ShownHead),
        '$portrayed_list'(Tail, ShownTail)
    ;   '$portrayed'(List, Shown)
    ).

% Text says in plain words what syntax_error(What) means.
'$syntax_message'(What, Text) :-
    (   nonvar(What),
        '$syntax_wording'(What, Format, Arguments)
    ->  format(string(Text), Format, Arguments)
    ;   format(string(Text), "~w", [What])
    ).

'$syntax_wording'(operator_expected, "an operator or a comma is missing before this", []).
'$syntax_wording'(operator_clash, "the priorities of these operators clash; add brackets", []).
'$syntax_wording'(operator_balance, "the operator before this has no operand", []).
'$syntax_wording'(operator_as_operand, "an operator that is an operand needs brackets round it", []).
'$syntax_wording'(cannot_start_term(Token), "a term is missing before this \"~w\"", [Token]).
'$syntax_wording'(list_rest, "only one term may follow the \"|\" in a list", []).
'$syntax_wording'(text_after_query, "there is more text after the full stop; join goals with a comma", []).
'$syntax_wording'(end_of_clause, "a term is missing before this full stop", []).
'$syntax_wording'(end_of_file, "the text ends in the middle of a clause", []).
'$syntax_wording'(missing_full_stop, "a full stop (the final dot) or a comma is missing here", []).
'$syntax_wording'(full_stop_needs_layout, "a full stop needs a space or a new line after it", []).
'$syntax_wording'(unclosed_bracket(Bracket), "this \"~w\" is never closed", [Bracket]).
'$syntax_wording'(unmatched_bracket(Bracket), "this \"~w\" matches no open bracket", [Bracket]).
'$syntax_wording'(unclosed_quote(Quote), "this quote (~w) is not closed on its line", [Quote]).
'$syntax_wording'(end_of_file_in_block_comment, "this comment is never closed with \"*/\"", []).
'$syntax_wording'(curly_quote(Quote), "~w is a curly quote; use a straight ' or \"", [Quote]).
'$syntax_wording'(illegal_character(Code), "the character U+~|~`0t~16R~4+ cannot stand here", [Code]).
'$syntax_wording'(undefined_char_escape(Char), "\\~w is not an escape; write \\\\ for a backslash", [Char]).
'$syntax_wording'(incomplete_escape, "a numeric escape is incomplete, unlike \\x41\\ or \\u0041", []).
'$syntax_wording'(illegal_character_code, "an escape names a code that is not a Unicode character", []).
'$syntax_wording'(illegal_number, "this is not a number", []).
'$syntax_wording'(float_overflow, "this number is too large for a float", []).
