% The properties that syntax_test.go tries on generated input. Each throws a
% term that shows the fault.

%% text_reads_back(+Text) is det.
%
%  Reading Text ends, with nothing worse than syntax errors on the way, and
%  each term in it reads back.
text_reads_back(Text) :-
    setup_call_cleanup(open_string(Text, Stream), stream_reads_back(Stream), close(Stream)).

stream_reads_back(Stream) :-
    catch(read(Stream, Term), error(syntax_error(_), _), Term = unreadable),
    (   Term == end_of_file
    ->  true
    ;   term_reads_back(Term),
        stream_reads_back(Stream)
    ).

%% term_reads_back(+Term) is det.
%
%  Term, written with quotes in any style, reads as a variant of itself.
term_reads_back(Term) :-
    forall(writer(Term, Writer), output_reads_as(Writer, Term)).

writer(Term, write_term(Term, [quoted(true), fullstop(true)])).
writer(Term, write_term(Term, [quoted(true), spacing(next_argument), priority(0)])).
writer(Term, write_term(Term, [quoted(true), ignore_ops(true)])).
writer(Term, write_canonical(Term)).

output_reads_as(Writer, Term) :-
    with_output_to(string(Text), Writer),
    catch(term_string(Copy, Text), error(Error, _), Copy = Error),
    (   Copy =@= Term
    ->  true
    ;   throw(wrote_then_read(Text, Copy))
    ).

%% declare(+Names, +Declarations) is det.
%
%  Names are operators only as the op/3 terms of Declarations say. One that
%  would make a name both infix and postfix is passed over.
declare(Names, Declarations) :-
    op(0, fy, Names),
    op(0, xfx, Names),
    op(0, yf, Names),
    forall(
        member(Declaration, Declarations),
        catch(Declaration, error(permission_error(create, operator, _), _), true)
    ).
