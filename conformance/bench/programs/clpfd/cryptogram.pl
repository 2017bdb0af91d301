% Gives each letter its own number from 1 to 20, so that the letters of each word have the right sum.

answer(Letters) :-
    Letters = [A,B,C,D,E,F,G,H,I,K,L,M,N,O,P,R,S,T,U,V],
    domain(Letters, 1, 20),
    different(Letters),
    C+L+A+U+S+E #= 50,
    F+U+N+C+T+O+R #= 76,
    B+A+C+K+T+R+A+C+K #= 122,
    M+O+D+U+L+E #= 27,
    H+E+A+P #= 57,
    V+A+R+I+A+B+L+E #= 85,
    S+T+R+E+A+M #= 50,
    D+O+M+A+I+N #= 41,
    G+R+O+U+N+D #= 51,
    F+I+N+D+A+L+L #= 56,
    C+H+O+I+C+E #= 82,
    B+A+G+O+F #= 55,
    S+O+L+V+E+R #= 48,
    N+U+M+B+E+R #= 65,
    first_fail(Letters).

