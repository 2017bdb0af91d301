% Older names that programs still use.

:- module(backcomp, [
    apply/2, checklist/2, sublist/3, concat_atom/2, concat_atom/3, concat/3,
    string_to_list/2, write_ln/1, flush/0,
    atomic_concat/3, sformat/3, merge/3, merge_set/3, display/1
]).

:- unit(standard).
:- meta_predicate
    apply(:, +),
    checklist(1, +),
    sformat(-, +, :),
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

%% string_to_list(?String, ?Codes) is det.
%
%  The same as string_codes/2.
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

%% atomic_concat(+Front, +Back, -Atom) is det.
%
%  Atom is the text of Front followed by that of Back.
atomic_concat(Front, Back, Atom) :-
    atomic_list_concat([Front,Back], Atom).

%% sformat(-String, +Format, :Arguments) is det.
%
%  The same as format(string(String), Format, Arguments).
sformat(String, Format, Arguments) :-
    format(string(String), Format, Arguments).

%% merge(+Sorted1, +Sorted2, -Merged) is det.
%% merge_set(+Set1, +Set2, -Union) is det.
%
%  Merges two sorted lists. Only merge/3 keeps duplicates.
merge(Sorted1, Sorted2, Merged) :-
    append(Sorted1, Sorted2, Both),
    msort(Both, Merged).

merge_set(Set1, Set2, Union) :-
    ord_union(Set1, Set2, Union).

%% display(@Term) is det.
%
%  Writes Term quoted and without operators.
display(Term) :-
    write_term(Term, [quoted(true),ignore_ops(true)]).
