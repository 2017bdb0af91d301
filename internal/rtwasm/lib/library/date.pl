% Dates and times, on the Gregorian calendar.
%
% A stamp counts seconds from the start of 1970 UTC. A date is
% date(Year, Month, Day, Hour, Minute, Seconds, Offset, Zone, Summer), whose
% Offset is in seconds west of Greenwich. WASI has no time zones, so local time is UTC.

:- module(date,
          [ stamp_date_time/3, date_time_stamp/2, date_time_value/3, day_of_the_week/2,
            format_time/3, format_time/4
          ]).

:- unit(standard).

%% stamp_date_time(+Stamp, -Date, ?Zone) is det.
%
%  Date is Stamp in Zone, which is `local`, 'UTC' or an offset.
%
%  ?- stamp_date_time(86400, date(Y, M, D, _, _, _, _, _, _), 'UTC').
%     Y = 1970, M = 1, D = 2.
stamp_date_time(Stamp, Date, Zone) :-
    must_be(number, Stamp),
    (   zone(Zone, Offset, Name, Summer)
    ->  true
    ;   domain_error(timezone, Zone)
    ),
    Whole is floor(Stamp),
    Days is (Whole - Offset) div 86400,
    Clock is (Whole - Offset) mod 86400,
    days_date(Days, Year, Month, Day),
    Hour is Clock // 3600,
    Minute is Clock // 60 mod 60,
    Seconds is float(Clock mod 60 + (Stamp - Whole)),
    Date = date(Year, Month, Day, Hour, Minute, Seconds, Offset, Name, Summer).

zone(local, 0, 'UTC', false).
zone('UTC', 0, 'UTC', -).
zone(Offset, Offset, -, -) :-
    integer(Offset).

%% date_time_stamp(+Date, -Stamp) is det.
%
%  Stamp is the moment of Date, which may also be date(Year, Month, Day). Fields
%  that are out of range carry over, and unbound ones take their least value.
%
%  ?- date_time_stamp(date(1970, 1, 2), Stamp).
%     Stamp = 86400.0.
date_time_stamp(Date, Stamp) :-
    must_be(nonvar, Date),
    (   Date = date(Year, Month, Day)
    ->  Given = [Month, Day, 0, 0, 0, 0]
    ;   Date = date(Year, Month, Day, Hour, Minute, Seconds, Offset, _, _)
    ->  Given = [Month, Day, Hour, Minute, Seconds, Offset]
    ;   type_error(date, Date)
    ),
    must_be(integer, Year),
    maplist(or_default, Given, [1, 1, 0, 0, 0, 0], [Mo, D, H, Mi, S, West]),
    date_days(Year, Mo, D, Days),
    Stamp is float(Days * 86400 + H * 3600 + Mi * 60 + West + S).

or_default(Given, Default, Value) :-
    (   var(Given)
    ->  Value = Default
    ;   must_be(number, Given),
        Value = Given
    ).

% Years that start in March end with the leap day, and their months have
% lengths that repeat every 153 days. Day 0 is 719468 days after 1 March 0.
date_days(Year, Month, Day, Days) :-
    Y is Year + (Month - 3) div 12,
    M is (Month - 3) mod 12,
    Days is 365*Y + Y div 4 - Y div 100 + Y div 400 + (153*M + 2) // 5 + Day - 1 - 719468.

days_date(Days, Year, Month, Day) :-
    Guess is (Days + 719468) * 400 div 146097 + 1,
    march_year(Guess, Days, Y, First),
    M is (5 * (Days - First) + 2) // 153,
    Day is Days - First - (153*M + 2) // 5 + 1,
    Month is (M + 2) mod 12 + 1,
    Year is Y + (M + 2) // 12.

march_year(Guess, Days, Year, First) :-
    date_days(Guess, 3, 1, Start),
    (   Start =< Days
    ->  Year = Guess,
        First = Start
    ;   Earlier is Guess - 1,
        march_year(Earlier, Days, Year, First)
    ).

