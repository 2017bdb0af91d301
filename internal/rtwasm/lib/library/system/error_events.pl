% Errors as events. The kernel sees to the built-ins that are written in Go. One
% that is written in Prolog has lost its arguments by the time it throws, so the
% program is given a wrapper that still has them:
%
%     length(A, B) :- catch(system:length(A, B), error(F, C), '$error_event'(error(F, C), user:length(A, B))).

:- module('$error_events', ['$watch_argument_errors'/0]).

'$watch_argument_errors' :-
    '$raise_errors_as_events',
    (   '$is_library'('$watched')
    ->  true
    ;   assertz('$is_library'('$watched')),
        '$library_module'('$watched'),
        forall(needs_wrapper(Head), wrap(Head))
    ).

needs_wrapper(Head) :-
    '$preds'(_, Records),
    member(system:Name/Arity, Records),
    Arity > 0,
    \+ sub_atom(Name, 0, 1, _, $),
    Name \== (:),
    functor(Head, Name, Arity),
    '$pred_info'(user:Head, system, Kind, _, 0),
    Kind \== builtin,
    \+ '$is_extensible'(system:Head).

wrap(Head) :-
    Error = error(_, _),
    '$add_clause'('$watched':(Head :- catch(system:Head, Error, '$error_event'(Error, user:Head))), 0, 0),
    '$import'(user:Head, '$watched':Head).
