% Modules: what they export, and who imports it. '$module'(Name, File, Exports)
% holds for each module that a file declared; an export is Name/Arity or
% op(Priority, Type, Name).

:- unit(mentions_only(['$module'/3])).
:- dynamic('$module'/3).

% Every clause of '$on_import'(Exporter, Importer) runs when one module loads another.
:- dynamic('$on_import'/2).
:- meta_predicate((use_module(:), use_module(:, +), autoload(:), autoload(:, +),
                   reexport(:), reexport(:, +), export(:), import(:))).

'$start_module'(Name, Declared, file(Origin, _, _, Owner, _, _)) :-
    '$must_be'(atom, Name, module/2),
    '$must_be'(list, Declared, module/2),
    '$normal_exports'(Declared, Exports),
    '$source_name'(Owner, File),
    '$free_module_name'(Name, Origin, File, Module),
    retractall('$module'(Module, _, _)),
    assertz('$module'(Module, File, Exports)),
    (   Origin = library(_),
        \+ '$is_library'(Module)
    ->  assertz('$is_library'(Module)),
        '$library_module'(Module)
    ;   true
    ),
    '$set_source_module'(Module),
    forall('$member'(op(Priority, Type, Op), Exports), op(Priority, Type, Module:Op)).

% A program need not know the names of all libraries. If one of its modules shares
% a name with one, whichever loads second goes by the name of its file.
'$free_module_name'(Name, Origin, File, Module) :-
    (   Name \== system,
        \+ ( '$module'(Name, Other, _), Other \== File, Other \== [] )
    ->  Module = Name
    ;   Origin = library(_)
    ->  Module = File
    ;   '$is_library'(Name)
    ->  Module = File,
        '$report'(warning, library_has_name(Name))
    ;   '$throw_error'(permission_error(create, module, Name), module/2)
    ).

'$normal_exports'([], []).
'$normal_exports'([Declared|Rest], [Export|Exports]) :-
    '$normal_export'(Declared, Export),
    '$normal_exports'(Rest, Exports).

'$normal_export'(Declared, Export) :-
    (   subsumes_term(op(_, _, _), Declared)
    ->  Export = Declared
    ;   '$indicated_head'(user:Declared, _, _:Head),
        functor(Head, Name, Arity),
        Export = Name/Arity
    ).

%% use_module(:Files) is det.
%
%  Loads the module files, unless they are loaded, and imports all they export.
use_module(Files) :-
    load_files(Files, [if(not_loaded)]).

%% use_module(:File, +Imports) is det.
%
%  Imports only some of the exports. Imports is a list of Name/Arity,
%  `Name/Arity as NewName` and op(Priority, Type, Name), or except(List).
use_module(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports)]).

%% autoload(:Files) is det.
%
%  The same as use_module/1.
autoload(Files) :-
    use_module(Files).

%% autoload(:File, +Imports) is det.
%
%  The same as use_module/2.
autoload(File, Imports) :-
    use_module(File, Imports).

%% reexport(:Files) is det.
%
%  Like use_module/1, and exports what it imports.
reexport(Files) :-
    reexport(Files, all).

%% reexport(:File, +Imports) is det.
%
%  Like use_module/2, and exports what it imports.
reexport(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports), reexport(true)]).

%% export(:Indicators) is det.
%
%  Adds to the exports of the module.
export(Indicators) :-
    forall('$listed'(Indicators, export/1, Module:Declared),
           (   '$normal_export'(Declared, Export),
               '$add_export'(Module, Export)
           )).

%% import(+Indicator) is det.
%
%  Makes the predicate Module:Name/Arity visible in the module being loaded.
import(Indicator) :-
    '$indicated_head'(Indicator, import/1, Exporter:Head),
    functor(Head, Name, Arity),
    '$source_module'(Module),
    '$import_item'(as(Name/Arity, Name), Exporter, Module, _).

'$add_export'(Module, Export) :-
    (   retract('$module'(Module, File, Exports0))
    ->  true
    ;   File = [],
        Exports0 = []
    ),
    (   '$memberchk'(Export, Exports0)
    ->  Exports = Exports0
    ;   '$append'(Exports0, [Export], Exports)
    ),
    assertz('$module'(Module, File, Exports)).

