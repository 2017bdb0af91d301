% Comma-separated values, as in RFC 4180. A row is a term row(Field, ...).

:- module(csv, [
    csv//1, csv//2, csv_read_file/2, csv_read_file/3, csv_read_stream/3,
    csv_read_file_row/3, csv_options/2, csv_read_row/3,
    csv_write_file/2, csv_write_file/3, csv_write_stream/3
]).

:- unit(standard).
:- use_module(library(dcg/basics), [remainder//1]).

%% csv_read_file(+File, -Rows) is det.
%% csv_read_file(+File, -Rows, +Options) is det.
%% csv_read_stream(+Stream, -Rows, +Options) is det.
%
%  Rows is the whole table. Options are those of csv//2, and encoding(Name).
%  The separator in a file named *.tsv is a tab. Blank lines at the end are no rows,
%  unless the table has one column. Throws a syntax error with the line if a quoted
%  field is malformed.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Options0) :-
    with_file(File, read, Options0, Options, Stream,
              csv_read_stream(Stream, Rows, Options)).

csv_read_stream(Stream, Rows, Options) :-
    csv_options(Format, Options),
    skip_header(Stream, Options),
    read_rows(Stream, Format, Rows0),
    Rows = Rows0.

read_rows(Stream, Format, Rows0) :-
    csv_read_row(Stream, Row, Format),
    (   Row == end_of_file
    ->  Rows0 = []
    ;   Rows0 = [Row|Rows],
        read_rows(Stream, Format, Rows)
    ).

skip_header(Stream, Options) :-
    (   option(skip_header(Lead), Options),
        string_length(Lead, Length),
        peek_string(Stream, Length, Start),
        atom_string(Lead, Start)
    ->  read_line_to_string(Stream, _),
        skip_header(Stream, Options)
    ;   true
    ).

with_file(File, Mode, Options0, Options, Stream, Goal) :-
    (   Mode == read,
        absolute_file_name(File, Path, [access(exist),file_errors(fail)])
    ->  true
    ;   absolute_file_name(File, Path, [relative_to('.')])
    ),
    (   file_name_extension(_, tsv, Path)
    ->  append(Options0, [separator(0'\t)], Options)
    ;   Options = Options0
    ),
    findall(Option, ( member(Option, [encoding(_),bom(_)]), option(Option, Options) ), OpenOptions),
    setup_call_cleanup(open(Path, Mode, Stream, OpenOptions), Goal, close(Stream)).

%% csv_read_file_row(+File, -Row, +Options) is nondet.
%
%  Enumerates the rows of File without keeping them. The option line(Line) gives
%  the line on which Row starts.
csv_read_file_row(File, Row, Options0) :-
    with_file(File, read, Options0, Options, Stream,
              stream_row(Stream, Row, Options)).

stream_row(Stream, Row, Options) :-
    csv_options(Format, Options),
    skip_header(Stream, Options),
    repeat,
    line_count(Stream, Line),
    csv_read_row(Stream, Next, Format),
    (   Next == end_of_file
    ->  !,
        fail
    ;   option(line(Line), Options, Line),
        Row = Next
    ).

%% csv_options(-Format, +Options) is det.
%% csv_read_row(+Stream, -Row, +Format) is det.
%
%  Row is the next row of Stream, or end_of_file. Format holds the options of
%  csv//2 in a form that is quick to use.
csv_options(format(fields(Separator, Quoting, Strip), Convert, Case, Shape), Options) :-
    option(separator(Separator), Options, 0',),
    must_be(code, Separator),
    option(ignore_quotes(IgnoreQuotes), Options, false),
    (   IgnoreQuotes == true
    ->  Quoting = false
    ;   Quoting = true
    ),
    option(strip(Strip), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    must_be(oneof([preserve,down,up]), Case),
    option(functor(Name), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true),
    Shape = shape(Name, Arity, Match).

csv_read_row(Stream, Row, Format) :-
    (   at_end_of_stream(Stream)
    ->  Row = end_of_file
    ;   line_count(Stream, Line),
        Format = format(Syntax, _, _, shape(_, Arity, _)),
        get_code(Stream, First),
        (   fields(First, Stream, Syntax, Fields)
        ->  true
        ;   unclosed_field(Stream, Line)
        ),
        (   Arity \== 1,
            First =\= 0'",
            is_blank(Fields),
            only_blanks_left(Stream, 64)
        ->  read_string(Stream, _, _),
            Row = end_of_file
        ;   row(Fields, Format, Stream-Line, Row)
        )
    ).

is_blank([Codes]) :-
    split_string(Codes, "", " \t", [""]).

only_blanks_left(Stream, Length) :-
    peek_string(Stream, Length, Ahead),
    split_string(Ahead, "", " \t\r\n", [""]),
    (   string_length(Ahead, Length)
    ->  Longer is 2*Length,
        only_blanks_left(Stream, Longer)
    ;   true
    ).

% A message can name a stream's file only while that is open, so the name goes in its place.
unclosed_field(Stream, Line) :-
    ( stream_property(Stream, file_name(File)) -> Source = File ; Source = Stream ),
    throw(error(syntax_error('a quoted CSV field is not closed properly'), stream(Source, Line, 0, 0))).

file_label(Stream, Label) :-
    (   stream_property(Stream, file_name(File))
    ->  atom_concat(File, ', ', Label)
    ;   Label = ''
    ).

ragged_row(Stream-Line, Separator, Fields, Arity) :-
    file_label(Stream, File),
    (   is_blank(Fields)
    ->  Advice = 'the line is blank'
    ;   likely_separator(Fields, Separator, Code, Name)
    ->  format(atom(Advice), 'if ~w separate the fields, give the option separator(0''~w)', [Name,Code])
    ;   Advice = 'the option match_arity(false) allows rows of any length'
    ),
    format(atom(Detail), '~wline ~d: ~w', [File,Line,Advice]),
    length(Fields, Count),
    throw(error(domain_error(row_arity(Arity), Count), context(_, Detail))).

% The commonest of the usual separators that Fields have inside them.
likely_separator(Fields, Used, Written, Name) :-
    append(Fields, Codes),
    findall(Count-(Written-Name),
            (   separator(Code, Written, Name),
                Code =\= Used,
                include(==(Code), Codes, [_|Others]),
                length(Others, Count)
            ),
            Candidates),
    max_member(_-(Written-Name), Candidates).

separator(0';, ;, semicolons).
separator(0'\t, '\\t', tabs).
separator(0'|, '|', bars).
separator(0',, ',', commas).

% Each reader takes the code that has just been read, and gives the one after.
fields(Code0, Stream, Syntax, [Field|Fields]) :-
    Syntax = fields(Separator, Quoting, Strip),
    (   Code0 =:= 0'",
        Quoting == true
    ->  quoted(Stream, Field, Code)
    ;   plain(Code0, Stream, Separator, Raw, Code),
        stripped(Strip, Raw, Field)
    ),
    (   Code =:= Separator
    ->  get_code(Stream, Next),
        fields(Next, Stream, Syntax, Fields)
    ;   ends_row(Code),
        Fields = [],
        (   Code =:= 0'\r,
            peek_code(Stream, 0'\n)
        ->  get_code(Stream, _)
        ;   true
        )
    ).

ends_row(-1).
ends_row(0'\n).
ends_row(0'\r).

plain(Code0, Stream, Separator, Field0, Code) :-
    (   Code0 =\= Separator,
        \+ ends_row(Code0)
    ->  Field0 = [Code0|Field],
        get_code(Stream, Code1),
        plain(Code1, Stream, Separator, Field, Code)
    ;   Field0 = [],
        Code = Code0
    ).

quoted(Stream, Field0, After) :-
    get_code(Stream, Code),
    (   Code =\= 0'"
    ->  Code =\= -1,
        Field0 = [Code|Field],
        quoted(Stream, Field, After)
    ;   get_code(Stream, Next),
        (   Next =:= 0'"
        ->  Field0 = [Code|Field],
            quoted(Stream, Field, After)
        ;   Field0 = [],
            After = Next
        )
    ).

stripped(false, Codes, Codes).
stripped(true, Codes0, Codes) :-
    split_string(Codes0, "", " \t", [String]),
    string_codes(String, Codes).

row(Fields, format(fields(Separator, _, _), Convert, Case, shape(Name, Arity, Match)), Place, Row) :-
    maplist(value(Convert, Case), Fields, Values),
    length(Values, Count),
    (   ( Count = Arity ; Match == false )
    ->  Row =.. [Name|Values]
    ;   ragged_row(Place, Separator, Fields, Arity)
    ).

value(Convert, Case, Codes, Value) :-
    atom_codes(Atom, Codes),
    (   Convert == true,
        Codes = [First|_],
        First > 0'\s,
        atom_number(Atom, Number)
    ->  Value = Number
    ;   in_case(Case, Atom, Value)
    ).

in_case(preserve, Atom, Atom).
in_case(down, Atom, Lower) :-
    downcase_atom(Atom, Lower).
in_case(up, Atom, Upper) :-
    upcase_atom(Atom, Upper).

%% csv(?Rows)// is semidet.
%% csv(?Rows, +Options)// is semidet.
%
%  Parses all of the input as Rows, or writes Rows if they are ground. Options,
%  with their defaults: separator(0',), ignore_quotes(false), strip(false),
%  convert(true) to make numbers of fields, case(preserve) or `down` or `up`,
%  functor(row), arity(Arity), match_arity(true) to throw a domain error for a
%  row of another length, and skip_header(Lead) to skip the first lines if they
%  start with Lead.
%
%  ?- phrase(csv(Rows), `a,1\n"b,c",2.5\n`).
%     Rows = [row(a,1),row('b,c',2.5)].
csv(Rows) -->
    csv(Rows, []).

csv(Rows, Options, Codes, Rest) :-
    (   ground(Rows)
    ->  with_output_to(codes(Text),
                       ( current_output(Out),
                         csv_write_stream(Out, Rows, Options) )),
        append(Text, Rest, Codes)
    ;   remainder(Text, Codes, Rest),
        setup_call_cleanup(open_string(Text, In),
                           csv_read_stream(In, Rows, Options),
                           close(In))
    ).

%% csv_write_file(+File, +Rows) is det.
%% csv_write_file(+File, +Rows, +Options) is det.
%% csv_write_stream(+Stream, +Rows, +Options) is det.
%
%  Writes Rows, quoting the fields that need it and ending each row in CR LF.
%  The options are separator(Code) and, for files, encoding(Name).
csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Options0) :-
    must_be_table(Rows),
    with_file(File, write, Options0, Options, Stream,
              write_rows(Stream, Rows, Options)).

csv_write_stream(Stream, Rows, Options) :-
    must_be_table(Rows),
    write_rows(Stream, Rows, Options).

write_rows(Stream, Rows, Options) :-
    option(separator(Code), Options, 0',),
    char_code(Separator, Code),
    string_codes(Specials, [Code|`"\n\r`]),
    forall(member(Row, Rows), write_row(Stream, Separator, Specials, Row)).

must_be_table(Rows) :-
    must_be(list(callable), Rows),
    maplist(must_be_row, Rows).

must_be_row(Row) :-
    Row =.. [_|Values],
    must_be(list(atomic), Values).

write_row(Stream, Separator, Specials, Row) :-
    Row =.. [_|Values],
    foldl(write_field(Stream, Separator, Specials), Values, '', _),
    write(Stream, "\r\n").

write_field(Stream, Separator, Specials, Value, Before, Separator) :-
    write(Stream, Before),
    atomics_to_string([Value], Text),
    (   split_string(Text, Specials, "", [_])
    ->  write(Stream, Text)
    ;   split_string(Text, "\"", "", Parts),
        atomic_list_concat(Parts, '""', Doubled),
        format(Stream, "\"~w\"", [Doubled])
    ).
