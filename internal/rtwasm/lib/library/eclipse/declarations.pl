% ECLiPSe's module declarations, and its `local`, `export` and `global`.

:- module(eclipse_declarations, [
    module_interface/1, begin_module/1, module/1, lib/1, local/1, export/1, global/1,
    import/1, demon/1, mode/1
]).

:- unit(standard).
:- use_module(library(eclipse/clauses)).
:- use_module(library(eclipse/macros)).
:- use_module(library(eclipse/storage)).
:- use_module(library(eclipse/structs)).

:- meta_predicate lib(:), local(:), export(:), global(:), import(:), demon(:), mode(:).

% The modules whose interface is being read.
:- dynamic in_interface/1.

%% module_interface(+Name) is det.
%
%  The file defines the module Name, in ECLiPSe's style. Up to begin_module/1 comes
%  its interface: whoever loads the module also gets the operators that are declared
%  and the modules that are used there, and library(eclipse).
module_interface(Name) :-
    module(Name),
    reexport(Name:library(eclipse)),
    assertz(in_interface(Name)).

%% begin_module(+Name) is det.
%
%  What follows is the body of the module Name.
begin_module(Name) :-
    must_be(atom, Name),
    retractall(in_interface(Name)),
    (   '$module'(Name, _, _)
    ->  '$set_source_module'(Name)
    ;   module(Name)
    ).

%% module(+Name) is det.
%
%  The file defines the module Name, which has library(eclipse) and exports nothing yet.
module(Name) :-
    (   b_getval('$load_place', at(File, _, _, _, _))
    ->  '$start_module'(Name, [], File),
        retractall(in_interface(Name)),
        use_module(Name:library(eclipse))
    ;   '$throw_error'(permission_error(create, module, Name), module/1)
    ).

interface_directive(op(Priority, Type, Names), export(op(Priority, Type, Names))).
interface_directive(use_module(Files), reexport(Files)).
interface_directive(lib(Name), reexport(library(Name))).

%% lib(:Name) is det.
%
%  The same as use_module(library(Name)).
lib(Module:Name) :-
    use_module(Module:library(Name)).

%% local(:Declarations) is det.
%% export(:Declarations) is det.
%% global(:Declarations) is det.
%
%  Declarations hold in the module, in those that load it as well, or in all that
%  have library(eclipse). Each is Name/Arity, op/3, struct/1, macro/3, portray/3
%  (a write macro), chtab/2, variable/1,2, array/1,2 or reference/1,2. A predicate
%  that is declared may have the name of one of ISO's built-ins, such as (<)/2.
local(Declarations) :-
    declare_each(local, Declarations).

export(Declarations) :-
    declare_each(export, Declarations).

global(Declarations) :-
    declare_each(global, Declarations).

declare_each(Scope, Declarations) :-
    forall('$listed'(Declarations, Scope/1, Module:Declaration), declare(Declaration, Scope, Module)).

declare(Declaration, Scope, Module) :-
    (   syntax(Declaration, Scope, Module, Goal)
    ->  call(Goal)
    ;   '$declare_storage'(Scope, Module, Declaration)
    ->  true
    ;   '$indicated_head'(Module:Declaration, Scope/1, Head),
        claim_name(Head),
        share(Scope, Module, Declaration)
    ).

syntax(struct(Definition), Scope, Module, '$declare_struct'(Scope, Module, Definition)).
syntax(macro(Class, Transformer, Options), Scope, Module,
       '$declare_macro'(Scope, Module, Class, Transformer, Options)).
syntax(portray(Class, Transformer, Options), Scope, Module,
       '$declare_macro'(Scope, Module, Class, Transformer, [write|Options])).
syntax(chtab(Code, Class), Scope, Module, '$declare_chtab'(Scope, Module, Code, Class)).
syntax(op(Priority, Type, Names), Scope, Module,
       ( op(Priority, Type, Module:Names), share(Scope, Module, op(Priority, Type, Names)) )).

share(local, _, _).
share(export, Module, Item) :-
    system:export(Module:Item).
share(global, Module, Item) :-
    share(export, Module, Item),
    '$import_request'(Item, Request),
    '$import_item'(Request, Module, user, _).

% The loader refuses the name of an ISO built-in, unless the module has it already.
claim_name(Module:Head) :-
    (   '$has_mark'(system:Head, protected)
    ->  (   is_control(Head)
        ->  '$refuse_change'(Module:Head, _)
        ;   '$mark'(Module:Head, defined)
        )
    ;   true
    ).

is_control(Head) :-
    (   '$goal_modes'(system:Head, _)
    ;   functor(Head, Name, _),
        memberchk(Name, [!, :, =, call, true, fail])
    ).

%% import(:Imports) is det.
%
%  Imports is `Indicators from Module`, or a Module for all that it exports. The
%  modules sepia_kernel and eclipse_language stand for what is built in.
import(Module:Imports) :-
    must_be(nonvar, Imports),
    (   Imports = from(Indicators, Exporter)
    ->  must_be(atom, Exporter),
        forall('$listed'(Module:Indicators, import/1, _:Indicator), import_one(Indicator, Exporter, Module))
    ;   is_kernel(Imports)
    ->  true
    ;   atom(Imports)
    ->  exporter_file(Imports, File),
        '$import_file'(File, Module, [])
    ;   system:import(Module:Imports)
    ).

import_one(Indicator, Exporter, Module) :-
    '$indicated_head'(Module:Indicator, import/1, Head),
    (   \+ is_kernel(Exporter)
    ->  exporter_file(Exporter, _),
        '$import_request'(Indicator, Request),
        '$import_item'(Request, Exporter, Module, _)
    ;   '$is_callable'(Head)
    ->  true
    ;   '$throw_error'(existence_error(procedure, Indicator), import/1)
    ).

is_kernel(sepia_kernel).
is_kernel(eclipse_language).

exporter_file(Exporter, File) :-
    (   '$module'(Exporter, File, _)
    ->  true
    ;   '$throw_error'(existence_error(module, Exporter), import/1)
    ).

%% demon(:Indicators) is det.
%
%  The suspensions of these predicates go back to sleep each time they run, until
%  kill_suspension/1.
demon(Indicators) :-
    forall('$listed'(Indicators, demon/1, Indicator),
           (   '$indicated_head'(Indicator, demon/1, Head),
               '$declare_demon'(Head)
           )).

%% mode(:Specs) is det.
%
%  Each of Specs is a head such as p(+, -). Matching clauses unify the arguments marked `-`.
mode(Specs) :-
    forall('$listed'(Specs, mode/1, Spec), '$declare_mode'(Spec)).

system:term_expansion((:- Directive), (:- Shared)) :-
    prolog_load_context(module, Module),
    in_interface(Module),
    nonvar(Directive),
    interface_directive(Directive, Shared).
