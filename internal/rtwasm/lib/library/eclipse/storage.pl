% Variables, arrays and references that belong to a module. Each lives in one of the
% kernel's global variables, and an array is a term with an argument for each element.

:- module(eclipse_storage, [
    setval/2, getval/2, incval/1, decval/1, setref/2, getref/2,
    make_array/1, make_array/2, erase_array/1, current_array/2, '$declare_storage'/3
]).

:- unit(standard).
:- meta_predicate setval(:, ?), getval(:, ?), incval(:), decval(:), setref(:, ?), getref(:, ?).
:- meta_predicate make_array(:), make_array(:, +), erase_array(:), current_array(:, ?).

% storage(Name, Arity, Module, Kind, Global): Kind is variable, reference or
% array(Sizes, Type), and Global names the kernel's variable.
:- dynamic storage/5.

% '$declare_storage'(+Scope, +Module, +Declaration) fails for other declarations.
'$declare_storage'(Scope, Module, Declaration) :-
    (   Scope == local
    ->  declare(Declaration, Module)
    ;   declare(Declaration, '$global')
    ).

declare(variable(Name), Module) :-
    declare(variable(Name, _), Module).
declare(variable(Name, Value), Module) :-
    must_be(atom, Name),
    create(Name/0, Module, variable, Value).
declare(reference(Name), Module) :-
    declare(reference(Name, 0), Module).
declare(reference(Name, Value), Module) :-
    must_be(atom, Name),
    must_be(ground, Value),
    create(Name/0, Module, reference, Value).
declare(array(Shape), Module) :-
    declare(array(Shape, prolog), Module).
declare(array(Shape, Type), Module) :-
    must_be(callable, Shape),
    Shape =.. [Name|Sizes],
    must_be(list(positive_integer), Sizes),
    must_be(oneof([prolog, integer, float, byte]), Type),
    foldl(times, Sizes, 1, Count),
    functor(Elements, elements, Count),
    (   zero(Type, Zero)
    ->  forall(between(1, Count, Index), nb_setarg(Index, Elements, Zero))
    ;   true
    ),
    length(Sizes, Arity),
    create(Name/Arity, Module, array(Sizes, Type), Elements).

times(Factor, Product0, Product) :-
    Product is Product0*Factor.

zero(integer, 0).
zero(byte, 0).
zero(float, 0.0).

% To declare the same thing again changes nothing.
create(Name/Arity, Module, Kind, Value) :-
    (   storage(Name, Arity, Module, Kind, _)
    ->  true
    ;   format(atom(Global), '$~q', [Module:Name/Arity]),
        nb_setval(Global, Value),
        retractall(storage(Name, Arity, Module, _, _)),
        assertz(storage(Name, Arity, Module, Kind, Global))
    ).

%% make_array(:Shape) is det.
%% make_array(:Shape, +Type) is det.
%
%  The same as local(array(Shape, Type)). Shape is a name with the size of each
%  dimension, and indices count from 0. Type is `prolog`, whose elements start
%  unbound, or `integer`, `float` or `byte`, whose elements start at zero.
make_array(Shape) :-
    make_array(Shape, prolog).

make_array(Module:Shape, Type) :-
    declare(array(Shape, Type), Module).

%% erase_array(:Indicator) is det.
%
%  Removes the array Name/Dimensions, or the variable Name/0.
erase_array(Module:Indicator) :-
    '$indicated_head'(Module:Indicator, erase_array/1, _:Key),
    functor(Key, Name, Arity),
    (   retract(storage(Name, Arity, Module, _, Global))
    ->  nb_delete(Global)
    ;   '$throw_error'(existence_error(variable, Indicator), erase_array/1)
    ).

%% current_array(:Shape, ?Properties) is nondet.
%
%  The module sees an array or a variable of Shape. Properties is [Type, Scope].
current_array(Module:Shape, [Type, Scope]) :-
    member(Owner-Scope, [Module-local, '$global'-global]),
    storage(Name, _, Owner, Kind, _),
    kind_sizes_type(Kind, Sizes, Type),
    Shape =.. [Name|Sizes].

kind_sizes_type(variable, [], prolog).
kind_sizes_type(reference, [], reference).
kind_sizes_type(array(Sizes, Type), Sizes, Type).

