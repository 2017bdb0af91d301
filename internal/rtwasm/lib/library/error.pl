% Checking arguments, and throwing the ISO error terms.

:- module(error, [
    must_be/2, is_of_type/2,
    type_error/2, domain_error/2, existence_error/2, existence_error/3,
    permission_error/3, instantiation_error/1, uninstantiation_error/1,
    resource_error/1, representation_error/1, syntax_error/1
]).

:- unit(standard).
:- unit(shelved).
:- unit(emulated([complaint/3, element_type/2, misfit/3])).

% Programs add types of their own as clauses error:has_type(Type, Term).
:- multifile has_type/2.
:- dynamic has_type/2.

%% type_error(+Type, @Culprit) is erroneous.
%% domain_error(+Domain, @Culprit) is erroneous.
%% existence_error(+Kind, @Culprit) is erroneous.
%% existence_error(+Kind, @Culprit, +Where) is erroneous.
%% permission_error(+Action, +Kind, @Culprit) is erroneous.
%% uninstantiation_error(@Culprit) is erroneous.
%% resource_error(+Resource) is erroneous.
%% representation_error(+Limit) is erroneous.
%% syntax_error(+Cause) is erroneous.
%
%  Throws error(Formal, _), where Formal looks like the call itself.
type_error(Type, Culprit) :-
    throw(error(type_error(Type, Culprit), _)).

domain_error(Domain, Culprit) :-
    throw(error(domain_error(Domain, Culprit), _)).

existence_error(Kind, Culprit) :-
    throw(error(existence_error(Kind, Culprit), _)).

existence_error(Kind, Culprit, Where) :-
    throw(error(existence_error(Kind, Culprit, Where), _)).

permission_error(Action, Kind, Culprit) :-
    throw(error(permission_error(Action, Kind, Culprit), _)).

uninstantiation_error(Culprit) :-
    throw(error(uninstantiation_error(Culprit), _)).

resource_error(Resource) :-
    throw(error(resource_error(Resource), _)).

representation_error(Limit) :-
    throw(error(representation_error(Limit), _)).

syntax_error(Cause) :-
    throw(error(syntax_error(Cause), _)).

%% instantiation_error(@Culprit) is erroneous.
%
%  Throws error(instantiation_error, _). ISO has no place there for Culprit.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).

%% must_be(+Type, @Term) is det.
%
%  Throws an instantiation error if Term is too unbound to be of Type, and a
%  type error if it is not of Type. is_of_type/2 lists the types.
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   complaint(Type, Term, Formal)
    ->  throw(error(Formal, _))
    ).

%% is_of_type(+Type, @Term) is semidet.
%
%  Term is of Type, which is one of: any, acyclic, atom, atomic,
%  between(Low, High), boolean, callable, char, chars, code, codes, compound,
%  constant, cyclic, encoding, float, ground, integer, list, list(Type),
%  list_or_partial_list, negative_integer, nonneg, nonvar, number, oneof(List),
%  pair, positive_integer, proper_list, rational, stream, string, symbol, text
%  and var. Clauses for error:has_type(Type, Term) add others. Throws an
%  existence error for an unknown type.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   standard_type(Type, Term)
    ->  true
    ;   has_type(Type, Term)
    ->  true
    ;   \+ is_standard_type(Type),
        \+ clause(has_type(Type, _), _),
        existence_error(type, Type)
    ).

