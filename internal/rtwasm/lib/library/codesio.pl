% Reading from, and writing to, lists of character codes.

:- module(codesio, [
    format_to_codes/3, write_to_codes/2, write_term_to_codes/3,
    with_output_to_codes/2, open_codes_stream/2,
    read_from_codes/2, read_term_from_codes/3
]).

:- unit(standard).
:- meta_predicate
    format_to_codes(+, :, -),
    with_output_to_codes(0, -).

%% format_to_codes(+Format, :Arguments, -Codes) is det.
%% write_to_codes(@Term, -Codes) is det.
%% write_term_to_codes(@Term, -Codes, +Options) is det.
%% with_output_to_codes(:Goal, -Codes) is semidet.
%
%  Codes is what format/2, write/1, write_term/2 or Goal writes.
%
%  ?- format_to_codes("~a!", [hi], Codes).
%     Codes = `hi!`.
format_to_codes(Format, Arguments, Codes) :-
    format(codes(Codes), Format, Arguments).

write_to_codes(Term, Codes) :-
    format(codes(Codes), "~w", [Term]).

write_term_to_codes(Term, Codes, Options) :-
    format(codes(Codes), "~W", [Term,Options]).

with_output_to_codes(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

%% open_codes_stream(+Codes, -Stream) is det.
%
%  Stream reads Codes.
open_codes_stream(Codes, Stream) :-
    open_string(Codes, Stream).

%% read_from_codes(+Codes, -Term) is det.
%% read_term_from_codes(+Codes, -Term, +Options) is det.
%
%  Term is what Codes reads as, with the Options of read_term/2.
read_from_codes(Codes, Term) :-
    read_term_from_codes(Codes, Term, []).

read_term_from_codes(Codes, Term, Options) :-
    string_codes(String, Codes),
    term_string(Term, String, Options).
