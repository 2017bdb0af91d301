% Text as UTF-8 bytes.

:- module(utf8, [utf8_codes//1, string_bytes/3]).

:- unit(standard).

%% string_bytes(?Text, ?Bytes, +Encoding) is semidet.
%
%  Bytes is Text in Encoding, which is utf8, iso_latin_1 or octet. An unbound
%  Text becomes a string. Fails if the one has no form as the other.
%
%  ?- string_bytes("né", Bytes, utf8).
%     Bytes = [110,195,169].
string_bytes(Text, Bytes, Encoding) :-
    must_be(oneof([utf8, iso_latin_1, octet]), Encoding),
    (   nonvar(Text)
    ->  string_codes(Text, Codes),
        encoding_codes_bytes(Encoding, Codes, Bytes)
    ;   must_be(list(between(0, 255)), Bytes),
        encoding_codes_bytes(Encoding, Codes, Bytes),
        string_codes(Text, Codes)
    ).

encoding_codes_bytes(Encoding, Codes, Bytes) :-
    (   Encoding == utf8
    ->  once(utf8_codes(Codes, Bytes, []))
    ;   Bytes = Codes,
        maplist(between(0, 255), Bytes)
    ).

%% utf8_codes(?Codes)// is nondet.
%
%  The bytes are the UTF-8 form of Codes. Parsing tries the longest Codes first.
%
%  ?- phrase(utf8_codes(Codes), [226,130,172]).
%     Codes = [8364].
utf8_codes([Code|Codes]) -->
    (   { nonvar(Code) }
    ->  encoded(Code)
    ;   decoded(Code)
    ),
    utf8_codes(Codes).
utf8_codes([]) -->
    [].

encoded(Code) -->
    { once(( form(Followers, Mark, _, Highest), Code =< Highest )),
      First is Mark \/ Code >> (6 * Followers)
    },
    [First],
    followers(Followers, Code).

followers(Count0, Code) -->
    (   { Count0 =:= 0 }
    ->  []
    ;   { Count is Count0 - 1,
          Byte is 0x80 \/ (Code >> (6 * Count) /\ 0x3F)
        },
        [Byte],
        followers(Count, Code)
    ).

decoded(Code) -->
    [First],
    { once(( form(Followers, Mark, Lowest, Highest), First - Mark =< Highest >> (6 * Followers) )),
      Bits is First - Mark,
      Bits >= 0
    },
    joined(Followers, Bits, Code),
    { between(Lowest, Highest, Code),
      \+ between(0xD800, 0xDFFF, Code)
    }.

joined(Count0, Bits0, Code) -->
    (   { Count0 =:= 0 }
    ->  { Code = Bits0 }
    ;   [Byte],
        { Byte >> 6 =:= 2,
          Bits is Bits0 << 6 \/ (Byte /\ 0x3F),
          Count is Count0 - 1
        },
        joined(Count, Bits, Code)
    ).

% form(Followers, Mark, Lowest, Highest): codes in this range take a first
% byte with Mark in its high bits, and so many more bytes.
form(0, 0x00, 0x00, 0x7F).
form(1, 0xC0, 0x80, 0x7FF).
form(2, 0xE0, 0x800, 0xFFFF).
form(3, 0xF0, 0x10000, 0x10FFFF).
