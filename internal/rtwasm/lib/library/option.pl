% Option lists, whose elements are Name(Value) or Name=Value.

:- module(option, [
    option/2, option/3, select_option/3, select_option/4, merge_options/3,
    meta_options/3
]).

:- unit(standard).
:- meta_predicate meta_options(1, :, -).

%% option(?Option, +Options) is semidet.
%% option(?Option, +Options, +Default) is semidet.
%
%  Option unifies with the first of Options that has its name and arity. If
%  there is none, its argument unifies with Default.
%
%  ?- option(depth(Depth), [width(3)], 10).
%     Depth = 10.
option(Option, Options) :-
    select_option(Option, Options, _).

option(Option, Options, Default) :-
    select_option(Option, Options, _, Default).

%% select_option(?Option, +Options, -Rest) is semidet.
%% select_option(?Option, +Options, -Rest, +Default) is semidet.
%
%  Like option/2 and option/3, and Rest is the other options.
select_option(Option, Options, Rest) :-
    find(Option, Options, Found, Rest0),
    Option-Rest = Found-Rest0.

select_option(Option, Options, Rest, Default) :-
    (   find(Option, Options, Found, Rest0)
    ->  Option-Rest = Found-Rest0
    ;   arg(1, Option, Default),
        Rest = Options
    ).

find(Option, Options, Found, Rest) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    find_(Options, Name, Arity, Found, Rest).

find_([Option|Options], Name, Arity, Found, Rest0) :-
    canonical(Option, Canonical),
    (   nonvar(Canonical),
        functor(Canonical, Name, Arity)
    ->  Found = Canonical,
        Rest0 = Options
    ;   Rest0 = [Option|Rest],
        find_(Options, Name, Arity, Found, Rest)
    ).

canonical(Option, Canonical) :-
    (   nonvar(Option),
        Option = (Name=Value)
    ->  Canonical =.. [Name,Value]
    ;   Canonical = Option
    ).

%% merge_options(+New, +Old, -Merged) is det.
%
%  Merged is New and those of Old that New does not name, as Name(Value) terms.
%  They are sorted by name unless one of the lists is empty.
%
%  ?- merge_options([b=1], [a(2),b(3)], Merged).
%     Merged = [a(2),b(1)].
merge_options(New, Old, Merged) :-
    append(New, Old, Both0),
    maplist(canonical, Both0, Both),
    (   ( New == [] ; Old == [] )
    ->  Merged = Both
    ;   map_list_to_pairs(option_key, Both, Pairs),
        sort(1, @<, Pairs, Firsts),
        pairs_values(Firsts, Merged)
    ).

option_key(Option, Name/Arity) :-
    functor(Option, Name, Arity).

%% meta_options(:IsMeta, :Options0, -Options) is det.
%
%  Options is Options0 with the caller's module put on the value of each option
%  for which call(IsMeta, Name) holds.
meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Options0),
    maplist(meta_option(IsMeta, Module), Options0, Options).

meta_option(IsMeta, Module, Option0, Option) :-
    (   Option0 = (Name=Value),
        call(IsMeta, Name)
    ->  Option = (Name=Module:Value)
    ;   Option0 =.. [Name,Value],
        call(IsMeta, Name)
    ->  Option =.. [Name,Module:Value]
    ;   Option = Option0
    ).
