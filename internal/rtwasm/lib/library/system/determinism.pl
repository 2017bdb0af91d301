% Saying that a goal has exactly one solution.

:- module('$determinism', [($)/1, det/1]).

:- meta_predicate
    $(0),
    det(:).

%% $(:Goal) is det.
%
%  Calls Goal, and throws a determinism error if it fails or leaves a choice point.
$(Goal) :-
    (   call_cleanup(Goal, Finished = true),
        ( Finished == true -> Outcome = det ; Outcome = nondet )
    ->  true
    ;   Outcome = fail
    ),
    (   Outcome == det
    ->  true
    ;   throw(error(determinism_error(Goal, det, Outcome, guard_in_caller), _))
    ).

%% det(:Indicators) is det.
%
%  A directive that tells readers that the predicates succeed exactly once.
%  Unlike in SWI-Prolog, calls are not checked, and a warning says so. `$`/1 checks one.
det(Indicators) :-
    forall('$listed'(Indicators, det/1, Indicator), '$indicated_head'(Indicator, det/1, _)),
    '$ignored'(declaration, det).

:- multifile prolog:error_message//1.

prolog:error_message(determinism_error(_:Goal, det, Outcome, _)) -->
    (   { Outcome == fail }
    ->  [ '~p should succeed once, but failed'-[Goal] ]
    ;   [ '~p should succeed once, but left a choice point'-[Goal] ]
    ).
