% What the machine has used. WASI has no processor clock, so all times are real time.

%% statistics(?Key, -Value) is nondet.
%
%  `runtime`, `cputime`, `process_cputime`, `system_time`, `walltime` and
%  `real_time` give time; `inferences` and `atoms` counts; `globalused`,
%  `localused`, `trailused`, `global`, `local`, `trail`, `stack`, `stack_limit`,
%  `program_space`, `memory`, `core` and `program` bytes; and `collections`,
%  `collected`, `garbage_collection`, `stack_shifts` and `agc` the collector's work.
statistics(Key, Value) :-
    (   var(Key)
    ->  '$member'(Key, [ runtime, cputime, walltime, inferences, atoms, globalused, localused, trailused,
                         stack, stack_limit, program_space, memory, garbage_collection ])
    ;   '$must_be'(atom, Key, statistics/2)
    ),
    (   '$statistics'(Key, Current)
    ->  Value = Current
    ;   '$throw_error'(domain_error(key, Key), statistics/2)
    ).

'$statistics'(runtime, Lap) :-
    '$lap'('$runtime', Lap).
'$statistics'(walltime, Lap) :-
    '$lap'('$walltime', Lap).
'$statistics'(system_time, [0, 0]).
'$statistics'(real_time, [Seconds, Since]) :-
    get_time(Now),
    Seconds is truncate(Now),
    '$since'('$real_time', Seconds, Seconds, Since).
'$statistics'(cputime, Seconds) :-
    '$statistic'(elapsed, Microseconds),
    Seconds is Microseconds/1.0e6.
'$statistics'(process_cputime, Seconds) :-
    '$statistics'(cputime, Seconds).
'$statistics'(memory, [Size, Free]) :-
    '$statistic'(linear_memory, Size),
    '$statistic'(stack_limit, Limit),
    Free is max(0, Limit-Size).
'$statistics'(core, Sizes) :-
    '$statistics'(memory, Sizes).
'$statistics'(program, [Size, 0]) :-
    '$statistic'(program_space, Size).
'$statistics'(global_stack, Sizes) :-
    '$used_and_free'(globalused, global, Sizes).
'$statistics'(local_stack, Sizes) :-
    '$used_and_free'(localused, local, Sizes).
'$statistics'(stack_shifts, [Shifts, Shifts, 0]) :-
    '$statistic'(shifts, Shifts).
'$statistics'(garbage_collection, [Count, Freed, Milliseconds, Left]) :-
    '$statistic'(collections, Count),
    '$statistic'(collected, Freed),
    '$statistic'(collection_time, Microseconds),
    Milliseconds is Microseconds//1000,
    '$used_and_free'(globalused, global, [_, Left]).
'$statistics'(Key, Value) :-
    '$statistic'(Key, Value).

'$lap'(Name, [Milliseconds, Since]) :-
    '$statistic'(elapsed, Microseconds),
    Milliseconds is Microseconds//1000,
    '$since'(Name, 0, Milliseconds, Since).

% A reading kept from before a snapshot may lie ahead of the clock.
'$since'(Name, Start, Now, Since) :-
    (   '$global'(Name, Last),
        Last =< Now
    ->  Since is Now-Last
    ;   Since is Now-Start
    ),
    nb_setval(Name, Now).

'$used_and_free'(UsedKey, SizeKey, [Used, Free]) :-
    '$statistic'(UsedKey, Used),
    '$statistic'(SizeKey, Size),
    Free is Size-Used.

%% statistics is det.
%
%  Prints the time, memory and collections so far on standard error.
statistics :-
    statistics(cputime, Seconds),
    statistics(inferences, Inferences),
    format(user_error, "% ~3f seconds, ~D inferences~n", [Seconds, Inferences]),
    statistics(stack, Stacks),
    statistics(program_space, Program),
    statistics(stack_limit, Limit),
    format(user_error, "% ~D bytes of stacks and ~D of program, of at most ~D~n", [Stacks, Program, Limit]),
    statistics(garbage_collection, [Count, Freed, Milliseconds, _]),
    format(user_error, "% ~D collections freed ~D bytes in ~D ms~n", [Count, Freed, Milliseconds]).
