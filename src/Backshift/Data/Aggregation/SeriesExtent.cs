namespace Backshift.Data;

/// <summary>
/// The periods that one series' rows give: from its first whole one to its last, and any zeros after.
/// </summary>
internal sealed class SeriesExtent
{
    private readonly AggregatedRows source;
    private readonly Transactions rows;
    private readonly CalendarPeriods periods;

    public SeriesExtent(AggregatedRows source, Transactions rows)
    {
        this.source = source;
        this.rows = rows;
        periods = source.Periods;
        First = rows.FirstPeriod;
        Last = IsPaddedWithZeros ? SampleEnd!.Value : rows.LastPeriod;
        if (source.Aggregation.Partial == PartialPeriods.Keep)
        {
            return;
        }

        if (IsPartial(PeriodEdge.Start, First, rows.Earliest, source.From))
        {
            StartNotice = NoticeOf(First, $"The rows start at {Spell(rows.Earliest)}, after the start of");
            First++;
        }

        // Where sums are padded, a series has been watched for as long as any other.
        long watchedUntil = IsPaddedWithZeros ? source.LatestOfAll!.Value : rows.Latest;
        if (IsPartial(PeriodEdge.End, Last, watchedUntil, source.To))
        {
            EndNotice = NoticeOf(Last, $"The rows stop at {Spell(watchedUntil)}, before the end of");
            Last--;
        }
    }

    public long First { get; }

    public long Last { get; }

    public long Length => Math.Max(0, Last - First + 1);

    /// <summary>Says that the first period was left out of the sample for want of rows; null if it was not.</summary>
    public Notice? StartNotice { get; }

    /// <summary>Says the same of the last period.</summary>
    public Notice? EndNotice { get; }

    /// <summary>
    /// Whether zeros carry the series on to the end of the sample. They do where it is one of many sums, and its rows
    /// stop at or before an end that was given, or that they all share.
    /// </summary>
    private bool IsPaddedWithZeros =>
        source.LatestOfAll is not null && !source.Aggregation.IsMean && SampleEnd >= rows.LastPeriod;

    private long? SampleEnd => source.To?.Period ?? source.CommonEnd?.Period;

    /// <summary>The notice that a period is dropped.</summary>
    public static Notice LeftOut(Message cause)
    {
        Message keep = Setting.PartialPeriods.With(PartialPeriods.Keep);
        Message message = Message.Of($"{cause}, which is left out as partial. Use {keep} to keep it.");
        return new Notice(NoticeKind.PartialPeriod, message);
    }

    /// <summary>Whether a period is among the series' own, whole or not.</summary>
    public bool Reaches(long period) => period >= rows.FirstPeriod && (IsPaddedWithZeros || period <= rows.LastPeriod);

    /// <summary>Says that the series stops before those that were read with it; null if it does not.</summary>
    public Notice? EarlyEndNotice()
    {
        if (source.LatestOfAll is not { } latest)
        {
            return null;
        }

        long commonEnd = periods.Of(latest);
        if (IsPaddedWithZeros)
        {
            return commonEnd < SampleEnd ? ZerosAfterAllRows(latest) : null;
        }

        if (rows.LastPeriod >= Math.Min(commonEnd, source.To?.Period ?? commonEnd))
        {
            return null;
        }

        Message message =
            $"The series end at different times: this one's rows stop at {Spell(rows.Latest)}, and others run to "
            + $"{Spell(latest)}. Its sample, and so the origin of any forecast, goes no further than its own rows.";
        if (!source.Aggregation.IsMean)
        {
            message += Message.Of($" If no rows means zero, give {Setting.SampleEnd} a last period for them all.");
        }

        return new Notice(NoticeKind.EarlyEnd, message);
    }

    private bool IsPartial(PeriodEdge edge, long period, long nearestRow, SampleBound? bound)
    {
        // A split period stays in the table only if rows outside the sample make it whole, for lags and future values.
        bool isSplit = bound is { Splits: true } && bound.Period == period;
        long ownRow = edge == PeriodEdge.Start ? rows.Earliest : rows.Latest;
        if (isSplit && !bound!.Cuts(periods.Of(ownRow), ownRow))
        {
            return true;
        }

        // A longer history, where there is one, can tell more than a few new rows of all the series.
        bool isCommonEnd = edge == PeriodEdge.End && period == source.CommonEnd?.Period;
        if (isCommonEnd && (source.CommonEnd!.IsPartial || rows.Allowance is null))
        {
            return source.CommonEnd.IsPartial;
        }

        return periods.Of(nearestRow) == period && rows.Coverage.IsPartial(edge, nearestRow, rows.Allowance);
    }

    private Notice? NoticeOf(long period, string cause) =>
        source.IsInSample(period) ? LeftOut($"{cause} the {periods.Noun} {periods.Label(period)}") : null;

    private Notice ZerosAfterAllRows(long latest) =>
        new(
            NoticeKind.EarlyEnd,
            $"No series has a row after {Spell(latest)}, and the sums run on with zeros from there to "
                + $"{periods.Label(source.To!.Period)}. If the data only stops there, end the sample earlier."
        );

    private string Spell(long ticks)
    {
        if (source.Precision != TimePrecision.Date)
        {
            return MonthGrid.Spell(Months.At(ticks), source.Precision);
        }

        long minute = ticks - (ticks % TimeSpan.TicksPerMinute);
        return ClockGrid.Spell(minute, offset: null);
    }
}
