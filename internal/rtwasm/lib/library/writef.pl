% Formatted output in the style of Edinburgh Prolog.

:- module(writef, [writef/1, writef/2]).

:- unit(standard).

%% writef(+Template) is det.
%% writef(+Template, +Arguments) is det.
%
%  Writes Template, with the next argument in place of `%w` or `%d` (by write/1),
%  `%p` (by print/1), `%q` (by writeq/1) or `%s` (as text). `\n` and `\l` are
%  newlines even where the reader left them as two characters.
writef(Template) :-
    writef(Template, []).

writef(Template, Arguments) :-
    must_be(list, Arguments),
    text_to_string(Template, String),
    string_chars(String, Chars),
    emit(Chars, Arguments).

emit([], _).
emit([Char|Chars0], Arguments0) :-
    (   [Char|Chars0] = ['%',Letter|Chars],
        directive(Letter, Format),
        Arguments0 = [Argument|Arguments]
    ->  format(Format, [Argument]),
        emit(Chars, Arguments)
    ;   [Char|Chars0] = [\,Letter|Chars],
        memberchk(Letter, [n,l])
    ->  nl,
        emit(Chars, Arguments0)
    ;   put_char(Char),
        emit(Chars0, Arguments0)
    ).

directive(w, "~w").
directive(d, "~w").
directive(p, "~p").
directive(q, "~q").
directive(s, "~s").
