namespace Backshift.Parsing;

/// <summary>The names of time zones after a time of day: CET, (EST), PT or Europe/Paris.</summary>
internal static class ZoneNames
{
    /// <summary>Each of these covers a winter and a summer time, and so only says that the clock is local.</summary>
    private static readonly string[] LocalClocks = "ET CT MT PT EPT CPT MPT PPT LT DST LST LDT local CET/CEST".Split(
        ' '
    );

    /// <summary>The time in the zone that all of a text names; no time, if it names none.</summary>
    public static ParsedTime Apply(ParsedTime time, ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> name = text is ['(', .., ')'] or ['[', .., ']'] ? text[1..^1] : text;
        if (name is "UTC")
        {
            return time.WithOffset(minutes: 0);
        }

        if (HoursAhead(name) is not { } hours)
        {
            return Words.IsAmong(name, LocalClocks) || IsRegion(name) ? time : default;
        }

        // China has a CST too, and India and Israel an IST. Beside CDT or GMT there is no doubt.
        TimeHints doubt = name is "CST" or "IST" or "AST" ? TimeHints.AmbiguousZone : TimeHints.None;
        return time.WithOffset((int)(60 * hours)).With(TimeHints.NamedZone | doubt);
    }

    /// <summary>
    /// Whether a text after an offset only names the zone again: UTC, [Europe/Paris] or (Pacific Time).
    /// </summary>
    public static bool IsRemark(ReadOnlySpan<char> text) =>
        text is ['(', .., ')'] or ['[', .., ']'] or "UTC" or "GMT" || HoursAhead(text) is not null || IsRegion(text);

    private static bool IsRegion(ReadOnlySpan<char> name)
    {
        int slash = name.IndexOf('/');
        ReadOnlySpan<char> area = slash < 0 || name.ContainsAny(" ,;\t") ? default : name[..slash];
        return area is "Africa" or "America" or "Asia" or "Atlantic" or "Australia" or "Europe" or "Pacific" or "US";
    }

    private static double? HoursAhead(ReadOnlySpan<char> name) =>
        name switch
        {
            "HST" => -10,
            "AKST" => -9,
            "PST" or "AKDT" => -8,
            "MST" or "PDT" => -7,
            "CST" or "MDT" => -6,
            "EST" or "CDT" => -5,
            "AST" or "EDT" => -4,
            "NST" => -3.5,
            "ADT" or "BRT" => -3,
            "NDT" => -2.5,
            "WET" => 0,
            "CET" or "MEZ" or "BST" or "IST" or "WEST" or "WAT" => 1,
            "CEST" or "MESZ" or "EET" or "SAST" => 2,
            "EEST" or "MSK" or "EAT" => 3,
            "WIB" or "ICT" => 7,
            "HKT" or "SGT" or "AWST" => 8,
            "JST" or "KST" => 9,
            "ACST" => 9.5,
            "AEST" => 10,
            "ACDT" => 10.5,
            "AEDT" => 11,
            "NZST" => 12,
            "NZDT" => 13,
            _ => null,
        };
}
