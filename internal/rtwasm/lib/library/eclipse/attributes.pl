% ECLiPSe's view of attributed variables: each declared attribute is a slot that is
% unbound until it is filled, and has handlers for the operations on terms.

:- module(eclipse_attributes, [
    meta_attribute/2, add_attribute/2, add_attribute/3, meta/1, free/1,
    not_unify/2, compare_instances/3, delayed_goals_number/2,
    '$attribute_slot'/3, '$attribute_pairs'/3, '$attributes_built'/4, '$attributes_shown'/3,
    '$is_instance'/2, '$type_of'/2
]).

:- unit(standard).
:- meta_predicate meta_attribute(+, :), add_attribute(:, ?).

%% meta_attribute(+Name, :Handlers) is det.
%
%  Declares the attribute Name. Handlers is a list of Operation:Name/Arity, for the
%  operations unify, test_unify, compare_instances, copy_term, delayed_goals_number
%  and print. A later declaration replaces only the handlers that it gives, and
%  true/0 is no handler. suspension_lists:[List:Position, ...] names lists for suspend/3.
meta_attribute(Name, Module:Handlers) :-
    must_be(atom, Name),
    must_be(list, Handlers),
    maplist(checked_handler(Module), Handlers, Checked),
    (   attribute(Name)
    ->  true
    ;   assertz(system:'$attribute_handler'(Name, declared, none)),
        '$declare_attribute'(Name, none)
    ),
    forall(member(Operation-Predicate, Checked), set_handler(Operation, Name, Predicate)).

attribute(Name) :-
    '$attribute_handler'(Name, declared, _).

checked_handler(Module, Handler, Operation-Predicate) :-
    must_be(ground, Handler),
    (   Handler = suspension_lists:Lists
    ->  must_be(list, Lists),
        Operation-Predicate = suspension_lists-Lists
    ;   Handler = Operation:Indicator,
        operation_arity(Operation, _)
    ->  '$indicated_head'(Module:Indicator, meta_attribute/2, Definer:Head),
        functor(Head, Name, Arity),
        (   Head == true
        ->  Predicate = none
        ;   operation_arity(Operation, Arity)
        ->  Predicate = Definer:Name/Arity
        ;   '$throw_error'(domain_error(attribute_handler, Handler), meta_attribute/2)
        )
    ;   '$throw_error'(domain_error(attribute_handler, Handler), meta_attribute/2)
    ).

operation_arity(unify, 2).
operation_arity(unify, 3).
operation_arity(test_unify, 2).
operation_arity(compare_instances, 3).
operation_arity(copy_term, 2).
operation_arity(delayed_goals_number, 2).
operation_arity(print, 2).

set_handler(Operation, Name, Predicate) :-
    retractall(system:'$attribute_handler'(Name, Operation, _)),
    (   Operation \== unify
    ->  (   Predicate == none
        ->  true
        ;   assertz(system:'$attribute_handler'(Name, Operation, Predicate))
        )
    ;   Predicate = Module:Handler/Arity
    ->  functor(Head, Handler, Arity),
        '$declare_attribute'(Name, Module:Head)
    ;   '$declare_attribute'(Name, none)
    ).

% handlers(+Operation, -Pairs): Name-Closure for each attribute that has a handler.
handlers(Operation, Pairs) :-
    findall(Name-(Module:Handler), '$attribute_handler'(Name, Operation, Module:Handler/_), Pairs).

%% add_attribute(:Variable, ?Value) is nondet.
%% add_attribute(?Variable, ?Value, +Name) is nondet.
%
%  Variable has the attribute Name, by default that of the calling module, with
%  Value. If it had one already, or is bound, that is a unification, and handlers run.
add_attribute(Module:Variable, Value) :-
    add_attribute(Variable, Value, Module).

add_attribute(Variable, Value, Name) :-
    must_be_attribute(Name),
    (   var(Variable),
        '$attribute_slot'(Variable, Name, Slot),
        var(Slot)
    ->  Slot = Value
    ;   put_attr(Other, Name, Value),
        Other = Variable
    ).

must_be_attribute(Name) :-
    (   atom(Name),
        ( attribute(Name) ; Name == suspend )
    ->  true
    ;   must_be(atom, Name),
        existence_error(attribute, Name)
    ).

% '$attribute_slot'(+Variable, +Name, -Slot) makes the slot, so that it can be filled.
'$attribute_slot'(Variable, Name, Slot) :-
    (   get_attr(Variable, Name, Value)
    ->  Slot = Value
    ;   must_be_attribute(Name),
        put_attr(Variable, Name, Slot)
    ).

%% meta(@Term) is semidet.
%% free(@Term) is semidet.
%
%  Term is a variable with attributes, or one with none.
meta(Term) :-
    attvar(Term).

free(Term) :-
    var(Term),
    \+ attvar(Term).

'$type_of'(Term, Type) :-
    (   var(Term)
    ->  attvar(Term),
        Type = meta
    ;   Term = '$suspension'(_, _, _)
    ->  Type = goal
    ;   member(Test, [compound, atom, integer, float, rational, string]),
        call(Test, Term)
    ->  Type = Test
    ;   Type = handle
    ).

% '$attribute_pairs'(+Braces, +Module, -Pairs): Name-Value for each attribute in X{...}.
'$attribute_pairs'({}, _, []).
'$attribute_pairs'({Conjunction}, Module, Pairs) :-
    attribute_pairs(Conjunction, Module, Pairs).

attribute_pairs(Written, Module, [Pair|Pairs]) :-
    (   nonvar(Written),
        Written = (First, Rest)
    ->  attribute_pairs(Rest, Module, Pairs)
    ;   First = Written,
        Pairs = []
    ),
    (   nonvar(First),
        First = Name:Value,
        atom(Name)
    ->  Pair = Name-Value
    ;   Pair = Module-First
    ).

