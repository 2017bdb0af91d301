% Finding and counting subterms. The names that end in `term` unify, and those
% that end in `var` compare with ==/2.

:- module(occurs, [
    sub_term/2, sub_var/2, contains_term/2, contains_var/2,
    free_of_term/2, free_of_var/2, occurrences_of_term/3, occurrences_of_var/3
]).

:- unit(standard).

%% sub_term(?Sub, +Term) is nondet.
%
%  Sub is Term or a part of it, outermost and leftmost first.
%
%  ?- findall(Sub, sub_term(Sub, f(g(a),b)), Subs).
%     Subs = [f(g(a),b),g(a),a,b].
sub_term(Term, Term).
sub_term(Sub, Term) :-
    compound(Term),
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Index),
    arg(Index, Term, Argument),
    sub_term(Sub, Argument).

%% contains_term(+Sub, +Term) is semidet.
%% free_of_term(+Sub, +Term) is semidet.
%
%  Some part of Term unifies with Sub, or none does.
contains_term(Sub, Term) :-
    sub_term(Sub, Term),
    !.

free_of_term(Sub, Term) :-
    \+ sub_term(Sub, Term).

%% contains_var(@Sub, @Term) is semidet.
%% sub_var(@Sub, @Term) is semidet.
%% free_of_var(@Sub, @Term) is semidet.
%
%  Some part of Term is identical to Sub; for free_of_var/2, none is.
contains_var(Sub, Term) :-
    identical_part(Sub, Term),
    !.

sub_var(Sub, Term) :-
    contains_var(Sub, Term).

free_of_var(Sub, Term) :-
    \+ identical_part(Sub, Term).

identical_part(Sub, Term) :-
    sub_term(Part, Term),
    Part == Sub.

%% occurrences_of_term(@Sub, @Term, -Count) is det.
%% occurrences_of_var(@Sub, @Term, -Count) is det.
%
%  Count parts of Term unify with Sub, or are identical to it.
occurrences_of_term(Sub, Term, Count) :-
    aggregate_all(count, sub_term(Sub, Term), Count).

occurrences_of_var(Sub, Term, Count) :-
    aggregate_all(count, identical_part(Sub, Term), Count).
