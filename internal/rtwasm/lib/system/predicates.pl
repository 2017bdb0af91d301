% Declaring, finding and removing predicates. A Head here is Module:Callable.

:- meta_predicate((current_predicate(:), current_predicate(?, :), abolish(:), abolish(:, +))).

% The marks on a predicate's record, as in layout.PredFlags. The bits above
% them hold the number of the file that defined the predicate.
'$mark_bits'(defined, 1).
'$mark_bits'((dynamic), 3).
'$mark_bits'(protected, 4).
'$mark_bits'(cold, 16).
'$mark_bits'((multifile), 65).          % defined too
'$mark_bits'((discontiguous), 128).

'$has_mark'(Head, Mark) :-
    '$pred_flags'(Head, Flags),
    '$mark_bits'(Mark, Bits),
    Flags /\ Bits =:= Bits.

'$mark'(Head, Mark) :-
    '$mark_bits'(Mark, Bits),
    '$set_pred_flags'(Head, Bits, Bits).

'$unmark'(Head, Mark) :-
    '$mark_bits'(Mark, Bits),
    '$set_pred_flags'(Head, Bits, 0).

'$owner'(Head, Source) :-
    '$pred_flags'(Head, Flags),
    Source is Flags >> 10.

'$set_owner'(Head, Source) :-
    Bits is Source << 10,
    '$set_pred_flags'(Head, 0x7ffffc00, Bits).

'$is_defined'(Head) :-
    '$pred_info'(Head, _, _, _, _).

% '$record'(?Module:Head) is nondet: Module defines, imports or calls Head.
'$record'(Module:Head) :-
    (   nonvar(Head)
    ->  functor(Head, Name, Arity)
    ;   true
    ),
    '$record'(Module, Name, Arity),
    functor(Head, Name, Arity).

'$record'(Module, Name, Arity) :-
    '$preds'(Name, Records),
    '$member'(Module:Name/Arity, Records),
    Name/Arity \== (:)/2.

'$own_predicate'(Head) :-
    '$record'(Head),
    '$has_mark'(Head, defined).

% '$indicator'(+Head, -Indicator) leaves out the module where people would.
'$indicator'(Module:Head, Indicator) :-
    functor(Head, Name, Arity),
    (   ( Module == user ; Module == system )
    ->  Indicator = Name/Arity
    ;   Indicator = Module:Name/Arity
    ).

% '$indicated_head'(+Module:Indicator, +Culprit, -Head) checks Name/Arity or Name//Arity.
'$indicated_head'(Qualified, Culprit, Module:Head) :-
    strip_module(Qualified, Module0, Indicator),
    '$must_be'(nonvar, Indicator, Culprit),
    (   '$indicator_parts'(Indicator, QualifiedName, Count, Extra)
    ->  strip_module(Module0:QualifiedName, Module, Name)
    ;   '$throw_error'(type_error(predicate_indicator, Indicator), Culprit)
    ),
    '$must_be'(nonvar, Name, Culprit),
    '$must_be'(nonvar, Count, Culprit),
    '$must_be'(atom, Name, Culprit),
    '$must_be_arity'(Count, Culprit),
    Arity is Count + Extra,
    functor(Head, Name, Arity).

