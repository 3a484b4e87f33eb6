namespace Backshift.Data;

/// <summary>
/// The single rows behind a table of sums or means. The table keeps them, since two things that it learns only later
/// need them: a product of columns, which is taken on each row, and a sample that starts or ends inside a period.
/// </summary>
/// <param name="Aggregation">How the rows are gathered.</param>
/// <param name="Precision">How finely the source spelt its times.</param>
/// <param name="Series">The rows of the one series, or of each unit of a panel.</param>
/// <param name="UnitNames">The names of a panel's units, in ordinal order; null for one series.</param>
internal sealed record AggregatedRows(
    Aggregation Aggregation,
    TimePrecision Precision,
    Transactions[] Series,
    string[]? UnitNames
)
{
    public CalendarPeriods Periods { get; } = new(Aggregation.Unit, Aggregation.Minutes);

    /// <summary>
    /// Where the rows were told apart by an id, the ticks of the latest row of any id; otherwise null.
    /// </summary>
    public long? LatestOfAll { get; init; }

    /// <summary>Where the series is one of many sums that all run on to one end, that end; otherwise null.</summary>
    public CommonEnd? CommonEnd { get; init; }

    /// <summary>Whether the table is a run of periods cut from a longer one, and must not be gathered again.</summary>
    public bool IsExcerpt { get; init; }

    public SampleBound? From { get; private init; }

    public SampleBound? To { get; private init; }

    /// <summary>The sample's first period; null where it starts with the rows.</summary>
    public long? FirstInSample => Drops(From) ? From!.Period + 1 : From?.Period;

    /// <summary>The sample's last period; null where it ends with the rows.</summary>
    public long? LastInSample => Drops(To) ? To!.Period - 1 : To?.Period;

    /// <summary>The rows of one series.</summary>
    /// <exception cref="InputException">The times do not tell the period of each row.</exception>
    public static AggregatedRows OfSeries(Aggregation aggregation, Column[] columns, TimeColumn? times)
    {
        var periods = new CalendarPeriods(aggregation.Unit, aggregation.Minutes);
        long[] ticks = TicksOf(times, periods);
        var rows = new Transactions(ticks, columns, periods, times!.Precision);
        return new AggregatedRows(aggregation, times.Precision, [rows], UnitNames: null);
    }

    /// <summary>The rows of a panel, in which row i belongs to the unit names[unitOfRow[i]].</summary>
    /// <inheritdoc cref="OfSeries" path="/exception"/>
    public static AggregatedRows OfPanel(
        Aggregation aggregation,
        Column[] columns,
        TimeColumn? times,
        string[] names,
        int[] unitOfRow
    )
    {
        var periods = new CalendarPeriods(aggregation.Unit, aggregation.Minutes);
        long[] ticks = TicksOf(times, periods);
        IEnumerable<IGrouping<int, int>> groups = Enumerable.Range(0, ticks.Length).GroupBy(row => unitOfRow[row]);
        IGrouping<int, int>[] units = [.. groups.OrderBy(unit => names[unit.Key], StringComparer.Ordinal)];
        var series = new Transactions[units.Length];
        for (int unit = 0; unit < units.Length; unit++)
        {
            int[] rows = [.. units[unit]];
            Column[] own = Array.ConvertAll(columns, column => column.Select(rows));
            series[unit] = new Transactions(Array.ConvertAll(rows, row => ticks[row]), own, periods, times!.Precision);
        }

        string[] unitNames = Array.ConvertAll(units, unit => names[unit.Key]);
        return new AggregatedRows(aggregation, times!.Precision, series, unitNames) { LatestOfAll = ticks.Max() };
    }

    /// <summary>The same rows with another sample; null keeps a bound as it is.</summary>
    public AggregatedRows Between(LabelledSpan? from, LabelledSpan? to) =>
        this with
        {
            From = from is null ? From : SampleBound.Of(PeriodEdge.Start, from, Periods, Series),
            To = to is null ? To : SampleBound.Of(PeriodEdge.End, to, Periods, Series),
        };

    /// <summary>The rows of one unit of a panel, as a series.</summary>
    public AggregatedRows OfUnit(string name) => this with { Series = [RowsOf(name)], UnitNames = null };

    /// <summary>What one series' rows show of the edges of its periods; null where they show nothing.</summary>
    public EdgeAllowance? Allowance() => IsExcerpt || UnitNames is not null ? null : Series[0].Coverage.Allowance();

    public bool IsInSample(long period) =>
        period >= (FirstInSample ?? long.MinValue) && period <= (LastInSample ?? long.MaxValue);

    /// <summary>Whether a bound splits a period that is therefore left out of the sample.</summary>
    public bool Drops(SampleBound? bound) => bound is { Splits: true } && Aggregation.Partial == PartialPeriods.Drop;

    /// <summary>Sums or averages values of the single rows to the rows of a table that was made from them.</summary>
    /// <param name="table">The table, or a run of its periods.</param>
    /// <param name="role">What the values are. The sum of a year or a row number would mean nothing.</param>
    /// <param name="valuesOf">Gives the value of each row of a series.</param>
    public double[] Gather(Table table, ColumnRole role, Func<Transactions, double[]> valuesOf)
    {
        var gathered = new double[table.RowCount];
        bool averages = Aggregation.IsMean || role == ColumnRole.Index;
        int[] starts = table.Units?.Starts ?? [0, table.RowCount];
        for (int unit = 0; unit + 1 < starts.Length && gathered.Length > 0; unit++)
        {
            Transactions rows = table.Units is null ? Series[0] : RowsOf(table.Units.Names[unit]);
            Span<double> own = gathered.AsSpan(starts[unit]..starts[unit + 1]);
            Gather(rows, valuesOf(rows), PeriodAt(table, starts[unit]), averages, own);
        }

        return gathered;
    }

    /// <summary>The period of a row of a table that was made from these rows.</summary>
    public long PeriodAt(Table table, int row) => Periods.Of(table.Time.KeyAt(table.PeriodOf(row)));

    private static long[] TicksOf(TimeColumn? times, CalendarPeriods periods)
    {
        if (times is null || times.Precision < periods.Precision)
        {
            Message setting = Setting.Aggregation.Worded($"Aggregation by {periods.Noun}", periods.Name);
            string found = times is null ? "" : $", but the times look like {times.Label(times.Keys[0])}";
            throw new InputException(
                Message.Of($"{setting} needs a time column that tells the {periods.Noun} of each row{found}.")
            );
        }

        bool areTicks = times.Precision == TimePrecision.Date;
        return areTicks ? times.Keys : Array.ConvertAll(times.Keys, Months.StartTicks);
    }

    private Transactions RowsOf(string unit) => Series[Array.BinarySearch(UnitNames!, unit, StringComparer.Ordinal)];

    private void Gather(Transactions rows, double[] values, long firstPeriod, bool averages, Span<double> sums)
    {
        // A split period that is left out stays whole, for lags and future values.
        bool cuts = Aggregation.Partial == PartialPeriods.Keep;
        int[] counts = averages ? new int[sums.Length] : [];
        for (int row = 0; row < values.Length; row++)
        {
            long place = rows.PeriodOfRow[row] - firstPeriod;
            if (place < 0 || place >= sums.Length || (cuts && IsCut(rows.PeriodOfRow[row], rows.Ticks[row])))
            {
                continue;
            }

            if (!averages)
            {
                sums[(int)place] += values[row];
            }
            else if (!double.IsNaN(values[row]))
            {
                sums[(int)place] += values[row];
                counts[place]++;
            }
        }

        for (int place = 0; place < counts.Length; place++)
        {
            sums[place] /= counts[place];
        }
    }

    private bool IsCut(long period, long ticks) => From?.Cuts(period, ticks) == true || To?.Cuts(period, ticks) == true;
}
