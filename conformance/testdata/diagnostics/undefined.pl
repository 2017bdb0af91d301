place([Q|Qs]) :-
    selct(Q, Qs, _),                    % want warning unknown-procedure 5 "selct/3"
    findall(X, safe(X), _),             % want warning unknown-procedure 16 "safe/1"
    maplist(attacks(Q), Qs),            % want warning unknown-procedure 13 "attacks/2"
    foldl([_]>>count(Q), Qs, 0, _),     % want warning unknown-procedure 16 "count/3"
    place(Q, Qs),                       % want warning unknown-procedure 5 "place/2"
    safe(Q),
    assertz(seen(Q)),
    seen(Q),
    subtract(Qs, [Q], _).
