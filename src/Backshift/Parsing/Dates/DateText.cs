using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads the usual spellings of years, quarters, months, weeks, dates and times.</summary>
internal static class DateText
{
    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of three letters or more stands for a name.</summary>
    private static readonly string[][] MonthNames =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "mrz", "maerz", "mars", "marzo", "março", "maart", "mrt"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "maio", "mei"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "aout", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Fillers =
    [
        "st",
        "nd",
        "rd",
        "th",
        "of",
        "de",
        "年",
        "月",
        "日",
        "년",
        "월",
        "일",
        "mon",
        "tue",
        "tues",
        "wed",
        "thu",
        "thur",
        "thurs",
        "fri",
        "sat",
        "sun",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    private static readonly string[] QuarterWords = ["q", "qtr", "quarter", "quartal", "t"],
        WeekWords = ["w", "wk", "week", "kw"],
        HalfWords = ["h", "s"];

    /// <summary>Reads a cell of a time column, in which a bare number is a time too.</summary>
    public static Stamp Read(ReadOnlySpan<char> text)
    {
        long count = 0;
        foreach (char c in text)
        {
            if (!char.IsAsciiDigit(c))
            {
                return ReadOther(text);
            }

            count = (10 * count) + c - '0';
        }

        return text.Length is > 0 and <= 18 ? Stamp.OfNumber(count) : ReadOther(text);
    }

    /// <summary>Reads a time that is more than a bare number.</summary>
    public static Stamp ReadSpelled(ReadOnlySpan<char> text)
    {
        if (text.Length is < 4 or > 64)
        {
            return default;
        }

        int colon = text.IndexOf(':'),
            clock = colon;
        while (clock > 0 && char.IsAsciiDigit(text[clock - 1]))
        {
            clock--;
        }

        return clock > 0 && colon - clock is 1 or 2 && text[clock - 1] is ' ' or 'T' or '_'
            ? ClockText.At(ReadDate(text[..(clock - 1)]), text[clock..])
            : ReadDate(text);
    }

    /// <summary>The month, from 1 to 12, that a word names; else 0.</summary>
    public static int Month(ReadOnlySpan<char> word)
    {
        for (int month = 0; month < 12 && word.Length >= 3; month++)
        {
            foreach (string name in MonthNames[month])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return word.Equals("jui", StringComparison.OrdinalIgnoreCase) ? 0 : month + 1;
                }
            }
        }