standard_type(any, _).
standard_type(acyclic, X) :- acyclic_term(X).
standard_type(atom, X) :- atom(X).
standard_type(atomic, X) :- atomic(X).
standard_type(between(Low, High), X) :- in_range(Low, High, X).
standard_type(boolean, X) :- ( X == true -> true ; X == false ).
standard_type(callable, X) :- callable(X).
standard_type(char, X) :- atom(X), atom_length(X, 1).
standard_type(chars, X) :- standard_type(list(char), X).
standard_type(code, X) :- in_range(0, 0x10FFFF, X).
standard_type(codes, X) :- standard_type(list(code), X).
standard_type(compound, X) :- compound(X).
standard_type(constant, X) :- atomic(X).
standard_type(cyclic, X) :- \+ acyclic_term(X).
standard_type(encoding, X) :- atom(X), encodings(Names), memberchk(X, Names).
standard_type(float, X) :- float(X).
standard_type(ground, X) :- ground(X).
standard_type(integer, X) :- integer(X).
standard_type(list, X) :- is_list(X).
standard_type(list(Type), X) :- is_list(X), \+ misfit(X, Type, _).
standard_type(list_or_partial_list, X) :- ( is_list(X) -> true ; open_list(X) ).
standard_type(negative_integer, X) :- integer(X), X < 0.
standard_type(nonneg, X) :- integer(X), X >= 0.
standard_type(nonvar, X) :- nonvar(X).
standard_type(number, X) :- number(X).
standard_type(oneof(List), X) :- nonvar(X), \+ \+ memberchk(X, List).
standard_type(pair, X) :- nonvar(X), X = _-_.
standard_type(positive_integer, X) :- integer(X), X > 0.
standard_type(proper_list, X) :- is_list(X).
standard_type(rational, X) :- rational(X).
standard_type(stream, X) :- nonvar(X), is_stream(X).
standard_type(string, X) :- string(X).
standard_type(symbol, X) :- atom(X).
standard_type(text, X) :- is_text(X).
standard_type(var, X) :- var(X).

is_standard_type(Type) :-
    memberchk(Type, [
        acyclic, atom, atomic, between(_, _), boolean, callable, char, chars,
        code, codes, compound, constant, cyclic, encoding, float, ground,
        integer, list, list(_), list_or_partial_list, negative_integer, nonneg,
        nonvar, number, oneof(_), pair, positive_integer, proper_list,
        rational, stream, string, symbol, text, var
    ]).

encodings([octet, ascii, iso_latin_1, text, utf8, utf16be, utf16le,
           unicode_be, unicode_le]).

is_text(X) :- atom(X).
is_text(X) :- string(X).
is_text(X) :- standard_type(codes, X).
is_text(X) :- standard_type(chars, X).

% A range holds only integers, unless one of its bounds is a float.
in_range(Low, High, X) :-
    (   ( float(Low) ; float(High) )
    ->  number(X)
    ;   integer(X)
    ),
    X >= Low,
    (   High == infinite
    ->  true
    ;   X =< High
    ).

% misfit(+List, +Type, -Element): Element is the first that is not of Type.
misfit([X|List], Type, Element) :-
    (   is_of_type(Type, X)
    ->  misfit(List, Type, Element)
    ;   Element = X
    ).

% The slow pointer is there to end the walk along a cyclic list.
open_list(List) :-
    open_list(List, List).

open_list(Fast0, Slow0) :-
    (   var(Fast0)
    ->  true
    ;   Fast0 = [_|Fast1],
        (   var(Fast1)
        ->  true
        ;   Fast1 = [_|Fast],
            Slow0 = [_|Slow],
            \+ same_term(Fast, Slow),
            open_list(Fast, Slow)
        )
    ).

% complaint(+Type, @Term, -Formal): the first solution says what is wrong.
complaint(var, Term, uninstantiation_error(Term)).
complaint(ground, _, instantiation_error).
complaint(_, Term, instantiation_error) :-
    var(Term).
complaint(Type, Term, instantiation_error) :-
    ( Type == text ; element_type(Type, _) ),
    open_list(Term).
complaint(Type, Term, Formal) :-
    element_type(Type, ElementType),
    is_list(Term),
    misfit(Term, ElementType, Element),
    complaint(ElementType, Element, Formal).
complaint(list_or_partial_list, Term, type_error(list, Term)).
complaint(acyclic, Term, domain_error(acyclic_term, Term)).
complaint(cyclic, Term, domain_error(cyclic_term, Term)).
complaint(Type, Term, type_error(Type, Term)).

element_type(list, any).
element_type(proper_list, any).
element_type(list(Type), Type).
element_type(chars, char).
element_type(codes, code).
