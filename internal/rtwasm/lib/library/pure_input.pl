% Running a grammar over a file. The whole input is read before parsing starts.

:- module(pure_input, [
    phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2,
    stream_to_lazy_list/2
]).

:- meta_predicate
    phrase_from_file(//, +),
    phrase_from_file(//, +, +),
    phrase_from_stream(//, +).

%% phrase_from_file(:Grammar, +File) is nondet.
%% phrase_from_file(:Grammar, +File, +Options) is nondet.
%
%  Grammar describes the codes in File. Options are those of open/4.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    phrase(Grammar, Codes).

%% phrase_from_stream(:Grammar, +Stream) is nondet.
%
%  Grammar describes the rest of Stream.
phrase_from_stream(Grammar, Stream) :-
    stream_to_lazy_list(Stream, Codes),
    phrase(Grammar, Codes).

%% stream_to_lazy_list(+Stream, -Codes) is det.
%
%  Codes is the rest of Stream, all of which is read at once.
stream_to_lazy_list(Stream, Codes) :-
    read_stream_to_codes(Stream, Codes).
