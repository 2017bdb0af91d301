% Read and write macros, and character classes. The kernel's reader and writer
% come here for the modules that have any.

:- module(eclipse_macros, [
    define_macro/3, erase_macro/1, current_macro/4, set_chtab/2, get_chtab/2,
    '$declare_macro'/5, '$declare_chtab'/4
]).

:- unit(standard).
:- use_module(library(eclipse/scope)).
:- use_module(library(eclipse/structs)).
:- use_module(library(eclipse/attributes)).

:- meta_predicate define_macro(:, +, +), erase_macro(:), current_macro(:, ?, ?, ?).
:- meta_predicate set_chtab(:, +), get_chtab(:, ?).

%% define_macro(:Class, +Transformer, +Options) is det.
%
%  The terms of Class, which is Name/Arity or type(Type), are replaced by what
%  Transformer, of arity 2 or 3, makes of them, unless it fails. The options are
%  `read` or `write`; `term`, `clause` or `goal`; `local`, `export` or `global`;
%  `protect_arg`, which leaves subterms alone; and `top_only`.
define_macro(Module:Class, Transformer, Options) :-
    must_be(list(atom), Options),
    chosen([local, export, global], Options, Scope),
    '$declare_macro'(Scope, Module, Class, Transformer, Options).

'$declare_macro'(Scope, Module, Class, Transformer, Options) :-
    must_be_class(Class),
    '$indicated_head'(Module:Transformer, define_macro/3, Definer:Head),
    functor(Head, Name, Arity),
    (   between(2, 3, Arity)
    ->  true
    ;   domain_error(macro_transformer, Transformer)
    ),
    must_be(list(atom), Options),
    forall(member(Option, Options), must_be_option(Option)),
    chosen([read, write], Options, Direction),
    chosen([term, clause, goal], Options, Level),
    '$declare_syntax'(Scope, Module, macro(Class, Direction, Level)-macro(Definer:Name/Arity, Options)).

must_be_class(Class) :-
    must_be(ground, Class),
    (   Class = type(Type)
    ->  (   memberchk(Type, [compound, string, integer, rational, float, atom, goal, meta])
        ->  true
        ;   domain_error(macro_type, Type)
        )
    ;   '$indicated_head'(user:Class, define_macro/3, _)
    ).

must_be_option(Option) :-
    (   memberchk(Option, [read, write, term, clause, goal, local, export, global, protect_arg, top_only])
    ->  true
    ;   domain_error(macro_option, Option)
    ).

chosen([Default|Others], Options, Choice) :-
    (   member(Choice, Others),
        memberchk(Choice, Options)
    ->  true
    ;   Choice = Default
    ).

%% erase_macro(:Class) is det.
%
%  The module has no macros of its own for Class.
erase_macro(Module:Class) :-
    must_be_class(Class),
    '$undeclare_syntax'(Module, macro(Class, _, _)).

%% current_macro(:Class, ?Transformer, ?Options, ?Definer) is nondet.
%
%  The module sees a macro for Class, whose Transformer belongs to the module Definer.
current_macro(Module:Class, Transformer, Options, Definer) :-
    '$declared_syntax'(Module, macro(Class, _, _)-macro(Definer:Transformer, Options)).

% macro_for(+Term, +Direction, +Level, +Module, -Macro) is semidet.
macro_for(Term, Direction, Level, Module, Macro) :-
    term_class(Term, Class),
    '$declared_syntax'(Module, macro(Class, Direction, Level)-Macro),
    !.

term_class(Term, Name/Arity) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity)
    ;   atom(Term),
        Name = Term,
        Arity = 0
    ).
term_class(Term, type(Type)) :-
    '$type_of'(Term, Type).

transformed(macro(Definer:Name/Arity, _), Module, Old, New) :-
    (   Arity =:= 2
    ->  call(Definer:Name, Old, New)
    ;   call(Definer:Name, Old, New, Module)
    ),
    !.

% term_macro(+Term, +Direction, +Place, +Module, -Macro) is semidet: Place is top or inner.
term_macro(Term, Direction, Place, Module, Macro) :-
    macro_for(Term, Direction, term, Module, Macro),
    \+ ( Place == inner, has_option(Macro, top_only) ).

