% What a stored clause lacks: the names of its variables and the places of its
% goals. They come from reading its file again. A layout is at(Line, Column, Parts),
% where Parts has a layout for each argument, or none at all.
%
% Expansion may have changed the clause, as it does a grammar rule. So each stored
% goal is paired with the next written goal that it extends by more arguments.

:- module('$positions', ['$clause_source'/4, '$clause_bindings'/3, '$part_layout'/3, '$forget_positions'/0]).

:- dynamic is_read/1, written/5, known/5.

'$forget_positions' :-
    retractall(is_read(_)),
    retractall(written(_, _, _, _, _)),
    retractall(known(_, _, _, _, _)).

% '$part_layout'(+Index, +Layout, -Part): without such a part, the place of the whole.
'$part_layout'(Index, Layout, Part) :-
    (   Layout = at(Line, Column, Parts)
    ->  (   nth1(Index, Parts, Found)
        ->  Part = Found
        ;   Part = at(Line, Column, [])
        )
    ;   Part = none
    ).

% '$clause_source'(?Ref, -File, -Line, -BodyLayout) is semidet: fails for an asserted clause.
'$clause_source'(Ref, File, Line, Layout) :-
    nonvar(Ref),
    '$clause_info'(Ref, _, Source, Line),
    '$source_name'(Source, File),
    Ref = '$clause'(_, Born),
    (   known(Born, _, _, _, Found)
    ->  true
    ;   learn(Ref, Source, Line, Found)
    ),
    Layout = Found.

% '$clause_bindings'(+Ref, +Head:-Body, -Bindings) names the variables of a running clause.
'$clause_bindings'('$clause'(_, Born), (Head :- Body), Bindings) :-
    (   known(Born, Arguments, Body, Names, _),
        Head =.. [_|Arguments]
    ->  Bindings = Names
    ;   Bindings = []
    ).

learn(Ref, Source, Line, Layout) :-
    '$clause_term'(Ref, Module, Head, Body),
    Head =.. [_|Arguments],
    read_source(Source, Module),
    (   member(Closeness, [exact, expanded]),
        written(Line, Source, Term, AllNames, Whole),
        aligned(Closeness, Term, Whole, Head, Body, Layout)
    ->  term_variables(Head-Body, Variables),
        include(names_one_of(Variables), AllNames, Names)
    ;   Names = [],
        Layout = at(Line, 1, [])
    ),
    Ref = '$clause'(_, Born),
    assertz(known(Born, Arguments, Body, Names, Layout)).

names_one_of(Variables, _ = Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

% A file that has gone, or that a built module cannot see, leaves only the clauses' lines.
read_source(Source, Module) :-
    (   is_read(Source)
    ->  true
    ;   assertz(is_read(Source)),
        '$source'(Source, _, Origin),
        Origin \= stream(_, _),
        catch(setup_call_cleanup('$open_origin'(Origin, In), read_clauses(In, Source, Module), close(In)),
              error(_, _),
              true)
    ->  true
    ;   true
    ).

read_clauses(In, Source, Module) :-
    repeat,
    catch('$read_located'(In, Module, Term, Names-Layout), error(syntax_error(_), _), fail),
    (   Term == end_of_file
    ->  !
    ;   ( Names \== [] ; rule_parts(Term, _, _) )
    ->  arg(1, Layout, Line),
        assertz(written(Line, Source, Term, Names, Layout)),
        fail
    ).

rule_parts((Head :- Body), Head, Body).
rule_parts((Head --> Body), Head, Body).
rule_parts((Head => Body), Head, Body).

aligned(exact, Term, Whole, Head, Body, Layout) :-
    ( Term =@= (Head :- Body) -> Term = (Head :- Body) ; Body == true, Term =@= Head, Term = Head ),
    '$part_layout'(2, Whole, Layout).
aligned(expanded, Term, Whole, Head, Body, Layout) :-
    nonvar(Term),
    term_variables(Head-Body, Stored),
    (   rule_parts(Term, Left, Right)
    ->  Whole = at(_, _, [LeftLayout, RightLayout]),
        phrase(( written_goals(Left, LeftLayout), written_goals(Right, RightLayout) ), [Written-_|Goals])
    ;   Written = Term,
        Goals = []
    ),
    ignore(arguments_extend(Stored, Written, Head)),
    '$part_layout'(0, Whole, Start),
    body_layout(Body, Stored, Layout, Start-Goals, _).

written_goals(Term, Layout) -->
    (   { control_parts(Term, Parts), Layout = at(_, _, Layouts), same_length(Parts, Layouts) }
    ->  foldl(written_goals, Parts, Layouts)
    ;   { var(Term), Layout = at(Line, Column, _) }
    ->  [call(Term)-at(Line, Column, [Layout])]
    ;   [Term-Layout]
    ).

control_parts(Term, Parts) :-
    compound(Term),
    compound_name_arguments(Term, Name, Parts),
    length(Parts, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, ('|')/2, (->)/2, (*->)/2, (\+)/1, {}/1]).

% The state is the latest place, and the written goals that are still unpaired.
body_layout(Goal, Stored, Layout, Latest-Goals0, State) :-
    (   control_parts(Goal, Parts),
        Goal \= {_}
    ->  foldl(part_layout(Stored), Parts, Layouts, Latest-Goals0, State),
        Layouts = [at(Line, Column, _)|_],
        Layout = at(Line, Column, Layouts)
    ;   append(_, [Written-Found|Goals], Goals0),
        callable(Written),
        functor(Written, Name, _),
        functor(Goal, Name, _),
        arguments_extend(Stored, Written, Goal)
    ->  Layout = Found,
        State = Found-Goals
    ;   ( Goals0 = [_-Near|_] -> true ; Near = Latest ),
        '$part_layout'(0, Near, Layout),
        State = Latest-Goals0
    ).

part_layout(Stored, Goal, Layout, State0, State) :-
    body_layout(Goal, Stored, Layout, State0, State).

% Written's arguments become the first of Goal's, and no stored variable is bound.
arguments_extend(Stored, Written, Goal) :-
    callable(Written),
    Written =.. [_|Arguments],
    Goal =.. [_|All],
    same_length(Arguments, First),
    append(First, _, All),
    subsumes_term(Stored-Arguments, Stored-First),
    Arguments = First.
