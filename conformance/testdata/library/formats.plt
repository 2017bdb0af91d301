:- use_module(library(csv)).
:- use_module(library(http/json)).
:- use_module(library(pure_input)).
:- use_module(library(readutil)).
:- use_module(library(dcg/basics)).

saved(File, Text) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

:- begin_tests(files, [setup(saved('terms.txt', "a(1).\nb('é').\n")),
                       cleanup(delete_file('terms.txt'))]).

test(string, S == "a(1).\nb('é').\n") :- read_file_to_string('terms.txt', S, [encoding(utf8)]).
test(bytes, N == 15) :- read_file_to_codes('terms.txt', Bytes, [type(binary)]), length(Bytes, N).
test(terms, Ts == [a(1),b(é)|T]) :- read_file_to_terms('terms.txt', Ts, [tail(T),encoding(utf8)]).
test(missing, error(existence_error(source_sink, 'none.txt'))) :- read_file_to_codes('none.txt', _, []).
test(phrase, all(N == [1])) :- phrase_from_file(( "a(", integer(N), remainder(_) ), 'terms.txt').
test(lines, A-B-U == [0'a,0'\n|T]-`b`-[]) :-
    open_string("a\nb", In),
    read_line_to_codes(In, A, T),
    read_line_to_codes(In, B, U),
    close(In).

:- end_tests(files).

:- begin_tests(csv).

reads(`a,1, 2,-1.5,"3",,"x""y"\r\n`, [], [row(a,1,' 2',-1.5,3,'','x"y')]).
reads(`"a\nb",c\rd,e`, [], [row('a\nb',c),row(d,e)]).
reads(``, [], []).
reads(`a,b\n\nc\n`, [match_arity(false)], [row(a,b),row(''),row(c)]).
reads(` A b ;1`, [strip(true),case(down),functor(p),separator(0';)], [p('a b',1)]).
reads(`"a",1`, [ignore_quotes(true),convert(false)], [row('"a"','1')]).
reads(`#x\n#y\na\n`, [skip_header(#)], [row(a)]).

test(reads, [forall(reads(Codes, Options, Wanted)), Rows == Wanted]) :-
    phrase(csv(Rows, Options), Codes).
test(ragged, error(domain_error(row_arity(2), 1))) :- phrase(csv(_), `a,b\nc\n`).
test(writes, Codes == `a b,"c,d","e""f",1.5\r\n`) :- phrase(csv([row('a b','c,d',"e\"f",1.5)]), Codes).
test(file, [cleanup(delete_file('t.tsv')), Rows-Text == Table-"a,b\t1\r\n\"c\nd\"\t2\r\n"]) :-
    Table = [row('a,b',1),row('c\nd',2)],
    csv_write_file('t.tsv', Table),
    csv_read_file('t.tsv', Rows),
    read_file_to_string('t.tsv', Text, []).
test(lazily, [setup(saved('t.csv', "a,1\n")), cleanup(delete_file('t.csv')), all(Rows == [[row(a,1)]])]) :-
    phrase_from_file(csv(Rows), 't.csv').
test(by_row, [setup(saved('t.csv', "a\nb\n")), cleanup(delete_file('t.csv')),
              all(Line-Row == [1-row(a),2-row(b)])]) :-
    csv_read_file_row('t.csv', Row, [line(Line)]).

:- end_tests(csv).

:- begin_tests(json).

reads('{"a": [1, 2.5, -1e2, 1E+2], "b c": {}}', json([a=[1,2.5,-100.0,100.0],'b c'=json([])])).
reads(' [true,false,null,[]] ', [@(true),@(false),@(null),[]]).
reads('"\\u00e9\\n\\"\\/"', 'é\n"/').
reads('123456789012345678901234567890', 123456789012345678901234567890).

refuses('', unexpected_end_of_file).
refuses('[1 2]', illegal_array).
refuses('{a:1}', illegal_json).
refuses('{"a":1 "b"}', illegal_object).
refuses('"a', eof_in_string).
refuses('"\\q"', illegal_string_escape).
refuses(tru, json_expected(true)).

written(Term, Options, Text) :-
    with_output_to(string(Text), ( current_output(Out), json_write(Out, Term, Options) )).

test(reads, [forall(reads(Text, Wanted)), Term == Wanted]) :- atom_json_term(Text, Term, []).
test(round_trip, [forall(reads(_, Term)), Again == Term]) :-
    atom_json_term(Text, Term, [as(atom)]),
    atom_json_term(Text, Again, []).
test(refuses, [forall(refuses(Text, Cause)), error(syntax_error(json(Cause)))]) :-
    atom_json_term(Text, _, []).
test(constants, T == [n,t]) :- atom_json_term('[null,true]', T, [null(n),true(t)]).
test(one_after_another, A-B == [1]-json([])) :-
    open_string("[1] {}", In),
    json_read(In, A),
    json_read(In, B),
    close(In).
test(escapes, Text == "\"\\u0001\\t<\\/é/\"") :- written('\x1\\t</é/', [], Text).
test(one_line, Text == "{\"a\":1, \"b\": [2, \"x\" ], \"c\":true}") :-
    written(json([a=1,b-[2,"x"],c(@(true))]), [], Text).
test(broken, Text == "{\n  \"a\": [\n    \"one two three\",\n    \"four\"\n  ],\n  \"b\": [1 ]\n}") :-
    written(json([a=['one two three',four],b=[1]]), [width(20)], Text).
test(not_json, error(type_error(json_term, f(x)))) :- written([f(x)], [], _).
test(is_json_term) :- is_json_term([@(null),"a"]), \+ is_json_term(json([a=f(x)])).

:- end_tests(json).
