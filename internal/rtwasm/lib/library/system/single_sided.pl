% Single-sided rules. The head only matches a goal that is an instance of it,
% the rule commits after its guard, and a goal that no rule matches is an error:
%
%     size([_|T], N), N > 0 => rest(T).
%     size(A, N) :- nonvar(A), A = [_|T], N > 0, !, rest(T).
%     size(A, B) :- '$no_matching_rule'(user:size(A, B)).

:- module('$single_sided', ['$add_single_sided_rule'/3, '$no_matching_rule'/1]).

'$add_single_sided_rule'(Qualified, Source, Line) :-
    strip_module(Qualified, BodyModule, (Left => Body)),
    '$clause_head'(Qualified, Module:Pattern),
    (   Left = (_, Guard)
    ->  Committed = (Guard, !, Body)
    ;   Committed = (!, Body)
    ),
    phrase(matching_head(Pattern, Head, [], _), Tests),
    conjoined(Tests, Committed, Goals),
    '$add_clause'(BodyModule:(Module:Head :- Goals), Source, Line),
    move_fallback_to_end(Module:Pattern, Source, Line).

matching_head(Pattern, Head, Seen0, Seen) -->
    (   { compound(Pattern) }
    ->  { compound_name_arguments(Pattern, Name, Patterns) },
        matching_arguments(Patterns, Arguments, Seen0, Seen),
        { compound_name_arguments(Head, Name, Arguments) }
    ;   { Head = Pattern, Seen = Seen0 }
    ).

matching_arguments([], [], Seen, Seen) -->
    [].
matching_arguments([Pattern|Patterns], [Argument|Arguments], Seen0, Seen) -->
    matching(Pattern, Argument, Seen0, Seen1),
    matching_arguments(Patterns, Arguments, Seen1, Seen).

matching(Pattern, Argument, Seen0, Seen) -->
    (   { var(Pattern), \+ ( member(Known, Seen0), Known == Pattern ) }
    ->  { Argument = Pattern, Seen = [Pattern|Seen0] }
    ;   { compound(Pattern) }
    ->  [nonvar(Argument), Argument = Skeleton],
        matching_head(Pattern, Skeleton, Seen0, Seen)
    ;   [Argument == Pattern],
        { Seen = Seen0 }
    ).

conjoined([], Last, Last).
conjoined([Goal|Goals], Last, (Goal, Rest)) :-
    conjoined(Goals, Last, Rest).

move_fallback_to_end(Module:Pattern, Source, Line) :-
    functor(Pattern, Name, Arity),
    functor(Head, Name, Arity),
    forall(( '$clause'(Module:Head, Body, Ref), subsumes_term('$no_matching_rule'(_), Body) ),
           '$remove_clause'(Ref)),
    '$add_clause'(Module:(Head :- '$no_matching_rule'(Module:Head)), Source, Line).

'$no_matching_rule'(Module:Head) :-
    '$indicator'(Module:Head, Indicator),
    (   Module == user
    ->  Goal = Head
    ;   Goal = Module:Head
    ),
    '$throw_error'(existence_error(matching_rule, Goal), Indicator).
