namespace Backshift.Data;

/// <summary>The times of rows that are not yet on a calendar, in any order.</summary>
/// <param name="Precision">How finely they were spelt.</param>
/// <param name="Keys">
/// For a count, the number itself; for a year, quarter or month, the number of its first month (see
/// <see cref="Months"/>); for a date, its ticks.
/// </param>
/// <param name="Offset">Where the times came with offsets from UTC, that of the one clock they are all put on.</param>
internal sealed record TimeColumn(TimePrecision Precision, long[] Keys, TimeSpan? Offset = null)
{
    /// <summary>The offsets of the local clock, where they are known; <see cref="Offset"/> is then set too.</summary>
    public ZoneOffsets? Zone { get; init; }

    public PeriodNumbering Numbering { get; init; }

    /// <summary>What was taken for granted in reading the times.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The same times with a further notice, of which the named column is the subject.</summary>
    public TimeColumn Noting(string name, string predicate) =>
        this with
        {
            Notices = [.. Notices, new Notice(NoticeKind.SuspectData, $"Column {Wording.Quote(name)} {predicate}")],
        };

    public string Label(long key) =>
        Precision switch
        {
            TimePrecision.Count => Wording.Integer(key),
            TimePrecision.Date => ClockGrid.Spell(MomentOf(key), TimeSpan.TicksPerDay),
            _ => MonthGrid.Spell(key, Precision),
        };

    /// <summary>A date's time on the local clock.</summary>
    public Moment MomentOf(long key) => Zone?.At(key - Offset!.Value.Ticks) ?? new Moment(key, Offset);
}
