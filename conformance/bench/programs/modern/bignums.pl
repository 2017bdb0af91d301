% Big integers: Fibonacci numbers, digits of pi, a prime test and a 64-bit hash.

answer(Length-Digits-Witness-Hash) :-
    fibonacci(5000, 0, 1, Fibonacci),
    number_codes(Fibonacci, Codes),
    length(Codes, Length),
    Unit is 10 ^ 1000,
    arc_cotangent(5, Unit, Fifth),
    arc_cotangent(239, Unit, Rest),
    Digits is (16 * Fifth - 4 * Rest) // 10 ^ 10 mod 10 ^ 10,
    Prime is 2 ^ 521 - 1,
    Exponent is Prime - 1,
    power_modulo(3, Exponent, Prime, 1, Witness),
    numlist(1, 5000, Numbers),
    foldl(mix, Numbers, 14695981039346656037, Hash).

fibonacci(Count, This, Next, Fibonacci) :-
    (   Count =:= 0
    ->  Fibonacci = This
    ;   After is This + Next,
        Left is Count - 1,
        fibonacci(Left, Next, After, Fibonacci)
    ).

arc_cotangent(X, Unit, Angle) :-
    Power is Unit // X,
    Ratio is -(X * X),
    series(Power, Ratio, 1, 0, Angle).

series(Power0, Ratio, Divisor0, Sum0, Sum) :-
    (   Power0 =:= 0
    ->  Sum = Sum0
    ;   Sum1 is Sum0 + Power0 // Divisor0,
        Power is Power0 // Ratio,
        Divisor is Divisor0 + 2,
        series(Power, Ratio, Divisor, Sum1, Sum)
    ).

power_modulo(Base, Exponent, Modulus, Result0, Result) :-
    (   Exponent =:= 0
    ->  Result = Result0
    ;   (   Exponent /\ 1 =:= 1
        ->  Result1 is Result0 * Base mod Modulus
        ;   Result1 = Result0
        ),
        Square is Base * Base mod Modulus,
        Half is Exponent >> 1,
        power_modulo(Square, Half, Modulus, Result1, Result)
    ).

mix(Number, Hash0, Hash) :-
    Hash is (xor(Hash0, Number) * 1099511628211) /\ 0xFFFFFFFFFFFFFFFF.
