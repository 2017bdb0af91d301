% format/1,2,3. The directives are in kernel/format, but for the goals of ~p and ~@.

:- unit(called(print/1, ['$format'/4])).
:- unit(called(write/1, ['$format'/4])).
:- unit(called(writeq/1, ['$format'/4])).
:- unit(called(write_term/2, ['$format'/4])).
:- unit(hot).
:- unit(emulated(['$capture_goals'/2])).
:- meta_predicate(format(+, :)).
:- meta_predicate(format(+, +, :)).

%% format(+Format) is det.
%
%  Like format/2 with no arguments.
format(Format) :-
    format('$current_output', Format, []).

%% format(+Format, :Arguments) is det.
%
%  Like format/3 on the current output.
format(Format, Arguments) :-
    format('$current_output', Format, Arguments).

%% format(+Output, +Format, :Arguments) is det.
%
%  Writes the text Format, with each directive replaced. Output is a stream,
%  atom(A), string(S), codes(Cs), codes(Cs, Tail), chars(Cs) or chars(Cs, Tail).
%  Arguments is a list, or else the one argument. A directive is a tilde, an
%  optional number N (digits, `c for a character, or * for the next argument)
%  and a letter:
%
%      ~w ~q ~p ~k   a term, as write/1, writeq/1, print/1, write_canonical/1
%      ~W            a term and a list of options, as write_term/2
%      ~a ~s         an atomic term; any text
%      ~Nc           a character code, N times
%      ~Nd ~ND       an integer with N decimals; ~D also groups thousands
%      ~NI           an integer with _ between groups of N digits
%      ~Nr ~NR       an integer in radix N, in lower or upper case
%      ~Nf ~Ne ~Ng   a number with N digits, as in C
%      ~@            what a goal writes
%      ~i            skips an argument
%      ~Nn ~N        N new lines; a new line unless at the start of one
%      ~N| ~N+       a column stop at N, or N after the previous stop
%      ~Nt           where the padding before a stop goes, with character N
%      ~~            a tilde
%
%  ?- format(atom(Row), "~w~`.t~2f~12|", [tea, 2.5]).
%     Row = 'tea.....2.50'.
format(Output, Format, Arguments) :-
    '$format'(Output, Format, Arguments, Goals),
    (   Goals == []
    ->  true
    ;   strip_module(Arguments, Module, _),
        '$capture_goals'(Goals, Module),
        '$format'(Output, Format, Arguments, Goals)
    ).

'$capture_goals'([], _).
'$capture_goals'([Goal-Written|Goals], Module) :-
    findall(Text, with_output_to(string(Text), Module:Goal), [Written]),
    '$capture_goals'(Goals, Module).
