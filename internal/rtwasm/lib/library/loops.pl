% Logical loops: ( Iterators do Body ).
%
% A loop stands for a fresh predicate of two clauses. Each iterator adds some
% arguments to it:
%
%     foreach(X, Xs), count(I, 1, N) do Body
%
%     loop([], End, End) :- !.
%     loop([X|Xs], I0, End) :- I is I0+1, Body, loop(Xs, I, End).
%
% In a file the predicate is made when the clause loads. A loop that is only
% called runs the same two clauses by copying them.

:- module(loops, [(do)/2, op(1100, xfy, do)]).

:- unit(standard).
:- meta_predicate do(?, 0).

%% do(+Iterators, :Body) is nondet.
%
%  Runs Body once for each round of Iterators. Body's variables are new in each
%  round unless param/N names them. The iterators are foreach(X, List),
%  foreacharg(X, Term), foreacharg(X, Term, Index), fromto(First, In, Out,
%  Last), for(I, Min, Max), for(I, Min, Max, Step), count(I, Min, Max),
%  multifor(Indices, Mins, Maxs), multifor(Indices, Mins, Maxs, Steps),
%  foreachelem(X, Array), foreachelem(X, Array, Indices), foreachindex(Indices,
%  Array), param(Variable, ...) and loop_name(Name). `A, B` runs two in step,
%  `A * B` over their cross product, and `A >> B` runs B within each round of A.
%  The last two, multifor and the array iterators list their rounds in advance.
%
%  ?- ( for(I, 1, 3), foreach(Square, Squares) do Square is I*I ).
%     Squares = [1,4,9].
do(Iterators, Body) :-
    parts(Iterators, Setup, First, Last, This, Advance, Next),
    copy_term(Last-round(This, Advance, Body, Next), Clauses),
    call(Setup),
    run(First, Clauses).

run(Arguments, Last0-Round) :-
    (   copy_term(Last0, Last),
        Arguments = Last
    ->  true
    ;   copy_term(Round, round(This, Advance, Body, Next)),
        Arguments = This,
        call(Advance),
        call(Body),
        run(Next, Last0-Round)
    ).

% parts(+Iterators, -Setup, -First, -Last, -This, -Advance, -Next): the goal
% before the loop, and the arguments of its first call, its last, and of one
% round and the next, between which Advance runs.
parts(Iterators, Setup, First, Last, This, Advance, Next) :-
    phrase(primitives(Iterators), Primitives),
    maplist(primitive, Primitives, Setups, Advances, ArgumentLists),
    conjunction(Setups, Setup),
    conjunction(Advances, Advance),
    append(ArgumentLists, Arguments),
    maplist(argument, Arguments, First, Last, This, Next).

argument(arg(First, Last, This, Next), First, Last, This, Next).

conjunction(Goals0, Conjunction) :-
    exclude(==(true), Goals0, Goals),
    reverse(Goals, Reversed),
    (   Reversed = [Final|Others]
    ->  foldl(and, Others, Final, Conjunction)
    ;   Conjunction = true
    ).

and(Goal, Goals, (Goal,Goals)).

% primitive(+Iterator, -Setup, -Advance, -Arguments)
primitive(foreach(X, List), true, true, [arg(List, [], [X|Xs], Xs)]).
primitive(fromto(First, In, Out, Last), true, true,
          [arg(First, End, In, Out), arg(Last, End, Kept, Kept)]).
primitive(count(I, Min, Max), Before is Min-1, I is I0+1,
          [arg(Before, End, I0, I), arg(Max, End, Kept, Kept)]).
primitive(for(I, Min, Max, Step), loops:range(Min, Max, Step, From, Stop, By),
          I1 is I+Stride,
          [arg(From, End, I, I1), arg(Stop, End, Kept, Kept),
           arg(By, _, Stride, Stride)]).
primitive(foreacharg(X, Term, I), loops:past_arguments(Term, Stop),
          ( arg(I, Same, X), I1 is I+1 ),
          [arg(1, End, I, I1), arg(Stop, End, Kept, Kept),
           arg(Term, _, Same, Same)]).
primitive(param(X), true, true, [arg(X, _, X, X)]).
primitive(setup(Goal), Goal, true, []).

primitives(Iterator) -->
    (   { var(Iterator) }
    ->  { instantiation_error(Iterator) }
    ;   { Iterator = (A,B) }
    ->  primitives(A),
        primitives(B)
    ;   { Iterator =.. [param|Terms] }
    ->  { term_variables(Terms, Variables) },
        foldl(parameter, Variables)
    ;   { Iterator = loop_name(_) }
    ->  []
    ;   { basic(Iterator, Primitive, _, _) }
    ->  [Primitive]
    ;   { listed(Iterator, Round, Rounds, Goal) }
    ->  [setup(Goal), foreach(Round, Rounds)]
    ;   { domain_error(loop_iterator, Iterator) }
    ).

parameter(Variable) -->
    [param(Variable)].

