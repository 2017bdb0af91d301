% What programs written for threads need in order to run on one.

:- module(thread, [
    (thread_local)/1, thread_self/1, with_mutex/2,
    concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, concurrent_forall/2
]).

:- unit(standard).
:- meta_predicate
    thread_local(:),
    with_mutex(+, 0),
    concurrent_maplist(1, +),
    concurrent_maplist(2, +, ?),
    concurrent_maplist(3, +, ?, ?),
    concurrent_forall(0, 0).

%% thread_local(:Indicators) is det.
%
%  The same as dynamic/1.
thread_local(Indicators) :-
    dynamic(Indicators).

%% thread_self(-Thread) is det.
%
%  Thread is `main`.
thread_self(main).

%% with_mutex(+Mutex, :Goal) is semidet.
%
%  The same as once(Goal).
with_mutex(_, Goal) :-
    once(Goal).

%% concurrent_maplist(:Goal, +As) is semidet.
%% concurrent_maplist(:Goal, +As, ?Bs) is semidet.
%% concurrent_maplist(:Goal, +As, ?Bs, ?Cs) is semidet.
%% concurrent_forall(:Generator, :Test) is semidet.
%
%  The first solution of maplist/2, maplist/3, maplist/4 or forall/2.
concurrent_maplist(Goal, As) :-
    once(maplist(Goal, As)).

concurrent_maplist(Goal, As, Bs) :-
    once(maplist(Goal, As, Bs)).

concurrent_maplist(Goal, As, Bs, Cs) :-
    once(maplist(Goal, As, Bs, Cs)).

concurrent_forall(Generator, Test) :-
    forall(Generator, Test).
