% Older names that programs still use.

:- module(backcomp, [
    apply/2, checklist/2, sublist/3, concat_atom/2, concat_atom/3, concat/3,
    string_to_atom/2, string_to_list/2, write_ln/1, flush/0
]).

:- meta_predicate
    apply(:, +),
    checklist(1, +),
    sublist(1, +, -).

%% apply(:Goal, +Arguments) is nondet.
%
%  Calls Goal with the elements of Arguments added.
%
%  ?- apply(plus(1), [2,Sum]).
%     Sum = 3.
apply(Qualified, Arguments) :-
    must_be(list, Arguments),
    strip_module(Qualified, Module, Goal0),
    must_be(callable, Goal0),
    Goal0 =.. Parts0,
    append(Parts0, Arguments, Parts),
    Goal =.. Parts,
    call(Module:Goal).

%% checklist(:Goal, +List) is nondet.
%
%  The same as maplist/2.
checklist(Goal, List) :-
    maplist(Goal, List).

%% sublist(:Test, +List, -Included) is det.
%
%  The same as include/3.
sublist(Test, List, Included) :-
    include(Test, List, Included).

%% concat_atom(+Parts, -Atom) is det.
%% concat_atom(?Parts, +Separator, ?Atom) is det.
%
%  The same as atomic_list_concat/2 and atomic_list_concat/3.
concat_atom(Parts, Atom) :-
    atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :-
    atomic_list_concat(Parts, Separator, Atom).

%% concat(?Front, ?Back, ?Atom) is nondet.
%
%  The same as atom_concat/3.
concat(Front, Back, Atom) :-
    atom_concat(Front, Back, Atom).

%% string_to_atom(?String, ?Atom) is det.
%% string_to_list(?String, ?Codes) is det.
%
%  Atom or Codes has the text of String.
string_to_atom(String, Atom) :-
    atom_string(Atom, String).

string_to_list(String, Codes) :-
    string_codes(String, Codes).

%% write_ln(@Term) is det.
%
%  The same as writeln/1.
write_ln(Term) :-
    writeln(Term).

%% flush is det.
%
%  The same as flush_output/0.
flush :-
    flush_output.
