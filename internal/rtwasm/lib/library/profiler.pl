% The profiler's reports. The kernel does the counting.

:- module(profiler, [profile/1, profile_goal/1, profile_data/1]).

:- unit(standard).
:- meta_predicate profile(0), profile_goal(0).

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
    '$profiling'(Outer, Outer),
    switch(true, Outer),
    '$choice'(Before),
    '$catch_all'(Goal, Ball, ( '$profiling'(_, Outer), '$rethrow'(Ball) )),
    '$choice'(After),
    (   After == Before
    ->  !,
        '$profiling'(_, Outer)
    ;   switch(Outer, true)
    ).

switch(Now, OnBacktracking) :-
    (   '$profiling'(_, Now)
    ;   '$profiling'(_, OnBacktracking),
        fail
    ).

%% profile_data(-Rows) is det.
%
%  Rows has predicate(Indicator, Calls, Redos, ChoicePoints, Callers) for each of the
%  program's predicates that was called, the busiest first. Callers is a list of
%  Indicator-Calls, in which `query` stands for a call from outside the program.
profile_data(Rows) :-
    findall(Callee-(Caller-Counts), arc(Callee, Caller, Counts), Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(row, Groups, Unsorted),
    sort(2, @>=, Unsorted, Rows).

arc(Callee, Caller, Counts) :-
    '$profile_arcs'(Arcs),
    member(arc(To, From, Counts), Arcs),
    maplist(without_user, [To, From], [Callee, Caller]).

without_user(Indicator, Shown) :-
    (   Indicator = user:Plain
    ->  Shown = Plain
    ;   Shown = Indicator
    ).

row(Indicator-Arcs, predicate(Indicator, Calls, Redos, Choices, Callers)) :-
    pairs_values(Arcs, Counts),
    maplist(total(Counts), [1, 2, 3], [Calls, Redos, Choices]),
    findall(Caller-Count, ( member(Caller-counts(Count, _, _), Arcs), Count > 0 ), Unsorted),
    sort(2, @>=, Unsorted, Callers).

total(Counts, Index, Total) :-
    maplist(arg(Index), Counts, Column),
    sum_list(Column, Total).

print_profile :-
    profile_data(Rows),
    Line = '~t~w~12|~t~w~24|~t~w~39|  ~w~n',
    flush_output(user_output),
    format(user_error, '~N', []),
    format(user_error, Line, [calls, redos, 'choice points', 'predicate <- its callers']),
    forall(member(predicate(Indicator, Calls, Redos, Choices, Callers), Rows),
           (   maplist(caller_text, Callers, Texts),
               atomic_list_concat(Texts, ', ', From),
               format(string(Text), '~q <- ~w', [Indicator, From]),
               format(user_error, Line, [Calls, Redos, Choices, Text])
           )).

caller_text(Caller-Calls, Text) :-
    format(string(Text), '~q (~d)', [Caller, Calls]).

% For plwasm.Profile: everything is counted until the program halts.
profile_program :-
    at_halt(report),
    '$profiling'(_, true).

report :-
    print_profile,
    forall(arc(Callee, Caller, counts(Calls, Redos, Choices)),
           (   term_string(Callee, To),
               ( Caller == query -> From = "" ; term_string(Caller, From) ),
               user:'$take_sample'(To, From, Calls, Redos, Choices)
           )).
