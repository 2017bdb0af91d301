% How late a request to stop takes effect, in a loop and inside one long sort.

spin :-
    spin.

work(loop, _, spin).
work(sort, Size, ( msort(List, _), spin )) :-
    scrambled(Size, 1, List).

scrambled(Count, Key0, List) :-
    (   Count =:= 0
    ->  List = []
    ;   Key is Key0 * 48271 mod 2147483647,
        List = [Key|Rest],
        Next is Count - 1,
        scrambled(Next, Key, Rest)
    ).

time_limit(Work, Size) :-
    work(Work, Size, Goal),
    garbage_collect,
    Seconds = 0.5,
    get_time(Start),
    Due is Start + Seconds,
    catch(call_with_time_limit(Seconds, Goal), Ball, true),
    functor(Ball, time_limit_exceeded, _),
    atom_concat('limit-', Work, Name),
    report_since(Name, Due).

% The runner sends Ctrl-C a while after the first line, and times the second.
interrupt(Work, Size) :-
    work(Work, Size, Goal),
    garbage_collect,
    setup_call_cleanup(say(ready), Goal, say(stopped)).

say(Word) :-
    writeln(Word),
    flush_output.
