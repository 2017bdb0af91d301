% The arithmetic predicates that backtrack. The rest are in the kernel.

:- unit(needs([current_arithmetic_function], evaluables(all))).

%% current_arithmetic_function(?Head) is nondet.
%
%  Head is a term that is/2 can evaluate, given operands.
%
%  ?- current_arithmetic_function(sin(_)).
%     true.
current_arithmetic_function(Qualified) :-
    strip_module(Qualified, _, Head),
    '$evaluables'(Heads),
    (   var(Head)
    ->  '$evaluable_in'(Heads, Head)
    ;   callable(Head)
    ->  once('$evaluable_in'(Heads, Head))
    ;   throw(error(type_error(callable, Head),
                    context(current_arithmetic_function/1, _)))
    ).

'$evaluable_in'([Head|_], Head).
'$evaluable_in'([_|Heads], Head) :-
    '$evaluable_in'(Heads, Head).
