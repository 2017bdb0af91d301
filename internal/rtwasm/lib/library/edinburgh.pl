% Input and output in the style of Edinburgh Prolog, which names a stream by its file.

:- module(edinburgh,
          [ see/1, seeing/1, seen/0, tell/1, append/1, telling/1, told/0,
            get0/1, get0/2, get/1, get/2, put/1, put/2, skip/1, skip/2
          ]).

:- unit(standard).

% file_stream(File, Direction, Stream): see/1, tell/1 or append/1 opened File as Stream.
:- dynamic(file_stream/3).

% interrupted(Stream, Previous): Previous was current when Stream was opened.
:- dynamic(interrupted/2).

%% see(+Source) is det.
%
%  Makes Source the current input: `user`, a stream, or a file, which it opens
%  unless an earlier see/1 has left it open.
see(Source) :-
    switch_to(Source, input, read).

%% tell(+Sink) is det.
%
%  As see/1, for the current output. A file starts empty.
tell(Sink) :-
    switch_to(Sink, output, write).

%% append(+Sink) is det.
%
%  As tell/1, but writes at the end of the file.
append(Sink) :-
    switch_to(Sink, output, append).

switch_to(Name, Direction, Mode) :-
    must_be(nonvar, Name),
    (   ( Name == user ; is_stream(Name) )
    ->  Stream = Name
    ;   file_stream(Name, Direction, Stream),
        is_stream(Stream)
    ->  true
    ;   open(Name, Mode, Stream),
        current(Direction, Previous),
        assertz(file_stream(Name, Direction, Stream)),
        assertz(interrupted(Stream, Previous))
    ),
    make_current(Direction, Stream).

current(input, Stream) :-
    current_input(Stream).
current(output, Stream) :-
    current_output(Stream).

make_current(input, Stream) :-
    set_input(Stream).
make_current(output, Stream) :-
    set_output(Stream).

%% seeing(?Source) is semidet.
%
%  Source is the current input, or `user` for user_input.
seeing(Source) :-
    current_name(input, user_input, Source).

%% telling(?Sink) is semidet.
%
%  Sink is the current output, or `user` for user_output.
telling(Sink) :-
    current_name(output, user_output, Sink).

current_name(Direction, Alias, Name) :-
    current(Direction, Stream),
    (   stream_property(Stream, alias(Alias))
    ->  Name = user
    ;   Name = Stream
    ).

%% seen is det.
%
%  Closes the current input, and returns to the one before it.
seen :-
    finish(input).

%% told is det.
%
%  Closes the current output, and returns to the one before it.
told :-
    finish(output).

finish(Direction) :-
    current(Direction, Stream),
    retractall(file_stream(_, _, Stream)),
    close(Stream),
    (   retract(interrupted(Stream, Previous)),
        is_stream(Previous)
    ->  make_current(Direction, Previous)
    ;   true
    ).

%% get0(-Code) is det.
%
%  The same as get_code/1.
get0(Code) :-
    get_code(Code).

%% get0(+Stream, -Code) is det.
%
%  The same as get_code/2.
get0(Stream, Code) :-
    get_code(Stream, Code).

%% get(-Code) is det.
%
%  get/2 on the current input.
get(Code) :-
    current_input(Stream),
    get(Stream, Code).

%% get(+Stream, -Code) is det.
%
%  Reads the next character that is not blank, or -1 at the end.
get(Stream, Code) :-
    get_code(Stream, Next),
    (   between(0, 0'\s, Next)
    ->  get(Stream, Code)
    ;   Code = Next
    ).

%% put(+Char) is det.
%
%  put/2 on the current output.
put(Char) :-
    current_output(Stream),
    put(Stream, Char).

%% put(+Stream, +Char) is det.
%
%  Writes a character, given as itself, its code, or text of length one.
put(Stream, Char) :-
    code_of(Char, Code),
    put_code(Stream, Code).

%% skip(+Char) is det.
%
%  skip/2 on the current input.
skip(Char) :-
    current_input(Stream),
    skip(Stream, Char).

%% skip(+Stream, +Char) is det.
%
%  Reads up to and including Char, or to the end.
skip(Stream, Char) :-
    code_of(Char, Wanted),
    repeat,
    get_code(Stream, Code),
    ( Code == Wanted ; Code == -1 ),
    !.

code_of(Char, Code) :-
    (   atom(Char)
    ->  char_code(Char, Code)
    ;   Code is Char
    ).
