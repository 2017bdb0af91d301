% The extension mechanisms of ECLiPSe and SEPIA. The parts are in eclipse/, and
% this module gives their predicates and their syntax to whoever loads it.

:- module(eclipse, [
    op(1200, xfx, [?-, if]), op(1190, fx, delay), op(1180, fx, -?->),
    op(1050, xfx, from), op(1050, fy, [import, reexport]),
    op(1000, fy, [local, export, global, demon, mode]),
    op(900, fy, [~, not]), op(700, xfx, ~=), op(650, xfx, [of, with])
]).

:- unit(standard).
:- reexport(library(suspend)).
:- reexport(library(loops)).
:- reexport(library(eclipse/attributes)).
:- reexport(library(eclipse/builtins)).
:- reexport(library(eclipse/declarations)).
:- reexport(library(eclipse/events)).
:- reexport(library(eclipse/macros)).
:- reexport(library(eclipse/printf)).
:- reexport(library(eclipse/storage)).
:- reexport(library(eclipse/structs)).
:- use_module(library(eclipse/clauses)).
:- use_module(library(eclipse/scope)).

:- '$list_suspensions'.

% A module that passes this syntax on has re-exported the library.
system:'$on_import'(Exporter, Importer) :-
    (   '$module'(Exporter, _, Exports),
        memberchk(op(_, _, -?->), Exports)
    ->  adopt(Importer)
    ;   true
    ),
    '$import_syntax'(Exporter, Importer),
    forall(plain_module(Module), keep_default_meanings(Module)).

adopt(Module) :-
    (   '$eclipse_module'(Module)
    ->  true
    ;   assertz('$eclipse_module'(Module)),
        '$extend_syntax'(Module, read)
    ).

plain_module(Module) :-
    '$eclipse_module'(user),
    '$module'(Module, _, _),
    \+ '$is_library'(Module),
    \+ '$eclipse_module'(Module).

% A module sees what user has imported, but has not asked for these.
keep_default_meanings(Module) :-
    forall(( default_meaning(Home:Head), '$pred_info'(Module:Head, eclipse_builtins, _, _, _) ),
           '$import'(Module:Head, Home:Head)).

default_meaning(lists:delete(_, _, _)).
default_meaning(system:copy_term(_, _, _)).
default_meaning(system:instance(_, _)).
