% The Base64 encoding of RFC 4648.

:- module(base64, [base64/2]).

:- unit(standard).

%% base64(?Plain, ?Encoded) is det.
%
%  Encoded stands for the bytes that are the character codes of Plain. Gives an
%  atom for whichever is unbound. Throws a representation error for a code
%  above 255, and a syntax error if Encoded is malformed.
%
%  ?- base64(tide, Encoded).
%     Encoded = 'dGlkZQ=='.
base64(Plain, Encoded) :-
    (   nonvar(Plain)
    ->  string_codes(Plain, Bytes),
        (   is_of_type(list(between(0, 255)), Bytes)
        ->  phrase(encoding(Bytes, 0, 0), Chars),
            atom_chars(Encoded, Chars)
        ;   representation_error(encoding)
        )
    ;   string_chars(Encoded, Chars),
        (   phrase(decoding(Bytes, 0, 0), Chars)
        ->  atom_codes(Plain, Bytes)
        ;   syntax_error(base64(Encoded))
        )
    ).

% Both directions hold the Count bits that are left over in Bits.
encoding(Bytes, Bits, Count) -->
    (   { Count >= 6 }
    ->  { take(6, Bits, Count, Value, Bits1, Count1) },
        digit(Value),
        encoding(Bytes, Bits1, Count1)
    ;   { Bytes = [Byte|Rest] }
    ->  { Bits1 is Bits<<8+Byte, Count1 is Count+8 },
        encoding(Rest, Bits1, Count1)
    ;   { Count =:= 0 }
    ->  []
    ;   { Value is Bits<<(6-Count), Missing is 6-Count },
        digit(Value),
        padding(Missing)
    ).

decoding(Bytes0, Bits, Count) -->
    (   { Count >= 8 }
    ->  { take(8, Bits, Count, Byte, Bits1, Count1), Bytes0 = [Byte|Bytes] },
        decoding(Bytes, Bits1, Count1)
    ;   [Char],
        { alphabet(Alphabet), sub_atom(Alphabet, Value, 1, _, Char) }
    ->  { Bits1 is Bits<<6+Value, Count1 is Count+6 },
        decoding(Bytes0, Bits1, Count1)
    ;   { Bytes0 = [] },
        padding(Count)
    ).

take(Width, Bits0, Count0, Value, Bits, Count) :-
    Count is Count0-Width,
    Value is Bits0>>Count,
    Bits is Bits0-Value<<Count.

digit(Value) -->
    { alphabet(Alphabet), sub_atom(Alphabet, Value, 1, _, Char) },
    [Char].

% The last digit has this many bits to spare.
padding(0) --> [].
padding(2) --> [=].
padding(4) --> [=,=].

alphabet('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/').
