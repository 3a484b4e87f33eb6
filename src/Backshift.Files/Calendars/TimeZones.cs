using Backshift.Data;
using NodaTime;
using NodaTime.TimeZones;

namespace Backshift.Files;

/// <summary>
/// The zones of the IANA database, as plain offsets. They come from NodaTime's own copy, so that no result depends on
/// the machine.
/// </summary>
internal static class TimeZones
{
    /// <summary>Before this year no clock was changed for the summer.</summary>
    private const int FirstYear = 1900;

    /// <summary>Present rules are carried on to this year, and the last offset after it.</summary>
    private const int LastYear = 2150;

    private static TzdbDateTimeZoneSource Source => TzdbDateTimeZoneSource.Default;

    /// <summary>The zone of a name; null if it is none, to the letter.</summary>
    public static ZoneOffsets? Find(string name)
    {
        if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) is not { } zone)
        {
            return null;
        }

        static Instant StartOf(int year) => Instant.FromUtc(year, 1, 1, 0, 0);
        static int MinutesOf(ZoneInterval interval) => (int)interval.WallOffset.ToTimeSpan().TotalMinutes;

        ZoneInterval[] intervals = [.. zone.GetZoneIntervals(StartOf(FirstYear), StartOf(LastYear))];
        long[] changes = [.. intervals.Skip(1).Select(interval => interval.Start.ToDateTimeUtc().Ticks)];
        return new ZoneOffsets(name, changes, Array.ConvertAll(intervals, MinutesOf));
    }

    /// <exception cref="InputException">There is no such zone. The message offers the likeliest one.</exception>
    public static ZoneOffsets Named(string name) => Find(name) ?? throw Unknown(name);

    private static InputException Unknown(string name)
    {
        bool IsName(string other) => other.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
        bool IsCity(string id) => IsName(id[(id.LastIndexOf('/') + 1)..].Replace('_', ' '));

        string refusal = $"There is no time zone {Wording.Quote(name)}.";
        IReadOnlyList<string> ids = DateTimeZoneProviders.Tzdb.Ids;
        if (Source.WindowsToTzdbIds.Keys.FirstOrDefault(IsName) is { } windows && !ids.Any(IsName))
        {
            string iana = Wording.Quote(Source.WindowsToTzdbIds[windows]);
            return new InputException($"{refusal} That is a Windows name; give the IANA one, such as {iana}.");
        }

        string? meant = ids.FirstOrDefault(IsName) ?? ids.FirstOrDefault(IsCity);
        if (meant is not null)
        {
            return new InputException($"{refusal} Its IANA name is {Wording.Quote(meant)}.");
        }

        return name.Contains('/')
            ? Wording.Unknown("time zone", name, ids)
            : new InputException($"{refusal} Give an IANA name, such as Europe/Berlin or America/New_York.");
    }
}
