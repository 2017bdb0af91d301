% Printing clauses the way people write them, so that they read back.

:- module('$listing', [listing/0, listing/1, portray_clause/1, portray_clause/2, portray_clause/3]).

:- unit(standard).
:- meta_predicate listing(:).

%% listing is det.
%
%  Lists every predicate of the module user that has clauses.
listing :-
    forall(( matching_predicate(user:_, _, user:Head), '$has_clauses'(user:Head) ),
           list_predicate(user:Head)).

%% listing(:Spec) is det.
%
%  Prints the declarations and clauses of the predicates that Spec names: Name,
%  Name/Arity, Name//Arity, a head, or a list of these.
listing(Specs) :-
    forall('$listed'(Specs, listing/1, Module:Spec),
           (   spec_pattern(Spec, Name, Arity, Pattern),
               forall(matching_predicate(Module:Name, Arity, Definer:Pattern),
                      list_predicate(Definer:Pattern))
           )).

spec_pattern(Spec, Name, Arity, Pattern) :-
    (   Spec = Name/Arity
    ->  true
    ;   Spec = Name//Count
    ->  ( integer(Count) -> Arity is Count + 2 ; true )
    ;   atom(Spec)
    ->  Name = Spec
    ;   '$must_be'(callable, Spec, listing/1),
        functor(Spec, Name, Arity),
        Pattern = Spec
    ).