% place(+Key, +Module, -Place): Place is variable(Global), reference(Global),
% element(Index, Elements, Type), or fault(Formal) if Key names nothing.
place(Key, Module, Place) :-
    (   var(Key)
    ->  Place = fault(instantiation_error)
    ;   \+ callable(Key)
    ->  Place = fault(type_error(callable, Key))
    ;   functor(Key, Name, Arity),
        (   storage(Name, Arity, Module, Kind, Global)
        ;   storage(Name, Arity, '$global', Kind, Global)
        )
    ->  place_in(Kind, Global, Key, Place)
    ;   Place = fault(existence_error(variable, Key))
    ).

place_in(variable, Global, _, variable(Global)).
place_in(reference, Global, _, reference(Global)).
place_in(array(Sizes, Type), Global, Key, Place) :-
    nb_getval(Global, Elements),
    element(Sizes, 1, Key, 0, Elements, Type, Place).

element([], _, _, Offset, Elements, Type, element(Index, Elements, Type)) :-
    Index is Offset+1.
element([Size|Sizes], Dimension, Key, Offset0, Elements, Type, Place) :-
    arg(Dimension, Key, Subscript),
    (   \+ integer(Subscript)
    ->  wrong_type(integer, Subscript, Formal),
        Place = fault(Formal)
    ;   ( Subscript < 0 ; Subscript >= Size )
    ->  Place = fault(domain_error(array_index, Key))
    ;   Offset is Offset0*Size+Subscript,
        Next is Dimension+1,
        element(Sizes, Next, Key, Offset, Elements, Type, Place)
    ).

wrong_type(Type, Culprit, Formal) :-
    (   var(Culprit)
    ->  Formal = instantiation_error
    ;   Formal = type_error(Type, Culprit)
    ).

fault(Formal, Module:Goal) :-
    functor(Goal, Name, Arity),
    '$error_event'(error(Formal, context(Name/Arity, _)), Module:Goal).

%% setval(:Key, ?Value) is det.
%
%  The variable or array element Key holds a copy of Value, even after backtracking.
%  A new atom makes a variable. A reference holds Value itself, until backtracking.
setval(Module:Key, Value) :-
    place(Key, Module, Place),
    (   put(Place, Value)
    ->  true
    ;   Place = element(_, _, Type)
    ->  wrong_type(Type, Value, Formal),
        fault(Formal, Module:setval(Key, Value))
    ;   atom(Key)
    ->  create(Key/0, Module, variable, Value)
    ;   Place = fault(Formal),
        fault(Formal, Module:setval(Key, Value))
    ).

put(variable(Global), Value) :-
    nb_setval(Global, Value).
put(reference(Global), Value) :-
    b_setval(Global, Value).
put(element(Index, Elements, Type), Value) :-
    stored(Type, Value, Stored),
    nb_setarg(Index, Elements, Stored).

stored(prolog, Value, Value).
stored(integer, Value, Value) :-
    integer(Value).
stored(float, Value, Value) :-
    float(Value).
stored(byte, Value, Byte) :-
    integer(Value),
    Byte is Value mod 256.

%% getval(:Key, ?Value) is semidet.
%
%  Value is a copy of what the variable or array element Key holds, or what the
%  reference Key holds. A Key that names nothing is an existence error.
getval(Module:Key, Value) :-
    place(Key, Module, Place),
    (   Place = fault(Formal)
    ->  fault(Formal, Module:getval(Key, Value))
    ;   get(Place, Value)
    ).

get(variable(Global), Value) :-
    nb_getval(Global, Held),
    duplicate_term(Held, Value).
get(reference(Global), Value) :-
    b_getval(Global, Value).
get(element(Index, Elements, _), Value) :-
    arg(Index, Elements, Held),
    duplicate_term(Held, Value).

%% setref(:Name, ?Value) is det.
%% getref(:Name, ?Value) is semidet.
%
%  The same as setval/2 and getval/2, for a reference.
setref(Name, Value) :-
    setval(Name, Value).

getref(Name, Value) :-
    getval(Name, Value).

%% incval(:Key) is det.
%% decval(:Key) is det.
%
%  Adds 1 to the integer that Key holds, or takes 1 from it.
incval(Module:Key) :-
    add(Key, Module, 1, incval(Key)).

decval(Module:Key) :-
    add(Key, Module, -1, decval(Key)).

add(Key, Module, Step, Goal) :-
    place(Key, Module, Place),
    (   Place = fault(Formal)
    ->  fault(Formal, Module:Goal)
    ;   get(Place, Old),
        (   integer(Old)
        ->  New is Old+Step,
            put(Place, New)
        ;   fault(type_error(integer, Old), Module:Goal)
        )
    ).
