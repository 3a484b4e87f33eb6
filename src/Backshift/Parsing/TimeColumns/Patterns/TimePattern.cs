using System.Globalization;
using System.Text;

namespace Backshift.Parsing;

/// <summary>
/// The spelling that the user gave as a custom date pattern of .NET. Its finest field sets the precision. The runtime
/// has no field for a quarter or a week, so q and w are added, and are read through its field for minutes.
/// </summary>
internal sealed class TimePattern : ColumnSpelling
{
    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AssumeUniversal;

    private readonly string runtimePattern;
    private readonly DateTimeFormatInfo format = new();

    /// <summary>The characters of the pattern that are not quoted or escaped.</summary>
    private readonly string fields;

    /// <exception cref="InputException">The pattern does not name a period.</exception>
    public TimePattern(string pattern)
    {
        Text = pattern;
        (runtimePattern, fields) = Translate(pattern);
        format.Calendar = new GregorianCalendar { TwoDigitYearMax = TwoDigitYears.LatestAssumed };
        if (FindFault() is { } fault)
        {
            throw new InputException(
                Message.Of($"The pattern {Wording.Quote(pattern)} of {Setting.TimeFormat} {fault}. ")
                    + "Write yyyy for the year, MM or MMM for the month, dd for the day and HH:mm for the time of day, "
                    + "or q for the quarter or ww for the week, and put other letters in single quotes."
            );
        }
    }

    public string Text { get; }

    private bool HasDay => fields.Replace("dddd", "").Replace("ddd", "").Contains('d');

    private bool HasClock => fields.AsSpan().ContainsAny("Hhms");

    /// <summary>No other spelling is read, since it might put the day and the month in another order.</summary>
    public override ParsedTime Read(ReadOnlySpan<char> text) =>
        text.Length <= LongestText ? ReadOwn(text.ToString()) : default;

    protected override ParsedTime ReadOwn(string text)
    {
        if (!TryParse(text, out DateTimeOffset time) && !TryParseTranslated(text, out time))
        {
            return default;
        }

        TimeHints hints = fields.Contains("yyy", StringComparison.Ordinal) ? TimeHints.None : TimeHints.ShortYear;
        if (fields.Contains('q'))
        {
            return ParsedTime.OfQuarter(time.Year, quarter: time.Minute, hints);
        }

        if (fields.Contains('w'))
        {
            return NumberedWeeks.Read(time.Year, week: time.Minute);
        }

        if (HasDay)
        {
            var date = new ParsedTime(time.Ticks, TimeForm.Date, hints);
            return fields.AsSpan().ContainsAny('z', 'K') ? date.WithOffset(time.TotalOffsetMinutes) : date;
        }

        return fields.Contains('M')
            ? ParsedTime.OfMonth(time.Year, time.Month, hints)
            : ParsedTime.OfYear(time.Year, hints);
    }

    private static (string RuntimePattern, string Fields) Translate(string pattern)
    {
        const char Unquoted = '\0';
        var translated = new StringBuilder();
        var fields = new StringBuilder();
        char quote = Unquoted;
        bool isEscaped = false;
        foreach (char c in pattern)
        {
            bool isField = quote == Unquoted && !isEscaped;
            translated.Append(isField && c is 'q' or 'w' ? 'm' : c);
            fields.Append(isField ? c : ' ');
            if (!isEscaped && c is '\'' or '"' && (quote == Unquoted || quote == c))
            {
                quote = quote == Unquoted ? c : Unquoted;
            }

            isEscaped = !isEscaped && c == '\\';
        }

        return (translated.ToString(), fields.ToString());
    }

    private string? FindFault()
    {
        bool hasMonth = fields.Contains('M');
        int kindsOfPeriod = (hasMonth ? 1 : 0) + (fields.Contains('q') ? 1 : 0) + (fields.Contains('w') ? 1 : 0);
        if (!fields.Contains("yy", StringComparison.Ordinal))
        {
            return "has no year";
        }

        if (kindsOfPeriod > 1)
        {
            return "has more than one of a month, a quarter and a week";
        }

        if (HasDay && !hasMonth)
        {
            return "has a day but no month";
        }

        if (HasClock && !HasDay)
        {
            return "has a time of day but no day";
        }

        return fields.Contains('h') && !fields.Contains('t') ? "has hours of a half day but no tt for AM or PM" : null;
    }

    private bool TryParse(string text, out DateTimeOffset time)
    {
        try
        {
            return DateTimeOffset.TryParseExact(text, runtimePattern, format, Styles, out time);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            time = default;
            return false;
        }
    }

    /// <summary>The runtime is given English months only, so that no machine's languages matter.</summary>
    private bool TryParseTranslated(string text, out DateTimeOffset time)
    {
        time = default;
        if (!fields.Contains("MMM", StringComparison.Ordinal))
        {
            return false;
        }

        bool inFull = fields.Contains("MMMM", StringComparison.Ordinal);
        return TryParse(MonthNames.Translate(text, inFull), out time);
    }
}