        return 0;
    }

    private static Stamp ReadOther(ReadOnlySpan<char> text)
    {
        Stamp stamp = ReadSpelled(text);
        return stamp.IsTime ? stamp
            : NumberText.TryPlain(text, '.', out double number)
            || NumberText.TryPlain(text, ',', out number)
            || (text is [>= '0' and <= '9', .., >= '0' and <= '9'] && NumberText.TryRead(text, '.', out number))
                ? Stamp.OfNumber(number)
            : default;
    }

    /// <summary>Two digits as a number; far below zero if they are not digits.</summary>
    private static int Pair(char tens, char ones) =>
        char.IsAsciiDigit(tens) && char.IsAsciiDigit(ones) ? (10 * (tens - '0')) + ones - '0' : -10_000;

    /// <summary>Most files write 2024-01-31 or 2024-01, which need no search for their parts.</summary>
    private static Stamp ReadDate(ReadOnlySpan<char> text)
    {
        int year = text is [_, _, _, _, '-', _, _, ..] ? (100 * Pair(text[0], text[1])) + Pair(text[2], text[3]) : 0,
            month = year > 0 ? Pair(text[5], text[6]) : 0;
        Stamp plain =
            text is [_, _, _, _, _, _, _, '-', _, _] ? Stamp.OfDate(year, month, Pair(text[8], text[9]))
            : text.Length == 7 && month != (year + 1) % 100 ? Stamp.OfMonth(year, month)
            : default;
        return plain.IsTime ? plain : ReadParts(text);
    }

    private static Stamp ReadParts(ReadOnlySpan<char> text)
    {
        // Each part is one letter of a pattern: Y for four digits, n for two, 1 for one, N for a month's name, and a capital for a unit's word.
        Span<char> pattern = [' ', ' ', ' ', ' '];
        Span<int> values = [0, 0, 0, 0];
        int count = 0;
        for (int i = 0; i < text.Length; )
        {
            int start = i,
                value = 0;
            char kind;
            if (char.IsAsciiDigit(text[i]))
            {
                for (; i < text.Length && char.IsAsciiDigit(text[i]); i++)
                {
                    value = (10 * value) + text[i] - '0';
                }

                kind = (i - start) switch
                {
                    1 => '1',
                    2 => 'n',
                    4 => 'Y',
                    _ => '?',
                };
            }
            else if (char.IsLetter(text[i]))
            {
                while (i < text.Length && char.IsLetter(text[i]))
                {
                    i++;
                }

                kind = Word(text[start..i], out value);
            }
            else
            {
                kind =
                    start > 0 && text[i] is '-' or '/' or '.' or ' ' or ',' or ':' or '_' or '\'' or '\u00A0'
                        ? ' '
                        : '?';
                i++;
            }

            if (kind == '?' || (kind != ' ' && count == pattern.Length))
            {
                return default;
            }

            if (kind != ' ')
            {
                (pattern[count], values[count++]) = (kind, value);
            }
        }

        return Match(pattern[..count], values, text);
    }

    private static char Word(ReadOnlySpan<char> word, out int month)
    {
        month = Month(word);
        return month > 0 ? 'N'
            : word is "M" or "m" ? 'M'
            : word is "FY" ? 'F'
            : NumberText.IsAmong(word, QuarterWords) ? 'Q'
            : NumberText.IsAmong(word, WeekWords) ? 'W'
            : NumberText.IsAmong(word, HalfWords) ? 'H'
            : NumberText.IsAmong(word, Fillers) ? ' '
            : '?';
    }

    private static Stamp Match(ReadOnlySpan<char> pattern, ReadOnlySpan<int> v, ReadOnlySpan<char> text)
    {
        const StampHints Short = StampHints.ShortYear;
        if (text.Contains(',') && !pattern.ContainsAny('N', 'Q'))
        {
            return default;
        }

        return pattern switch
        {
            ['Y', '1' or 'n' or 'N', '1' or 'n'] => Stamp.OfDate(v[0], v[1], v[2]),
            ['1' or 'n', '1' or 'n', 'Y' or 'n'] => Unordered(
                v[0],
                v[1],
                v[2],
                (pattern[2] == 'n' ? Short : 0) | (text.Contains('.') ? StampHints.Dotted : 0)
            ),
            ['1' or 'n', 'N', 'Y'] => Stamp.OfDate(v[2], v[1], v[0]),
            ['1' or 'n', 'N', 'n'] => Stamp.OfDate(Stamp.FullYear(v[2]), v[1], v[0], Short),
            ['N', '1' or 'n', 'Y'] => Stamp.OfDate(v[2], v[0], v[1]),
            ['N', '1' or 'n', 'n'] => Stamp.OfDate(Stamp.FullYear(v[2]), v[0], v[1], Short),
            ['Y', 'N'] => Stamp.OfMonth(v[0], v[1]),
            ['N', 'Y'] => Stamp.OfMonth(v[1], v[0]),
            ['N', 'n'] => Stamp.OfMonth(Stamp.FullYear(v[1]), v[0], Short),
            ['Y', 'M', '1' or 'n'] => Stamp.OfMonth(v[0], v[2]),
            ['Y', 'Q', '1' or 'n'] => Stamp.OfQuarter(v[0], v[2]),
            ['Y', '1', 'Q'] => Stamp.OfQuarter(v[0], v[1]),
            ['Q', '1', 'Y'] => Stamp.OfQuarter(v[2], v[1]),
            ['1', 'Q', 'Y'] => Stamp.OfQuarter(v[2], v[0]),
            ['Q', '1', 'n'] => Stamp.OfQuarter(Stamp.FullYear(v[2]), v[1], Short),
            ['1', 'Q', 'n'] => Stamp.OfQuarter(Stamp.FullYear(v[2]), v[0], Short),
            ['n', 'Q', '1'] => Stamp.OfQuarter(Stamp.FullYear(v[0]), v[2], Short),
            ['Y', 'H', '1'] => Stamp.OfMonth(v[0], (6 * v[2]) - 5),
            ['H', '1', 'Y'] => Stamp.OfMonth(v[2], (6 * v[1]) - 5),
            ['Y', 'W', '1' or 'n'] => Stamp.OfWeek(v[0], v[2]),
            ['W', '1' or 'n', 'Y'] => Stamp.OfWeek(v[2], v[1]),
            ['Y', 'W', 'n', '1'] when v[3] is >= 1 and <= 7 => Stamp
                .OfWeek(v[0], v[2])
                .After((v[3] - 1) * TimeSpan.TicksPerDay),
            ['F', 'Y'] => Stamp.OfYear(v[1]),

            // With a point between them, two numbers are a decimal.
            _ when text.Contains('.') => default,
            ['Y', '1'] => Stamp.OfMonth(v[0], v[1], StampHints.MaybeQuarter),
            ['Y', 'n'] when v[1] == (v[0] + 1) % 100 => v[1] is >= 1 and <= 12
                ? Stamp.OfMonth(v[0], v[1], StampHints.MaybeTwoYears)
                : Stamp.OfYear(v[0], StampHints.MaybeTwoYears),
            ['Y', 'Y'] when v[1] == v[0] + 1 && !text.Contains(' ') => Stamp.OfYear(v[0]),
            ['Y', 'n'] => Stamp.OfMonth(v[0], v[1]),
            ['1' or 'n', 'Y'] => Stamp.OfMonth(v[1], v[0], pattern[0] == '1' ? StampHints.MaybeQuarter : 0),
            _ => default,
        };
    }

    private static Stamp Unordered(int first, int second, int third, StampHints hints)
    {
        var stamp = new Stamp(0, StampForm.Unordered, hints, digits: (((first * 100) + second) * 10_000) + third);
        return
            DateOrders.Apply(stamp, DateOrder.DayFirst).IsTime
            || DateOrders.Apply(stamp, DateOrder.MonthFirst).IsTime
            || DateOrders.Apply(stamp, DateOrder.YearFirst).IsTime
            ? stamp
            : default;
    }
}
