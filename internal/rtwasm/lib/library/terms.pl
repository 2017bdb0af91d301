% Comparing, generalising and rewriting terms.

:- module(terms, [
    nonground/2, var_number/2, functor/4, write_length/3,
    variant/2, subsumes/2, subsumes_chk/2, term_subsumer/3, term_factorized/3,
    same_functor/2, same_functor/3, same_functor/4,
    mapargs/3, mapsubterms/3, mapsubterms_var/3, foldsubterms/4, foldsubterms/5
]).

:- unit(standard).
:- meta_predicate
    mapargs(2, ?, ?),
    mapsubterms(2, ?, ?),
    mapsubterms_var(2, ?, ?),
    foldsubterms(3, +, +, -),
    foldsubterms(4, +, ?, +, -).

%% nonground(@Term, -Variable) is semidet.
%
%  Variable is the first variable in Term.
nonground(Term, Variable) :-
    term_variables(Term, [Variable|_]).

%% var_number(@Term, -Number) is semidet.
%
%  Term is '$VAR'(Number), as numbervars/3 makes them.
var_number(Term, Number) :-
    nonvar(Term),
    Term = '$VAR'(Number).

%% functor(?Term, ?Name, ?Arity, ?Type) is semidet.
%
%  Like functor/3, but it tells f from f() by Type: compound, atom, or atomic
%  for any other constant. The Type callable stands for either of the first two.
%
%  ?- functor(Term, f, 0, compound).
%     Term = f().
functor(Term, Name, Arity, Type) :-
    (   var(Term),
        Arity == 0,
        atom(Name)
    ->  must_be(atom, Type)
    ;   true
    ),
    (   (   compound(Term)
        ;   var(Term),
            Type == compound
        )
    ->  compound_name_arity(Term, Name, Arity)
    ;   functor(Term, Name, Arity)
    ),
    (   Type == callable
    ->  callable(Term)
    ;   compound(Term)
    ->  Type = compound
    ;   atom(Term)
    ->  Type = atom
    ;   Type = atomic
    ).

%% write_length(@Term, -Length, +Options) is semidet.
%
%  write_term/2 with Options writes Term in Length characters. Fails if that
%  is more than the option max_length(Max) allows.
write_length(Term, Length, Options) :-
    select_option(max_length(Max), Options, WriteOptions, inf),
    format(string(Text), '~W', [Term, WriteOptions]),
    string_length(Text, Length),
    Length =< Max.

%% variant(@Term1, @Term2) is semidet.
%
%  The same as Term1 =@= Term2.
variant(Term1, Term2) :-
    Term1 =@= Term2.

%% subsumes_chk(@General, @Specific) is semidet.
%% subsumes(?General, @Specific) is semidet.
%
%  Specific is an instance of General. subsumes/2 also unifies them.
subsumes_chk(General, Specific) :-
    subsumes_term(General, Specific).

subsumes(General, Specific) :-
    subsumes_term(General, Specific),
    General = Specific.

%% term_subsumer(@Term1, @Term2, -General) is det.
%
%  General is the most specific term of which both terms are instances.
%
%  ?- term_subsumer(f(a,a,b), f(c,c,b), General).
%     General = f(X,X,b).
term_subsumer(Term1, Term2, General) :-
    empty_assoc(Differences),
    generalise(Term1, Term2, General0, Differences, _),
    General = General0.

generalise(Term1, Term2, General, Differences0, Differences) :-
    (   Term1 == Term2
    ->  General = Term1,
        Differences = Differences0
    ;   compound(Term1),
        compound(Term2),
        same_functor(Term1, Term2)
    ->  Term1 =.. [Name|Arguments1],
        Term2 =.. [Name|Arguments2],
        foldl(generalise, Arguments1, Arguments2, Arguments,
              Differences0, Differences),
        General =.. [Name|Arguments]
    ;   get_assoc(Term1-Term2, Differences0, General)
    ->  Differences = Differences0
    ;   put_assoc(Term1-Term2, Differences0, General, Differences)
    ).

