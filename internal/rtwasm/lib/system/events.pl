% Where the kernel hands events to the libraries that keep their handlers.

% '$error_handler'(+Error, +Module:Goal, -Handler): Handler should run in place of Goal.
:- dynamic('$error_handler'/3).

:- unit(called('$error_event'/2, ['$raise_errors_as_events'/0, clauses('$error_handler'/3)])).

'$error_event'(Error, Goal) :-
    (   '$error_handler'(Error, Goal, Handler)
    ->  once(Handler)
    ;   '$rethrow'(Error)
    ).
