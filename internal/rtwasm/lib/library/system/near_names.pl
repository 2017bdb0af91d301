% What an unknown procedure may have been meant to be.

:- module('$near_names', ['$near_names'/2]).

% '$near_names'(+Indicator, -Near): up to three predicates with the same name or
% one a slip of the fingers away, the likeliest first.
'$near_names'(Indicator, Near) :-
    strip_module(user:Indicator, Module, Name/Arity),
    atom(Name),
    integer(Arity),
    may_search,
    folded(Name, Codes),
    findall(Cost-Candidate,
            (   near_name(Module:Name/Arity, Codes, Cost, Candidate),
                \+ reads_as(Candidate, Module:Name/Arity)
            ),
            Found),
    sort(Found, Ranked),
    pairs_values(Ranked, Candidates0),
    list_to_set(Candidates0, Candidates),
    findall(Candidate, ( nth1(Rank, Candidates, Candidate), Rank =< 3 ), Near).

% Each search goes through every name, so only a file's first faults get one.
may_search :-
    (   nb_current('$diagnosed_place', place(Origin, Line, Column))
    ->  (   nb_current('$searches', searches(Origin, Latest, Count0)),
            Latest @< Line-Column
        ->  Count is Count0 + 1
        ;   Count = 1
        ),
        nb_setval('$searches', searches(Origin, Line-Column, Count)),
        Count =< 20
    ;   true
    ).

reads_as(Candidate, Module:Given) :-
    strip_module(user:Candidate, Definer, Given),
    memberchk(Definer, [Module, user, system]).

near_name(Module:Name/Arity, Codes, Cost, Candidate) :-
    known(Module, Other/OtherArity, Candidate),
    (   Other == Name
    ->  Cost is abs(OtherArity - Arity)
    ;   OtherArity == Arity,
        Candidate \= _:_,
        atom_length(Name, Length),
        atom_length(Other, OtherLength),
        abs(OtherLength - Length) =< 2,
        \+ sub_atom(Other, 0, 1, _, $),
        folded(Other, OtherCodes),
        Most is min(2, (Length + 1) // 4),
        ( Length > 3 -> true ; Codes = [Initial|_], OtherCodes = [Initial|_] ),
        once(( between(0, Most, Cost), within_edits(Codes, OtherCodes, Cost) ))
    ).

known(Module, Name/Arity, Candidate) :-
    '$own_predicate'(Definer:Head),
    \+ '$is_library'(Definer),
    functor(Head, Name, Arity),
    (   '$is_defined'(Module:Head)
    ->  Candidate = Name/Arity
    ;   Candidate = Definer:Name/Arity
    ).
known(_, Indicator, Indicator) :-
    '$library'(_, Exports),
    member(Indicator, Exports).

% Case and underscores make no difference.
folded(Name, Codes) :-
    downcase_atom(Name, Lower),
    atom_codes(Lower, All),
    delete(All, 0'_, Codes).

within_edits(As, Bs, Edits) :-
    (   As = [Same|As1],
        Bs = [Same|Bs1]
    ->  within_edits(As1, Bs1, Edits)
    ;   As == Bs
    ->  true
    ;   Edits > 0,
        Left is Edits - 1,
        edit(As, Bs, As1, Bs1),
        within_edits(As1, Bs1, Left)
    ).

edit([_|As], Bs, As, Bs).
edit(As, [_|Bs], As, Bs).
edit([_|As], [_|Bs], As, Bs).
edit([X, Y|As], [Y, X|Bs], As, Bs).
