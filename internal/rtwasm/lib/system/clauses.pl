% The path that each clause of a file takes into the database.
%
% A file being read is file(Origin, Stream, Source, Owner, Latest, OpenIfs).
% Source numbers the file, and Owner the one that included it, if any. The last
% two arguments are updated in place: the predicate that got the latest clause,
% and the lines of the `:- if` directives that wait for their `:- endif`.

:- unit(called('$match_clause'/4,
               [clause/2, retract/1, '$clause'/3, '$public_clause'/3, '$running_clause'/3, '$retract_each'/1])).
:- unit(hot).

% While facts of Name/Arity follow each other, there is nothing to check or to
% expand, and they go straight to the kernel. No term has the arity `none`.
'$load_terms'(File, In, Module, Source, Name, Arity) :-
    '$read_clause'(In, Module, Term, Names, Singletons, Line, Column),
    (   Singletons == [],
        nonvar(Term),
        functor(Term, TermName, TermArity),
        TermName == Name,
        TermArity == Arity
    ->  '$add_clause'(Module:Term, Source, Line),
        '$load_terms'(File, In, Module, Source, Name, Arity)
    ;   (   \+ \+ '$load_term'(at(File, Line, Column, Term, Names), Singletons),
            '$is_plain_fact'(Term, Module)
        ->  functor(Term, NextName, NextArity)
        ;   NextArity = none
        ),
        (   Term == end_of_file
        ->  true
        ;   '$source_module'(NextModule),
            '$load_terms'(File, In, NextModule, Source, NextName, NextArity)
        )
    ).

'$is_plain_fact'(Term, Module) :-
    \+ '$is_special_term'(Term),
    '$hook_owners'(term, Module, []).

'$is_special_term'((_ :- _)).
'$is_special_term'((:- _)).
'$is_special_term'((?- _)).
'$is_special_term'((_ --> _)).
'$is_special_term'(=>(_, _)).
'$is_special_term'(_:_).
'$is_special_term'([_|_]).

% '$load_term'(+Place, +Singletons) is semidet: it reports an error and fails.
'$load_term'(Place, Singletons) :-
    b_setval('$load_place', Place),
    catch('$load_term_'(Place, Singletons), Ball, '$load_error'(Ball)).

'$load_term_'(at(File, Line, _, Term, _), Singletons) :-
    '$must_be'(nonvar, Term, _),
    (   Term = (:- Directive),
        '$is_conditional'(Directive)
    ->  '$conditional'(Directive, File)
    ;   (   Singletons == []
        ->  true
        ;   '$check_singletons'(Term, Singletons)
        ),
        expand_term(Term, Expanded),
        '$store_terms'(Expanded, File, Line)
    ).

'$store_terms'(Term, File, Line) :-
    '$source_module'(Module),
    (   var(Term)
    ->  '$throw_error'(instantiation_error, _)
    ;   ( Term == [] ; Term == end_of_file ; Term == begin_of_file )
    ->  true
    ;   Term = [First|Rest]
    ->  '$store_terms'(First, File, Line),
        '$store_terms'(Rest, File, Line)
    ;   ( Term = (:- Directive) ; Term = (?- Directive) )
    ->  '$run_directive'(Directive, Module, File)
    ;   '$store_clause'(Module:Term, File, Line)
    ).

% Libraries may rewrite what expansion has left: '$rewriter'(Closure) maps Module:Clause to another.
:- dynamic('$rewriter'/1).

'$store_clause'(Clause0, File, Line) :-
    (   '$rewriter'(_)
    ->  findall(Rewriter, '$rewriter'(Rewriter), Rewriters),
        '$rewritten'(Rewriters, Clause0, Clause)
    ;   Clause = Clause0
    ),
    '$store_final_clause'(Clause, File, Line).

'$rewritten'([], Clause, Clause).
'$rewritten'([Rewriter|Rewriters], Clause0, Clause) :-
    (   call(Rewriter, Clause0, Clause1)
    ->  '$rewritten'(Rewriters, Clause1, Clause)
    ;   '$rewritten'(Rewriters, Clause0, Clause)
    ).

'$store_final_clause'(Clause, File, Line) :-
    File = file(_, _, Source, Owner, Latest, _),
    '$clause_head'(Clause, Module:Written),
    (   '$plain_goal'(Written, Head)
    ->  true
    ;   '$must_be'(callable, Written, _)
    ),
    functor(Head, Name, Arity),
    (   Latest = Module:Name/Arity
    ->  true
    ;   '$turn_to_predicate'(Module:Head, Owner),
        nb_setarg(5, File, Module:Name/Arity)
    ),
    (   strip_module(Clause, _, =>(_, _)),
        \+ '$iso'
    ->  '$add_single_sided_rule'(Clause, Source, Line)
    ;   '$add_clause'(Clause, Source, Line)
    ).

'$clause_head'(Qualified, Module:Head) :-
    strip_module(Qualified, Module0, Clause),
    (   var(Clause)
    ->  Head0 = Clause
    ;   Clause = (Head0 :- _)
    ->  true
    ;   Clause = =>(Left, _),
        \+ '$iso'
    ->  ( nonvar(Left), Left = (Head0, _) -> true ; Head0 = Left )
    ;   Head0 = Clause
    ),
    strip_module(Module0:Head0, Module, Head).

% The file Owner is about to give Head a clause, after one of another predicate.
'$turn_to_predicate'(Head, Owner) :-
    (   '$owner'(Head, Owner)
    ->  '$check_together'(Head)
    ;   '$must_be_definable'(Head, _),
        '$check_redefinition'(Head),
        '$set_owner'(Head, Owner)
    ).

'$source_module'(Module) :-
    nb_getval('$source_module', Module).
