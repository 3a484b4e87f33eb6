using System.Globalization;
using Backshift.Data;

namespace Backshift.Files;

/// <summary>The label of a period, and its start where it has a date.</summary>
internal sealed record LabelledTime(string Label, Moment? Start)
{
    private static readonly string[] LocalPatterns =
    [
        "yyyy-MM",
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF",
    ];

    private static readonly string[] OffsetPatterns = ["yyyy-MM-dd HH:mmzzz", "yyyy-MM-dd HH:mm:ss.FFFFFFFzzz"];

    /// <summary>Reads a calendar's label. A bare number may be a year or a count, and gets no date.</summary>
    public static LabelledTime Of(string label) => new(label, StartOf(label));

    public override string ToString() => Label;

    private static Moment? StartOf(string label)
    {
        if (label is [_, _, _, _, '-', 'Q', >= '1' and <= '4'])
        {
            return StartOf(Invariant($"{label[..4]}-{Months.FirstOfQuarter(label[^1] - '0'):00}"));
        }

        CultureInfo culture = CultureInfo.InvariantCulture;
        if (DateTime.TryParseExact(label, LocalPatterns, culture, DateTimeStyles.None, out DateTime local))
        {
            return new Moment(local.Ticks);
        }

        return DateTimeOffset.TryParseExact(
            label,
            OffsetPatterns,
            culture,
            DateTimeStyles.None,
            out DateTimeOffset zoned
        )
            ? new Moment(zoned.Ticks, zoned.Offset)
            : null;
    }
}
