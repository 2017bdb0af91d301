% The parts of the database and of global variables that backtrack. The kernel has the rest.

:- unit(hot).
:- unit(deferred([clause/3, '$same_head'/3, instance/2, nb_current/2])).
:- meta_predicate((retractall(:), clause(:, ?, ?))).

:- unit(called(retractall/1, ['$retract_each'/1])).

%% retractall(:Head) is det.
%
%  Removes every clause whose head unifies with Head. An unknown predicate becomes dynamic.
retractall(Head) :-
    (   '$retract_each'(Head),
        fail
    ;   true
    ).

:- unit(called('$erase_matched'/1, [retract/1, '$retract_each'/1])).
:- unit(emulated(['$erase_matched'/1])).

% The kernel calls this after the goals that matching a clause woke. They may have erased it, or succeed twice.
'$erase_matched'(Reference) :-
    catch(erase(Reference), error(existence_error(_, _), _), true).

%% clause(:Head, ?Body, ?Reference) is nondet.
%
%  As clause/2, and Reference names the clause.
clause(Qualified, Body, Reference) :-
    (   var(Reference)
    ->  '$public_clause'(Qualified, Body, Reference)
    ;   '$clause_term'(Reference, Module, Head, Body),
        '$same_head'(Qualified, Module, Head)
    ).

'$same_head'(Qualified, Module, Head) :-
    strip_module(Qualified, Context, Plain),
    (   nonvar(Plain),
        Plain = Open:Inner
    ->  Open:Inner = Module:Head
    ;   ( nonvar(Plain) ; Module == Context ; Module == user )
    ->  Plain = Head
    ;   Plain = Module:Head
    ).

%% instance(+Reference, -Term) is semidet.
%
%  Term is the clause or record that Reference names.
instance(Reference, Term) :-
    '$clause_term'(Reference, Module, Head, Body),
    (   Module:Head = '$records':record(_, Recorded)
    ->  Term = Recorded
    ;   Body == true
    ->  Term = Head
    ;   Term = (Head :- Body)
    ).

%% nb_current(?Name, ?Value) is nondet.
%
%  The global variable Name has Value.
nb_current(Name, Value) :-
    (   var(Name)
    ->  '$globals'(Holders),
        '$member'(Holder, Holders),
        functor(Holder, Name, _)
    ;   atom(Name)
    ),
    '$global'(Name, Value).
