namespace Backshift.Parsing;

/// <summary>Names that are too short or too vague to mark a time, but do mark a part of one that needs it.</summary>
internal static class PartNames
{
    /// <summary>
    /// Whether a name stands for a part, in a file that spreads its dates over columns from the year on.
    /// </summary>
    public static bool Abbreviates(string name, TimeName part) =>
        (part, Letters(name)) switch
        {
            (TimeName.Quarter, "q") => true,
            (TimeName.Month, "m" or "mm" or "mo" or "mn" or "mth") => true,
            (TimeName.Week, "w" or "ww" or "kw") => true,
            (TimeName.Day, "d" or "dd" or "dy" or "da") => true,
            (TimeName.Hour, "h" or "hh") => true,
            (TimeName.Minute, "m" or "mm" or "mn" or "mi" or "min") => true,
            _ => false,
        };

    /// <summary>Whether a name may stand for a part of any kind.</summary>
    public static bool MayNamePart(string name) =>
        TimeNames.Within(name) is not (TimeName.None or TimeName.RowNumber or TimeName.Date or TimeName.Year)
        || NamesDayOfYear(name)
        || NamesInterval(name)
        || NamesSecond(name)
        || Enum.GetValues<TimeName>().Any(part => Abbreviates(name, part));

    public static bool NamesDayOfYear(string name) =>
        Letters(name) is "doy" or "dayofyear" or "yday" or "jday" or "julianday" or "julian" or "ddd";

    /// <summary>Whether a name is one for the numbered periods of a day or an hour.</summary>
    public static bool NamesInterval(string name) =>
        Letters(name)
            is "he"
                or "hh"
                or "hhmm"
                or "sp"
                or "isp"
                or "ptu"
                or "periodid"
                or "ora"
                or "hours"
                or "hourending"
                or "uur"
        || name.Contains("interval", StringComparison.OrdinalIgnoreCase)
        || NamesHalfHour(name);

    /// <summary>Whether a name says that the periods are half-hours, which a few rows could not show.</summary>
    public static bool NamesHalfHour(string name) => Letters(name) is "settlementperiod" or "halfhour";

    public static bool NamesSecond(string name) => Letters(name) is "second" or "sec" or "ss";

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