has_option(macro(_, Options), Option) :-
    memberchk(Option, Options).

% Reading

% A clause keeps its X{...} for the loader, which also reports what a macro throws.
system:'$read_macros'(Module, Purpose, Read, Names, Term) :-
    (   Read == end_of_file
    ->  Term = Read
    ;   Purpose == clause
    ->  Error = error(_, _),
        catch(macros_read(Read, top, Module, Term), Error, Term = (:- throw(Error)))
    ;   macros_read(Read, top, Module, Expanded),
        '$attributes_built'(Expanded, Module, Term, Goals),
        maplist(call, Goals),
        b_setval('$names_read', Names)
    ).

macros_read(Read, Place, Module, Term) :-
    (   var(Read)
    ->  Term = Read
    ;   Read = no_macro_expansion(Plain)
    ->  read_arguments(Plain, Module, Term)
    ;   term_macro(Read, read, Place, Module, Macro)
    ->  (   has_option(Macro, protect_arg)
        ->  Old = Read
        ;   read_arguments(Read, Module, Old)
        ),
        (   transformed(Macro, Module, Old, New)
        ->  Term = New
        ;   Term = Old
        )
    ;   Read = [Head0|Tail0]
    ->  Term = [Head|Tail],
        macros_read(Head0, inner, Module, Head),
        macros_read(Tail0, inner, Module, Tail)
    ;   Read = '$with'(Subject, Braces0)
    ->  read_arguments(Braces0, Module, Braces),
        read_struct('$with'(Subject, Braces), Module, Term)
    ;   read_arguments(Read, Module, Old),
        read_struct(Old, Module, Term)
    ).

read_arguments(Read, Module, Term) :-
    mapped_arguments(read_inner(Module), Read, Term).

read_inner(Module, Read, Term) :-
    macros_read(Read, inner, Module, Term).

read_struct(Read, Module, Term) :-
    (   '$struct_term'(Read, Module, Struct)
    ->  Term = Struct
    ;   Term = Read
    ).

mapped_arguments(Map, Old, New) :-
    (   compound(Old)
    ->  compound_name_arguments(Old, Name, OldArguments),
        maplist(Map, OldArguments, NewArguments),
        compound_name_arguments(New, Name, NewArguments)
    ;   New = Old
    ).

system:goal_expansion(Goal, Expanded) :-
    prolog_load_context(module, Module),
    macro_for(Goal, read, goal, Module, Macro),
    transformed(Macro, Module, Goal, Expanded).

% These built-ins are written in Prolog, and would not know who calls them.
system:goal_expansion(Goal, system:Explicit) :-
    prolog_load_context(module, Module),
    Module \== user,
    '$eclipse_module'(Module),
    with_module(Goal, module(Module), Explicit),
    \+ '$has_mark'(Module:Goal, defined).

% A clause macro is for the clause's own functor, or for that of its head.
system:term_expansion(Clause, Expanded) :-
    prolog_load_context(module, Module),
    (   Subject = Clause
    ;   Clause = (Subject :- _)
    ),
    macro_for(Subject, read, clause, Module, Macro),
    transformed(Macro, Module, Clause, Expanded).

with_module(read_term(Term, Options), Own, read_term(Term, [Own|Options])).
with_module(read_term(In, Term, Options), Own, read_term(In, Term, [Own|Options])).
with_module(write_term(Term, Options), Own, write_term(Term, [Own|Options])).
with_module(write_term(Out, Term, Options), Own, write_term(Out, Term, [Own|Options])).

% Writing

system:'$write_macros'(Module, Output, Term, Options) :-
    (   acyclic_term(Term)
    ->  shown(Term, top, Module, Shown)
    ;   Shown = Term
    ),
    format(Output, '~W', [Shown, ['$expanded'(true), module(Module)|Options]]).

shown(Term, Place, Module, Shown) :-
    (   term_macro(Term, write, Place, Module, Macro),
        transformed(Macro, Module, Term, New)
    ->  (   has_option(Macro, protect_arg)
        ->  Shown = New
        ;   mapped_arguments(shown_inside(Module, Term), New, Shown)
        )
    ;   mapped_arguments(shown_inside(Module, _), Term, Shown)
    ).

