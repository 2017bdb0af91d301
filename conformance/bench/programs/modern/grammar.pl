% Grammars: turns a program into text, and that into tokens and a tree.
:- set_prolog_flag(double_quotes, codes).

answer(Length-Count) :-
    scrambled(1200, 1000, Numbers),
    phrase(source(Numbers), Codes),
    length(Codes, Length),
    phrase(tokens(Tokens), Codes),
    phrase(statements(Statements), Tokens),
    length(Statements, Count).

source([]) --> [].
source([Number|Numbers]) -->
    { number_codes(Number, Digits) },
    (   { Number mod 3 =:= 0 }
    ->  "while count < ", codes(Digits), " do count = count + 1;\n"
    ;   "total = (total + ", codes(Digits), ") * rate - 17;\n"
    ),
    source(Numbers).

codes([]) --> [].
codes([Code|Codes]) --> [Code], codes(Codes).

tokens(Tokens) --> [Code], { Code =< 32 }, !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(Number)) --> digit(Code), digits(Codes), { number_codes(Number, [Code|Codes]) }.
token(name(Name)) --> letter(Code), letters(Codes), { atom_codes(Name, [Code|Codes]) }.
token(Symbol) --> [Code], { char_code(Symbol, Code) }.

digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

letters([Code|Codes]) --> letter(Code), !, letters(Codes).
letters([]) --> [].

digit(Code) --> [Code], { Code >= 0'0, Code =< 0'9 }.

letter(Code) --> [Code], { Code >= 0'a, Code =< 0'z }.

statements([Statement|Statements]) --> statement(Statement), [;], !, statements(Statements).
statements([]) --> [].

statement(while(Left < Right, Body)) -->
    [name(while)], sum(Left), [<], sum(Right), [name(do)], statement(Body).
statement(Name = Value) --> [name(Name), =], sum(Value).

sum(Sum) --> product(First), more_terms(First, Sum).

more_terms(Left, Sum) --> [+], !, product(Right), more_terms(Left + Right, Sum).
more_terms(Left, Sum) --> [-], !, product(Right), more_terms(Left - Right, Sum).
more_terms(Sum, Sum) --> [].

product(Left * Right) --> factor(Left), [*], product(Right).
product(Factor) --> factor(Factor).

factor(Number) --> [number(Number)].
factor(Name) --> [name(Name)].
factor(Sum) --> ['('], sum(Sum), [')'].