%% term_factorized(+Term, -Skeleton, -Substitution) is det.
%
%  Skeleton is Term with a variable for each compound part that occurs more
%  than once, and Substitution lists Variable=Part. Term may be cyclic.
%
%  ?- term_factorized(f(g(a),g(a)), Skeleton, Substitution).
%     Skeleton = f(X,X), Substitution = [X=g(a)].
term_factorized(Term, Skeleton, Substitution) :-
    empty_assoc(Parts0),
    note_parts(Term, Parts0, Parts),
    skeleton(Parts, Term, Skeleton0),
    assoc_to_list(Parts, Pairs),
    convlist(equation(Parts), Pairs, Substitution0),
    Skeleton-Substitution = Skeleton0-Substitution0.

note_parts(Term, Parts0, Parts) :-
    (   \+ compound(Term)
    ->  Parts = Parts0
    ;   get_assoc(Term, Parts0, _, Parts, shared(_))
    ->  true
    ;   put_assoc(Term, Parts0, single, Parts1),
        Term =.. [_|Arguments],
        foldl(note_parts, Arguments, Parts1, Parts)
    ).

skeleton(Parts, Term, Skeleton) :-
    (   \+ compound(Term)
    ->  Skeleton = Term
    ;   get_assoc(Term, Parts, shared(Variable))
    ->  Skeleton = Variable
    ;   mapargs(skeleton(Parts), Term, Skeleton)
    ).

equation(Parts, Part-shared(Variable), Variable=Skeleton) :-
    mapargs(skeleton(Parts), Part, Skeleton).

%% same_functor(?Term1, ?Term2) is semidet.
%% same_functor(?Term1, ?Term2, ?Arity) is semidet.
%% same_functor(?Term1, ?Term2, ?Name, ?Arity) is semidet.
%
%  Both terms have this Name and Arity. An unbound term gets fresh arguments.
same_functor(Term1, Term2) :-
    same_functor(Term1, Term2, _, _).

same_functor(Term1, Term2, Arity) :-
    same_functor(Term1, Term2, _, Arity).

same_functor(Term1, Term2, Name, Arity) :-
    (   nonvar(Term1)
    ->  functor(Term1, Name, Arity),
        functor(Term2, Name, Arity)
    ;   functor(Term2, Name, Arity),
        functor(Term1, Name, Arity)
    ).

%% mapargs(:Goal, ?Term1, ?Term2) is nondet.
%
%  The terms have the same functor, and Goal relates their arguments.
mapargs(Goal, Term1, Term2) :-
    same_functor(Term1, Term2),
    Term1 =.. [_|Arguments1],
    Term2 =.. [_|Arguments2],
    maplist(Goal, Arguments1, Arguments2).

%% mapsubterms(:Goal, +Term0, -Term) is det.
%% mapsubterms_var(:Goal, +Term0, -Term) is det.
%
%  Term is Term0 with each outermost part for which call(Goal, Old, New)
%  succeeds replaced. Only mapsubterms_var/3 offers variables to Goal.
%
%  ?- mapsubterms([a,b]>>true, f(a,g(a,c)), Term).
%     Term = f(b,g(b,c)).
mapsubterms(Goal, Term0, Term) :-
    mapsubterms_var(if_bound(Goal), Term0, Term).

if_bound(Goal, Old, New) :-
    nonvar(Old),
    call(Goal, Old, New).

mapsubterms_var(Goal, Term0, Term) :-
    (   call(Goal, Term0, Term1)
    ->  Term = Term1
    ;   compound(Term0)
    ->  mapargs(mapsubterms_var(Goal), Term0, Term)
    ;   Term = Term0
    ).

%% foldsubterms(:Goal, +Term, +State0, -State) is det.
%% foldsubterms(:Goal, +Term0, -Term, +State0, -State) is det.
%
%  Threads a state through the outermost bound parts of the term for which Goal
%  succeeds. The second form also replaces them, as mapsubterms/3 does.
foldsubterms(Goal, Term, State0, State) :-
    foldsubterms(keeping(Goal), Term, _, State0, State).

keeping(Goal, Term, Term, State0, State) :-
    call(Goal, Term, State0, State).

foldsubterms(Goal, Term0, Term, State0, State) :-
    (   nonvar(Term0),
        call(Goal, Term0, Term1, State0, State1)
    ->  Term-State = Term1-State1
    ;   compound(Term0)
    ->  Term0 =.. [Name|Arguments0],
        foldl(foldsubterms(Goal), Arguments0, Arguments, State0, State),
        Term =.. [Name|Arguments]
    ;   Term-State = Term0-State0
    ).
