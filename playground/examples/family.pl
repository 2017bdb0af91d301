% Family tree: facts, rules and a recursive relation.
%
% Press Run for the first answer, and Next for another.
%
% ?- ancestor(Who, iris).
% ?- sibling(A, B).
% ?- findall(D, ancestor(ada, D), Descendants).

parent(ada, ben).
parent(ada, cleo).
parent(ben, dora).
parent(cleo, emil).
parent(dora, iris).

ancestor(Elder, Person) :-
    parent(Elder, Person).
ancestor(Elder, Person) :-
    parent(Parent, Person),
    ancestor(Elder, Parent).

sibling(A, B) :-
    parent(Parent, A),
    parent(Parent, B),
    A \== B.
