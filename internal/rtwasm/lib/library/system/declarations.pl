% Declarations that tune other Prologs. Most are checked, and change nothing:
% every predicate can be inspected, stacks grow by themselves, and libraries
% load when they are needed.

:- module('$declarations', [
    (public)/1, (volatile)/1, require/1, compile_predicates/1, redefine_system_predicate/1,
    set_prolog_stack/2, set_module/1, predicate_options/3
]).

:- meta_predicate(public(:)).

%% public(:Indicators) is det.
%
%  The predicates are called from outside the program, so `build --strip` keeps them.
public(Indicators) :-
    forall('$listed'(Indicators, (public)/1, Indicator),
           (   '$indicated_head'(Indicator, (public)/1, Head),
               assertz(system:'$public'(Head))
           )).

%% volatile(+Indicators) is det.
%
%  Has no effect, and warns of that: a built module keeps the clauses.
volatile(Indicators) :-
    must_be_indicators(Indicators, (volatile)/1),
    '$ignored'(declaration, (volatile)).

%% require(+Indicators) is det.
%% compile_predicates(+Indicators) is det.
%
%  Accepted for the sake of programs written for other Prologs; they have no effect.
require(Indicators) :-
    must_be_indicators(Indicators, require/1).

compile_predicates(Indicators) :-
    must_be_indicators(Indicators, compile_predicates/1).

must_be_indicators(Indicators, Culprit) :-
    forall('$listed'(user:Indicators, Culprit, Indicator), '$indicated_head'(Indicator, Culprit, _)).

%% redefine_system_predicate(+Head) is det.
%
%  Checks that a program may define Head, which it may unless ISO does.
redefine_system_predicate(Qualified) :-
    strip_module(Qualified, _, Head),
    '$must_be_definable'(user:Head, redefine_system_predicate/1).

%% set_prolog_stack(+Stack, +Setting) is det.
%% set_module(+Setting) is det.
%% predicate_options(+Indicator, +Argument, +Options) is det.
%
%  Accepted for the sake of programs written for SWI-Prolog; they have no effect.
set_prolog_stack(Stack, Setting) :-
    '$must_be'(atom, Stack, set_prolog_stack/2),
    '$must_be'(callable, Setting, set_prolog_stack/2).

set_module(Setting) :-
    '$must_be'(callable, Setting, set_module/1),
    '$ignored'(module_setting, Setting).

predicate_options(Indicator, Argument, Options) :-
    must_be_indicators(Indicator, predicate_options/3),
    '$must_be'(integer, Argument, predicate_options/3),
    '$must_be'(list, Options, predicate_options/3).
