namespace Backshift.Data;

/// <summary>
/// Makes the table of aggregated rows: a row for each period of each series, with its sample and notices.
/// </summary>
internal sealed class AggregatedTable
{
    // The table may have this many periods, and so many more for each row. A longer span suggests a mistyped year.
    private const long PeriodsAllowed = 1_000_000;
    private const long PeriodsAllowedPerRow = 1_000;

    private readonly AggregatedRows source;
    private readonly SeriesExtent[] extents;

    /// <summary>The series that have a period left.</summary>
    private readonly int[] kept;

    /// <summary>The table's first period.</summary>
    private readonly long first;

    private AggregatedTable(AggregatedRows source)
    {
        this.source = source;
        extents = Array.ConvertAll(source.Series, rows => new SeriesExtent(source, rows));
        kept = [.. Enumerable.Range(0, extents.Length).Where(series => extents[series].Length > 0)];
        first = kept.Length > 0 ? kept.Min(series => extents[series].First) : Origin;
    }

    /// <summary>The calendar starts with the rows, so that a trend counts a first period that is left out.</summary>
    private long Origin => source.Series.Min(rows => rows.FirstPeriod);

    /// <exception cref="InputException">The rows span too many periods.</exception>
    public static Table Of(AggregatedRows source) => new AggregatedTable(source).Build();

    private Table Build()
    {
        long length = kept.Length > 0 ? kept.Max(series => extents[series].Last) - first + 1 : 0;
        CheckSpan(Math.Max(length, extents.Sum(extent => extent.Length)));
        var time = new TimeIndex(source.Periods.GridFrom(Origin), (int)(first - Origin), (int)length);

        // The rows and units of the table, with no columns yet.
        var frame = new Table(time, columns: [], source.UnitNames is null ? null : StackedUnits());
        Column[] columns = [.. source.Series[0].Columns.Select((_, index) => Gather(frame, index))];
        long sampleStart = source.FirstInSample ?? first;
        long sampleEnd = (source.LastInSample + 1) ?? (first + length);
        int start = (int)Math.Clamp(sampleStart - first, 0, length);
        int end = (int)Math.Clamp(sampleEnd - first, start, length);
        return new Table(time, columns, frame.Units, (start, end)) { Source = source, Notices = [.. Notices()] };
    }

    private void CheckSpan(long span)
    {
        long rowCount = source.Series.Sum(rows => (long)rows.Ticks.Length);
        long most = Math.Min(Limits.Periods, PeriodsAllowed + (PeriodsAllowedPerRow * rowCount));
        if (span > most)
        {
            string from = source.Periods.Label(first);
            string to = source.Periods.Label(extents.Max(extent => extent.Last));
            throw new InputException(
                Invariant($"The aggregated rows span {span} periods, from {from} to {to}, past the limit of {most} ")
                    + $"for {Wording.Count(rowCount, "row")}. Look for a mistyped year."
            );
        }
    }

    private Units StackedUnits()
    {
        var starts = new int[kept.Length + 1];
        for (int unit = 0; unit < kept.Length; unit++)
        {
            starts[unit + 1] = starts[unit] + (int)extents[kept[unit]].Length;
        }

        string[] names = Array.ConvertAll(kept, series => source.UnitNames![series]);
        return new Units(names, starts, Array.ConvertAll(kept, series => (int)(extents[series].First - first)));
    }

    private Column Gather(Table frame, int index)
    {
        Column column = source.Series[0].Columns[index];
        double[] values = source.Gather(frame, column.Role, rows => rows.Columns[index].Values);
        int series = Array.FindIndex(source.Series, rows => rows.Columns[index].BadText is not null);
        if (series < 0)
        {
            return column with { Values = values };
        }

        Column bad = source.Series[series].Columns[index];
        long period = source.Series[series].PeriodOfRow[bad.BadRow];
        return bad with { Values = values, BadRow = RowOf(frame, series, period) };
    }

    /// <summary>The row of a period. One series can label a row outside itself; a panel gives its nearest.</summary>
    private int RowOf(Table frame, int series, long period)
    {
        if (frame.Units is not { } units)
        {
            return (int)(period - first);
        }

        int unit = Array.BinarySearch(kept, series);
        SeriesExtent extent = extents[series];
        return unit < 0 ? 0 : units.Starts[unit] + (int)Math.Clamp(period - extent.First, 0, extent.Length - 1);
    }

    private IEnumerable<Notice> Notices()
    {
        Notice?[] notices =
        [
            SplitNotice(source.From),
            Summarize(extent => extent.StartNotice),
            Summarize(extent => extent.EndNotice),
            SplitNotice(source.To),
            Summarize(extent => extent.EarlyEndNotice()),
        ];
        return notices.OfType<Notice>();
    }

    private Notice? SplitNotice(SampleBound? bound) =>
        source.Drops(bound) && extents.Any(extent => extent.Reaches(bound!.Period))
            ? bound!.LeftOut(source.Periods)
            : null;

    /// <summary>A series' own notice, or for a panel, that of the first unit that has one.</summary>
    private Notice? Summarize(Func<SeriesExtent, Notice?> noticeOf)
    {
        Notice?[] notices = [.. extents.Select(noticeOf)];
        int example = Array.FindIndex(notices, notice => notice is not null);
        if (example < 0 || source.UnitNames is null)
        {
            return notices[0];
        }

        int others = notices.Count(notice => notice is not null) - 1;
        string alike = others > 0 ? $" (and {Wording.Count(others, "other")})" : "";
        Notice shown = notices[example]!;
        return shown with { Message = $"Unit {Wording.Quote(source.UnitNames[example])}{alike}: " + shown.Message };
    }
}