%% day_of_the_week(+Date, -Weekday) is det.
%
%  Weekday counts from 1 for Monday. Date is date(Year, Month, Day).
day_of_the_week(date(Year, Month, Day), Weekday) :-
    date_days(Year, Month, Day, Days),
    Weekday is (Days + 3) mod 7 + 1.

%% date_time_value(?Field, +Date, ?Value) is nondet.
%
%  Value is the year, month, day, hour, minute, second, utc_offset, time_zone,
%  daylight_saving, date or time of Date.
date_time_value(Field, Date, Value) :-
    (   Date = date(Y, Mo, D)
    ->  Fields = [year-Y, month-Mo, day-D, date-Date]
    ;   Date = date(Y, Mo, D, H, Mi, S, Offset, Zone, Summer),
        Fields = [ year-Y, month-Mo, day-D, hour-H, minute-Mi, second-S, utc_offset-Offset,
                   time_zone-Zone, daylight_saving-Summer, date-date(Y, Mo, D), time-time(H, Mi, S)
                 ]
    ),
    (   nonvar(Field)
    ->  memberchk(Field-Known, Fields)
    ;   member(Field-Known, Fields)
    ),
    Known \== (-),
    Value = Known.

%% format_time(+Out, +Format, +StampOrDate) is det.
%
%  Writes a time with the directives of C's strftime, and also %f or %Nf for
%  the fraction of a second and %:z for an offset with a colon. Out is a stream
%  or a sink of with_output_to/2.
%
%  ?- format_time(atom(Text), '%a %e %b %Y', 0).
%     Text = 'Thu  1 Jan 1970'.
format_time(Out, Format, Time) :-
    full_date(Time, Date),
    text_to_string(Format, String),
    string_chars(String, Chars),
    with_output_to(string(Text), write_time(Chars, Date)),
    format(Out, '~w', [Text]).

%% format_time(+Out, +Format, +StampOrDate, +Locale) is det.
%
%  format_time/3. The only Locale is `posix`.
format_time(Out, Format, Time, Locale) :-
    must_be(oneof([posix]), Locale),
    format_time(Out, Format, Time).

full_date(Time, Date) :-
    (   number(Time)
    ->  stamp_date_time(Time, Date, local)
    ;   date_time_stamp(Time, Stamp),
        (   Time = date(_, _, _, _, _, _, Offset, Zone, _),
            integer(Offset)
        ->  stamp_date_time(Stamp, date(Y, Mo, D, H, Mi, S, _, _, _), Offset),
            Date = date(Y, Mo, D, H, Mi, S, Offset, Zone, -)
        ;   stamp_date_time(Stamp, Date, local)
        )
    ).

write_time([], _).
write_time([Char|Chars0], Date) :-
    (   Char == '%'
    ->  (   directive(Directive, Chars0, Chars),
            write_field(Directive, Date)
        ->  true
        ;   atom_chars(Rest, [Char|Chars0]),
            domain_error(time_directive, Rest)
        )
    ;   put_char(Char),
        Chars = Chars0
    ),
    write_time(Chars, Date).

directive(fraction(6)) --> [f].
directive(fraction(Digits)) --> [Digit, f], { char_type(Digit, digit(Digits)) }.
directive(offset('')) --> [z].
directive(offset(:)) --> [:, z].
directive(Char) --> [Char].

write_field(Directive, Date) :-
    (   shorthand(Directive, Format)
    ->  atom_chars(Format, Chars),
        write_time(Chars, Date)
    ;   number_field(Directive, Date, Width, Fill, Expression)
    ->  Number is Expression,
        write_padded(Number, Width, Fill)
    ;   text_field(Directive, Date, Text)
    ->  write(Text)
    ).

write_padded(Number, Width, Fill) :-
    format(string(Text), '~*t~d~*|', [Fill, Number, Width]),
    write(Text).