'$import_file'(File, Module, Options) :-
    (   '$module'(Exporter, File, Exports)
    ->  '$option'(imports(Imports), Options, all),
        '$must_be'(nonvar, Imports, use_module/2),
        forall('$selected_import'(Imports, Exporter, Exports, Item),
               (   '$import_item'(Item, Exporter, Module, Export),
                   (   '$memberchk'(reexport(true), Options)
                   ->  '$add_export'(Module, Export)
                   ;   true
                   )
               )),
        forall('$on_import'(Exporter, Module), true)
    ;   true
    ).

% '$selected_import'(+Imports, +Exporter, +Exports, -Item) is nondet: Item is an
% operator, or `Name/Arity as LocalName`.
'$selected_import'(Imports, Exporter, Exports, Item) :-
    (   Imports == all
    ->  '$member'(Export, Exports),
        '$import_request'(Export, Item)
    ;   Imports = except(Exceptions)
    ->  '$must_be'(list, Exceptions, use_module/2),
        '$member'(Export, Exports),
        '$unless_excepted'(Export, Exceptions, Item)
    ;   '$must_be'(list, Imports, use_module/2),
        '$member'(Import, Imports),
        '$import_request'(Import, Item),
        '$is_exported'(Item, Exporter, Exports)
    ).

'$import_request'(Import, Item) :-
    (   subsumes_term(as(_, _), Import)
    ->  Import = as(Declared, Local),
        '$must_be'(atom, Local, use_module/2),
        '$normal_export'(Declared, Export),
        Item = as(Export, Local)
    ;   '$normal_export'(Import, Export),
        (   Export = Name/_
        ->  Item = as(Export, Name)
        ;   Item = Export
        )
    ).

'$unless_excepted'(Export, Exceptions, Item) :-
    (   '$member'(Exception, Exceptions),
        '$import_request'(Exception, Request),
        ( Request = Export ; Request = as(Export, _) )
    ->  Exception = as(_, _),
        Item = Request
    ;   '$import_request'(Export, Item)
    ).

% Other Prologs divide the same predicates differently among their libraries, so
% a request is met by whatever has that name here.
'$is_exported'(op(Priority, Type, Name), _, Exports) :-
    '$member'(op(Priority, Type, Name), Exports).
'$is_exported'(as(Name/Arity, _), Exporter, Exports) :-
    functor(Head, Name, Arity),
    (   '$memberchk'(Name/Arity, Exports)
    ->  true
    ;   '$is_library'(Exporter),
        '$is_callable'(Exporter:Head)
    ->  true
    ;   '$report'(warning, not_exported(Exporter, Name/Arity)),
        '$has_mark'(Exporter:Head, defined)
    ).

'$import_item'(op(Priority, Type, Name), _, Module, op(Priority, Type, Name)) :-
    op(Priority, Type, Module:Name).
'$import_item'(as(Name/Arity, Local), Exporter, Module, Local/Arity) :-
    functor(Head, Name, Arity),
    functor(LocalHead, Local, Arity),
    (   Module:LocalHead = Exporter:Head
    ->  true
    ;   '$has_mark'(Module:LocalHead, defined)
    ->  (   '$is_library'(Exporter)
        ->  true
        ;   '$report'(warning, import_overridden(Module:LocalHead, Exporter))
        )
    ;   '$rival_import'(Module:LocalHead, Exporter:Head, Rival)
    ->  (   '$is_library'(Exporter)
        ->  true
        ;   '$report'(error, import_conflict(Local/Arity, Exporter, Rival))
        )
    ;   '$import'(Module:LocalHead, Exporter:Head)
    ).

% An import from a library may have been autoloaded, so it gives way.
'$rival_import'(Local, Exporter:Head, Rival) :-
    '$imported'(Local, _),
    '$pred_info'(Local, Rival, _, _, _),
    \+ '$is_library'(Rival),
    \+ '$pred_info'(Exporter:Head, Rival, _, _, _),
    Rival \== Exporter.
