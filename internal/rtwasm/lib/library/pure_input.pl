% Running a grammar over a file, which is read as the grammar needs it.
%
% The list of codes ends in an attributed variable. Unifying that reads a block,
% which stays in the attribute, so backtracking never has to go back in the stream.

:- module(pure_input, [
    phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2,
    stream_to_lazy_list/2
]).

:- unit(standard).
:- meta_predicate
    phrase_from_file(//, +),
    phrase_from_file(//, +, +),
    phrase_from_stream(//, +).

%% phrase_from_file(:Grammar, +File) is nondet.
%% phrase_from_file(:Grammar, +File, +Options) is nondet.
%
%  Grammar describes the codes in File. Options are those of open/4. A grammar
%  that leaves no choice points behind it runs in constant space.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    absolute_file_name(File, Path, [access(read)]),
    setup_call_cleanup(open(Path, read, Stream, Options),
                       phrase_from_stream(Grammar, Stream),
                       close(Stream)).

%% phrase_from_stream(:Grammar, +Stream) is nondet.
%
%  Grammar describes the rest of Stream.
phrase_from_stream(Grammar, Stream) :-
    stream_to_lazy_list(Stream, Codes),
    phrase(Grammar, Codes).

%% stream_to_lazy_list(+Stream, -Codes) is det.
%
%  Codes is the rest of Stream, read a block at a time as it is unified.
stream_to_lazy_list(Stream, Codes) :-
    put_attr(Lazy, pure_input, block(Stream, _)),
    Codes = Lazy.

attr_unify_hook(Block, Other) :-
    Block = block(Stream, Known),
    (   nonvar(Known)
    ->  true
    ;   at_end_of_stream(Stream)
    ->  nb_setarg(2, Block, [])
    ;   read_pending_codes(Stream, Read, Tail),
        stream_to_lazy_list(Stream, Tail),
        nb_setarg(2, Block, Read)
    ),
    arg(2, Block, Other).

attribute_goals(Codes) -->
    { get_attr(Codes, pure_input, block(Stream, _)) },
    [stream_to_lazy_list(Stream, Codes)].