% basic(+Iterator, -Primitive, -Given, -Visible): what the iterator takes from
% outside the loop, and what it shows to the body.
basic(foreach(X, List), foreach(X, List), List, X).
basic(fromto(F, In, Out, L), fromto(F, In, Out, L), F-L, In-Out).
basic(count(I, Min, Max), count(I, Min, Max), Min-Max, I).
basic(for(I, Min, Max), for(I, Min, Max, 1), Min-Max, I).
basic(for(I, Min, Max, Step), for(I, Min, Max, Step), Min-Max-Step, I).
basic(foreacharg(X, Term), foreacharg(X, Term, _), Term, X).
basic(foreacharg(X, Term, I), foreacharg(X, Term, I), Term, X-I).

% listed(+Iterator, -Round, -Rounds, -Goal): Goal makes the list of Rounds.
listed(multifor(Indices, Mins, Maxs), Indices, Rounds,
       loops:grid(Indices, Mins, Maxs, 1, Rounds)).
listed(multifor(Indices, Mins, Maxs, Steps), Indices, Rounds,
       loops:grid(Indices, Mins, Maxs, Steps, Rounds)).
listed(foreachelem(X, Array), X-_, Rounds, loops:cells(Array, Rounds)).
listed(foreachelem(X, Array, Indices), X-Indices, Rounds, loops:cells(Array, Rounds)).
listed(foreachindex(Indices, Array), _-Indices, Rounds, loops:cells(Array, Rounds)).
listed(Outer*Inner, Round, Rounds, Goal) :-
    interface(Outer, _, Visible),
    interface(Inner, Given, _),
    listed((Outer,param(Given))>>(Inner,param(Visible)), Round, Rounds, Goal).
listed(Outer>>Inner, Round, Rounds, loops:Goal) :-
    interface(Inner, _, Round),
    Goal = ( Outer, fromto(Rounds, Front, Back, []) do
               ( Inner, fromto(Front, [Round|Rest], Rest, Back) do true ) ).

interface(Iterator, Given, Visible) :-
    (   var(Iterator)
    ->  instantiation_error(Iterator)
    ;   ( Iterator = (A,B) ; Iterator = A*B )
    ->  interface(A, GivenA, VisibleA),
        interface(B, GivenB, VisibleB),
        Given-Visible = (GivenA-GivenB)-(VisibleA-VisibleB)
    ;   Iterator = A>>B
    ->  interface(A, Given, _),
        interface(B, _, Visible)
    ;   basic(Iterator, _, Given, Visible)
    ->  true
    ;   listed(Iterator, Visible, _, _)
    ->  Iterator =.. [_,_|Given]
    ;   Given-Visible = Iterator-Iterator
    ).

% Stop is the first value that the loop does not take.
range(Min, Max, Step, From, Stop, By) :-
    From is Min,
    To is Max,
    By is Step,
    maplist(must_be(integer), [From,To,By]),
    (   By =:= 0
    ->  domain_error(non_zero_step, Step)
    ;   Stop is From+By*max(0, (To-From) div By+1)
    ).

past_arguments(Term, Stop) :-
    functor(Term, _, Arity),
    Stop is Arity+1.

grid(Indices, Mins0, Maxs0, Steps0, Rounds) :-
    (   member(Model, [Indices,Mins0,Maxs0]),
        is_list(Model)
    ->  maplist(per_dimension(Model), [Mins0,Maxs0,Steps0], [Mins,Maxs,Steps]),
        findall(Point, maplist(in_range, Mins, Maxs, Steps, Point), Rounds)
    ;   instantiation_error(Indices)
    ).

per_dimension(Model, Bound, Bounds) :-
    same_length(Model, Bounds),
    (   is_list(Bound)
    ->  Bounds = Bound
    ;   maplist(=(Bound), Bounds)
    ).

in_range(Min, Max, Step, I) :-
    range(Min, Max, Step, From, Stop, By),
    Rounds is (Stop-From)//By,
    between(1, Rounds, Round),
    I is From+(Round-1)*By.

% An array is a term named [], and so is each row of it.
cells(Array, Cells) :-
    must_be(nonvar, Array),
    (   functor(Array, [], _)
    ->  phrase(row_cells(Array, []), Cells)
    ;   type_error(array, Array)
    ).

row_cells(Row, Path) -->
    { Row =.. [_|Elements] },
    element_cells(Elements, 1, Path).

element_cells([], _, _) -->
    [].
element_cells([Element|Elements], Index, Path) -->
    (   { compound(Element), functor(Element, [], _) }
    ->  row_cells(Element, [Index|Path])
    ;   { reverse([Index|Path], Indices) },
        [Element-Indices]
    ),
    { Next is Index+1 },
    element_cells(Elements, Next, Path).

:- multifile system:goal_expansion/2.

system:goal_expansion(( Iterators do Body0 ), ( Setup, Call )) :-
    nonvar(Iterators),
    prolog_load_context(source, _),
    prolog_load_context(module, Module),
    predicate_property(Module:do(_, _), imported_from(loops)),
    parts(Iterators, Setup, First, Last, This, Advance, Next),
    gensym('$loop_', Name),
    maplist(named(Name), [First,Last,This,Next], [Call,Stop,Head,Again]),
    expand_goal(Body0, Body),
    compile_aux_clauses([(Stop :- !), (Head :- Advance, Body, Again)]).

named(Name, Arguments, Goal) :-
    Goal =.. [Name|Arguments].
