% The counting profiler. It keeps a tree with a node for each chain of callers, in
% which a recursive call leads back to the node that it repeats. So the tree stays
% small, and last calls still take no space.
%
% A frame is Node-Context: the node whose counts a goal adds to, and the node
% under which its own goals go. The root is node 0.

:- module(profiler, [profile/1, profile_goal/1, profile_data/1, reset_profile/0]).

:- meta_predicate profile(0), profile_goal(0).

% node(Parent, Name, Arity, Definer, Node, Context)
:- dynamic node/6.

%% profile(:Goal) is semidet.
%
%  Runs Goal once under the profiler, and prints its counts on standard error.
profile(Goal) :-
    reset_profile,
    call_cleanup(once(profile_goal(Goal)), print_profile).

%% profile_goal(:Goal) is nondet.
%
%  Runs Goal under the profiler, adding to the counts so far.
profile_goal(Goal) :-
    (   '$global'('$profile', _)
    ->  true
    ;   reset_profile
    ),
    '$trace'(profiler, 0-0, Goal).

%% reset_profile is det.
%
%  Sets the profiler's counts to nothing.
reset_profile :-
    (   '$global'('$profile', Counts)
    ->  forall(arg(Index, Counts, _), nb_setarg(Index, Counts, 0))
    ;   nb_setval('$profile', counts(0, 0, 0)),
        nb_setval('$profile_nodes', 0)
    ).

%% profile_data(-Rows) is det.
%
%  Rows has predicate(Indicator, Calls, Redos, ChoicePoints, Callers) for each predicate
%  that was called, the busiest first. Callers is a list of Indicator-Calls, in which
%  `query` stands for the profiled goal itself.
profile_data(Rows) :-
    stacks(Stacks),
    findall(Callee-call(Caller, Calls, Redos, Choices),
            (   member(stack([Callee|Above], Calls, Redos, Choices), Stacks),
                ( Above = [Caller|_] -> true ; Caller = query )
            ),
            Pairs),
    grouped(Pairs, Groups),
    maplist(row, Groups, Unsorted),
    sort(2, @>=, Unsorted, Rows).

grouped(Pairs, Groups) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

row(Indicator-Parts, predicate(Indicator, Calls, Redos, Choices, Callers)) :-
    maplist(total(Parts), [2, 3, 4], [Calls, Redos, Choices]),
    findall(Caller-Count, member(call(Caller, Count, _, _), Parts), Pairs),
    grouped(Pairs, Groups),
    findall(Caller-Count, ( member(Caller-Counts, Groups), sum_list(Counts, Count) ), Unsorted),
    sort(2, @>=, Unsorted, Callers).

total(Parts, Index, Total) :-
    maplist(arg(Index), Parts, Counts),
    sum_list(Counts, Total).

% stacks(-Stacks): stack(Indicators, Calls, Redos, ChoicePoints), the callee first.
stacks(Stacks) :-
    findall(stack(Indicators, Calls, Redos, Choices),
            (   node(_, _, _, _, Node, _),
                maplist(count_of(Node), [1, 2, 3], [Calls, Redos, Choices]),
                Calls + Redos > 0,
                chain(Node, Indicators)
            ),
            Stacks).

chain(Node, Indicators) :-
    (   node(Parent, Name, Arity, Definer, Node, _)
    ->  (   ( Definer == user ; \+ '$tracer':is_program(Definer) )
        ->  Indicators = [Name/Arity|Above]
        ;   Indicators = [Definer:Name/Arity|Above]
        ),
        chain(Parent, Above)
    ;   Indicators = []
    ).

print_profile :-
    profile_data(Rows),
    Line = '~t~w~10|~t~w~20|~t~w~35|  ~w~n',
    flush_output(user_output),
    format(user_error, '~N', []),
    format(user_error, Line, [calls, redos, 'choice points', 'predicate, and its callers']),
    forall(member(predicate(Indicator, Calls, Redos, Choices, Callers), Rows),
           (   maplist(caller_text, Callers, Texts),
               atomic_list_concat(Texts, ', ', From),
               format(string(Text), '~q  <- ~w', [Indicator, From]),
               format(user_error, Line, [Calls, Redos, Choices, Text])
           )).

caller_text(Caller-Calls, Text) :-
    format(string(Text), '~q (~d)', [Caller, Calls]).

% Each node has three counters: 1 for calls, 2 for redos and 3 for choice points.
count(Node, Counter) :-
    nb_getval('$profile', Counts),
    Index is 3*Node + Counter,
    arg(Index, Counts, Count0),
    Count is Count0 + 1,
    nb_setarg(Index, Counts, Count).

count_of(Node, Counter, Count) :-
    nb_getval('$profile', Counts),
    Index is 3*Node + Counter,
    arg(Index, Counts, Count).

new_node(Parent, Name, Arity, Definer, Node, Context) :-
    nb_getval('$profile_nodes', Latest),
    Node is Latest + 1,
    make_room(Node),
    nb_setval('$profile_nodes', Node),
    (   repeated(Parent, Name, Arity, Definer, Earlier)
    ->  Context = Earlier
    ;   Context = Node
    ),
    assertz(node(Parent, Name, Arity, Definer, Node, Context)).

repeated(Node, Name, Arity, Definer, Earlier) :-
    (   node(_, Name, Arity, Definer, Node, _)
    ->  Earlier = Node
    ;   node(Parent, _, _, _, Node, _)
    ->  repeated(Parent, Name, Arity, Definer, Earlier)
    ).

make_room(Node) :-
    nb_getval('$profile', Counts),
    (   functor(Counts, _, Size),
        Size =< 3*Node
    ->  Counts =.. [Name|Old],
        findall(0, member(_, Old), Zeros),
        append(Old, Zeros, All),
        Larger =.. [Name|All],
        nb_setval('$profile', Larger)
    ;   true
    ).

% The tracer's callbacks.

enter(_-Parent, Step) :-
    Step = step(_:Goal, Definer, _, _),
    functor(Goal, Name, Arity),
    (   node(Parent, Name, Arity, Definer, Node, Context)
    ->  true
    ;   new_node(Parent, Name, Arity, Definer, Node, Context)
    ),
    count(Node, 1),
    '$perform'(Step, profiler, Node-Context).

native(Node-_, Goal) :-
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    count_choice(Before, After, Node).

choose(Frame, Goal, Body, Frame, none) :-
    '$choice'(Before),
    '$running_clause'(Goal, Body, _),
    '$choice'(After),
    Frame = Node-_,
    count_choice(Before, After, Node).

wake(_, _, Run) :-
    call(Run).

count_choice(Before, After, Node) :-
    (   Before == After
    ->  true
    ;   count(Node, 3)
    ;   count(Node, 2),
        fail
    ).

% For plwasm.Profile: every goal of the program is profiled until it halts.

profile_program :-
    assertz(system:'$tool'(profiler:program_goal)),
    at_halt(profiler:report).

% A directive that only declares or loads is no part of the run.
program_goal(Goal) :-
    (   '$load_context'(owner, _),
        \+ ( '$body_goal'(Goal, Called), '$is_program_predicate'(Called) )
    ->  call(Goal)
    ;   profile_goal(Goal)
    ).

report :-
    print_profile,
    stacks(Stacks),
    forall(member(stack(Indicators, Calls, Redos, Choices), Stacks),
           (   maplist(term_string, Indicators, Names),
               user:'$take_stack'(Names, Calls, Redos, Choices)
           )).
