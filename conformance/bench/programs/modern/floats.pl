% Floats: an orbit, the area of the Mandelbrot set, and an integral.

answer(Radius-Inside-Area) :-
    orbit(10000, body(1.0, 0.0, 0.0, 1.1), body(X, Y, _, _)),
    Radius is round(1000 * sqrt(X * X + Y * Y)),
    goal_count(bounded_point, Inside),
    integrate(10000, 0.0, Sum),
    Area is round(Sum).

orbit(Steps, Body0, Body) :-
    (   Steps =:= 0
    ->  Body = Body0
    ;   Body0 = body(X0, Y0, U0, V0),
        Square is X0 * X0 + Y0 * Y0,
        Pull is 0.001 / (Square * sqrt(Square)),
        U is U0 - X0 * Pull,
        V is V0 - Y0 * Pull,
        X is X0 + 0.001 * U,
        Y is Y0 + 0.001 * V,
        Left is Steps - 1,
        orbit(Left, body(X, Y, U, V), Body)
    ).

bounded_point :-
    between(-40, 10, Column),
    between(-20, 20, Row),
    Real is Column / 20.0,
    Imaginary is Row / 20.0,
    stays(50, 0.0, 0.0, Real, Imaginary).

stays(Steps, X0, Y0, Real, Imaginary) :-
    (   Steps =:= 0
    ->  true
    ;   X0 * X0 + Y0 * Y0 =< 4.0,
        X is X0 * X0 - Y0 * Y0 + Real,
        Y is 2.0 * X0 * Y0 + Imaginary,
        Left is Steps - 1,
        stays(Left, X, Y, Real, Imaginary)
    ).

integrate(Step, Sum0, Sum) :-
    (   Step =:= 0
    ->  Sum = Sum0
    ;   X is Step / 1000.0,
        Sum1 is Sum0 + exp(-X) * sin(X) ** 2,
        Next is Step - 1,
        integrate(Next, Sum1, Sum)
    ).