shorthand(c, '%a %b %e %T %Y').
shorthand(+, '%c').
shorthand('D', '%m/%d/%y').
shorthand('F', '%Y-%m-%d').
shorthand(h, '%b').
shorthand(r, '%I:%M:%S %p').
shorthand('R', '%H:%M').
shorthand('T', '%H:%M:%S').
shorthand(x, '%D').
shorthand('X', '%T').

% number_field(+Directive, +Date, -Width, -Fill, -Expression)
number_field(Directive, Date, Width, Fill, Expression) :-
    Date = date(Y, Mo, D, H, Mi, S, _, _, _),
    day_of_the_week(date(Y, Mo, D), Weekday),
    date_days(Y, Mo, D, Days),
    date_days(Y, 1, 1, NewYear),
    Yearday = Days - NewYear,
    iso_week(Days, Weekday, WeekYear, Week),
    date_time_stamp(Date, Stamp),
    memberchk(field(Directive, Width, Fill, Expression),
              [ field('C', 2, 0'0, Y div 100),
                field(d, 2, 0'0, D),
                field(e, 2, 0'\s, D),
                field(fraction(N), N, 0'0, min(round(float_fractional_part(S) * 10^N), 10^N - 1)),
                field(g, 2, 0'0, WeekYear mod 100),
                field('G', 1, 0'0, WeekYear),
                field('H', 2, 0'0, H),
                field('I', 2, 0'0, (H - 1) mod 12 + 1),
                field(j, 3, 0'0, Yearday + 1),
                field(k, 2, 0'\s, H),
                field(l, 2, 0'\s, (H - 1) mod 12 + 1),
                field(m, 2, 0'0, Mo),
                field('M', 2, 0'0, Mi),
                field(s, 1, 0'0, floor(Stamp)),
                field('S', 2, 0'0, floor(S)),
                field(u, 1, 0'0, Weekday),
                field('U', 2, 0'0, (Yearday + 7 - Weekday mod 7) // 7),
                field('V', 2, 0'0, Week),
                field(w, 1, 0'0, Weekday mod 7),
                field('W', 2, 0'0, (Yearday + 8 - Weekday) // 7),
                field(y, 2, 0'0, Y mod 100),
                field('Y', 1, 0'0, Y)
              ]).

% In ISO 8601, a week belongs to the year of its Thursday.
iso_week(Days, Weekday, Year, Week) :-
    Thursday is Days + 4 - Weekday,
    days_date(Thursday, Year, _, _),
    date_days(Year, 1, 1, NewYear),
    Week is (Thursday - NewYear) // 7 + 1.

text_field(a, Date, Text) :-
    text_field('A', Date, Name),
    sub_atom(Name, 0, 3, _, Text).
text_field('A', date(Y, M, D, _, _, _, _, _, _), Name) :-
    day_of_the_week(date(Y, M, D), Weekday),
    arg(Weekday, days('Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'), Name).
text_field(b, Date, Text) :-
    text_field('B', Date, Name),
    sub_atom(Name, 0, 3, _, Text).
text_field('B', Date, Name) :-
    arg(2, Date, Month),
    arg(Month,
        months('January', 'February', 'March', 'April', 'May', 'June', 'July', 'August',
               'September', 'October', 'November', 'December'),
        Name).
text_field(p, Date, Text) :-
    text_field('P', Date, Half),
    upcase_atom(Half, Text).
text_field('P', Date, Half) :-
    arg(4, Date, Hour),
    (   Hour < 12
    ->  Half = am
    ;   Half = pm
    ).
text_field(offset(Separator), Date, Text) :-
    arg(7, Date, West),
    (   West > 0
    ->  Sign = (-)
    ;   Sign = (+)
    ),
    Hours is abs(West) // 3600,
    Minutes is abs(West) // 60 mod 60,
    format(string(Text), '~w~|~`0t~d~2+~w~|~`0t~d~2+', [Sign, Hours, Separator, Minutes]).
text_field('Z', Date, Zone) :-
    arg(8, Date, Zone).
text_field(n, _, '\n').
text_field(t, _, '\t').
text_field('%', _, '%').
