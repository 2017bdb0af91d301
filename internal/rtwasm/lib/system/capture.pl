% Collecting what a goal writes.

:- unit(hot).
:- unit(emulated(['$with_output_to_stream'/2])).
:- unit(called('$close_capture'/2, ['$begin_capture'/2])).
:- meta_predicate(with_output_to(?, 0)).

%% with_output_to(+Sink, :Goal) is semidet.
%
%  Calls Goal once, and collects what it writes to the current output. Sink is
%  atom(A), string(S), codes(Cs), codes(Cs, Tail), chars(Cs), chars(Cs, Tail)
%  or a stream.
%
%  ?- with_output_to(atom(A), (write(a), write(1))).
%     A = a1.
with_output_to(Sink, Goal) :-
    '$begin_capture'(Sink, Begun),
    (   Begun == true
    ->  (   call(Goal)
        ->  '$end_capture'(Sink)
        )
    ;   '$with_output_to_stream'(Sink, Goal)
    ).

'$with_output_to_stream'(Stream, Goal) :-
    (   var(Stream)
    ->  '$throw_error'(instantiation_error, with_output_to/2)
    ;   is_stream(Stream)
    ->  current_output(Old),
        setup_call_cleanup(set_output(Stream), once(Goal), '$restore_output'(Old))
    ;   '$throw_error'(domain_error(output_sink, Stream), with_output_to/2)
    ).
