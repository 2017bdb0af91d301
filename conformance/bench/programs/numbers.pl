% Big integers, rationals and the text of floats.

factorial(Size) :-
    numlist(1, Size, Factors),
    timed(factorial, foldl(multiply, Factors, 1, Product)),
    digest(Product).

multiply(Factor, Product0, Product) :-
    Product is Product0 * Factor.

power(Size) :-
    timed(power, Power is 7 ^ Size),
    timed(digits, atom_length(Power, Digits)),
    writeln(Digits),
    digest(Power).

harmonic(Size) :-
    numlist(1, Size, Terms),
    timed(harmonic, foldl(add_inverse, Terms, 0, Sum)),
    digest(numerator(Sum)).

add_inverse(Term, Sum0, Sum) :-
    Sum is Sum0 + 1 rdiv Term.

floats(Size) :-
    timed(floats, forall(between(1, Size, Count), reads_back(Count))).

reads_back(Count) :-
    Float is sqrt(Count),
    number_codes(Float, Codes),
    number_codes(Read, Codes),
    Read == Float.

digest(Integer) :-
    Digest is Integer mod 1000000007,
    writeln(Digest).
