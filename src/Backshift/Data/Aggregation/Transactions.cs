namespace Backshift.Data;

/// <summary>
/// The single rows of one series, at least one and in any order, before they are gathered into periods.
/// </summary>
internal sealed record Transactions
{
    /// <summary>Rows of this many periods have enough others to judge their own first and last.</summary>
    private const int FewestPeriodsToJudge = 6;

    private readonly CalendarPeriods periods;

    /// <param name="ticks">The time of each row, on its local clock.</param>
    /// <param name="columns">The values of the rows.</param>
    /// <param name="periods">The periods that they will be gathered into.</param>
    /// <param name="precision">How finely the source spelt the times.</param>
    public Transactions(long[] ticks, Column[] columns, CalendarPeriods periods, TimePrecision precision)
    {
        this.periods = periods;
        Ticks = ticks;
        Columns = columns;
        PeriodOfRow = Array.ConvertAll(ticks, periods.Of);
        Earliest = ticks.Min();
        Latest = ticks.Max();

        // Rows that have no days are monthly or rarer. Dated ones may be.
        bool? inMonths = precision == TimePrecision.Date ? null : true;
        Coverage = new PeriodCoverage(periods, RowTimes.Of(ticks, periods.AreMonths ? inMonths : false));
    }

    public long[] Ticks { get; }

    public Column[] Columns { get; init; }

    public long[] PeriodOfRow { get; }

    public long Earliest { get; }

    public long Latest { get; }

    public long FirstPeriod => periods.Of(Earliest);

    public long LastPeriod => periods.Of(Latest);

    public PeriodCoverage Coverage { get; private init; }

    /// <summary>
    /// What a longer history of the series showed of its periods' edges, where these rows are too few.
    /// </summary>
    public EdgeAllowance? Allowance { get; private init; }

    /// <summary>The rows as a table with no calendar, for arithmetic on each.</summary>
    public Table AsTable() => new(TimeIndex.Count(Ticks.Length), Columns, units: null);

    /// <summary>The rows as a continuation of a longer history; this same object if that changes nothing.</summary>
    public Transactions Following(EdgeAllowance history)
    {
        bool judgeThemselves = LastPeriod - FirstPeriod + 1 >= FewestPeriodsToJudge;
        bool areOfAnotherKind = history.InMonths ? !periods.AreMonths : Coverage.InMonths;
        if (judgeThemselves || areOfAnotherKind)
        {
            return this;
        }

        var coverage = new PeriodCoverage(periods, RowTimes.Of(Ticks, history.InMonths));
        return this with { Coverage = coverage, Allowance = history };
    }

    /// <summary>
    /// Whether any row lies from <paramref name="start"/> up to but not including <paramref name="end"/>.
    /// </summary>
    public bool HasRowsBetween(long start, long end) => Array.Exists(Ticks, time => time >= start && time < end);
}
