% Text and format: writes the lines of a report, and takes them apart again.

answer(Total-Vowels) :-
    scrambled(2000, 100000, Numbers),
    maplist(line, Numbers, Lines),
    foldl(add_amount, Lines, 0, Total),
    atomic_list_concat(Lines, '\n', Report),
    atom_chars(Report, Chars),
    include(vowel, Chars, Found),
    length(Found, Vowels).

line(Number, Line) :-
    Kind is Number mod 4,
    nth0(Kind, [apple, 'blood orange', cherry, damson], Fruit),
    atom_concat(Fruit, '_crate', Name),
    Weight is Number / 8.0,
    format(atom(Line), "~w;~q;~d;~3f", [Name, lot(Fruit, [Kind]), Number, Weight]).

add_amount(Line, Total0, Total) :-
    atomic_list_concat([Name, _, Digits, _], ';', Line),
    atom_number(Digits, Amount),
    once(sub_atom(Name, Before, _, _, '_')),
    sub_atom(Name, 0, Before, _, Fruit),
    upcase_atom(Fruit, Upper),
    atom_length(Upper, Length),
    Total is Total0 + Amount + Length.

vowel(Char) :-
    memberchk(Char, [a, e, i, o, u]).