'$indicator_parts'(Name/Arity, Name, Arity, 0).
'$indicator_parts'(Name//Arity, Name, Arity, 2).

'$must_be_arity'(Arity, Culprit) :-
    '$must_be'(integer, Arity, Culprit),
    (   Arity < 0
    ->  '$throw_error'(domain_error(not_less_than_zero, Arity), Culprit)
    ;   '$flag'(max_procedure_arity, Most),
        Arity > Most
    ->  '$throw_error'(representation_error(max_arity), Culprit)
    ;   true
    ).

% '$listed'(+Module:Items, +Culprit, -Item) is nondet: Items is a list or a conjunction.
'$listed'(Qualified, Culprit, Item) :-
    strip_module(Qualified, Module, Items),
    '$must_be'(nonvar, Items, Culprit),
    Items \== [],
    (   ( Items = [First|Rest] ; Items = (First, Rest) )
    ->  (   '$listed'(Module:First, Culprit, Item)
        ;   '$listed'(Module:Rest, Culprit, Item)
        )
    ;   Items = as(Plain, Properties)
    ->  ( Culprit == (table)/1 -> Kind = table_property ; Kind = predicate_property ),
        forall('$listed'(Module:Properties, Culprit, _:Property), '$ignored'(Kind, Property)),
        '$listed'(Module:Plain, Culprit, Item)
    ;   Item = Module:Items
    ).

'$refuse_change'(Head, Culprit) :-
    '$indicator'(Head, Indicator),
    '$throw_error'(permission_error(modify, static_procedure, Indicator), Culprit).

% A program may reuse the name of anything in the system or a library, apart
% from ISO's predicates, but it may not change the original.
'$must_be_definable'(Module:Head, Culprit) :-
    (   (   '$has_mark'(system:Head, protected),
            \+ '$redefines_built_in'(Module:Head)
        ;   '$is_sealed'(Module:Head)
        )
    ->  '$refuse_change'(Module:Head, Culprit)
    ;   true
    ).

% Only the module declarations of library(eclipse) give a module such a name.
'$redefines_built_in'(Module:Head) :-
    Module \== system,
    '$has_mark'(Module:Head, defined).

'$is_sealed'(Module:Head) :-
    (   Module == system
    ->  true
    ;   '$is_library'(Module),
        \+ '$source_module'(Module)
    ),
    '$has_mark'(Module:Head, defined),
    \+ '$is_extensible'(Module:Head),
    \+ '$is_loading'(Module:Head).

'$is_extensible'(Head) :-
    (   '$has_mark'(Head, (dynamic))
    ->  true
    ;   '$has_mark'(Head, (multifile))
    ).

% The file being loaded has given Head clauses, or the system is still booting.
'$is_loading'(Head) :-
    (   '$load_context'(owner, Source)
    ->  '$owner'(Head, Source)
    ;   '$is_defined'(system:'$boot_directive'(_))
    ).

%% dynamic(:Indicators) is det.
%
%  The predicates may be changed by assertz/1 and retract/1, and fail when they
%  have no clauses. Indicators is Name/Arity, or a list or conjunction of them.
dynamic(Indicators) :-
    '$declare'(Indicators, (dynamic)).

%% discontiguous(:Indicators) is det.
%
%  The clauses of the predicates need not be together in their file.
discontiguous(Indicators) :-
    '$declare'(Indicators, (discontiguous)).

%% multifile(:Indicators) is det.
%
%  Several files may give clauses to the predicates.
multifile(Indicators) :-
    '$declare'(Indicators, (multifile)).

'$declare'(Indicators, Mark) :-
    forall('$listed'(Indicators, Mark/1, Indicator),
           (   '$indicated_head'(Indicator, Mark/1, Head),
               '$must_be_definable'(Head, Mark/1),
               '$check_hook'(Mark, Head),
               '$mark'(Head, defined),
               '$mark'(Head, Mark)
           )).

%% meta_predicate(:Specs) is det.
%
%  Each of Specs is a head whose arguments say how they are used. Those marked
%  with an integer (a goal that lacks so many arguments), `:`, `^` or `//`
%  arrive qualified with the caller's module.
meta_predicate(Specs) :-
    forall('$listed'(Specs, (meta_predicate)/1, Spec), '$declare_meta'(Spec)).

'$declare_meta'(Module:Spec) :-
    '$must_be'(callable, Spec, (meta_predicate)/1),
    Spec =.. [Name|Modes],
    '$meta_mask'(Modes, Mask),
    functor(Spec, Name, Arity),
    functor(Head, Name, Arity),
    (   '$is_loading'(Module:Head)
    ->  true
    ;   '$must_be_definable'(Module:Head, (meta_predicate)/1)
    ),
    '$set_meta_args'(Module:Head, Mask),
    retractall('$meta_spec'(Head, Module)),
    assertz('$meta_spec'(Spec, Module)).

'$meta_mask'([], 0).
'$meta_mask'([Mode|Modes], Mask) :-
    '$must_be'(nonvar, Mode, (meta_predicate)/1),
    '$meta_mask'(Modes, Later),
    (   ( integer(Mode) ; '$memberchk'(Mode, [:, ^, //]) )
    ->  Mask is Later << 1 \/ 1
    ;   '$memberchk'(Mode, [+, -, ?, *, @, ++, --])
    ->  Mask is Later << 1
    ;   '$throw_error'(domain_error(meta_argument_specifier, Mode), (meta_predicate)/1)
    ).

%% current_predicate(:Indicator) is nondet.
%
%  Indicator is Name/Arity of a predicate that the module defines or imports.
%  Built-in predicates are not included.
current_predicate(Qualified) :-
    '$open_module'(Qualified, Module0, Indicator),
    (   '$indicator_parts'(Indicator, QualifiedName, Count, Extra),
        '$open_module'(Module0:QualifiedName, Module, Name),
        ( var(Name) ; atom(Name) ),
        ( var(Count) ; integer(Count), Count >= 0 )
    ->  (   nonvar(Count)
        ->  Arity is Count + Extra
        ;   true
        ),
        '$current_predicate'(Module, Name, Arity),
        Count is Arity - Extra,
        Count >= 0
    ;   '$throw_error'(type_error(predicate_indicator, Indicator), current_predicate/1)
    ).

% Like strip_module/3, but a module that is unbound stands for any.
'$open_module'(Module0:Term0, Module, Term) :-
    (   nonvar(Term0),
        Term0 = Inner:_,
        ( var(Inner) ; atom(Inner) )
    ->  '$open_module'(Term0, Module, Term)
    ;   Module = Module0,
        Term = Term0
    ).

'$current_predicate'(Module, Name, Arity) :-
    (   ground(Module:Name/Arity)
    ->  once('$record'(_, Name, Arity)),
        functor(Head, Name, Arity),
        '$pred_info'(Module:Head, Definer, _, _, _),
        ( Definer \== system -> true ; \+ '$flag'(iso, true) )
    ;   '$record'(Module, Name, Arity),
        functor(Head, Name, Arity),
        Module \== system,
        (   '$has_mark'(Module:Head, defined)
        ->  true
        ;   '$imported'(Module:Head, Definer:_),
            \+ '$is_library'(Definer)
        )
    ).

%% current_predicate(?Name, :Head) is nondet.
%
%  Head is the most general goal of a current predicate called Name.
current_predicate(Name, Qualified) :-
    '$open_module'(Qualified, Module, Head),
    (   nonvar(Head)
    ->  functor(Head, Name, Arity)
    ;   true
    ),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity).

%% abolish(:Indicator) is det.
%
%  Removes the predicate with all its clauses and properties. Under the flag
%  `iso` it must be dynamic.
abolish(Indicator) :-
    '$indicated_head'(Indicator, abolish/1, Module:Head),
    '$must_be_definable'(Module:Head, abolish/1),
    (   '$flag'(iso, true),
        '$pred_info'(Module:Head, Definer, _, _, _),
        \+ '$has_mark'(Definer:Head, (dynamic))
    ->  '$refuse_change'(Module:Head, abolish/1)
    ;   '$has_mark'(Module:Head, defined)
    ->  '$wipe'(Module:Head)
    ;   true
    ).

%% abolish(:Name, +Arity) is det.
%
%  The same as abolish(Name/Arity).
abolish(Module:Name, Arity) :-
    abolish(Module:Name/Arity).
