% Exceptions: checks on records, errors of built-ins, early exits and cleanup.

answer(Counts-Found) :-
    scrambled(8000, 1000, Numbers),
    foldl(tally, Numbers, counts(0, 0, 0), Counts),
    numlist(1, 40, Haystack),
    goal_count(( between(1, 1000, Try), finds(Haystack, Try) ), Found).

tally(Number, counts(Good0, Bad0, Broken0), counts(Good, Bad, Broken)) :-
    catch(catch(( check(Number), Step = 1-0-0 ), invalid(_, _), Step = 0-1-0),
          error(evaluation_error(_), _),
          Step = 0-0-1),
    Step = MoreGood-MoreBad-MoreBroken,
    Good is Good0 + MoreGood,
    Bad is Bad0 + MoreBad,
    Broken is Broken0 + MoreBroken.

check(Number) :-
    (   Number mod 3 =:= 0
    ->  throw(invalid(amount, record(Number, [multiple, of, three])))
    ;   Share is 1000 // (Number mod 5),
        Share > 0
    ).

finds(Haystack, Try) :-
    Needle is Try mod 50,
    catch(setup_call_cleanup(true, ( search(Haystack, Needle, _), fail ), true),
          found(_),
          true).

search([], _, 0).
search([Item|Items], Needle, Length) :-
    (   Item =:= Needle
    ->  throw(found(Item))
    ;   search(Items, Needle, Rest),
        Length is Rest + 1
    ).
