using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads the time of a row from the column <paramref name="Main"/>, and from the finer <paramref name="Parts"/> that other columns hold.</summary>
internal sealed record TimeReader(int Main, string Name, (int Column, TimeName Unit)[] Parts)
{
    public bool Uses(int column) => column == Main || Array.Exists(Parts, part => part.Column == column);

    public TimeReader With(int column, TimeName unit) => this with { Parts = [.. Parts, (column, unit)] };

    public Stamp Read(Row row)
    {
        Stamp stamp = DateText.Read(row[Main]);
        foreach ((int column, TimeName unit) in Parts)
        {
            stamp = Refine(stamp, row[column], unit);
        }

        return stamp;
    }

    /// <summary>The row's time as it is written, for messages.</summary>
    public string Spell(Row row) =>
        string.Join(' ', [row[Main].ToString(), .. Parts.Select(part => row[part.Column].ToString())]).Trim();

    private static Stamp Refine(Stamp stamp, ReadOnlySpan<char> text, TimeName unit)
    {
        int year =
            stamp.Form == StampForm.Number && double.IsInteger(stamp.Number) && stamp.Number is >= 1 and <= 9999
                ? (int)stamp.Number
                : 0;
        if (unit == TimeName.Hour && stamp.Form == StampForm.Number)
        {
            stamp = NumericTimes.Read(stamp.Number, stamp.Number < 1e7 ? NumericTime.Serial : NumericTime.CompactDate);
        }

        return unit switch
        {
            TimeName.Month => Stamp.OfMonth(
                year,
                DateText.Month(text.TrimEnd('.')) is > 0 and var month ? month : Whole(text.TrimStart("Mm"))
            ),
            TimeName.Quarter => Stamp.OfQuarter(
                year,
                text switch
                {
                    "I" => 1,
                    "II" => 2,
                    "III" => 3,
                    "IV" => 4,
                    _ => Whole(text.Trim("QqTtr ")),
                }
            ),
            TimeName.Week => Stamp.OfWeek(year, Whole(text.TrimStart("Ww"))),
            TimeName.Day when stamp.Form == StampForm.Month => Stamp.OfDate(
                (int)(stamp.Key / 12),
                (int)(stamp.Key % 12) + 1,
                Whole(text)
            ),
            TimeName.Hour when text.Contains(':') => ClockText.At(stamp, text),
            TimeName.Hour when Whole(text) is >= 0 and <= 24 and var hour => stamp.After(hour * TimeSpan.TicksPerHour),
            TimeName.Minute when Whole(text) is >= 0 and <= 59 and var minute => stamp.After(
                minute * TimeSpan.TicksPerMinute
            ),
            _ => default,
        };
    }

    private static int Whole(ReadOnlySpan<char> text) =>
        NumberText.TryPlain(text, '.', out double value) && double.IsInteger(value) && value is >= 0 and < 100
            ? (int)value
            : -1;
}
