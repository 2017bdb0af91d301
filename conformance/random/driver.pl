% What the generated programs call to show their work.

:- style_check(-singleton).

%% answers(+Goal) is det.
%
%  Prints the first few solutions of Goal, and the ball that ends them, if any.
answers(Goal) :-
    \+ \+ catch(forall(limit(12, Goal), note(yes, Goal)), Ball, note_ball(Ball)),
    nl.

%% tabulate(+Function, +Numbers) is det.
%
%  Prints the values of Function for every two of the Numbers.
tabulate(Function, Numbers) :-
    forall(( member(X, Numbers), member(Y, Numbers) ),
           answers(call(Function, X, Y, _))).

% The context of an error is no part of its meaning.
note_ball(Ball) :-
    (   Ball = error(Formal, _)
    ->  note(error, Formal)
    ;   note(thrown, Ball)
    ).

%% note(+Label, +Term) is det.
%
%  Prints Term, with its variables named in order of appearance.
note(Label, Term) :-
    (   acyclic_term(Term)
    ->  copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        writeq(Label-Copy)
    ;   writeq(Label-cyclic)
    ),
    nl.

%% debugged(:Goal) is nondet.
%
%  Runs Goal under the debugger, which never stops again after the first port.
debugged(Goal) :-
    debug_goal(Goal, [_, leap]>>true).
