namespace Backshift.Files;

/// <summary>
/// Tells a workbook's times of day from its dates. Both are stored as days since the start of its calendar, of 1900 or
/// of 1904, and the reader dates both, so only the cell's format tells 24:00 from 1 January 1900.
/// </summary>
internal static class WorkbookTimes
{
    /// <summary>The dates that the reader gives to day 0.</summary>
    private static readonly DateTime Start1900 = new(1899, 12, 31);
    private static readonly DateTime Start1904 = new(1904, 1, 1);

    /// <summary>The date itself, or the time since midnight.</summary>
    public static object Read(DateTime value, string? format)
    {
        // The calendar of 1900 has no earlier dates, whatever the format shows.
        if (value.Date <= Start1900)
        {
            return value.TimeOfDay;
        }

        TimeSpan elapsed = value - (value < Start1904 ? Start1900 : Start1904);
        return elapsed.TotalDays <= 1 && !ShowsDate(format ?? "") ? elapsed : value;
    }

    /// <summary>
    /// Whether a format shows the day, the year, or a month, for which it has the letter of minutes but no hour or
    /// second. Locales stand in brackets, and literal text in quotes.
    /// </summary>
    private static bool ShowsDate(string format)
    {
        IEnumerable<string> codes = format.Split('"', '[', ']').Where((_, place) => place % 2 == 0);
        string letters = string.Concat(codes).ToUpperInvariant();
        return letters.AsSpan().ContainsAny('D', 'Y') || !letters.AsSpan().ContainsAny('H', 'S');
    }
}
