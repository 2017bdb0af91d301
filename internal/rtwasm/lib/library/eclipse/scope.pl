% Which modules see a declaration of syntax, such as a macro or a struct.

:- module(eclipse_scope, [
    '$eclipse_module'/1, '$declare_syntax'/3, '$declared_syntax'/2, '$undeclare_syntax'/2, '$import_syntax'/2
]).

:- unit(standard).

% declaration(Key, Module, Scope, Meaning): Scope is local or export, or Module is `$global`.
:- dynamic '$eclipse_module'/1, declaration/4.

% '$declare_syntax'(+Scope, +Module, +Key-Meaning) replaces what Module had for Key.
'$declare_syntax'(Scope, Module, Key-Meaning) :-
    (   Scope == global
    ->  Owner = '$global'
    ;   Owner = Module
    ),
    retractall(declaration(Key, Owner, _, _)),
    assertz(declaration(Key, Owner, Scope, Meaning)),
    forall(( Scope == global -> '$eclipse_module'(Reader) ; Reader = Module ), extend_syntax(Reader, Key)).

extend_syntax(Module, Key) :-
    (   Key = macro(_, write, _)
    ->  '$extend_syntax'(Module, write)
    ;   Key = chtab(Code),
        '$declared_syntax'(Module, Key-Model)
    ->  '$set_character_role'(Module, Code, Model)
    ;   '$extend_syntax'(Module, read)
    ).

% '$declared_syntax'(+Module, ?Key-Meaning) is nondet: the module's own come first.
'$declared_syntax'(Module, Key-Meaning) :-
    (   declaration(Key, Module, _, Meaning)
    ;   declaration(Key, '$global', _, Meaning)
    ).

'$undeclare_syntax'(Module, Key) :-
    retractall(declaration(Key, Module, _, _)).

'$import_syntax'(Exporter, Importer) :-
    forall(( declaration(Key, Exporter, export, Meaning), \+ declaration(Key, Importer, _, _) ),
           '$declare_syntax'(local, Importer, Key-Meaning)),
    (   '$eclipse_module'(Importer)
    ->  forall(declaration(Key, '$global', _, _), extend_syntax(Importer, Key))
    ;   true
    ).
