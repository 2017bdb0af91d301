% The search for what some goals can reach. This is a part of library(system/strip).
%
% A kept clause keeps the predicates that it calls. It also keeps those that it
% only mentions, since any term may come to be called: foo(x) keeps foo/1, foo/2
% and so on. Only a goal that is made from text can go astray.

% kept(Name, Arity, Module), and the same while its clauses are still to be read.
:- dynamic((kept/3, unread/3)).

% hot(Name, Arity, Module): the program leads to it through native code alone.
:- dynamic(hot/3).

% followed(Name, Arity, Module): a term like this has been met as data.
:- dynamic(followed/3).

% Native code is large, and gains little when its caller is emulated.
close_over_hot :-
    (   unread(Name, Arity, Module),
        functor(Head, Name, Arity),
        \+ is_cold(Module:Head)
    ->  assertz(hot(Name, Arity, Module)),
        read_predicate(Name, Arity, Module),
        close_over_hot
    ;   hook(Head),
        \+ kept_head(Head),
        reach(Head),
        kept_head(Head)
    ->  close_over_hot
    ;   true
    ).

is_cold(Module:Head) :-
    \+ is_program(Module),
    (   '$has_mark'(Module:Head, cold)
    ;   '$declared'(Module, shelved)
    ),
    !.

is_hot(Module:Head) :-
    functor(Head, Name, Arity),
    (   is_program(Module)
    ;   hot(Name, Arity, Module)
    ;   '$declared'(Module, loops(Indicators)),
        memberchk(Name/Arity, Indicators)
    ),
    !.

read_predicate(Name, Arity, Module) :-
    once(retract(unread(Name, Arity, Module))),
    functor(Head, Name, Arity),
    forall(clause_of(Module:Head, Body), reach_clause(Module, Head, Body)).

close_over :-
    (   unread(Name, Arity, Module)
    ->  read_predicate(Name, Arity, Module),
        close_over
    ;   forall(hook(Head), reach(Head)),
        unread(_, _, _)
    ->  close_over
    ;   true
    ).

% The kernel or a library calls these by name, in whichever module is at work.
hook(system:Head) :-
    called_after(Head, Causes),
    member(Cause, Causes),
    cause_holds(Cause).
hook(Module:Head) :-
    '$own_predicate'(Module:Head),
    Module \== system,
    functor(Head, Name, _),
    (   is_program(Module)
    ->  '$declared'(_, hooks(Names)),
        memberchk(Name, Names)
    ;   (   Name == attribute_goals
        ->  \+ \+ kept(_, _, '$residuals')
        ;   '$kernel_atom'(Name)
        ),
        \+ '$imported'(user:Head, _),
        \+ '$library_of'(Head, _),
        \+ \+ kept(_, _, Module)
    ).

clause_of(Module:Head, Body) :-
    (   Module == system,
        \+ \+ stand_in(Head, _)
    ->  stand_in(Head, Body)
    ;   '$has_clauses'(Module:Head),
        '$clause'(Module:Head, Body, _)
    ).

reach_clause(Module, Head, Body) :-
    (   Body == true,
        mentions_only(Module:Head)
    ->  true
    ;   reach_body(Module:Body),
        reach_arguments(Module:Head),
        (   is_program(Module)
        ->  reach_qualified_later(Body, Module)
        ;   '$has_mark'(Module:Head, (dynamic))
        ->  reach_arguments('$any_program':Head)
        ;   Module \== system
        ->  reach_qualified_later(Body, '$any_program')
        ;   true
        )
    ).

reach_qualified_later(Body, Module) :-
    forall(( sub_term(Part, Body), nonvar(Part), Part = Unknown:Goal, var(Unknown) ),
           reach_terms([Goal], Module)).

mentions_only(Module:Head) :-
    functor(Head, Name, Arity),
    '$declared'(Module, mentions_only(Indicators)),
    memberchk(Name/Arity, Indicators).

reach_body(Body) :-
    forall(( '$body_goal'(Body, Goal), \+ is_construct(Goal) ),
           (   reach(Goal),
               reach_arguments(Goal)
           )).

is_construct(_:Goal) :-
    memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _)]).

% reach(+Module:Goal) keeps the definition of Goal, which a library may have to supply.
reach(Module:Goal) :-
    (   \+ \+ stand_in(Goal, _),
        \+ ( is_program(Module), '$has_clauses'(Module:Goal) )
    ->  keep(system:Goal)
    ;   '$is_callable'(Module:Goal)
    ->  '$pred_info'(Module:Goal, Definer, _, _, _),
        keep(Definer:Goal),
        forall('$imported'(Module:Goal, Source), keep_imported(Source))
    ;   true
    ).

% An import may give a predicate another name.
keep_imported(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    reach(Module:Head).

keep(Module:Goal) :-
    functor(Goal, Name, Arity),
    (   kept(Name, Arity, Module)
    ->  true
    ;   assertz(kept(Name, Arity, Module)),
        assertz(unread(Name, Arity, Module))
    ).

reach_arguments(Module:Term) :-
    term_name_arguments(Term, _, Arguments),
    reach_terms(Arguments, Module).

% reach_terms(+Terms, +Module) keeps what Terms mention. They serve as a stack.
reach_terms([], _).
reach_terms([Term|Terms], Module) :-
    (   ( \+ callable(Term) ; is_culprit(Term, Module) )
    ->  Rest = Terms
    ;   Term = Other:Inner,
        atom(Other)
    ->  reach_terms([Inner], Other),
        Rest = Terms
    ;   term_name_arguments(Term, Name, Arguments),
        length(Arguments, Given),
        follow(Name, Given, Module),
        append(Arguments, Terms, Rest)
    ),
    reach_terms(Rest, Module).

term_name_arguments(Term, Name, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments)
    ;   Name = Term,
        Arguments = []
    ).

follow(Name, Given, Module) :-
    (   followed(Name, Given, Module)
    ->  true
    ;   assertz(followed(Name, Given, Module)),
        forall(mentioned(Module, Name, Given, Head), reach(Head))
    ).

is_culprit(Name/Arity, Module) :-
    atom(Name),
    integer(Arity),
    \+ is_program(Module).

% The system mentions many a public name as mere data. A program's mention may
% be meant for any of its modules, through a predicate that qualifies it. So may
% a name in a library's dynamic facts, where a directive has put a handler.
mentioned(Module, Name, Given, Target:Head) :-
    (   '$record'(Owner, Name, Arity)
    ;   is_program(Module),
        Module \== '$any_program',
        '$exporter'(Name, Arity, _),
        Owner = Module
    ),
    Arity >= Given,
    functor(Head, Name, Arity),
    (   is_program(Module)
    ->  ( is_program(Owner) -> Target = Owner ; Module \== '$any_program', Target = Module )
    ;   Target = Module,
        '$is_defined'(Module:Head),
        ( Module \== system ; sub_atom(Name, 0, 1, _, $) ; Arity =:= Given, Arity > 0 )
    ).
