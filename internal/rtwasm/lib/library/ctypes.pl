% Classes of character codes, by the names that Quintus Prolog gave them.

:- module(ctypes, [
    is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1,
    is_digit/1, is_graph/1, is_lower/1, is_upper/1, is_punct/1, is_space/1,
    is_white/1, is_endline/1, is_newline/1, is_period/1, is_quote/1,
    is_digit/3, to_lower/2, to_upper/2, upper_lower/2
]).

:- unit(standard).

%% is_alnum(?Code) is nondet.
%% is_ascii(?Code) is nondet.
%% is_cntrl(?Code) is nondet.
%% is_csym(?Code) is nondet.
%% is_csymf(?Code) is nondet.
%% is_digit(?Code) is nondet.
%% is_graph(?Code) is nondet.
%% is_lower(?Code) is nondet.
%% is_upper(?Code) is nondet.
%% is_punct(?Code) is nondet.
%% is_space(?Code) is nondet.
%% is_white(?Code) is nondet.
%% is_endline(?Code) is nondet.
%% is_newline(?Code) is nondet.
%% is_period(?Code) is nondet.
%% is_quote(?Code) is nondet.
%
%  Code has the type of that name in code_type/2.
is_alnum(Code) :- code_type(Code, alnum).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_upper(Code) :- code_type(Code, upper).
is_punct(Code) :- code_type(Code, punct).
is_space(Code) :- code_type(Code, space).
is_white(Code) :- code_type(Code, white).
is_endline(Code) :- code_type(Code, end_of_line).
is_newline(Code) :- code_type(Code, newline).
is_period(Code) :- code_type(Code, period).
is_quote(Code) :- code_type(Code, quote).

%% is_alpha(?Code) is nondet.
%
%  Code is a letter.
is_alpha(Code) :-
    code_type(Code, csymf),
    Code =\= 0'_.

%% is_digit(+Code, +Base, -Weight) is semidet.
%
%  Code is a digit of that Weight in a Base up to 36.
is_digit(Code, Base, Weight) :-
    to_lower(Code, Lower),
    once(nth0(Weight, `0123456789abcdefghijklmnopqrstuvwxyz`, Lower)),
    Weight < Base.

%% to_lower(+Code, -Lower) is det.
%% to_upper(+Code, -Upper) is det.
%
%  The code in the other case, or Code itself if there is none.
%
%  ?- to_upper(0'a, Upper).
%     Upper = 0'A.
to_lower(Code, Lower) :-
    recased(downcase_atom, Code, Lower).

to_upper(Code, Upper) :-
    recased(upcase_atom, Code, Upper).

recased(Convert, Code0, Code) :-
    char_code(Char0, Code0),
    call(Convert, Char0, Char),
    (   atom_codes(Char, [Single])
    ->  Code = Single
    ;   Code = Code0
    ).

%% upper_lower(?Upper, ?Lower) is semidet.
%
%  The codes are the two cases of one letter. One of them must be given.
upper_lower(Upper, Lower) :-
    (   nonvar(Upper)
    ->  to_lower(Upper, Lower)
    ;   to_upper(Lower, Upper)
    ),
    Upper =\= Lower.
