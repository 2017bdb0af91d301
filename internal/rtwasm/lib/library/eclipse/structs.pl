% Structures with named fields. The reader turns the names into positions:
%
%     :- local struct(trip(start, end, legs)).
%
%     trip{end: b}        trip(_, b, _)
%     legs of trip        3

:- module(eclipse_structs, [current_struct/1, update_struct/4, '$declare_struct'/3, '$struct_term'/3]).

:- unit(standard).
:- use_module(library(eclipse/scope)).

:- meta_predicate current_struct(:), update_struct(:, +, ?, ?).

% A struct means struct(Definition, Fields), where each field is Name-Path and Path
% leads through embedded structs, as a list of in(Name/Arity, Index).
'$declare_struct'(Scope, Module, Definition) :-
    must_be(compound, Definition),
    Definition =.. [Name|Specs],
    length(Specs, Arity),
    findall(Own-[in(Name/Arity, Index)], ( nth1(Index, Specs, Spec), field_name(Spec, Own) ), Owns),
    findall(Field-[in(Name/Arity, Index)|Path],
            (   nth1(Index, Specs, _:Embedded),
                known_struct(Module, Embedded, _, Inner),
                member(Field-Path, Inner)
            ),
            Inherited),
    append(Owns, Inherited, Fields),
    '$declare_syntax'(Scope, Module, struct(Name)-struct(Definition, Fields)).

field_name(Spec, Name) :-
    (   nonvar(Spec),
        Spec = Name:_
    ->  true
    ;   Name = Spec
    ),
    must_be(atom, Name).

known_struct(Module, Name, Definition, Fields) :-
    must_be(atom, Name),
    (   '$declared_syntax'(Module, struct(Name)-struct(Definition, Fields))
    ->  true
    ;   existence_error(struct, Name)
    ).

%% current_struct(:Definition) is nondet.
%
%  The module sees a struct that was declared as Definition.
current_struct(Module:Definition) :-
    '$declared_syntax'(Module, struct(_)-struct(Definition, _)).

%% update_struct(:Name, +Values, ?Old, ?New) is semidet.
%
%  Old and New are structs called Name, which differ only in that New has each
%  Field:Value of the list Values.
update_struct(Module:Name, Values, Old, New) :-
    must_be(list, Values),
    known_struct(Module, Name, Definition, Fields),
    functor(Definition, Name, Arity),
    functor(Old, Name, Arity),
    foldl(updated_field(Name, Fields), Values, Old, Updated),
    New = Updated.

updated_field(Name, Fields, Pair, Old, New) :-
    field_value(Name, Fields, Pair, Path, Value),
    replaced(Path, Value, Old, New).

replaced([], Value, _, Value).
replaced([in(Name/Arity, Index)|Path], Value, Old, New) :-
    functor(Old, Name, Arity),
    Old =.. [Name|OldArguments],
    nth1(Index, OldArguments, OldPart, Others),
    replaced(Path, Value, OldPart, NewPart),
    nth1(Index, NewArguments, NewPart, Others),
    New =.. [Name|NewArguments].

% '$struct_term'(+Read, +Module, -Term) is semidet: Read is struct syntax for Term.
'$struct_term'('$with'(Name, Braces), Module, Term) :-
    atom(Name),
    (   Braces = {Conjunction}
    ->  comma_list(Conjunction, Values)
    ;   Values = []
    ),
    struct_with(Module, Name, Values, Term).
'$struct_term'(with(Name, Values), Module, Term) :-
    is_struct(Module, Name),
    is_list(Values),
    struct_with(Module, Name, Values, Term).
'$struct_term'(of(Field, Name), Module, Term) :-
    is_struct(Module, Name),
    nonvar(Field),
    known_struct(Module, Name, Definition, Fields),
    functor(Definition, _, Arity),
    (   Field == property(arity)
    ->  Term = Arity
    ;   Field == property(functor)
    ->  Term = Name/Arity
    ;   field_value(Name, Fields, Field:_, Path, _),
        findall(Index, member(in(_, Index), Path), Indices),
        (   Indices = [Term]
        ->  true
        ;   Term = Indices
        )
    ).

is_struct(Module, Name) :-
    atom(Name),
    once('$declared_syntax'(Module, struct(Name)-_)).

struct_with(Module, Name, Values, Term) :-
    known_struct(Module, Name, Definition, Fields),
    functor(Definition, Name, Arity),
    functor(Term, Name, Arity),
    foldl(set_field(Name, Fields, Term), Values, [], _).

set_field(Name, Fields, Term, Pair, Given, [Path|Given]) :-
    field_value(Name, Fields, Pair, Path, Value),
    (   \+ memberchk(Path, Given),
        foldl(descend, Path, Term, Value)
    ->  true
    ;   Pair = Field:_,
        permission_error(repeat, field, of(Field, Name))
    ).

descend(in(Name/Arity, Index), Whole, Part) :-
    functor(Whole, Name, Arity),
    arg(Index, Whole, Part).

field_value(Name, Fields, Pair, Path, Value) :-
    must_be(nonvar, Pair),
    (   Pair = Field:Value
    ->  must_be(atom, Field)
    ;   type_error(field_value, Pair)
    ),
    (   memberchk(Field-Path, Fields)
    ->  true
    ;   existence_error(field, of(Field, Name))
    ).

% An inherited field's position is a list, such as [1,3].
system:goal_expansion(Goal, (arg(Index, Whole, Part), Inner)) :-
    (   Goal = arg(Path, Whole, Value),
        Inner = arg(Rest, Part, Value)
    ;   Goal = setarg(Path, Whole, Value),
        Inner = setarg(Rest, Part, Value)
    ),
    is_list(Path),
    Path = [Index, Next|Later],
    prolog_load_context(module, Module),
    once('$declared_syntax'(Module, struct(_)-_)),
    (   Later == []
    ->  Rest = Next
    ;   Rest = [Next|Later]
    ).

:- '$declare_struct'(global, eclipse_structs, suspend(inst, constrained, bound)).
