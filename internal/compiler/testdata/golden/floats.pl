% Floats stay unboxed within an expression.
norm(X, Y, Norm) :- Norm is sqrt(X*X + Y*Y).

:- initialization(norm(3, 4, _)).