% What a macro makes may contain the term that it was made from.
shown_inside(Module, Replaced, Term, Shown) :-
    (   Term == Replaced
    ->  Shown = Term
    ;   shown(Term, inner, Module, Shown)
    ).

% The top level would show what the print handlers give as goals of add_attribute/3.
:- dynamic system:'$restyled_answer'/4.

system:'$restyled_answer'(Bindings0, Goals0, Bindings, Goals) :-
    acyclic_term(Bindings0),
    term_variables(Bindings0, Variables),
    partition(shows_one_of(Variables), Goals0, Attributes, Goals),
    maplist(restyled_binding(Attributes), Bindings0, Bindings).

shows_one_of(Variables, add_attribute(Subject, _, _)) :-
    member(Variable, Variables),
    Variable == Subject,
    !.

restyled_binding(Attributes, Name = Value, Name = Shown) :-
    shown(Value, top, user, Plain),
    braced(Attributes, Plain, Shown).

braced(Attributes, Term, Shown) :-
    (   var(Term),
        convlist(attribute_of(Term), Attributes, Own),
        Own \== []
    ->  (   Own = [_:Inside]
        ->  true
        ;   comma_list(Inside, Own)
        ),
        Shown = '$with'(Term, {Inside})
    ;   mapped_arguments(braced(Attributes), Term, Shown)
    ).

attribute_of(Variable, add_attribute(Subject, Shown, Name), Name:Shown) :-
    Subject == Variable.

system:'$residual_goal'(Module:Goal, Shown) :-
    macro_for(Goal, write, goal, Module, Macro),
    transformed(Macro, Module, Goal, Shown).

% Character classes

%% set_chtab(:Code, +Class) is det.
%
%  In the module, the character Code, from 1 to 255, is read as one of Class:
%  upper_case, underline, lower_case, digit, blank_space, end_of_line, atom_quote,
%  string_quote, list_quote, chars_quote, radix, ascii, solo, line_comment, escape,
%  first_comment, second_comment, symbol or terminator.
set_chtab(Module:Code, Class) :-
    '$declare_chtab'(local, Module, Code, Class).

'$declare_chtab'(Scope, Module, Code, Class) :-
    must_be(between(1, 255), Code),
    must_be(atom, Class),
    (   default_class(Code, Class)
    ->  Model = Code
    ;   class_model(Class, Model)
    ->  true
    ;   domain_error(character_class, Class)
    ),
    '$declare_syntax'(Scope, Module, chtab(Code)-Model).

%% get_chtab(:Code, ?Class) is semidet.
%
%  In the module, the character Code is of Class. Brackets, the comma and the bar are `special`.
get_chtab(Module:Code, Class) :-
    must_be(between(1, 255), Code),
    (   '$declared_syntax'(Module, chtab(Code)-Model),
        Model \== Code
    ->  class_model(Found, Model)
    ;   default_class(Code, Found)
    ),
    !,
    Class = Found.

default_class(Code, Class) :-
    (   Code >= 0'\n,
        class_model(Own, Code)
    ->  Class = Own
    ;   member(Type-Own, [upper-upper_case, digit-digit, alpha-lower_case, space-blank_space,
                          prolog_symbol-symbol]),
        code_type(Code, Type)
    ->  Class = Own
    ;   memberchk(Code, `()[]{},|`)
    ->  Class = special
    ;   Class = solo
    ).

% The character that stands for a class. The first three are the kernel's own numbers.
class_model(chars_quote, 1).
class_model(radix, 2).
class_model(ascii, 3).
class_model(upper_case, 0'A).
class_model(underline, 0'_).
class_model(lower_case, 0'a).
class_model(digit, 0'0).
class_model(blank_space, 0'\s).
class_model(end_of_line, 0'\n).
class_model(atom_quote, 0'\').
class_model(string_quote, 0'").
class_model(list_quote, 0'`).
class_model(solo, 0'!).
class_model(line_comment, 0'%).
class_model(escape, 0'\\).
class_model(first_comment, 0'/).
class_model(second_comment, 0'*).
class_model(symbol, 0'+).
class_model(terminator, 0'.).
