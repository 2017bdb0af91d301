% Domains, and what can be asked about them. The kernel takes and gives a domain
% as a list of spans Lo-Hi.

%% in(?X, +Domain) is semidet.
%% ins(+Xs, +Domain) is semidet.
%
%  X, or each of Xs, is an integer in Domain. That is an integer, Lo..Hi, or the
%  union Domain1 \/ Domain2. Lo may be `inf`, and Hi may be `sup`.
%
%  ?- X in 1..3, X in 3..sup.
%     X = 3.
X in Domain :-
    (   nonvar(Domain),
        Domain = Lo..Hi,
        integer(Lo),
        integer(Hi)
    ->  '$fd_clamp'(X, Lo, Hi, _)
    ;   [X] ins Domain
    ).

Xs ins Domain :-
    must_be_unknowns(Xs),
    domain_spans(Domain, Spans),
    '$fd_restrict'(Xs, Spans, _).

domain_spans(Domain, Spans) :-
    (   \+ ground(Domain)
    ->  instantiation_error(Domain)
    ;   spans(Domain, Spans, [])
    ->  true
    ;   domain_error(clpfd_domain, Domain)
    ).

spans(Domain, Spans0, Spans) :-
    (   integer(Domain)
    ->  Spans0 = [Domain-Domain|Spans]
    ;   Domain = Left\/Right
    ->  spans(Right, Spans1, Spans),
        spans(Left, Spans0, Spans1)
    ;   Domain = Lo..Hi,
        ( integer(Lo) ; Lo == inf ),
        ( integer(Hi) ; Hi == sup ),
        Spans0 = [Lo-Hi|Spans]
    ).

must_be_unknowns(Xs) :-
    must_be(list, Xs),
    unknowns(Xs).

unknowns([]).
unknowns([X|Xs]) :-
    '$fd_bounds'(X, _, _),
    unknowns(Xs).

integers(Xs) :-
    '$fd_restrict'(Xs, [inf-sup], _).

%% fd_var(@Term) is semidet.
%
%  Term is a variable that has a domain.
fd_var(Term) :-
    get_attr(Term, clpfd, _).

%% fd_inf(?X, -Least) is det.
%% fd_sup(?X, -Greatest) is det.
%% fd_size(?X, -Size) is det.
%% fd_dom(?X, -Domain) is det.
%
%  The bounds, the number of values and the whole of the domain of X, as it is
%  now. What is infinite is `inf` or `sup`.
%
%  ?- X in 1..5, X #\= 2, fd_dom(X, Domain).
%     Domain = 1\/3..5.
fd_inf(X, Least) :-
    '$fd_bounds'(X, Least, _).

fd_sup(X, Greatest) :-
    '$fd_bounds'(X, _, Greatest).

fd_size(X, Size) :-
    '$fd_measure'(size, X, Size).

fd_dom(X, Domain) :-
    (   integer(X)
    ->  Domain = X..X
    ;   '$fd_spans'(X, [Span|Spans]),
        span_domain(Span, First),
        foldl(add_span, Spans, First, Whole),
        Domain = Whole
    ).

add_span(Span, Domain, Domain\/Last) :-
    span_domain(Span, Last).

span_domain(Lo-Hi, Domain) :-
    (   Lo == Hi
    ->  Domain = Lo
    ;   Domain = Lo..Hi
    ).

%% fd_degree(?X, -Degree) is det.
%
%  Degree is the number of propagators that still watch X.
fd_degree(X, Degree) :-
    (   fd_var(X)
    ->  '$fd_measure'(degree, X, Degree)
    ;   unknowns([X]),
        Degree = 0
    ).
