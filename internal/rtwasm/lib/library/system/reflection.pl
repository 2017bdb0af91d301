% What a program can find out about predicates, clauses, modules and files.

:- module('$reflection', [
    predicate_property/2, nth_clause/3, clause_property/2,
    current_module/1, module_property/2, source_file/1, source_file/2, exists_source/1
]).

:- meta_predicate predicate_property(:, ?), nth_clause(:, ?, ?), source_file(:, ?).

%% predicate_property(:Head, ?Property) is nondet.
%
%  The predicate of Head has Property: defined, visible, built_in, system, iso,
%  foreign, static, dynamic, multifile, discontiguous, exported, imported_from(M),
%  implementation_module(M), meta_predicate(Spec), number_of_clauses(N),
%  number_of_rules(N), file(File), line_count(Line), or undefined.
predicate_property(Qualified, Property) :-
    '$open_module'(Qualified, Module, Head),
    (   Property == undefined
    ->  ( callable(Head), atom(Module) -> true ; '$record'(Module:Head) ),
        \+ '$is_callable'(Module:Head)
    ;   visible_predicate(Module:Head),
        '$pred_info'(Module:Head, Definer, Kind, Clauses, _),
        original_head(Module:Head, Original),
        Predicate = predicate(Module, Definer:Original, Kind, Clauses),
        (   nonvar(Property)
        ->  once(property(Property, Predicate))
        ;   property(Property, Predicate)
        )
    ).

visible_predicate(Module:Head) :-
    (   nonvar(Head),
        nonvar(Module)
    ->  callable(Head),
        '$is_callable'(Module:Head)
    ;   current_predicate(_, Module:Head)
    ;   Module \== system,
        '$own_predicate'(system:Head),
        functor(Head, Name, _),
        \+ sub_atom(Name, 0, 1, _, $),
        ignore(Module = system),
        \+ ( Module \== system, '$has_mark'(Module:Head, defined) )
    ).

% An import may have another name than the predicate itself.
original_head(Module:Head, Original) :-
    (   \+ '$has_mark'(Module:Head, defined),
        '$imported'(Module:Head, Exporter:Name/Arity)
    ->  functor(Exported, Name, Arity),
        original_head(Exporter:Exported, Original)
    ;   functor(Head, Name, Arity),
        functor(Original, Name, Arity)
    ).

property(defined, _).
property(visible, _).
property(built_in, predicate(_, Definer:_, _, _)) :-
    is_system_module(Definer).
property(system, Predicate) :-
    property(built_in, Predicate).
property(iso, predicate(_, Head, _, _)) :-
    '$has_mark'(Head, protected).
property(foreign, predicate(_, _, builtin, _)).
property(static, predicate(_, Head, _, _)) :-
    \+ '$has_mark'(Head, (dynamic)).
property((dynamic), predicate(_, Head, _, _)) :-
    '$has_mark'(Head, (dynamic)).
property((multifile), predicate(_, Head, _, _)) :-
    '$has_mark'(Head, (multifile)).
property((discontiguous), predicate(_, Head, _, _)) :-
    '$has_mark'(Head, (discontiguous)).
property(exported, predicate(_, Definer:Head, _, _)) :-
    '$module'(Definer, _, Exports),
    functor(Head, Name, Arity),
    memberchk(Name/Arity, Exports).
property(imported_from(Definer), predicate(Module, Definer:_, _, _)) :-
    Definer \== Module.
property(implementation_module(Definer), predicate(_, Definer:_, _, _)).
property(meta_predicate(Spec), predicate(_, Head, _, _)) :-
    '$goal_modes'(Head, Spec).
property(number_of_clauses(Clauses), predicate(_, _, Kind, Clauses)) :-
    Kind \== builtin.
property(number_of_rules(Rules), predicate(_, Head, Kind, _)) :-
    Kind \== builtin,
    '$rule_count'(Head, Rules).
property(file(File), Predicate) :-
    first_clause_property(Predicate, file(File)).
property(line_count(Line), Predicate) :-
    first_clause_property(Predicate, line_count(Line)).

