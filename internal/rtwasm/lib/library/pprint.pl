% Writing large terms over several lines.

:- module(pprint, [print_term/2]).

:- unit(standard).

%% print_term(@Term, +Options) is det.
%
%  Writes Term quoted. A list or compound term that would pass right_margin(72)
%  gets a line for each of its parts. The option output(Stream) says where to
%  write, and write_options(List) how to write the parts that fit. fullstop(true)
%  and nl(true) add those.
print_term(Term, Given) :-
    must_be(list, Given),
    '$take_options'(Given, print_option, [output,right_margin,write_options,fullstop,nl], Options),
    current_output(Current),
    option(output(Out), Options, Current),
    option(right_margin(Margin), Options, 72),
    option(write_options(Style), Options, [quoted(true),numbervars(true),portray(true)]),
    (   acyclic_term(Term)
    ->  \+ \+ ( numbervars(Term, 0, _, [singletons(true),attvar(bind)]),
                lay_out(page(Out, Margin, [numbervars(true)|Style]), 1200, Term) )
    ;   write_term(Out, Term, Style)
    ),
    (   option(fullstop(true), Options)
    ->  ( ends_in_symbol(Term, Style) -> write(Out, " .") ; write(Out, ".") ),
        ( option(nl(true), Options) -> nl(Out) ; write(Out, " ") )
    ;   option(nl(true), Options)
    ->  nl(Out)
    ;   true
    ).

ends_in_symbol(Term, Style) :-
    format(string(Text), "~W", [Term,Style]),
    sub_atom(Text, _, 1, 0, Last),
    char_type(Last, prolog_symbol).

lay_out(Page, Priority, Term) :-
    Page = page(Out, Margin, Style),
    line_position(Out, Column),
    format(string(Flat), "~W", [Term,[priority(Priority)|Style]]),
    string_length(Flat, Length),
    (   ( Column+Length =< Margin ; \+ compound(Term) ; Term = '$VAR'(_) )
    ->  write(Out, Flat)
    ;   is_list(Term)
    ->  write(Out, "[ "),
        parts(Page, Term),
        format(Out, "~n~*c]", [Column,0'\s])
    ;   Term =.. [Name,Key,Value],
        memberchk(Name, [-,=,:]),
        atom(Key),
        \+ current_op(_, _, Key)
    ->  format(Out, "~q ~w ", [Key,Name]),
        lay_out(Page, 199, Value)
    ;   Term = [_|_]
    ->  write(Out, Flat)
    ;   Term =.. [Name|Arguments],
        format(Out, "~q(", [Name]),
        parts(Page, Arguments),
        write(Out, ")")
    ).

parts(Page, [First|Others]) :-
    Page = page(Out, _, _),
    line_position(Out, Column),
    lay_out(Page, 999, First),
    forall(member(Part, Others),
           (   format(Out, ",~n~*c", [Column,0'\s]),
               lay_out(Page, 999, Part)
           )).
