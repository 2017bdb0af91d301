% Turning '$VAR'(N) terms back into variables.

:- module(varnumbers, [
    numbervars/1, varnumbers/2, varnumbers/3, varnumbers_names/3,
    max_var_number/3
]).

:- unit(standard).

%% numbervars(?Term) is det.
%
%  Does numbervars/3 from 0.
numbervars(Term) :-
    numbervars(Term, 0, _).

%% varnumbers(+Term, -Copy) is det.
%% varnumbers(+Term, +Start, -Copy) is det.
%
%  Copy is Term with a fresh variable for each '$VAR'(N) from Start, or 0, up.
%
%  ?- varnumbers(f('$VAR'(0),'$VAR'(1),'$VAR'(0)), Copy).
%     Copy = f(X,_,X).
varnumbers(Term, Copy) :-
    varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :-
    empty_assoc(Known),
    foldsubterms(variable(integer_from(Start)), Term, Copy, Known, _).

integer_from(Start, N) :-
    must_be(integer, N),
    N >= Start.

%% varnumbers_names(+Term, -Copy, -Names) is det.
%
%  Copy is Term with a fresh variable for each '$VAR'(Name), and Names lists
%  Name=Variable.
varnumbers_names(Term, Copy, Names) :-
    empty_assoc(Known0),
    foldsubterms(variable(nonvar), Term, Copy, Known0, Known),
    assoc_to_list(Known, Pairs),
    maplist(name_binding, Pairs, Names).

name_binding(Name-Variable, Name=Variable).

variable(Wanted, '$VAR'(Label), Variable, Known0, Known) :-
    call(Wanted, Label),
    (   get_assoc(Label, Known0, Variable)
    ->  Known = Known0
    ;   put_assoc(Label, Known0, Variable, Known)
    ).

%% max_var_number(+Term, +Start, -Max) is det.
%
%  Max is the greatest of Start and each N in a '$VAR'(N) of Term.
max_var_number(Term, Start, Max) :-
    foldsubterms(greater_number, Term, Start, Max).

greater_number('$VAR'(N), Max0, Max) :-
    integer(N),
    Max is max(Max0, N).
