% Single-sided rules. The head only matches a goal that is an instance of it,
% the rule commits after its guard, and a goal that no rule matches is an error:
%
%     size([_|T], N), N > 0 => rest(T).
%     size(A, N) :- nonvar(A), A = [_|T], N > 0, !, rest(T).
%     size(A, B) :- '$no_matching_rule'(user:size(A, B)).

:- module('$single_sided', ['$add_single_sided_rule'/3, '$no_matching_rule'/1,
                            '$matching_head'//3, '$conjoined'/3]).

'$add_single_sided_rule'(Qualified, Source, Line) :-
    strip_module(Qualified, BodyModule, (Left => Body)),
    '$clause_head'(Qualified, Module:Pattern),
    (   Left = (_, Guard)
    ->  Committed = (Guard, !, Body)
    ;   Committed = (!, Body)
    ),
    phrase('$matching_head'(Pattern, Head, none), Tests),
    '$conjoined'(Tests, Committed, Goals),
    '$add_clause'(BodyModule:(Module:Head :- Goals), Source, Line),
    move_fallback_to_end(Module:Pattern, Source, Line).

% '$matching_head'(+Pattern, -Head, +Extension)// lists the tests that make Head match
% as Pattern does. Extension is `none`, or a closure that may take a compound pattern
% apart itself: call(Extension, Pattern, Argument, Tests, InnerPatterns, InnerArguments).
'$matching_head'(Pattern, Head, Extension) -->
    skeleton(Pattern, Head, Extension, [], _).

skeleton(Pattern, Skeleton, Extension, Seen0, Seen) -->
    (   { compound(Pattern) }
    ->  { compound_name_arguments(Pattern, Name, Patterns),
          same_length(Patterns, Arguments),
          compound_name_arguments(Skeleton, Name, Arguments)
        },
        matching_arguments(Patterns, Arguments, Extension, Seen0, Seen)
    ;   { Skeleton = Pattern, Seen = Seen0 }
    ).

matching_arguments([], [], _, Seen, Seen) -->
    [].
matching_arguments([Pattern|Patterns], [Argument|Arguments], Extension, Seen0, Seen) -->
    matching(Pattern, Argument, Extension, Seen0, Seen1),
    matching_arguments(Patterns, Arguments, Extension, Seen1, Seen).

matching(Pattern, Argument, Extension, Seen0, Seen) -->
    (   { var(Pattern), \+ ( member(Known, Seen0), Known == Pattern ) }
    ->  { Argument = Pattern, Seen = [Pattern|Seen0] }
    ;   { \+ compound(Pattern) }
    ->  [Argument == Pattern],
        { Seen = Seen0 }
    ;   { Extension \== none, call(Extension, Pattern, Argument, Tests, Patterns, Arguments) }
    ->  listed(Tests),
        matching_arguments(Patterns, Arguments, Extension, Seen0, Seen)
    ;   [nonvar(Argument), Argument = Skeleton],
        skeleton(Pattern, Skeleton, Extension, Seen0, Seen)
    ).

listed(Items, List, Tail) :-
    append(Items, Tail, List).

'$conjoined'([], Last, Last).
'$conjoined'([Goal|Goals], Last, (Goal, Rest)) :-
    '$conjoined'(Goals, Last, Rest).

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
