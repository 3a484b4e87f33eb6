namespace Backshift.Data;

/// <summary>How finely the data spells its times.</summary>
internal enum TimePrecision
{
    Count,
    Year,
    Quarter,
    Month,

    /// <summary>A date, with or without a time of day.</summary>
    Date,
}

/// <summary>
/// The times of raw rows, in any order. A key is the number itself for a count, 12 year + month - 1 of the first month for a year,
/// quarter or month, and ticks for a date. Times that came with offsets are all put on the clock of one <paramref name="Offset"/>.
/// </summary>
internal sealed record TimeColumn(TimePrecision Precision, long[] Keys, TimeSpan? Offset = null)
{
    public string Label(long key) => Precision switch
    {
        TimePrecision.Count => Wording.Integer(key),
        TimePrecision.Date => ClockGrid.Spell(key, TimeSpan.TicksPerDay, key, Offset),
        _ => new MonthGrid((int)key, 1, Precision, 1).Label(0),
    };
}
