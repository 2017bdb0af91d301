% What libraries, and the files of the system, declare about themselves with the
% directive unit/1. docs/units.md lists the properties.

% '$declared'(Module, Property) holds those that library(system/strip) reads.
:- dynamic('$declared'/2).

% '$library_file'(Name, Place): the text of library(Name) is at archive(Number),
% at `host`, or in text(Text).
:- dynamic('$library_file'/2).

:- unit(stand_in('$library_file'(_, _), fail)).

% '$declare_unit'(+Property, +Module) runs the directive in a library.
'$declare_unit'(Property, Module) :-
    (   '$memberchk'(Property, [standard, optional, on_request, preloaded(_)])
    ->  true                            % the runtime's generator has acted on these
    ;   '$memberchk'(Property, [native(_), emulated(_)])
    ->  initialization('$choose_native'(Property, Module))
    ;   '$is_for_stripping'(Property)
    ->  assertz('$declared'(Module, Property))
    ;   '$throw_error'(domain_error(unit_property, Property), unit/1)
    ).

'$is_for_stripping'(called(_, _)).
'$is_for_stripping'(hooks(_)).
'$is_for_stripping'(loops(_)).
'$is_for_stripping'(mentions_only(_)).
'$is_for_stripping'(needs(_, _)).
'$is_for_stripping'(runs_program(_)).
'$is_for_stripping'(shelved).
'$is_for_stripping'(stand_in(_, _)).
'$is_for_stripping'(stand_in(_, _, _)).

'$choose_native'(native(Indicators), Module) :-
    '$cool_module'(Module),
    forall('$declared_head'(Indicators, Module, Head), '$unmark'(Head, cold)).
'$choose_native'(emulated(Indicators), Module) :-
    forall('$declared_head'(Indicators, Module, Head), '$mark'(Head, cold)).

% A declaration must not outlive its predicate.
'$declared_head'(Indicators, Module, Module:Head) :-
    '$member'(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    (   '$is_defined'(Module:Head)
    ->  true
    ;   '$throw_error'(existence_error(procedure, Module:Name/Arity), unit/1)
    ).

% '$library'(?Name, -Exports) is nondet: these predicates are worth loading library(Name) for.
% Those of a standard library are read from the archive, so that a module holds them only once.
:- dynamic('$optional_exports'/2).
:- unit(stand_in('$library'(_, _), fail)).
:- unit(stand_in('$exporter'(_, _, _), fail)).

'$library'(Name, Exports) :-
    (   '$library_file'(Name, archive(Number)),
        '$archived_exports'(Number, Name, Declared),
        '$normal_exports'(Declared, Exports)
    ;   '$optional_exports'(Name, Exports)
    ).

% '$exporter'(+Name, ?Arity, -Library) is nondet: the same, for one name.
'$exporter'(Name, Arity, Library) :-
    (   '$headers_naming'(Name, Numbers),
        '$member'(Number, Numbers),
        once('$library_file'(Library, archive(Number))),
        '$archived_exports'(Number, Library, Declared),
        '$member'(Export, Declared),
        arg(1, Export, Name),
        '$normal_export'(Export, Name/Arity)
    ;   '$optional_exports'(Library, Exports),
        '$member'(Name/Arity, Exports)
    ).

'$archived_exports'(Number, Name, Declared) :-
    '$archived_header'(Number, Header),
    (   '$source'(_, File, library(Name)),
        '$module'(_, File, Exports)
    ->  Declared = Exports
    ;   '$flag'(iso, Iso),
        setup_call_cleanup(( open_string(Header, In), '$set_iso'(false) ),
                           '$read_clause'(In, system, (:- module(_, Declared)), _, _, _, _),
                           ( close(In), '$set_iso'(Iso) ))
    ).

% '$library_text'(?Name, -Text) is nondet.
'$library_text'(Name, Text) :-
    '$library_file'(Name, Place),
    (   ( Place = text(Found) ; Place = archive(Number), '$archived'(Number, Found) )
    ->  Text = Found
    ;   '$supplied_library'(Name, Text)
    ).

% A host that has no libraries fails, or does not know the predicate.
'$supplied_library'(Name, Text) :-
    (   catch('$call_host'('$supply_library', 2, [Name], [Found]),
              error(existence_error(foreign_procedure, _), _),
              fail)
    ->  Text = Found
    ;   atomic_list_concat(['this module does not hold it; build with --with ', Name], Advice),
        throw(error(existence_error(source_sink, library(Name)), context(_, Advice)))
    ).

% '$add_libraries'(+Names, -Errors) does `plwasm build --with`.
'$add_libraries'(Names, Errors) :-
    '$count_errors'(forall('$member'(Name, Names), '$add_library'(Name)), Errors).

'$add_library'(Name) :-
    ignore(catch(use_module(user:library(Name), []), Ball, '$load_error'(Ball))),
    assertz('$declared'(user, added(Name))).
