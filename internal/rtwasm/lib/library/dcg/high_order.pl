% Grammar rules that take other rules as arguments.

:- module(dcg_high_order, [
    sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3
]).

:- unit(standard).
:- meta_predicate
    sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?),
    sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?),
    foreach(0, //, ?, ?),
    foreach(0, //, //, ?, ?).

%% sequence(:Element, ?List)// is nondet.
%
%  call(Element, X) for each X in List, the longest list first.
sequence(Element, List) -->
    repeated(List, Element).

repeated([X|List], Element) -->
    call(Element, X),
    repeated(List, Element).
repeated([], _) -->
    [].

%% sequence(:Element, :Separator, ?List)// is nondet.
%% sequence(:Start, :Element, :Separator, :End, ?List)// is semidet.
%
%  The elements with Separator between them, and with Start and End around.
%  After a separator there must be an element.
%
%  ?- phrase(sequence([X,[X|T],T]>>true, [and], List), [a,and,b]).
%     List = [a,b].
sequence(Element, Separator, List) -->
    (   { List = [X|Rest] },
        call(Element, X)
    *-> separated(Rest, Element, Separator)
    ;   { List = [] }
    ).

separated(List, Element, Separator) -->
    (   { List = [X|Rest] },
        matching(Separator)
    ->  call(Element, X),
        separated(Rest, Element, Separator)
    ;   { List = [] }
    ).

sequence(Start, Element, Separator, End, List) -->
    matching(Start),
    sequence(Element, Separator, List),
    matching(End),
    !.

matching(Body, Input, Rest) :-
    phrase(Body, Input, Rest).

%% optional(:Match, :Default)// is det.
%
%  The first way to parse Match, or else Default.
optional(Match, Default) -->
    (   matching(Match)
    ->  []
    ;   matching(Default)
    ).

%% foreach(:Generator, :Body)// is det.
%% foreach(:Generator, :Body, :Separator)// is det.
%
%  Body for each solution of Generator, with Separator between them.
%
%  ?- phrase(foreach(member(X, [a,b]), [X], [and]), Words).
%     Words = [a,and,b].
foreach(Generator, Body) -->
    foreach(Generator, Body, []).

foreach(Generator, Body, Separator) -->
    { term_variables(Generator, Own),
      term_variables(Own-Body, Variables),
      append(Own, Shared, Variables),
      findall(Shared-Body, Generator, Instances)
    },
    sequence(instance(Shared), Separator, Instances).

instance(Shared, Shared-Body) -->
    matching(Body).
