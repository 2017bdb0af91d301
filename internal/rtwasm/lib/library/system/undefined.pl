% Finding the procedures that a program calls or exports, and nothing defines.
%
% A fault is fault(Clause, Name/Arity, Message). A stored clause keeps only its first
% line, so each file with faults is read once more, to find where their names stand.

:- module('$undefined', ['$check_program'/0]).

:- dynamic
    asserted/2,     % Name, Arity: the program creates it
    sought/2,       % Name, Line of a clause or `header`
    sighted/4.      % Name, Line of a clause or `header`, Arity as written, Place

'$check_program' :-
    forall('$asserted_predicate'(Name/Arity), ( asserted(Name, Arity) -> true ; assertz(asserted(Name, Arity)) )),
    findall(Indicator-Fault, undefined_call(Indicator, Fault), Calls),
    sort(1, @<, Calls, FirstCalls),
    findall(Origin-Fault,
            (   ( member(_-Fault, FirstCalls) ; undefined_export(Fault) ),
                Fault = fault(place(Origin, _, _), _, _)
            ),
            Faults),
    retractall(asserted(_, _)),
    keysort(Faults, Sorted),
    group_pairs_by_key(Sorted, Files),
    forall(member(Origin-OfFile, Files), report_file(Origin, OfFile)).

undefined_call(Indicator, fault(Place, Name/Arity, undefined(Indicator))) :-
    program_call(Module:Goal, Place),
    \+ '$is_defined'(Module:Goal),
    is_unprovided(Goal, Name/Arity),
    '$indicator'(Module:Goal, Indicator).

undefined_export(fault(place(Origin, 1, 1), Name/Arity, undefined_export(Module, Name/Arity))) :-
    '$module'(Module, File, Exports),
    \+ '$is_library'(Module),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    \+ '$has_mark'(Module:Head, defined),
    \+ '$imported'(Module:Head, _),
    is_unprovided(Head, _),
    once('$source'(_, File, Origin)).

is_unprovided(Goal, Name/Arity) :-
    functor(Goal, Name, Arity),
    \+ asserted(Name, Arity),
    \+ '$library_of'(Goal, _).

program_call(Goal, place(Origin, Line, 1)) :-
    '$program_goal'(Ref, Goal),
    '$clause_info'(Ref, _, Source, Line),
    once('$source'(Source, _, Origin)).
program_call(Goal, Place) :-
    ( '$start_goal'(Entry, Place, _) ; '$main_goal'(Entry, Place) ),
    Place \== nowhere,
    '$body_goal'(Entry, Goal).

report_file(Origin, Faults) :-
    (   Origin \= stream(_, _),
        catch('$open_origin'(Origin, In), error(_, _), fail)
    ->  b_setval('$checked_source', Origin-In),
        forall(( member(Fault, Faults), fault_key(Fault, Name, Key) ), assertz(sought(Name, Key))),
        call_cleanup(( search_terms(In, Origin, user), report_faults(Faults) ),
                     ( close(In), retractall(sought(_, _)), retractall(sighted(_, _, _, _)) ))
    ;   report_faults(Faults)
    ).

fault_key(fault(place(_, Line, _), Name/_, Message), Name, Key) :-
    ( Message = undefined(_) -> Key = Line ; Key = header ).

report_faults(Faults) :-
    findall(Place-Message, ( member(Fault, Faults), fault_place(Fault, Place), arg(3, Fault, Message) ), Placed),
    keysort(Placed, InOrder),
    forall(member(Place-Message, InOrder), '$report'(warning, Message, Place)).

% A closure or a grammar rule is written with fewer arguments than it is called with.
fault_place(Fault, Place) :-
    Fault = fault(Clause, _/Arity, _),
    fault_key(Fault, Name, Key),
    findall(Missing-Found, ( sighted(Name, Key, Written, Found), Missing is Arity - Written, Missing >= 0 ), Places),
    (   keysort(Places, [_-Nearest|_])
    ->  Place = Nearest
    ;   Place = Clause
    ).

search_terms(In, Origin, Module) :-
    repeat,
    catch('$read_located'(In, Module, Term, _-Layout), error(syntax_error(_), _), fail),
    nonvar(Term),
    (   Term == end_of_file
    ->  !
    ;   Term = (:- module(Declared, Exports)),
        atom(Declared),
        Layout = at(_, _, [at(_, _, [_, Listed])])
    ->  !,
        search(Origin, header, Exports, Listed),
        search_terms(In, Origin, Declared)
    ;   compound(Term),
        compound_name_arguments(Term, Neck, Sides),
        memberchk(Neck, [(:-), (-->), (=>), (?-)]),
        Layout = at(Line, _, Parts),
        last(Sides, Body),
        last(Parts, BodyLayout),
        search(Origin, Line, Body, BodyLayout),
        fail
    ).

search(Origin, Key, Term, at(Line, Column, Parts)) :-
    (   '$plain_goal'(Term, Goal)
    ->  Goal =.. [Name|Arguments],
        length(Arguments, Arity),
        (   sought(Name, Key),
            \+ sighted(Name, Key, Arity, _)
        ->  assertz(sighted(Name, Key, Arity, place(Origin, Line, Column)))
        ;   true
        ),
        ( is_list(Goal) -> Inner = Goal ; Inner = Arguments ),
        ( same_length(Inner, Parts) -> maplist(search(Origin, Key), Inner, Parts) ; true )
    ;   true
    ).
