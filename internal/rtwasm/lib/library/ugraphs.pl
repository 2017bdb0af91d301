% Directed graphs without weights. A graph is a list of Vertex-Neighbours
% pairs in ascending order of vertices, and Neighbours is an ordered set.
% An edge is written From-To.

:- module(ugraphs, [
    vertices_edges_to_ugraph/3, vertices/2, edges/2, neighbours/3, neighbors/3,
    add_vertices/3, del_vertices/3, add_edges/3, del_edges/3,
    transpose_ugraph/2, ugraph_union/3, complement/2, compose/3,
    reachable/3, transitive_closure/2, top_sort/2, top_sort/3, connect_ugraph/3
]).

:- unit(standard).
:- use_module(library(assoc)).
:- use_module(library(ordsets)).

%% vertices_edges_to_ugraph(+Vertices, +Edges, -Graph) is det.
%
%  Graph has Edges, the vertices at their ends, and Vertices.
%
%  ?- vertices_edges_to_ugraph([c], [a-b], Graph).
%     Graph = [a-[b],b-[],c-[]].
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    must_be(list(pair), Edges),
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Sources),
    pairs_values(Edges, Targets),
    append(Targets, Vertices, Others),
    add_vertices(Sources, Others, Graph).

%% vertices(+Graph, -Vertices) is det.
%% edges(+Graph, -Edges) is det.
%
%  The vertices or edges of Graph, as an ordered set.
vertices(Graph, Vertices) :-
    pairs_keys(Graph, Vertices).

edges(Graph, Edges) :-
    foldl(edges_from, Graph, Edges, []).

edges_from(From-Neighbours, Edges0, Edges) :-
    foldl(edge(From), Neighbours, Edges0, Edges).

edge(From, To, [From-To|Edges], Edges).

%% neighbours(+Vertex, +Graph, -Neighbours) is semidet.
%% neighbors(+Vertex, +Graph, -Neighbours) is semidet.
%
%  Neighbours is where the edges from Vertex lead. Fails if Vertex is missing.
neighbours(Vertex, [First-Neighbours0|Graph], Neighbours) :-
    (   Vertex == First
    ->  Neighbours = Neighbours0
    ;   neighbours(Vertex, Graph, Neighbours)
    ).

neighbors(Vertex, Graph, Neighbours) :-
    neighbours(Vertex, Graph, Neighbours).

%% add_vertices(+Graph0, +Vertices, -Graph) is det.
%
%  Graph is Graph0 with those of Vertices that it lacks.
add_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Sorted),
    maplist(isolated, Sorted, Isolated),
    ugraph_union(Graph0, Isolated, Graph).

isolated(Vertex, Vertex-[]).

%% del_vertices(+Graph0, +Vertices, -Graph) is det.
%
%  Graph is Graph0 without Vertices and the edges that touch them.
del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Unwanted),
    convlist(avoiding(Unwanted), Graph0, Graph).

avoiding(Unwanted, Vertex-Neighbours0, Vertex-Neighbours) :-
    \+ ord_memberchk(Vertex, Unwanted),
    ord_subtract(Neighbours0, Unwanted, Neighbours).

%% add_edges(+Graph0, +Edges, -Graph) is det.
%% del_edges(+Graph0, +Edges, -Graph) is det.
%
%  Graph is Graph0 with Edges and their ends, or without Edges.
add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

del_edges(Graph0, Edges, Graph) :-
    sort(Edges, Unwanted),
    edges(Graph0, Before),
    ord_subtract(Before, Unwanted, After),
    with_edges(Graph0, After, Graph).

with_edges(Graph0, Edges, Graph) :-
    vertices(Graph0, Vertices),
    vertices_edges_to_ugraph(Vertices, Edges, Graph).

%% transpose_ugraph(+Graph, -Transposed) is det.
%
%  Transposed is Graph with every edge turned round.
transpose_ugraph(Graph, Transposed) :-
    edges(Graph, Edges),
    transpose_pairs(Edges, Turned),
    with_edges(Graph, Turned, Transposed).

%% ugraph_union(+Graph1, +Graph2, -Union) is det.
%
%  Union has the vertices and edges of both graphs.
ugraph_union([], Graph, Graph).
ugraph_union([Entry|Graph1], Graph2, Union) :-
    union_(Graph2, Entry, Graph1, Union).

