% Streams: what backtracks, calls a goal or evaluates. The rest is in the kernel.

%% stream_property(?Stream, ?Property) is nondet.
%
%  Stream is open and has Property: file_name/1, mode/1, input, output,
%  alias/1, position/1, end_of_stream/1, eof_action/1, reposition/1, type/1,
%  encoding/1, bom/1, newline/1, buffer/1, file_no/1 or tty/1.
%
%  ?- stream_property(S, alias(user_error)), stream_property(S, mode(Mode)).
%     S = '$stream'(2), Mode = append.
stream_property(Stream, Property) :-
    catch('$stream_properties'(Stream, Property, Pairs),
          error(Formal, _),
          '$throw_error'(Formal, stream_property/2)),
    (   nonvar(Property),
        \+ '$stream_property'(Property)
    ->  '$throw_error'(domain_error(stream_property, Property), stream_property/2)
    ;   '$member'(Stream-Property, Pairs)
    ).

'$stream_property'(input).
'$stream_property'(output).
'$stream_property'(Property) :-
    functor(Property, Name, 1),
    '$memberchk'(Name, [file_name, mode, alias, position, end_of_stream, eof_action, reposition,
                        type, encoding, bom, newline, buffer, file_no, tty]).

%% stream_position_data(?Field, +Position, -Value) is nondet.
%
%  Value is the char_count, line_count, line_position or byte_count of a
%  Position from stream_property/2.
stream_position_data(Field, Position, Value) :-
    '$must_be'(nonvar, Position, stream_position_data/3),
    '$position_field'(Field, Position, Value).

'$position_field'(char_count, '$stream_position'(Chars, _, _, _), Chars).
'$position_field'(line_count, '$stream_position'(_, Line, _, _), Line).
'$position_field'(line_position, '$stream_position'(_, _, Column, _), Column).
'$position_field'(byte_count, '$stream_position'(_, _, _, Bytes), Bytes).

%% tab(+Count) is det.
%
%  tab/2 on the current output.
tab(Count) :-
    current_output(Stream),
    '$tab'(Stream, Count, tab/1).

%% tab(+Stream, +Count) is det.
%
%  Writes as many spaces as the expression Count says.
tab(Stream, Count) :-
    '$tab'(Stream, Count, tab/2).

'$tab'(Stream, Expression, Caller) :-
    Count is Expression,
    '$must_be'(integer, Count, Caller),
    '$put_text'(Stream, ''),
    forall(between(1, Count, _), put_char(Stream, ' ')).

%% ttyflush is det.
%
%  Flushes user_output.
ttyflush :-
    flush_output(user_output).

%% get_single_char(-Code) is det.
%
%  Waits for one key in `plwasm repl`. Elsewhere it reads a line of user_input,
%  and gives its first character that is not blank, 10 for none, or -1 at the end.
get_single_char(Code) :-
    flush_output(user_output),
    (   '$is_defined'(user:'$read_key'(_))
    ->  user:'$read_key'(Key)
    ;   read_string(user_input, "\n", " \t\r", End, Line),
        (   string_code(1, Line, First)
        ->  Key = First
        ;   Key = End
        )
    ),
    Code = Key.

%% copy_stream_data(+In, +Out) is det.
%
%  Writes all that is left of In to Out.
copy_stream_data(In, Out) :-
    (   at_end_of_stream(In)
    ->  true
    ;   \+ \+ '$copy_block'(In, Out, 4096),
        copy_stream_data(In, Out)
    ).

%% copy_stream_data(+In, +Out, +Length) is det.
%
%  Writes the next Length characters of In to Out, or all that are left.
copy_stream_data(In, Out, Length) :-
    '$must_be'(integer, Length, copy_stream_data/3),
    (   ( Length =< 0 ; at_end_of_stream(In) )
    ->  true
    ;   Size is min(Length, 4096),
        \+ \+ '$copy_block'(In, Out, Size),
        Rest is Length - Size,
        copy_stream_data(In, Out, Rest)
    ).

'$copy_block'(In, Out, Size) :-
    read_string(In, Size, Block),
    '$put_text'(Out, Block).
