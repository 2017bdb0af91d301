% Reading and writing JSON. An object is json([Name=Value, ...]), an array is a
% list, a string is an atom, and the constants are @(true), @(false), @(null).
% The atom '[]' is the empty array, so the string "[]" stays a string.

:- module(json, [
    json_read/2, json_read/3, json_write/2, json_write/3, atom_json_term/3,
    is_json_term/1, is_json_term/2
]).

:- unit(standard).
:- use_module(library(dcg/basics), [number//1]).
:- use_module(library(option)).

%% atom_json_term(?Text, ?Term, +Options) is det.
%
%  Reads all of Text as Term, or writes Term on one line if Text is unbound.
%  Options are those of json_read/3 and json_write/3, and as(Type) to write an
%  `atom`, a `string`, `codes` or `chars`.
%
%  ?- atom_json_term('{"a": [1, "b", null]}', Term, []).
%     Term = json([a=[1,b,@(null)]]).
atom_json_term(Text, Term, Options) :-
    (   nonvar(Text)
    ->  ( Text == [] -> Source = "[]" ; Source = Text ),
        setup_call_cleanup(open_string(Source, In),
                           read_whole(In, Term, Options),
                           close(In))
    ;   option(as(Type), Options, atom),
        Sink =.. [Type,Text],
        append(Options, [width(0)], WriteOptions),
        with_output_to(Sink, ( current_output(Out),
                               json_write(Out, Term, WriteOptions) ))
    ).

read_whole(In, Term, Options) :-
    json_read(In, Term0, Options),
    token_start(In, Code),
    (   Code =:= -1
    ->  Term = Term0
    ;   malformed(In, text_after_value, Code, 'the end of the text')
    ).

% What stands for each constant, and for strings.
dialect(Options, dialect([true-True,false-False,null-Null], Strings)) :-
    option(true(True), Options, @(true)),
    option(false(False), Options, @(false)),
    option(null(Null), Options, @(null)),
    option(string(Strings), Options, atom),
    (   memberchk(Strings, [atom,string,codes,chars])
    ->  true
    ;   domain_error(oneof([atom,string,codes,chars]), Strings)
    ).

%% json_read(+Stream, -Term) is det.
%% json_read(+Stream, -Term, +Options) is det.
%
%  Reads one JSON value, and nothing after it. The options true(T), false(T) and
%  null(T) give the terms for the constants; string(Type) reads strings as
%  `atom`, `string`, `codes` or `chars`; end_of_file(T) gives a term for an empty stream.
%  Throws error(syntax_error(json(Cause)), stream(Stream, Line, Column, Offset)).
json_read(Stream, Term) :-
    json_read(Stream, Term, []).

json_read(Stream, Term, Options) :-
    dialect(Options, Dialect),
    token_start(Stream, Code),
    (   Code =:= -1,
        option(end_of_file(End), Options)
    ->  Term = End
    ;   value(Code, Stream, Dialect, Term0),
        Term = Term0
    ).

token_start(In, Code) :-
    get_code(In, Next),
    (   layout(Next)
    ->  token_start(In, Code)
    ;   Code = Next
    ).

layout(0'\s).
layout(0'\t).
layout(0'\n).
layout(0'\r).

value(Code, In, Dialect, Term) :-
    (   Code =:= 0'"
    ->  string_body(In, Codes),
        Dialect = dialect(_, Type),
        text_as(Type, Codes, Term)
    ;   Code =:= 0'{
    ->  Term = json(Members),
        items(In, Dialect, object, Members)
    ;   Code =:= 0'[
    ->  items(In, Dialect, array, Term)
    ;   number_code(Code)
    ->  numeral(In, Codes),
        number_value([Code|Codes], In, Term)
    ;   constant(Code, Name, Rest)
    ->  maplist(expect(In, Name), Rest),
        Dialect = dialect(Constants, _),
        memberchk(Name-Term, Constants)
    ;   Code =:= -1
    ->  malformed(In, unexpected_end_of_file, Code, 'a value')
    ;   malformed(In, illegal_json, Code, 'a value')
    ).

constant(0't, true, `rue`).
constant(0'f, false, `alse`).
constant(0'n, null, `ull`).

text_as(atom, Codes, Atom) :-
    (   Codes == `[]`
    ->  Atom = "[]"
    ;   atom_codes(Atom, Codes)
    ).
text_as(string, Codes, String) :-
    string_codes(String, Codes).
text_as(codes, Codes, Codes).
text_as(chars, Codes, Chars) :-
    string_chars(Codes, Chars).

expect(In, Name, Wanted) :-
    get_code(In, Code),
    (   Code =:= Wanted
    ->  true
    ;   format(atom(Rest), 'the rest of ~w', [Name]),
        malformed(In, json_expected(Name), Code, Rest)
    ).

items(In, Dialect, Kind, Items0) :-
    container(Kind, Close, Cause, Expected),
    token_start(In, First),
    (   First =:= Close
    ->  Items0 = []
    ;   Items0 = [Item|Items],
        item(Kind, First, In, Dialect, Item),
        token_start(In, After),
        (   After =:= 0',
        ->  items(In, Dialect, Kind, Items)
        ;   After =:= Close
        ->  Items = []
        ;   malformed(In, Cause, After, Expected)
        )
    ).

container(array, 0'], illegal_array, '"," or "]"').
container(object, 0'}, illegal_object, '"," or "}"').

item(array, First, In, Dialect, Value) :-
    value(First, In, Dialect, Value).
item(object, First, In, Dialect, Name=Value) :-
    (   First =:= 0'"
    ->  string_body(In, Codes),
        atom_codes(Name, Codes)
    ;   malformed(In, illegal_json, First, 'a name in double quotes')
    ),
    token_start(In, Colon),
    (   Colon =:= 0':
    ->  token_start(In, Code),
        value(Code, In, Dialect, Value)
    ;   malformed(In, illegal_json, Colon, '":"')
    ).

string_body(In, Codes0) :-
    get_code(In, Code),
    (   Code =:= 0'"
    ->  Codes0 = []
    ;   Code =:= 0'\\
    ->  get_code(In, Letter),
        escaped(Letter, In, Meant),
        Codes0 = [Meant|Codes],
        string_body(In, Codes)
    ;   Code =:= -1
    ->  malformed(In, eof_in_string, Code, 'the quote that closes a string')
    ;   Codes0 = [Code|Codes],
        string_body(In, Codes)
    ).

escaped(Letter, In, Code) :-
    (   escape(Letter, Code0)
    ->  Code = Code0
    ;   Letter =:= 0'u,
        code_point(In, Code0)
    ->  Code = Code0
    ;   Letter =:= 0'u
    ->  malformed(In, illegal_string_escape, `\\u`, 'four hexadecimal digits that name a character or a whole surrogate pair')
    ;   malformed(In, illegal_string_escape, Letter, 'one of " \\ / b f n r t u after a backslash')
    ).

escape(0'", 0'").
escape(0'\\, 0'\\).
escape(0'/, 0'/).
escape(0'b, 0'\b).
escape(0'f, 0'\f).
escape(0'n, 0'\n).
escape(0'r, 0'\r).
escape(0't, 0'\t).

% A character beyond 16 bits comes as a pair of surrogates. Half a pair fails.
code_point(In, Code) :-
    code_unit(In, Unit),
    (   between(0xD800, 0xDBFF, Unit)
    ->  maplist(get_code(In), `\\u`),
        code_unit(In, Low),
        between(0xDC00, 0xDFFF, Low),
        Code is 0x10000+(Unit-0xD800)<<10+(Low-0xDC00)
    ;   \+ between(0xDC00, 0xDFFF, Unit),
        Code = Unit
    ).

code_unit(In, Unit) :-
    foldl(hex_digit(In), [12,8,4,0], 0, Unit).

hex_digit(In, Shift, Unit0, Unit) :-
    get_code(In, Code),
    Code >= 0,
    code_type(Code, xdigit(Weight)),
    Unit is Unit0+Weight<<Shift.

number_code(Code) :-
    (   Code >= 0'0,
        Code =< 0'9
    ->  true
    ;   memberchk(Code, `-+.eE`)
    ).

numeral(In, Codes0) :-
    peek_code(In, Code),
    (   number_code(Code)
    ->  get_code(In, _),
        Codes0 = [Code|Codes],
        numeral(In, Codes)
    ;   Codes0 = []
    ).

number_value(Codes, In, Number) :-
    (   number(Number0, Codes, [])
    ->  Number = Number0
    ;   malformed(In, illegal_number, Codes, 'a number')
    ).

% The error term has no room for what was found, so that is kept aside for its message.
malformed(In, Cause, Found, Expected) :-
    line_count(In, Line),
    line_position(In, Column),
    character_count(In, Offset),
    Error = error(syntax_error(json(Cause)), stream(In, Line, Column, Offset)),
    ( stream_property(In, file_name(File)) -> atom_concat(File, ', ', Where) ; Where = '' ),
    nb_setval('$json_fault', fault(Error, Where, Found, Expected)),
    throw(Error).

:- multifile prolog:message//1.

prolog:message(Error) -->
    { nb_current('$json_fault', fault(Latest, Where, Found, Expected)),
      Error == Latest,
      Error = error(_, stream(_, Line, Column, _))
    },
    [ 'syntax error in JSON: expected ~w, found '-[Expected] ],
    found(Found),
    [ ' (~wline ~d, column ~d)'-[Where,Line,Column] ].

found(Found) -->
    (   { is_list(Found) }
    ->  [ '~s'-[Found] ]
    ;   { Found =:= -1 }
    ->  [ 'the end of the text' ]
    ;   { between(0'!, 0'~, Found) ; code_type(Found, alpha) }
    ->  { char_code(Char, Found), atom_string(Char, String) },
        [ '~q'-[String] ]
    ;   [ 'the character U+~|~`0t~16R~4+'-[Found] ]
    ).

%% is_json_term(@Term) is semidet.
%% is_json_term(@Term, +Options) is semidet.
%
%  json_write/3 can write Term.
is_json_term(Term) :-
    is_json_term(Term, []).

is_json_term(Term, Options) :-
    dialect(Options, dialect(Constants, _)),
    catch(document(Constants, Term, _), error(_, _), fail).

%% json_write(+Stream, +Term) is det.
%% json_write(+Stream, +Term, +Options) is det.
%
%  Writes Term as JSON. A member may also be Name-Value or Name(Value), and
%  #(Any) is the string that write/1 makes of Any. What does not fit in
%  width(72) is broken into lines, indented by step(2) with a tab for every
%  tab(8) columns; width(0) never breaks. Also takes the constants' options of
%  json_read/3. Throws a type error, before writing, for anything else.
json_write(Stream, Term) :-
    json_write(Stream, Term, []).

json_write(Stream, Term, Options) :-
    ( option(serialize_unknown(Any), Options) -> '$ignored'(json_option, serialize_unknown(Any)) ; true ),
    dialect(Options, dialect(Constants, _)),
    document(Constants, Term, Document),
    option(width(Width), Options, 72),
    option(step(Step), Options, 2),
    option(tab(Tab), Options, 8),
    option(indent(Indent), Options, 0),
    emit(Document, Indent, page(Stream, Width, Step, Tab)).

% A document is text(Length, String) or group(Length, Kind, Items), where Length
% is about its width on one line. An item is Label-Document.
document(Constants, Term, Document) :-
    (   var(Term)
    ->  instantiation_error(Term)
    ;   member(Name-Constant, Constants),
        Constant == Term
    ->  text(Name, Document)
    ;   is_list(Term)
    ->  maplist(element(Constants), Term, Items),
        group(array, Items, Document)
    ;   Term = json(Members)
    ->  must_be(list, Members),
        maplist(labelled(Constants), Members, Items),
        group(object, Items, Document)
    ;   scalar(Term, Text)
    ->  text(Text, Document)
    ;   type_error(json_term, Term)
    ).

text(Text, text(Length, Text)) :-
    string_length(Text, Length).

group(Kind, Items, group(Length, Kind, Items)) :-
    ( Kind == object -> Punctuation = 3 ; Punctuation = 2 ),
    foldl(add_length(Punctuation), Items, 0, Inside),
    Length is max(Inside, 2).

add_length(Punctuation, Label-Document, Length0, Length) :-
    string_length(Label, LabelLength),
    arg(1, Document, ValueLength),
    Length is Length0+LabelLength+ValueLength+Punctuation.

element(Constants, Term, ""-Document) :-
    document(Constants, Term, Document).

labelled(Constants, Member, Label-Document) :-
    (   compound(Member),
        ( Member = (Name=Value) ; Member = Name-Value ; Member =.. [Name,Value] )
    ->  must_be(atomic, Name),
        quoted(Name, Quoted),
        string_concat(Quoted, ":", Label),
        document(Constants, Value, Document)
    ;   type_error(pair, Member)
    ).

scalar(Term, Text) :-
    (   integer(Term)
    ->  Text = Term
    ;   number(Term)
    ->  abs(Term) < inf,
        Text is float(Term)
    ;   atomic(Term)
    ->  quoted(Term, Text)
    ;   Term = #(Any),
        format(string(String), "~w", [Any]),
        quoted(String, Text)
    ).

quoted(Text, Quoted) :-
    atom_string(Text, String),
    string_codes(String, Codes),
    phrase(escaping(Codes, 0'"), Body, `"`),
    string_codes(Quoted, [0'"|Body]).

% A slash after `<` is escaped, so that the text cannot end an HTML script.
escaping([], _) -->
    [].
escaping([Code|Codes], Previous) -->
    (   { Code =:= 0'/, Previous =\= 0'< }
    ->  [Code]
    ;   { escape(Letter, Code) }
    ->  [0'\\,Letter]
    ;   { Code < 0'\s }
    ->  control_escape(Code)
    ;   [Code]
    ),
    escaping(Codes, Code).

control_escape(Code, Codes, Tail) :-
    format(codes(Codes, Tail), "\\u~|~`0t~16r~4+", [Code]).

emit(text(_, Text), _, page(Out, _, _, _)) :-
    write(Out, Text).
emit(group(Length, Kind, Items), Indent, Page) :-
    Page = page(Out, Width, Step, Tab),
    brackets(Kind, Open, Pad, Close),
    (   line_position(Out, Indent)
    ->  write(Out, Open)
    ;   format(Out, " ~w", [Open])
    ),
    (   Items == []
    ->  true
    ;   ( Width =:= 0 ; Indent+Length =< Width )
    ->  emit_items(Items, write(Out, " "), Indent, page(Out, 0, Step, Tab)),
        write(Out, Pad)
    ;   Inner is Indent+Step,
        new_line(Page, Inner),
        emit_items(Items, new_line(Page, Inner), Inner, Page),
        new_line(Page, Indent)
    ),
    write(Out, Close).

brackets(array, "[", " ", "]").
brackets(object, "{", "", "}").

emit_items([Label-Document|Items], Gap, Indent, Page) :-
    Page = page(Out, _, _, _),
    write(Out, Label),
    emit(Document, Indent, Page),
    (   Items == []
    ->  true
    ;   write(Out, ","),
        call(Gap),
        emit_items(Items, Gap, Indent, Page)
    ).

new_line(page(Out, _, _, Tab), Indent) :-
    (   Tab > 1
    ->  Tabs is Indent//Tab
    ;   Tabs = 0
    ),
    Spaces is Indent-Tabs*Tab,
    format(Out, "~n~*c~*c", [Tabs,0'\t,Spaces,0'\s]).