union_([], Entry, Graph, [Entry|Graph]).
union_([V2-Ns2|Graph2], V1-Ns1, Graph1, [Entry|Union]) :-
    compare(Order, V1, V2),
    (   Order == (<)
    ->  Entry = V1-Ns1,
        union_(Graph1, V2-Ns2, Graph2, Union)
    ;   Order == (>)
    ->  Entry = V2-Ns2,
        union_(Graph2, V1-Ns1, Graph1, Union)
    ;   Entry = V1-Ns,
        ord_union(Ns1, Ns2, Ns),
        ugraph_union(Graph1, Graph2, Union)
    ).

%% complement(+Graph, -Complement) is det.
%
%  Complement has the edges between different vertices that Graph lacks.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(strangers(Vertices), Graph, Complement).

strangers(Vertices, Vertex-Neighbours, Vertex-Strangers) :-
    ord_add_element(Neighbours, Vertex, Known),
    ord_subtract(Vertices, Known, Strangers).

%% compose(+Graph1, +Graph2, -Composed) is det.
%
%  Composed has an edge for each edge of Graph1 followed by one of Graph2.
compose(Graph1, Graph2, Composed) :-
    vertices(Graph2, Vertices),
    add_vertices(Graph1, Vertices, Starts),
    list_to_assoc(Graph2, Index),
    maplist(one_step_on(Index), Starts, Composed).

one_step_on(Index, Vertex-Neighbours, Vertex-Beyond) :-
    convlist(successors(Index), Neighbours, Sets),
    ord_union(Sets, Beyond).

successors(Index, Vertex, Neighbours) :-
    get_assoc(Vertex, Index, Neighbours).

%% reachable(+Vertex, +Graph, -Vertices) is semidet.
%
%  Vertices is the ordered set of Vertex and all that it has a path to.
reachable(Vertex, Graph, Vertices) :-
    list_to_assoc(Graph, Index),
    successors(Index, Vertex, _),
    reached([Vertex], Index, Vertices).

%% transitive_closure(+Graph, -Closure) is det.
%
%  Closure has an edge for each path in Graph.
transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Index),
    maplist(closed(Index), Graph, Closure).

closed(Index, Vertex-Neighbours, Vertex-Reached) :-
    reached(Neighbours, Index, Reached).

reached(Starts, Index, Vertices) :-
    empty_assoc(Seen0),
    foldl(visit(Index), Starts, Seen0, Seen),
    assoc_to_keys(Seen, Vertices).

visit(Index, Vertex, Seen0, Seen) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  Seen = Seen0
    ;   put_assoc(Vertex, Seen0, seen, Seen1),
        (   successors(Index, Vertex, Neighbours)
        ->  foldl(visit(Index), Neighbours, Seen1, Seen)
        ;   Seen = Seen1
        )
    ).

%% top_sort(+Graph, -Sorted) is semidet.
%% top_sort(+Graph, ?Tail, -Sorted) is semidet.
%
%  Sorted lists the vertices so that every edge leads forward, and ends in
%  Tail. Fails if Graph has a cycle.
%
%  ?- top_sort([a-[c],b-[a],c-[]], Sorted).
%     Sorted = [b,a,c].
top_sort(Graph, Sorted) :-
    top_sort(Graph, [], Sorted).

top_sort(Graph, Tail, Sorted) :-
    transpose_ugraph(Graph, Incoming),
    convlist(source, Incoming, Ready),
    list_to_assoc(Incoming, Predecessors),
    map_assoc(length, Predecessors, Waiting),
    list_to_assoc(Graph, Index),
    release(Ready, Index, Waiting, Order),
    same_length(Graph, Order),
    append(Order, Tail, Sorted).

source(Vertex-[], Vertex).

% Waiting counts each vertex's predecessors that are not yet in the order.
release([], _, _, []).
release([Vertex|Ready0], Index, Waiting0, [Vertex|Order]) :-
    successors(Index, Vertex, Neighbours),
    foldl(count_down, Neighbours, Ready0-Waiting0, Ready-Waiting),
    release(Ready, Index, Waiting, Order).

count_down(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(Vertex, Waiting0, Count0, Waiting, Count),
    Count is Count0-1,
    (   Count =:= 0
    ->  Ready = [Vertex|Ready0]
    ;   Ready = Ready0
    ).

%% connect_ugraph(+Graph, -Start, -Connected) is det.
%
%  Connected is Graph with a new first vertex Start, which has an edge to every
%  other vertex.
connect_ugraph([], 0, []).
connect_ugraph([First-Neighbours|Graph], Start, Connected) :-
    (   number(First)
    ->  Start is First-1
    ;   Start = 0
    ),
    vertices(Graph, Others),
    Connected = [Start-[First|Others],First-Neighbours|Graph].
