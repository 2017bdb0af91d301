% Coloured text on terminals.

:- module(ansi_term, [ansi_format/3]).

:- unit(standard).
:- meta_predicate ansi_format(+, +, :).

%% ansi_format(+Attributes, +Format, :Arguments) is det.
%
%  Does format/2, styled by one attribute or a list of them if the output is a
%  terminal: bold, faint, italic, underline, negative, and fg(Colour),
%  bg(Colour), hfg(Colour) and hbg(Colour) with the eight ANSI colours. Other
%  attributes have no effect.
ansi_format(Attributes, Format, Arguments) :-
    current_output(Out),
    (   stream_property(Out, tty(true))
    ->  flatten(Attributes, List),
        convlist(style_code, List, Codes),
        atomic_list_concat(Codes, ;, Style),
        format("\e[~wm~@\e[0m", [Style,format(Format, Arguments)])
    ;   format(Format, Arguments)
    ).

style_code(bold, 1).
style_code(faint, 2).
style_code(italic, 3).
style_code(underline, 4).
style_code(negative, 7).
style_code(Attribute, Code) :-
    member(Attribute-Base, [fg(Colour)-30, bg(Colour)-40,
                            hfg(Colour)-90, hbg(Colour)-100]),
    nth0(Offset, [black,red,green,yellow,blue,magenta,cyan,white], Colour),
    Code is Base+Offset.
