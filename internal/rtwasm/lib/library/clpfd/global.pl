% Constraints on many variables at once.

%% all_different(+Xs) is semidet.
%% all_distinct(+Xs) is semidet.
%
%  No two of Xs are equal. all_different/1 acts when one of them gets a value.
%  all_distinct/1 does more work, and removes every value that is in no solution.
%
%  ?- [X,Y] ins 1..2, Z in 1..3, all_distinct([X,Y,Z]).
%     Z = 3.
all_different(Xs) :-
    different(Xs, all_different(Xs)).

all_distinct(Xs) :-
    distinct(Xs, all_distinct(Xs)).

% The kernel shortens the list, so it gets a copy.
different(Xs, Shown) :-
    must_be(list, Xs),
    append(Xs, [], Own),
    post(different(Own), value, Xs, Shown).

distinct(Xs, Shown) :-
    different(Xs, Shown),
    post(matching(Xs), domain, Xs, true).

%% element(?Index, +Xs, ?X) is semidet.
%
%  X is the element of Xs at Index, counted from 1.
%
%  ?- element(Index, [10,20,30], X), X #> 25.
%     Index = 3, X = 30.
element(Index, Xs, X) :-
    must_be_unknowns(Xs),
    Array =.. [array|Xs],
    post(element(Index, Array, X), domain, [Index, X|Xs], element(Index, Xs, X)).

%% tuples_in(+Tuples, +Rows) is semidet.
%
%  Each list in Tuples is one of Rows, which are lists of integers.
%
%  ?- tuples_in([[1,X]], [[1,2],[2,3]]).
%     X = 2.
tuples_in(Tuples, Rows) :-
    must_be_table(Tuples, Rows),
    maplist(row_term, Rows, Terms),
    maplist(tuple_in(Rows, Terms), Tuples).

must_be_table(Tuples, Rows) :-
    must_be(list, Tuples),
    maplist(must_be_unknowns, Tuples),
    must_be(list(list(integer)), Rows).

row_term(Row, Term) :-
    Term =.. [row|Row].

tuple_in(Rows, Terms, Tuple) :-
    row_term(Tuple, Term),
    post(table(Term, Terms), domain, Tuple, tuples_in([Tuple], Rows)).

