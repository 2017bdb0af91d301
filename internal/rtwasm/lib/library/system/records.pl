% Terms stored under keys: the recorded database, flag/3 and the blackboard.

:- module('$records', [
    recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, current_key/1,
    flag/3, get_flag/2, set_flag/2, current_flag/1,
    bb_put/2, bb_get/2, bb_delete/2, bb_update/3
]).

:- meta_predicate bb_put(:, +), bb_get(:, ?), bb_delete(:, ?), bb_update(:, ?, +).

:- dynamic record/2, flag_value/2, board/3.

% Only the name and arity of a compound key count.
stored_key(Key, Culprit, Stored) :-
    '$must_be'(nonvar, Key, Culprit),
    (   compound(Key)
    ->  compound_name_arity(Key, Name, Arity),
        compound_name_arity(Stored, Name, Arity)
    ;   ( atom(Key) ; integer(Key) )
    ->  Stored = Key
    ;   '$throw_error'(type_error(key, Key), Culprit)
    ).

%% recorda(+Key, +Term) is det.
%
%  Records Term first under Key.
recorda(Key, Term) :-
    recorda(Key, Term, _).

%% recorda(+Key, +Term, -Ref) is det.
%
%  Like recorda/2. Ref is for erase/1 and recorded/3.
recorda(Key, Term, Ref) :-
    stored_key(Key, recorda/3, Stored),
    asserta(record(Stored, Term), Ref).

%% recordz(+Key, +Term) is det.
%
%  Records Term last under Key.
recordz(Key, Term) :-
    recordz(Key, Term, _).

%% recordz(+Key, +Term, -Ref) is det.
%
%  Like recordz/2. Ref is for erase/1 and recorded/3.
recordz(Key, Term, Ref) :-
    stored_key(Key, recordz/3, Stored),
    assertz(record(Stored, Term), Ref).

%% recorded(?Key, ?Term) is nondet.
%
%  Term is recorded under Key.
recorded(Key, Term) :-
    record(Key, Term).

%% recorded(?Key, ?Term, ?Ref) is nondet.
%
%  Ref is the record of Term under Key.
recorded(Key, Term, Ref) :-
    clause(record(Key, Term), true, Ref).

%% current_key(?Key) is nondet.
%
%  Some term is recorded under Key.
current_key(Key) :-
    distinct(Key, record(Key, _)).

%% flag(+Key, ?Old, +New) is semidet.
%
%  Old is the value under Key, at first 0. It becomes New, which is an atom or
%  an expression that may mention Old.
flag(Key, Old, New) :-
    get_flag(Key, Old),
    (   atom(New)
    ->  Value = New
    ;   Value is New
    ),
    set_flag(Key, Value).

%% get_flag(+Key, -Value) is det.
%
%  Value is the value of the flag/3 counter Key.
get_flag(Key, Value) :-
    stored_key(Key, flag/3, Stored),
    (   flag_value(Stored, Current)
    ->  Value = Current
    ;   Value = 0
    ).

%% set_flag(+Key, +Value) is det.
%
%  Sets the flag/3 counter Key.
set_flag(Key, Value) :-
    stored_key(Key, flag/3, Stored),
    retractall(flag_value(Stored, _)),
    assertz(flag_value(Stored, Value)).

%% current_flag(?Key) is nondet.
%
%  flag/3 has given Key a value.
current_flag(Key) :-
    flag_value(Key, _).

%% bb_put(:Key, +Term) is det.
%
%  Stores a copy of Term under Key. Each module has its own blackboard.
bb_put(Module:Key, Term) :-
    stored_key(Key, bb_put/2, Stored),
    retractall(board(Stored, Module, _)),
    assertz(board(Stored, Module, Term)).

%% bb_get(:Key, ?Term) is semidet.
%
%  Term is a copy of what is stored under Key.
bb_get(Module:Key, Term) :-
    stored_key(Key, bb_get/2, Stored),
    once(board(Stored, Module, Term)).

%% bb_delete(:Key, ?Term) is semidet.
%
%  Like bb_get/2, and removes the term.
bb_delete(Module:Key, Term) :-
    stored_key(Key, bb_delete/2, Stored),
    once(retract(board(Stored, Module, Term))).

%% bb_update(:Key, ?Old, +New) is semidet.
%
%  Replaces the term under Key with New, if it unifies with Old.
bb_update(Key, Old, New) :-
    bb_get(Key, Old),
    bb_put(Key, New).
