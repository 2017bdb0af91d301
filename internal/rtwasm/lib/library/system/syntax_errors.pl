% Syntax errors in plain words. kernel/syntax/diagnose.go chooses the cause.

:- module('$syntax_errors', ['$explain_syntax'//1, '$syntax_advice'//0]).

'$explain_syntax'(What) -->
    { wording(What, Format, Arguments) },
    !,
    [Format-Arguments].

% The kernel remembers the names around the latest error, which is all but surely this one.
'$syntax_advice' -->
    (   { '$syntax_suspects'(Names),
          member(Name, Names),
          '$library_offering'(op(_, _, Name), Library)
        }
    ->  [nl, '~q is an operator of library(~w): load that first with use_module(library(~w))'-[Name, Library, Library]]
    ;   []
    ).

wording(operator_expected, "an operator or a comma is missing before this", []).
wording(operator_clash, "the priorities of these operators clash; add brackets", []).
wording(operator_balance, "the operator before this has no operand", []).
wording(operator_as_operand, "an operator that is an operand needs brackets round it", []).
wording(cannot_start_term(Token), "a term is missing before this \"~w\"", [Token]).
wording(list_rest, "only one term may follow the \"|\" in a list", []).
wording(text_after_query, "there is more text after the full stop; join goals with a comma", []).
wording(end_of_clause, "a term is missing before this full stop", []).
wording(end_of_file, "the text ends in the middle of a clause", []).
wording(missing_full_stop, "a full stop (the final dot) or a comma is missing here", []).
wording(full_stop_needs_layout, "a full stop needs a space or a new line after it", []).
wording(unclosed_bracket(Bracket), "this \"~w\" is never closed", [Bracket]).
wording(unmatched_bracket(Bracket), "this \"~w\" matches no open bracket", [Bracket]).
wording(unclosed_quote(Quote), "this quote (~w) is not closed on its line", [Quote]).
wording(end_of_file_in_block_comment, "this comment is never closed with \"*/\"", []).
wording(curly_quote(Quote), "~w is a curly quote; use a straight ' or \"", [Quote]).
wording(illegal_character(Code), "~s cannot stand here", [Name]) :-
    character_name(Code, Name).
wording(odd_character(Code), Format, [Name|Plain]) :-
    character_name(Code, Name),
    (   lookalike(Code, _, Meant)
    ->  ( Meant == '' -> Format-Plain = "here is ~s; delete it"-[] ; Format-Plain = "this is ~s; write ~w"-[Meant] )
    ;   Format-Plain = "~s is not an operator"-[]
    ).
wording(back_quotes, "text in back quotes has no meaning while the flag back_quotes is error", []).
wording(undefined_char_escape(Char), "\\~w is not an escape; write \\\\ for a backslash", [Char]).
wording(incomplete_escape, "a numeric escape is incomplete, unlike \\x41\\ or \\u0041", []).
wording(illegal_character_code, "an escape names a code that is not a Unicode character", []).
wording(illegal_number, "this is not a number", []).
wording(float_overflow, "this number is too large for a float", []).

character_name(Code, Name) :-
    format(string(Number), "U+~|~`0t~16R~4+", [Code]),
    (   lookalike(Code, Words, _)
    ->  format(string(Name), "~w (~w)", [Words, Number])
    ;   Code > 0xA0,
        code_type(Code, prolog_symbol)
    ->  format(string(Name), "the character ~c (~w)", [Code, Number])
    ;   format(string(Name), "the character ~w", [Number])
    ).

% lookalike(Code, Words, Meant): what word processors and web pages put in place of Meant.
lookalike(0xAB, 'an angle quote', '"').
lookalike(0xAC, 'a not sign', \+).
lookalike(0xAD, 'an invisible soft hyphen', '').
lookalike(0xB4, 'an acute accent', '\'').
lookalike(0xD7, 'a multiplication sign', *).
lookalike(0xF7, 'a division sign', /).
lookalike(0x37E, 'a Greek question mark', ;).
lookalike(0x200B, 'an invisible zero-width space', '').
lookalike(0x200C, 'an invisible zero-width non-joiner', '').
lookalike(0x200D, 'an invisible zero-width joiner', '').
lookalike(0x200E, 'an invisible left-to-right mark', '').
lookalike(0x200F, 'an invisible right-to-left mark', '').
lookalike(0x2010, 'a typeset hyphen', -).
lookalike(0x2011, 'a non-breaking hyphen', -).
lookalike(0x2013, 'an en dash', -).
lookalike(0x2014, 'an em dash', -).
lookalike(0x2026, 'an ellipsis', '...').
lookalike(0x2060, 'an invisible word joiner', '').
lookalike(0x2190, 'an arrow', :-).
lookalike(0x2192, 'an arrow', ->).
lookalike(0x2212, 'a typeset minus sign', -).
lookalike(0x2217, 'a typeset asterisk', *).
lookalike(0x2260, 'a not-equal sign', \=).
lookalike(0x2264, 'a less-or-equal sign', =<).
lookalike(0x2265, 'a greater-or-equal sign', >=).
lookalike(0x3002, 'an ideographic full stop', '.').
lookalike(0xFEFF, 'an invisible byte order mark', '').
lookalike(Code, 'a full-width character', Meant) :-
    between(0xFF01, 0xFF5E, Code),
    Plain is Code - 0xFEE0,
    char_code(Meant, Plain).