is_system_module(Module) :-
    (   Module == system
    ->  true
    ;   sub_atom(Module, 0, 1, _, $)
    ).

first_clause_property(predicate(_, Head, Kind, _), Property) :-
    Kind \== builtin,
    copy_term(Head, General),
    once('$clause'(General, _, Ref)),
    clause_property(Ref, Property).

%% nth_clause(:Head, ?Number, ?Ref) is nondet.
%
%  Ref is the clause of Head's predicate at position Number, counted from 1.
nth_clause(Module:Head, Number, Ref) :-
    (   nonvar(Ref)
    ->  '$clause_info'(Ref, Definer:Name/Arity, _, _),
        functor(Head, Name, Arity)
    ;   '$must_be'(callable, Head, nth_clause/3),
        '$pred_info'(Module:Head, Definer, _, _, _),
        functor(Head, Name, Arity)
    ),
    functor(General, Name, Arity),
    findall(Each, '$clause'(Definer:General, _, Each), Refs),
    (   nonvar(Ref)
    ->  once(nth1(Number, Refs, Ref))
    ;   nth1(Number, Refs, Ref)
    ).

%% clause_property(+Ref, ?Property) is nondet.
%
%  The clause has Property: predicate(Module:Name/Arity), module(Module), fact,
%  file(File), source(File), line_count(Line), or erased.
clause_property(Ref, Property) :-
    '$must_be'(nonvar, Ref, clause_property/2),
    (   catch('$clause_info'(Ref, Indicator, Source, Line), error(existence_error(_, _), _), fail)
    ->  stored_property(Property, stored(Ref, Indicator, Source, Line))
    ;   Property = erased
    ).

stored_property(predicate(Indicator), stored(_, Indicator, _, _)).
stored_property(module(Module), stored(_, Module:_, _, _)).
stored_property(file(File), stored(_, _, Source, _)) :-
    '$source_name'(Source, File).
stored_property(source(File), stored(_, _, Source, _)) :-
    '$source_name'(Source, File).
stored_property(line_count(Line), stored(_, _, Source, Line)) :-
    Source > 0.
stored_property(fact, stored(Ref, Module:Name/Arity, _, _)) :-
    functor(Head, Name, Arity),
    once('$clause'(Module:Head, Body, Ref)),
    Body == true.

%% current_module(?Module) is nondet.
%
%  Module was declared, or has predicates.
current_module(Module) :-
    findall(Known, known_module(Known), Found),
    sort(Found, Modules),
    (   nonvar(Module)
    ->  memberchk(Module, Modules)
    ;   member(Module, Modules)
    ).

known_module(Module) :-
    (   '$module'(Module, _, _)
    ;   '$own_predicate'(Module:_)
    ).

%% module_property(?Module, ?Property) is nondet.
%
%  Module has Property: class(user|library|system), file(File), exports(List)
%  or exported_operators(List).
module_property(Module, Property) :-
    current_module(Module),
    module_property_(Property, Module).

module_property_(class(Class), Module) :-
    (   is_system_module(Module)
    ->  Class = system
    ;   '$is_library'(Module)
    ->  Class = library
    ;   Class = user
    ).
module_property_(file(File), Module) :-
    '$module'(Module, File, _),
    File \== [].
module_property_(exports(Indicators), Module) :-
    exports_like(_/_, Module, Indicators).
module_property_(exported_operators(Operators), Module) :-
    exports_like(op(_, _, _), Module, Operators).

exports_like(Pattern, Module, Matches) :-
    findall(Pattern, ( '$module'(Module, _, Exports), member(Pattern, Exports) ), Matches).

%% source_file(?File) is nondet.
%
%  File is loaded.
source_file(File) :-
    '$loaded'(File).

%% source_file(:Head, ?File) is nondet.
%
%  The predicate of Head was loaded from File.
source_file(Head, File) :-
    predicate_property(Head, file(File)).

%% exists_source(+Spec) is semidet.
%
%  consult/1 would find Spec.
exists_source(Spec) :-
    (   '$find_origin'(Spec, [], _)
    ->  true
    ;   Spec = library(Name),
        '$built_in_library'(Name)
    ).
