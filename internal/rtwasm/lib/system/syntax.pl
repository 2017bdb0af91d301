% Reading and writing: the parts that backtrack or call Prolog.

% Text that is read may name any function.
:- unit(needs([read, read_term, term_to_atom, term_string, atom_to_term, read_term_from_atom], evaluables(all))).

%% current_op(?Priority, ?Specifier, :Name) is nondet.
%
%  Name is an operator in the module being loaded, or else in user.
%
%  ?- current_op(Priority, Specifier, mod).
%     Priority = 400, Specifier = yfx.
current_op(Priority, Specifier, Qualified) :-
    '$current_op'(Priority, Specifier, Qualified, Operators),
    strip_module(Qualified, _, Name),
    '$member'(op(Priority, Specifier, Name), Operators).

%% current_char_conversion(?From, ?To) is nondet.
%
%  The character From reads as To while the flag char_conversion is on. With
%  both unbound, it gives the conversions, and then the other ASCII characters.
current_char_conversion(From, To) :-
    '$check_conversion_char'(From),
    '$check_conversion_char'(To),
    '$char_conversions'(Pairs),
    (   nonvar(From)
    ->  (   '$memberchk'(From-Converted, Pairs)
        ->  To = Converted
        ;   To = From
        )
    ;   '$member'(From-To, Pairs)
    ;   (   var(To)
        ->  between(0, 127, Code),
            char_code(To, Code)
        ;   true
        ),
        \+ '$memberchk'(To-_, Pairs),
        From = To
    ).

'$check_conversion_char'(Char) :-
    (   var(Char)
    ->  true
    ;   atom(Char),
        atom_length(Char, 1)
    ->  true
    ;   '$throw_error'(type_error(character, Char), current_char_conversion/2)
    ).

%% read_term(-Term, +Options) is semidet.
%
%  As read_term/3, from the current input.
read_term(Term, Options) :-
    '$read_with_policy'(Options, '$read_term'(Term, Options)).

%% read_term(+Stream, -Term, +Options) is semidet.
%
%  Term is the next term of Stream, or end_of_file. The options variables(List),
%  variable_names(Pairs), singletons(Pairs), term_position(Position),
%  subterm_positions(Layout) and comments(Pairs) describe it. module(Module),
%  double_quotes(Form), back_quotes(Form) and var_prefix(Bool) say how to read.
%  syntax_errors(Policy) says what a syntax error does: error throws it, quiet
%  fails, fail prints it and fails, and dec10 prints it and reads on.
read_term(Stream, Term, Options) :-
    '$read_with_policy'(Options, '$read_term'(Stream, Term, Options)).

'$read_with_policy'(Options, Read) :-
    (   '$given_option'(Options, syntax_errors(Policy)),
        Policy \== error
    ->  Error = error(syntax_error(_), _),
        catch(Read, Error, '$after_syntax_error'(Policy, Error, Options, Read))
    ;   call(Read)
    ).

'$after_syntax_error'(Policy, Error, Options, Read) :-
    \+ '$fail_to_read'(Policy, Error),
    Policy == dec10,
    '$read_with_policy'(Options, Read).

:- unit(called('$fail_to_read'/2, [term_string/3, read_term_from_atom/3])).

'$fail_to_read'(Policy, Error) :-
    Policy \== quiet,
    print_message(error, Error),
    fail.

% Binds nothing in Options, which the built-in has yet to check.
'$given_option'(Options, Wanted) :-
    is_list(Options),
    '$member'(Given, Options),
    ( atom(Given) -> Option =.. [Given, true] ; '$plain_option'(Given, Option) ),
    subsumes_term(Wanted, Option),
    !,
    Wanted = Option.

'$read_clause'(Stream, Module, Term, Names, Singletons, Line, Column) :-
    '$read_clause'(Stream, Module, Term, source(Names, Singletons, Line, Column)).

%% write_term(+Term, +Options) is det.
%
%  As write_term/3, to the current output.
write_term(Term, Options) :-
    '$portrayed_for'(Options, Term, Shown),
    '$write_term'(Shown, Options).

%% write_term(+Stream, +Term, +Options) is det.
%
%  Writes Term to Stream. The options quoted, ignore_ops, numbervars, dotlists,
%  portray, fullstop, nl and cycles take true or false. The others are
%  max_depth(Depth), priority(Priority), module(Module), variable_names(Pairs),
%  and spacing(standard) or spacing(next_argument).
write_term(Stream, Term, Options) :-
    '$portrayed_for'(Options, Term, Shown),
    '$write_term'(Stream, Shown, Options).

%% print(+Term) is det.
%
%  As writeq/1, but user:portray/1 may write any subterm in its own way.
print(Term) :-
    write_term(Term, [portray(true), numbervars(true), quoted(true)]).

%% print(+Stream, +Term) is det.
%
%  As print/1, to Stream.
print(Stream, Term) :-
    write_term(Stream, Term, [portray(true), numbervars(true), quoted(true)]).

'$portrayed_for'(Options, Term, Shown) :-
    (   '$pred_info'(user:portray(_), _, _, Clauses, _),
        Clauses \== 0,
        ( '$given_option'(Options, portray(true)) ; '$given_option'(Options, portrayed(true)) ),
        acyclic_term(Term)
    ->  '$portrayed'(Term, Shown)
    ;   Shown = Term
    ).

:- unit(called('$portray_to_string'/3, [term_string/3])).

% term_string/3 comes here when portray/1 has a say.
'$portray_to_string'(Term, String, Options) :-
    '$portrayed_for'(Options, Term, Shown),
    with_output_to(string(String), '$write_term'(Shown, [quoted(true)|Options])).

:- unit(called('$portrayed'/2, [])).

% Shown is Term with '$portrayed'(Text) for each subterm that portray/1 takes.
'$portrayed'(Term, Shown) :-
    (   var(Term)
    ->  Shown = Term
    ;   findall(Text, with_output_to(string(Text), user:portray(Term)), [Text])
    ->  Shown = '$portrayed'(Text)
    ;   Term = [_|_]
    ->  '$portrayed_list'(Term, Shown)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        '$portrayed_list'(Arguments, ShownArguments),
        compound_name_arguments(Shown, Name, ShownArguments)
    ;   Shown = Term
    ).

'$portrayed_list'(List, Shown) :-
    (   List == []
    ->  Shown = []
    ;   nonvar(List),
        List = [Head|Tail]
    ->  Shown = [ShownHead|ShownTail],
        '$portrayed'(Head, ShownHead),
        '$portrayed_list'(Tail, ShownTail)
    ;   '$portrayed'(List, Shown)
    ).