matching_predicate(Module:Name, Arity, Definer:Head) :-
    findall(Name/Arity, '$record'(_, Name, Arity), Found),
    sort(Found, Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    '$pred_info'(Module:Head, Definer, _, _, _),
    Definer \== system.

list_predicate(Head) :-
    findall(Declaration, declaration(Head, Declaration), Declarations),
    forall(member(Property-Subject, Declarations), format(':- ~w ~q.~n', [Property, Subject])),
    (   Declarations == []
    ->  true
    ;   nl
    ),
    Head = _:Plain,
    current_output(Out),
    forall('$clause'(Head, Body, _), portray_clause(Out, (Plain :- Body), [numbervars(false)])),
    nl.

declaration(Module:Head, Property-Name/Arity) :-
    member(Property, [(dynamic), (multifile)]),
    '$has_mark'(Module:Head, Property),
    functor(Head, Name, Arity).
declaration(Head, (meta_predicate)-Spec) :-
    '$goal_modes'(Head, Spec).

%% portray_clause(+Clause) is det.
%
%  Writes Clause with one goal on a line, letters for variables and a full stop.
portray_clause(Clause) :-
    current_output(Out),
    portray_clause(Out, Clause, []).

%% portray_clause(+Stream, +Clause) is det.
%
%  Like portray_clause/1, on Stream.
portray_clause(Out, Clause) :-
    portray_clause(Out, Clause, []).

%% portray_clause(+Stream, +Clause, +Options) is det.
%
%  Like portray_clause/2. Options are passed on to write_term/3, and
%  variable_names(Bindings) chooses names for variables.
portray_clause(Out, Clause0, Options0) :-
    '$must_be'(list, Options0, portray_clause/3),
    (   selectchk(variable_names(Given0), Options0, Options1)
    ->  true
    ;   Given0 = [],
        Options1 = Options0
    ),
    copy_term_nat(Clause0-Given0, Clause-Given),
    variable_names(Clause, Given, Names),
    append([quoted(true), numbervars(true), spacing(next_argument), variable_names(Names)], Options1, Options),
    once(phrase(clause_layout(Clause), Layout)),
    print_layout(Layout, Out, Options).

% Numbering a copy tells the singletons from the rest, and leaves the clause's
% own variables unbound, so that they cannot be taken for terms in it.
variable_names(Clause, Given, Names) :-
    term_variables(Clause, Variables),
    copy_term(Clause-Variables-Given, Copy-Labels-GivenCopy),
    maplist(label_given, GivenCopy),
    term_singletons(Copy, Singletons),
    maplist(=('_'), Singletons),
    foldl(label(Given), Labels, 0, _),
    maplist(named, Labels, Variables, Names).

label_given(Name = Variable) :-
    ignore(Variable = Name).

label(Given, Label, Count0, Count) :-
    (   nonvar(Label)
    ->  Count = Count0
    ;   format(atom(Name), '~W', ['$VAR'(Count0), [numbervars(true)]]),
        Count1 is Count0 + 1,
        ( memberchk(Name = _, Given) -> true ; Label = Name ),
        label(Given, Label, Count1, Count)
    ).

named(Name, Variable, Name = Variable).

% A layout is a list of text, term(Term, Priority) and line(Indent).
print_layout([], Out, _) :-
    write(Out, '.\n').
print_layout([Item|Items], Out, Options) :-
    (   Item = term(Term, Priority),
        Items == []
    ->  write_term(Out, Term, [priority(Priority), fullstop(true), nl(true)|Options])
    ;   print_item(Item, Out, Options),
        print_layout(Items, Out, Options)
    ).

print_item(Item, Out, Options) :-
    (   Item = term(Term, Priority)
    ->  write_term(Out, Term, [priority(Priority)|Options])
    ;   Item = line(Indent)
    ->  format(Out, '~n~*c', [Indent, 32])
    ;   write(Out, Item)
    ).

clause_layout(Clause) -->
    (   { var(Clause) }
    ->  [term(Clause, 1200)]
    ;   { Clause = (Head :- Body), Body == true }
    ->  [term(Head, 1199)]
    ;   { Clause =.. [Neck, Head, Body], memberchk(Neck, [(:-), (-->), (=>)]) }
    ->  [term(Head, 1199), ' ', Neck, line(4)],
        body(Body, 4)
    ;   { Clause = (:- Directive) }
    ->  [':- '],
        body(Directive, 3)
    ;   { is_control(Clause) }
    ->  body(Clause, 0)
    ;   [term(Clause, 1200)]
    ).

body(Goal, Indent) -->
    (   { var(Goal) }
    ->  [term(Goal, 999)]
    ;   { Goal = (First, Second) }
    ->  body(First, Indent), [',', line(Indent)], body(Second, Indent)
    ;   { is_control(Goal) }
    ->  ['(   '], branches(Goal, Indent), [line(Indent), ')']
    ;   { Goal = (\+ Negated) }
    ->  { Inner is Indent + 3 },
        ['\\+ '], enclosed(Negated, Inner)
    ;   { has_control_argument(Goal, Name, Arguments) }
    ->  { atom_length(Name, Length), Inner is Indent + Length + 1 },
        [term(Name, 0), '('], arguments(Arguments, Inner), [')']
    ;   [term(Goal, 999)]
    ).

is_control(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [',', ;, ->, *->]).

branches(Goal, Indent) -->
    (   { nonvar(Goal), Goal = (Either ; Or) }
    ->  branch(Either, Indent), [line(Indent), ';   '], branches(Or, Indent)
    ;   branch(Goal, Indent)
    ).

branch(Goal, Indent) -->
    { Inner is Indent + 4 },
    (   { nonvar(Goal), arrow(Goal, Condition, Arrow, Then) }
    ->  body(Condition, Inner), [line(Indent), Arrow], body(Then, Inner)
    ;   body(Goal, Inner)
    ).

arrow((Condition -> Then), Condition, '->  ', Then).
arrow((Condition *-> Then), Condition, '*-> ', Then).

enclosed(Goal, Indent) -->
    (   { nonvar(Goal), Goal = (_, _) }
    ->  { Inner is Indent + 2 },
        ['( '], body(Goal, Inner), [line(Indent), ')']
    ;   body(Goal, Indent)
    ).

has_control_argument(Goal, Name, Arguments) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, Values),
    '$goal_modes'(user:Goal, Spec),
    Spec =.. [_|Modes],
    pairs_keys_values(Arguments, Modes, Values),
    member(0-Value, Arguments),
    is_control(Value).

arguments([Mode-Value|Arguments], Indent) -->
    ( { Mode == 0 } -> enclosed(Value, Indent) ; [term(Value, 999)] ),
    ( { Arguments == [] } -> [] ; [',', line(Indent)], arguments(Arguments, Indent) ).
