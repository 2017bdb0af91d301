% Reading whole lines, streams and files. read_line_to_codes/2 and
% read_line_to_string/2 are built in.

:- module(readutil, [
    read_line_to_codes/3, read_stream_to_codes/2, read_stream_to_codes/3,
    read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3
]).

:- unit(standard).

%% read_line_to_codes(+Stream, -Codes, ?Tail) is det.
%
%  Codes is the next line with its newline, followed by Tail. If the stream ends
%  first, Tail is [].
read_line_to_codes(Stream, Codes, Tail) :-
    (   at_end_of_stream(Stream)
    ->  Codes-Tail = []-[]
    ;   get_code(Stream, Code),
        Codes = [Code|Rest],
        (   Code =:= 0'\n
        ->  Rest = Tail
        ;   read_line_to_codes(Stream, Rest, Tail)
        )
    ).

%% read_stream_to_codes(+Stream, -Codes) is det.
%% read_stream_to_codes(+Stream, -Codes, ?Tail) is det.
%
%  Codes is the rest of Stream, followed by Tail. A binary stream gives bytes.
read_stream_to_codes(Stream, Codes) :-
    (   stream_property(Stream, type(binary))
    ->  bytes(Stream, Codes)
    ;   read_string(Stream, _, String),
        string_codes(String, Codes0),
        Codes = Codes0
    ).

read_stream_to_codes(Stream, Codes, Tail) :-
    read_stream_to_codes(Stream, Front),
    append(Front, Tail, Codes).

bytes(Stream, Bytes0) :-
    get_byte(Stream, Byte),
    (   Byte =:= -1
    ->  Bytes0 = []
    ;   Bytes0 = [Byte|Bytes],
        bytes(Stream, Bytes)
    ).

%% read_file_to_codes(+File, -Codes, +Options) is det.
%% read_file_to_string(+File, -String, +Options) is det.
%% read_file_to_terms(+File, -Terms, +Options) is det.
%
%  The whole of File as codes, as a string, or as the terms written in it.
%  Options go to absolute_file_name/3, open/4 and read_term/3; tail(Tail) gives
%  a list its tail.
read_file_to_codes(File, Codes, Options) :-
    option(tail(Tail), Options, []),
    with_file(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

read_file_to_string(File, String, Options) :-
    with_file(File, Options, Stream, read_string(Stream, _, String)).

read_file_to_terms(File, Terms, Options) :-
    option(tail(Tail), Options, []),
    include(named([module,double_quotes,back_quotes,var_prefix,syntax_errors,
                   backquoted_string,character_escapes,cycles]),
            Options, ReadOptions),
    with_file(File, Options, Stream, terms(Stream, ReadOptions, Terms, Tail)).

terms(Stream, Options, Terms0, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms0 = Tail
    ;   Terms0 = [Term|Terms],
        terms(Stream, Options, Terms, Tail)
    ).

with_file(File, Options, Stream, Goal) :-
    include(named([extensions,file_type,relative_to,file_errors,expand]), Options, PathOptions),
    include(named([encoding,type,bom,newline,lock,locale]), Options, OpenOptions),
    absolute_file_name(File, Path, [access(read)|PathOptions]),
    setup_call_cleanup(open(Path, read, Stream, OpenOptions), Goal, close(Stream)).

named(Names, Given) :-
    '$plain_option'(Given, Option),
    functor(Option, Name, 1),
    memberchk(Name, Names).
