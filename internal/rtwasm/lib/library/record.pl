% Access to the arguments of a term by name.

:- module(record, [(record)/1, op(1150, fx, record)]).

:- unit(standard).

%% record(+Specs) is det.
%
%  A directive such as `:- record point(x:integer=0, y)`, where a field may have
%  a type for must_be/2 and a default. It defines default_point/1, is_point/1,
%  make_point/2,3 from a list such as [x(1)], point_data/3, set_point_field/3 and
%  set_point_fields/3,4. For the field x it defines point_x/2, set_x_of_point/3,
%  and set_x_of_point/2 and nb_set_x_of_point/2, which change the term in place.
record(Specs) :-
    forall('$listed'(Specs, (record)/1, _:Spec),
           (   must_be(compound, Spec),
               Spec =.. [Name|Declared],
               maplist(field, Declared, Fields),
               findall(Clause, definition(Name, Fields, Clause), Clauses0),
               map_list_to_pairs(predicate, Clauses0, Pairs0),
               keysort(Pairs0, Pairs),
               pairs_values(Pairs, Clauses),
               compile_aux_clauses(Clauses)
           )).

field(Declared, field(Name, Type, Default)) :-
    must_be(nonvar, Declared),
    ( Declared = (Typed=Default) -> true ; Typed = Declared ),
    ( nonvar(Typed), Typed = Name:Type -> true ; Name-Type = Typed-any ),
    must_be(atom, Name).

predicate((Head :- _), Name/Arity) :-
    functor(Head, Name, Arity).

definition(Name, Fields, (Head :- Body)) :-
    same_length(Fields, Values),
    Record =.. [Name|Values],
    (   whole_rule(Name, Fields, Values, Record, Parts-Arguments, Body)
    ;   nth1(Index, Fields, field(Field, Type, _)),
        nth1(Index, Values, Old, Others),
        nth1(Index, NewValues, New, Others),
        Changed =.. [Name|NewValues],
        field_rule(Name, Field, Index, Record-Old, Changed-New,
                   error:must_be(Type, New), Parts-Arguments, Body)
    ),
    goal(Parts-Arguments, Head).

% A goal is described by the words of its name, and its arguments.
goal(Parts-Arguments, Goal) :-
    atomic_list_concat(Parts, '_', Name),
    Goal =.. [Name|Arguments].

whole_rule(Name, Fields, Values, Record, [default,Name]-[Record], true) :-
    maplist(arg(3), Fields, Values).
whole_rule(Name, Fields, Values, Record, [is,Name]-[Term],
           ( nonvar(Term), Term = Record, apply:maplist(is_of_type, Types, Values) )) :-
    maplist(arg(2), Fields, Types).
whole_rule(Name, _, _, _, [make,Name]-[Settings,Record], Make) :-
    goal([make,Name]-[Settings,Record,[]], Make).
whole_rule(Name, _, _, _, [make,Name]-[Settings,Record,Rest], ( Default, Set )) :-
    goal([default,Name]-[Record0], Default),
    goal([set,Name,fields]-[Settings,Record0,Record,Rest], Set).
whole_rule(Name, _, _, _, [set,Name,fields]-[Settings,Record0,Record], Set) :-
    goal([set,Name,fields]-[Settings,Record0,Record,[]], Set).
whole_rule(Name, _, _, _, [set,Name,fields]-[[],Record,Record,[]], true).
whole_rule(Name, _, _, _, [set,Name,fields]-[[Setting|Settings],Record0,Record,Rest0],
           ( ( One -> Rest0 = Rest ; Record1 = Record0, Rest0 = [Setting|Rest] ), Others )) :-
    goal([set,Name,field]-[Setting,Record0,Record1], One),
    goal([set,Name,fields]-[Settings,Record1,Record,Rest], Others).

field_rule(Name, Field, _, Record-Old, _, _, [Name,Field]-[Record,Old], true).
field_rule(Name, Field, _, Record-Old, _, _, [Name,data]-[Field,Record,Old], true).
field_rule(Name, Field, _, Record-_, Changed-New, Check,
           [set,Field,of,Name]-[New,Record,Changed], Check).
field_rule(Name, Field, _, Record-_, Changed-New, Check,
           [set,Name,field]-[Setting,Record,Changed], Check) :-
    Setting =.. [Field,New].
field_rule(Name, Field, Index, _, _-New, Check,
           [set,Field,of,Name]-[New,Record], ( Check, setarg(Index, Record, New) )).
field_rule(Name, Field, Index, _, _-New, Check,
           [nb_set,Field,of,Name]-[New,Record], ( Check, nb_setarg(Index, Record, New) )).
