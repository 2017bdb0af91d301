% Compares the reference page with the running system.

public_predicate(Indicator) :-
    setof(Name/Arity, ( built_in(Name/Arity) ; exported(Name/Arity) ), Predicates),
    member(Name/Arity, Predicates),
    \+ ( sub_atom(Name, 0, 1, Rest, $), Rest > 0 ),
    atomic_list_concat([Name,/,Arity], Indicator).

built_in(Name/Arity) :-
    '$own_predicate'(system:Head),
    functor(Head, Name, Arity).

exported(Name/Arity) :-
    '$library_text'(Library, Text),
    once(( sub_string(Text, _, _, _, ":-module(") ; sub_string(Text, _, _, _, ":- module(") )),
    '$load_library'(Library, Module),
    module_property(Module, exports(Exports)),
    member(Name/Arity, Exports).

% An answer is true, false, or equations for the query's variables. Each library's
% examples run in a module of their own.
example_holds(Library, QueryText, AnswerText) :-
    atom_concat(examples_, Library, Module),
    ( Library == '' -> true ; Module:use_module(library(Library)) ),
    format(string(Text), "(~s) - (~s)", [QueryText,AnswerText]),
    term_string(Query-Answer, Text, [module(Module)]),
    (   Answer == false
    ->  \+ Module:Query
    ;   once(Module:Query),
        sides(Answer, Found, Shown),
        ( Found =@= Shown -> true ; throw(found(Found)) )
    ).

sides(true, [], []).
sides(Found = Shown, [Found], [Shown]).
sides((Found = Shown, Others), [Found|Founds], [Shown|Showns]) :-
    sides(Others, Founds, Showns).
