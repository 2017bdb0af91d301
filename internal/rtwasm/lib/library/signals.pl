% Signals. The host delivers those that have a handler, as events.

:- module(signals, [on_signal/3, current_signal/3]).

:- unit(standard).
:- use_module(library(time)).

:- meta_predicate on_signal(+, -, :).
:- dynamic handler/2.

%% on_signal(+Signal, -Old, :New) is det.
%
%  Old was the handler of Signal, a name such as `int` or a number, and now it is
%  New. A handler is `default`, `ignore`, `throw`, or a closure that is called with
%  the signal's name and leaves the interrupted goal as it was. `throw` raises
%  error(signal(Name, Number), _). Signals arrive under `plwasm run`, and where a
%  Go host grants them.
on_signal(Signal, Old, Module:New) :-
    named_signal(Signal, Name),
    current_signal(Name, _, Current),
    (   Current = Module:Plain
    ->  Old = Plain
    ;   Old = Current
    ),
    must_be(callable, New),
    retractall(handler(Name, _)),
    (   New == default
    ->  true
    ;   memberchk(New, [ignore, throw])
    ->  assertz(handler(Name, New))
    ;   assertz(handler(Name, Module:New))
    ),
    tell_host(Name),
    (   '$load_context'(owner, _)
    ->  initialization(tell_host(Name))     % a built module meets another host
    ;   true
    ).

%% current_signal(?Name, ?Number, ?Handler) is nondet.
%
%  The signal Name has Number on Linux, and Handler as for on_signal/3.
current_signal(Name, Number, Handler) :-
    signal(Name, Number),
    (   handler(Name, Set)
    ->  Handler = Set
    ;   Handler = default
    ).

named_signal(Signal, Name) :-
    must_be(atomic, Signal),
    (   signal(Name, Signal)
    ->  true
    ;   downcase_atom(Signal, Lower),
        ( Name = Lower ; atom_concat(sig, Name, Lower) ),
        signal(Name, _)
    ->  true
    ;   '$throw_error'(domain_error(signal, Signal), on_signal/3)
    ).

signal(hup, 1).
signal(int, 2).
signal(quit, 3).
signal(usr1, 10).
signal(usr2, 12).
signal(pipe, 13).
signal(alrm, 14).
signal(term, 15).
signal(chld, 17).
signal(cont, 18).
signal(winch, 28).

% A host that has no signals does not know the predicate.
tell_host(Name) :-
    (   handler(Name, _)
    ->  Wanted = true
    ;   Wanted = false
    ),
    catch('$call_host'('$watch_signal', 2, [Name, Wanted], []),
          error(existence_error(foreign_procedure, _), _),
          true).

system:'$on_signal'(Name) :-
    current_signal(Name, Number, Handler),
    (   Handler == throw
    ->  throw(error(signal(Name, Number), _))
    ;   Handler = _:_
    ->  '$transparently'(call(Handler, Name))
    ;   true
    ).