%% global_cardinality(+Xs, +Pairs) is semidet.
%% global_cardinality(+Xs, +Pairs, +Options) is semidet.
%
%  Pairs is a list of Value-Count. Each of Xs is one of the values, and each value
%  occurs Count times. With the option cost(Cost, Rows), there is a row for each of
%  Xs with a price for each value, and Cost is the sum of the prices.
%
%  ?- global_cardinality([1,X,Y], [1-1,2-Count]).
%     X = 2, Y = 2, Count = 2.
global_cardinality(Xs, Pairs) :-
    global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    must_be_unknowns(Xs),
    must_be(list(pair), Pairs),
    must_be(list(nonvar), Options),
    pairs_keys_values(Pairs, Values, Counts),
    must_be(list(integer), Values),
    (   is_set(Values)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    pairs_keys_values(Spans, Values, Values),
    '$fd_restrict'(Xs, Spans, _),
    maplist(occurs(Xs, global_cardinality(Xs, Pairs)), Values, Counts),
    length(Xs, Length),
    maplist(unit_term, Counts, Terms),
    post(linear(#=, Terms, Length, 1), bounds, Counts, true),
    (   memberchk(cost(Cost, Rows), Options)
    ->  maplist(price(Values), Xs, Rows, Prices),
        sum(Prices, #=, Cost)
    ;   true
    ).

occurs(Xs, Shown, Value, Count) :-
    post(occurs(Xs, Value, Count), domain, [Count|Xs], Shown).

unit_term(X, X-1).

price(Values, X, Row, Price) :-
    element(Index, Values, X),
    element(Index, Row, Price).

%% circuit(+Successors) is semidet.
%
%  Going from each position, counted from 1, to the successor that stands there
%  makes one round trip through all positions.
%
%  ?- circuit([2,X,Y]).
%     X = 3, Y = 1.
circuit(Successors) :-
    must_be_unknowns(Successors),
    length(Successors, Count),
    Successors ins 1..Count,
    findall(path(Node, Node, 1), between(1, Count, Node), Singles),
    Paths =.. [paths|Singles],
    distinct(Successors, circuit(Successors)),
    Nexts =.. [nexts|Successors],
    maplist(watch_successor(Nexts, Paths), Singles, Successors).

% The known edges form paths. Both ends of each have its path(First, Last, Length).
watch_successor(Nexts, Paths, path(Node, _, _), Next) :-
    keep_open(Nexts, path(Node, Node, 1)),
    post_goal(join_paths(Nexts, Paths, Node, Next), value, [Next], true).

join_paths(Nexts, Paths, Node, Next, State) :-
    (   integer(Next)
    ->  kill(State),
        arg(Node, Paths, path(First, _, Before)),
        arg(Next, Paths, path(_, Last, After)),
        (   First == Next
        ->  functor(Nexts, _, Before)
        ;   Length is Before + After,
            Path = path(First, Last, Length),
            setarg(First, Paths, Path),
            setarg(Last, Paths, Path),
            keep_open(Nexts, Path)
        )
    ;   true
    ).

keep_open(Nexts, path(First, Last, Length)) :-
    (   functor(Nexts, _, Length)
    ->  true
    ;   arg(Last, Nexts, Next),
        '$fd_exclude'(Next, First, _)
    ).

%% cumulative(+Tasks) is semidet.
%% cumulative(+Tasks, +Options) is semidet.
%
%  Each of Tasks is task(Start, Duration, End, Use, Name), with a positive
%  duration. The tasks that run at any one time use at most 1, or the option
%  limit(Limit).
%
%  ?- S in 0..3, cumulative([task(0,3,_,1,a), task(S,2,E,1,b)]).
%     S = 3, E = 5.
cumulative(Tasks) :-
    cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    must_be(list(nonvar), Tasks),
    must_be(list(nonvar), Options),
    (   Options == []
    ->  Limit = 1
    ;   Options = [limit(Limit)]
    ->  true
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    foldl(task_unknowns(Limit), Tasks, Xs, [Limit]),
    post(cumulative(Tasks, Limit), bounds, Xs, cumulative(Tasks, [limit(Limit)])).

task_unknowns(Limit, Task, [Start, Duration, End, Use|Xs], Xs) :-
    (   Task = task(Start, Duration, End, Use, _)
    ->  unknowns([Start, Duration, End, Use, Limit]),
        Duration #> 0,
        Use #>= 0,
        Use #=< Limit,
        Start + Duration #= End
    ;   type_error(task, Task)
    ).

%% serialized(+Starts, +Durations) is semidet.
%
%  No two of the intervals with these starts and durations overlap.
serialized(Starts, Durations) :-
    must_be_unknowns(Starts),
    must_be(list(integer), Durations),
    pairs_keys_values(Intervals, Starts, Durations),
    each_pair(Intervals, one_after_other).

one_after_other(Start1-Duration1, Start2-Duration2) :-
    Start1 + Duration1 #=< Start2 #\/ Start2 + Duration2 #=< Start1.

each_pair([], _).
each_pair([X|Xs], Relation) :-
    maplist(call(Relation, X), Xs),
    each_pair(Xs, Relation).

%% disjoint2(+Rectangles) is semidet.
%
%  No two of Rectangles overlap. Each is a term of any name with the arguments X,
%  Width, Y and Height.
disjoint2(Rectangles) :-
    must_be(list(compound), Rectangles),
    each_pair(Rectangles, apart).

apart(One, Other) :-
    One =.. [_, X1, W1, Y1, H1],
    Other =.. [_, X2, W2, Y2, H2],
    X1 + W1 #=< X2 #\/ X2 + W2 #=< X1 #\/ Y1 + H1 #=< Y2 #\/ Y2 + H2 #=< Y1.

%% automaton(+Xs, +Nodes, +Arcs) is semidet.
%
%  Xs are the labels along a path from a source(Node) to a sink(Node) in Nodes.
%  Each of Arcs is arc(From, Label, To).
%
%  ?- automaton([X,Y], [source(a),sink(c)], [arc(a,0,a),arc(a,1,b),arc(b,2,c)]).
%     X = 1, Y = 2.
automaton(Xs, Nodes, Arcs) :-
    must_be_unknowns(Xs),
    must_be(list(ground), Nodes),
    must_be(list(ground), Arcs),
    findall(Name, ( member(Node, Nodes), arg(1, Node, Name)
                  ; member(arc(From, _, To), Arcs), member(Name, [From, To])
                  ), Names0),
    sort(Names0, Names),
    findall([I, Label, J],
            ( member(arc(From, Label, To), Arcs), nth0(I, Names, From), nth0(J, Names, To) ),
            Rows),
    foldl(transition, Xs, Steps, First, Last),
    state_among(source, Nodes, Names, First),
    state_among(sink, Nodes, Names, Last),
    tuples_in(Steps, Rows).

transition(X, [From, X, To], From, To).

state_among(Role, Nodes, Names, State) :-
    Node =.. [Role, Name],
    findall(I-I, ( member(Node, Nodes), nth0(I, Names, Name) ), Spans),
    '$fd_restrict'([State], Spans, _).

%% lex_chain(+Lists) is semidet.
%
%  Lists, all of one length, are in ascending lexicographic order, or equal.
%
%  ?- X in 0..1, lex_chain([[0,5], [X,4]]).
%     X = 1.
lex_chain(Lists) :-
    must_be(list, Lists),
    maplist(must_be_unknowns, Lists),
    neighbours(Lists, lex_pair).

lex_pair(Xs, Ys) :-
    same_length(Xs, Ys),
    append(Xs, Ys, Both),
    post_goal(lex_order(Xs, Ys), bounds, Both, lex_chain([Xs, Ys])).

lex_order([], [], dead).
lex_order([X|Xs], [Y|Ys], State) :-
    (   X == Y
    ->  lex_order(Xs, Ys, State)
    ;   ( is_below(X, Y, 1) ; must_follow(Xs, Ys) )
    ->  kill(State),
        X #< Y
    ;   fd_inf(X, Lo),
        fd_sup(Y, Hi),
        '$fd_restrict'([X, Y], [Lo-Hi], _)
    ).

must_follow([X|Xs], [Y|Ys]) :-
    (   is_below(Y, X, 1)
    ->  true
    ;   is_below(Y, X, 0),
        must_follow(Xs, Ys)
    ).

%% transpose(+Rows, ?Columns) is semidet.
%
%  Columns are the columns of Rows, which are lists of one length.
%
%  ?- transpose([[1,2,3],[4,5,6]], Columns).
%     Columns = [[1,4],[2,5],[3,6]].
transpose(Rows, Columns) :-
    must_be(list, Rows),
    (   Rows = [First|_]
    ->  must_be(list, First),
        foldl(take_column, First, Found, Rows, Ends),
        maplist(=([]), Ends),
        Columns = Found
    ;   Columns = []
    ).

take_column(_, Column, Rows, Rests) :-
    maplist(first_rest, Rows, Column, Rests).

first_rest([First|Rest], First, Rest).
