% Printing messages. A message is a term; it is translated to a list of lines,
% offered to user:message_hook/3, and then written to standard error.

:- module('$messages', [
    print_message/2, print_message_lines/3, message_to_codes/3, message_to_string/2,
    '$message_lines'/2, '$lines_text'/2, '$message_is_hooked'/3, '$message_text'/2
]).

%% print_message(+Kind, +Message) is det.
%
%  Prints Message on standard error. Kind is error, warning, informational, help,
%  debug(Topic) or silent. Define prolog:message//1 to word your own messages, and
%  user:message_hook(Message, Kind, Lines) to intercept any.
print_message(Kind, Message) :-
    '$must_be'(nonvar, Kind, print_message/2),
    \+ \+ print_message_(Kind, Message).

print_message_(Kind, Message) :-
    '$message_lines'(Message, Lines),
    (   ( '$message_is_hooked'(Message, Kind, Lines) ; is_quiet(Kind) ; Lines == [] )
    ->  true
    ;   flush_output(user_output),
        print_message_lines(user_error, kind(Kind), Lines)
    ).

is_quiet(silent).
is_quiet(banner).

% A hook that prints messages of its own must not be offered them.
'$message_is_hooked'(Message, Kind, Lines) :-
    \+ nb_current('$in_message_hook', true),
    \+ \+ ( b_setval('$in_message_hook', true),
            user:message_hook(Message, Kind, Lines)
          ).

'$message_lines'(Message, Lines) :-
    (   nonvar(Message),
        catch(( prolog:message(Message, Custom, []) ; user_message(Message, Custom) ), error(_, _), fail)
    ->  Lines = Custom
    ;   '$explain'(Message, Lines, [])
    ).

user_message(Message, Lines) :-
    '$has_clauses'(user:message(_, _, _)),
    '$has_mark'(user:message(_, _, _), (multifile)),
    user:message(Message, Lines, []).

%% message_to_string(+Message, -String) is det.
%
%  String is Message in words, with no prefix and no final newline.
message_to_string(Message, String) :-
    '$message_lines'(Message, Lines),
    '$lines_text'(Lines, String).

%% message_to_codes(+Kind, +Message, -Codes) is det.
%
%  Like message_to_string/2, as character codes. Kind is ignored.
message_to_codes(_, Message, Codes) :-
    message_to_string(Message, String),
    string_codes(String, Codes).

'$message_text'(Ball, String) :-
    '$explain_ball'(Ball, Lines, []),
    '$lines_text'(Lines, String).

'$lines_text'(Lines, Text) :-
    with_output_to(string(Text), ( current_output(Out), print_elements(Lines, Out, '') )).

%% print_message_lines(+Stream, +Prefix, +Lines) is det.
%
%  Prints Lines, each after Prefix, which is a format string or kind(Kind). The
%  elements of Lines are Format-Arguments, Format, ansi(Style, Format, Arguments),
%  full_stop, nl and flush. The last line is ended once, or not at all after flush.
print_message_lines(Out, Prefix, Lines) :-
    '$must_be'(list, Lines, print_message_lines/3),
    prefix_format(Prefix, Format),
    ( Lines = [First|_], First == at_same_line -> true ; format(Out, Format, []) ),
    ( append(Body, [Last], Lines), Last == nl -> true ; Body = Lines ),
    print_elements(Body, Out, Format),
    ( last(Lines, Final), Final == flush -> true ; nl(Out) ).

prefix_format(Prefix, Format) :-
    (   Prefix = kind(Kind)
    ->  ( kind_prefix(Kind, Format) -> true ; Format = '~N' )
    ;   Format = Prefix
    ).

kind_prefix(error, '~Nerror: ').
kind_prefix(warning, '~Nwarning: ').
kind_prefix(informational, '~N% ').
kind_prefix(information, '~N% ').
kind_prefix(debug, '~N% ').
kind_prefix(debug(_), '~N% ').

print_elements(Elements, Out, Prefix) :-
    forall(member(Element, Elements), print_element(Element, Out, Prefix)).

print_element(Element, Out, Prefix) :-
    (   Element == nl
    ->  nl(Out),
        format(Out, Prefix, [])
    ;   Element == flush
    ->  flush_output(Out)
    ;   Element == at_same_line
    ->  true
    ;   element_format(Element, Format, Arguments),
        catch(format(Out, Format, Arguments), error(_, _), fail)
    ->  true
    ;   writeq(Out, Element)
    ).

element_format(Format-Arguments, Format, Arguments).
element_format(ansi(_, Format, Arguments), Format, Arguments).
element_format(url(Place), '~w', [Place]).
element_format(url(_, Label), '~w', [Label]).
element_format(full_stop, '.', []).
element_format(begin(_, _), '', []).
element_format(end(_), '', []).
element_format(Format, Format, []).