% '$attributes_built'(+Read, +Module, -Term, -Goals): Term has a plain X for each
% X{...} in Read, and Goals give those their attributes.
'$attributes_built'(Read, Module, Term, Goals) :-
    built(Module, Read, Term, Goals, []).

built(Module, Read, Term) -->
    (   { \+ compound(Read) }
    ->  { Term = Read }
    ;   { Read = '$with'(Term, Braces0) }
    ->  built(Module, Braces0, Braces),
        { '$attribute_pairs'(Braces, Module, Pairs) },
        foldl(addition(Term), Pairs)
    ;   { compound_name_arguments(Read, Name, Arguments0) },
        foldl(built(Module), Arguments0, Arguments),
        { compound_name_arguments(Term, Name, Arguments) }
    ).

addition(Variable, Name-Value) -->
    [eclipse_attributes:add_attribute(Variable, Value, Name)].

% '$attributes_shown'(+How, +Term, -Shown): Shown has X{...} at the first occurrence
% of each attributed variable. How is `handlers`, or `raw` for the slots as they are.
'$attributes_shown'(How, Term, Shown) :-
    (   acyclic_term(Term)
    ->  shown(How, Term, Shown, [], _)
    ;   Shown = Term
    ).

shown(How, Term, Shown, Seen0, Seen) :-
    (   compound(Term),
        Term \= '$suspension'(_, _, _)
    ->  compound_name_arguments(Term, Name, Arguments0),
        foldl(shown(How), Arguments0, Arguments, Seen0, Seen),
        compound_name_arguments(Shown, Name, Arguments)
    ;   attvar(Term),
        \+ ( member(Earlier, Seen0), Earlier == Term ),
        shown_attributes(How, Term, Attributes),
        Attributes \== []
    ->  (   How == handlers,
            Attributes = [_:Inside0]
        ->  true
        ;   comma_list(Inside0, Attributes)
        ),
        shown(How, Inside0, Inside, [Term|Seen0], Seen),
        Shown = '$with'(Term, {Inside})
    ;   Shown = Term,
        Seen = Seen0
    ).

shown_attributes(How, Variable, Attributes) :-
    findall(Name, attribute(Name), Names),
    convlist(shown_attribute(How, Variable), Names, Attributes).

shown_attribute(How, Variable, Name, Name:Shown) :-
    get_attr(Variable, Name, Value),
    (   How == raw
    ->  nonvar(Value),
        Shown = Value
    ;   '$shown_attribute'(Name, Value, Variable, Shown)
    ).

%% not_unify(?X, ?Y) is semidet.
%
%  X and Y do not unify, or a test_unify handler objects. Nothing is woken.
not_unify(X, Y) :-
    \+ ( unifiable(X, Y, Unifier),
         foldl(bind_quietly, Unifier, Bindings, []),
         handlers(test_unify, Handlers),
         forall(( member(Term-Attributes, Bindings), member(Name-Handler, Handlers) ),
                (   slot_in(Attributes, Name, Slot),
                    call(Handler, Term, Slot)
                ))
       ).

bind_quietly(Variable = Term) -->
    (   { get_attrs(Variable, Attributes), \+ free(Term) }
    ->  { del_attrs(Variable) },
        [Term-Attributes]
    ;   []
    ),
    { Variable = Term }.

slot_in([], _, _).
slot_in(att(Own, Value, Others), Name, Slot) :-
    (   Own == Name
    ->  Slot = Value
    ;   slot_in(Others, Name, Slot)
    ).

%% compare_instances(?Relation, @X, @Y) is semidet.
%
%  Relation is `=` if X and Y are variants, `<` if X is a proper instance of Y, and
%  `>` if Y is one of X. The compare_instances handlers have their say wherever an
%  attributed variable meets another term.
compare_instances(Relation, X, Y) :-
    (   '$is_instance'(X, Y)
    ->  (   '$is_instance'(Y, X)
        ->  Relation = (=)
        ;   Relation = (<)
        )
    ;   '$is_instance'(Y, X),
        Relation = (>)
    ).

'$is_instance'(Specific, General) :-
    term_variables(General, Variables),
    copy_term_nat(Variables-General, Images-Pattern),
    handlers(compare_instances, Handlers),
    \+ \+ ( subsumes_term(Pattern, Specific),
            Pattern = Specific,
            maplist(covers(Handlers), Variables, Images)
          ).

covers(Handlers, Variable, Image) :-
    (   ( attvar(Variable) ; attvar(Image) )
    ->  forall(member(_-Handler, Handlers),
               (   call(Handler, Relation, Image, Variable)
               ->  Relation \== (>)
               ))
    ;   true
    ).

%% delayed_goals_number(@Term, ?Count) is semidet.
%
%  Count goals wait on the variable Term: those of suspend/3 and its kin, and those
%  that the delayed_goals_number handlers count. It is 1000000 if Term is bound.
delayed_goals_number(Term, Count) :-
    (   nonvar(Term)
    ->  Count = 1000000
    ;   attvar(Term)
    ->  '$attribute_slot'(Term, suspend, Lists),
        put_attr(Probe, suspend, Lists),
        suspensions(Probe, Suspensions),
        length(Suspensions, Own),
        handlers(delayed_goals_number, Handlers),
        foldl(add_count(Term), Handlers, Own, Total),
        Count = Total
    ;   Count = 0
    ).

add_count(Variable, _-Handler, Total0, Total) :-
    (   call(Handler, Variable, Count)
    ->  Total is Total0+Count
    ;   Total = Total0
    ).
