% Who may do what to a document. The service supplies the facts of each request,
% user/1 and method/1, and looks up roles.

:- dynamic((user/1, method/1)).
:- foreign(role(+atom, -atom)).

owner(roadmap, ann).
owner(payroll, carol).

published(roadmap).

%% allowed(+Document, -Reason) is nondet.
allowed(Document, published) :-
    method('GET'),
    published(Document).
allowed(Document, owner) :-
    user(User),
    owner(Document, User).
allowed(_, auditor) :-
    method('GET'),
    user(User),
    role(User, auditor).
