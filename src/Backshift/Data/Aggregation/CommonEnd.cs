namespace Backshift.Data;

/// <summary>The last period of many sums that all run on to it with zeros.</summary>
/// <param name="Period">The period of the latest row of any series.</param>
/// <param name="IsPartial">
/// Whether it is unfinished. The rows of all the series judge that together: a slow seller's own could not tell, and
/// would keep a period that the others drop.
/// </param>
internal sealed record CommonEnd(long Period, bool IsPartial)
{
    /// <summary>The end of the rows that have these ticks, whatever their series.</summary>
    public static CommonEnd Of(long[] ticks, Aggregation aggregation)
    {
        var periods = new CalendarPeriods(aggregation.Unit, aggregation.Minutes);
        var all = new Transactions(ticks, columns: [], periods, TimePrecision.Date);
        return new CommonEnd(all.LastPeriod, all.Coverage.IsPartial(PeriodEdge.End, all.Latest, allowance: null));
    }
}
