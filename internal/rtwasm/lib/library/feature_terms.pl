% Typed feature terms, as in LOGIN and MALI: records with a type from a hierarchy
% and any set of named features. Two of them unify to one that has the greatest
% type below both, and the features of both. docs/extensions.md walks through it.

:- module(feature_terms, [subtype/2, typed_term/3, term_type/2, term_features/2, feature/3]).

:- unit(standard).
:- dynamic declared_subtype/2.

%% subtype(+Type, +Supertype) is det.
%
%  Declares that every Type is a Supertype. Every type is below `top`. A declaration
%  that would put a type above itself is a permission error.
subtype(Type, Supertype) :-
    must_be(atom, Type),
    must_be(atom, Supertype),
    (   is_below(Supertype, Type)
    ->  permission_error(create, type_cycle, Type-Supertype)
    ;   declared_subtype(Type, Supertype)
    ->  true
    ;   assertz(declared_subtype(Type, Supertype))
    ).

is_below(Type, Above) :-
    (   ( Above == top ; Type == Above )
    ->  true
    ;   declared_subtype(Type, Parent),
        is_below(Parent, Above)
    ->  true
    ).

% meet(+Type1, +Type2, -Meet) is nondet: Meet is below both, and below no other such type.
meet(Type1, Type2, Meet) :-
    (   is_below(Type1, Type2)
    ->  Meet = Type1
    ;   is_below(Type2, Type1)
    ->  Meet = Type2
    ;   setof(Type, common_subtype(Type1, Type2, Type), Common),
        exclude(is_below_another(Common), Common, Greatest),
        member(Meet, Greatest)
    ).

common_subtype(Type1, Type2, Type) :-
    declared_subtype(Type, _),
    is_below(Type, Type1),
    is_below(Type, Type2).

is_below_another(Types, Type) :-
    member(Other, Types),
    Other \== Type,
    is_below(Type, Other).

%% typed_term(?Term, +Type, +Features) is nondet.
%
%  Term is of Type or a type below it, and has at least Features, a list of
%  Label-Value. There is a solution for each greatest type that fits.
%
%  ?- typed_term(X, top, [a-1]), typed_term(X, top, [b-2]), term_features(X, Features).
%     Features = [a-1,b-2].
typed_term(Term, Type, Features) :-
    must_be(atom, Type),
    must_be(list(pair), Features),
    put_attr(New, feature_terms, typed(Type, [])),
    Term = New,
    maplist(add_feature(Term), Features).

add_feature(Term, Label-Value) :-
    feature(Term, Label, Value).

%% feature(?Term, +Label, ?Value) is semidet.
%
%  The typed term Term has the feature Label with Value. It gains it if need be.
feature(Term, Label, Value) :-
    must_be(atomic, Label),
    put_attr(New, feature_terms, typed(top, [Label-Value])),
    Term = New.

%% term_type(@Term, ?Type) is semidet.
%% term_features(@Term, ?Features) is semidet.
%
%  What is known so far of the typed term Term: its type, and its features as a
%  list of Label-Value in the order of the labels.
term_type(Term, Type) :-
    get_attr(Term, feature_terms, typed(Type, _)).

term_features(Term, Features) :-
    get_attr(Term, feature_terms, typed(_, Features)).

% Other holds the result before any values are unified, since they may lead back to it.
attr_unify_hook(typed(Type1, Features1), Other) :-
    var(Other),
    (   get_attr(Other, feature_terms, typed(Type2, Features2))
    ->  meet(Type1, Type2, Type),
        merged(Features1, Features2, Features, Values1, Values2),
        put_attr(Other, feature_terms, typed(Type, Features)),
        Values1 = Values2
    ;   put_attr(Other, feature_terms, typed(Type1, Features1))
    ).

% merged(+Features1, +Features2, -Features, -Values1, -Values2): the values are
% those of the labels that both have.
merged(Features1, Features2, Features, Values1, Values2) :-
    append(Features1, Features2, Both),
    keysort(Both, Sorted),
    without_repeats(Sorted, Features, Values1, Values2).

without_repeats([], [], [], []).
without_repeats([Label-Value1|Sorted], [Label-Value1|Features], Values1, Values2) :-
    (   Sorted = [Label-Value2|Rest]
    ->  Values1 = [Value1|More1],
        Values2 = [Value2|More2],
        without_repeats(Rest, Features, More1, More2)
    ;   without_repeats(Sorted, Features, Values1, Values2)
    ).

attribute_goals(Term) -->
    { get_attr(Term, feature_terms, typed(Type, Features)) },
    [typed_term(Term, Type, Features)].
