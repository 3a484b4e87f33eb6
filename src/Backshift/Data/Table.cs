namespace Backshift.Data;

/// <summary>
/// Named columns on one time index, sorted by time, with a row of missing values for each absent period. A panel stacks
/// several units. A table is immutable, and names match whatever their letter case.
/// </summary>
public sealed partial class Table
{
    /// <summary>Copies columns of one length into a table.</summary>
    /// <param name="time">The time of each row.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">A column has another length than the index.</exception>
    public Table(TimeIndex time, params IEnumerable<(string Name, double[] Values)> columns)
        : this(time, [.. columns.Select(c => new Column(c.Name, new Series(c.Values, time, c.Name).Array))], units: null)
    {
    }

    internal Table(TimeIndex time, Column[] columns, Units? units, (int Start, int End)? sample = null)
    {
        Time = time;
        Columns = columns;
        Units = units;
        Sample = sample ?? (0, time.Length);
    }

    /// <summary>The periods of the table; in a panel, from the earliest of any unit to the latest.</summary>
    public TimeIndex Time { get; }

    /// <summary>The number of rows, those added for absent periods included.</summary>
    public int RowCount => Units?.Starts[^1] ?? Time.Length;

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> ColumnNames => Array.ConvertAll(Columns, column => column.Name);

    internal Column[] Columns { get; }

    internal Units? Units { get; }

    /// <summary>The periods that a model is estimated on, from the first up to but not including the second.</summary>
    internal (int Start, int End) Sample { get; }

    /// <summary>What reading the table found that its user should know.</summary>
    internal IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The single rows that the table's own are the sums or means of; null if it is not aggregated.</summary>
    internal AggregatedRows? Source { get; init; }

    /// <summary>A column as a series.</summary>
    /// <exception cref="InputException">There is no such column, it holds text, or the table is a panel.</exception>
    public Series this[string name] => Units is null
        ? new Series(Find(name).Name, Time, Numbers(name))
        : throw new InputException($"The table is a panel, so {Wording.Quote(name)} is not one series.");

    /// <summary>The table whose one column is <paramref name="series"/>, so that every model takes a series as it is.</summary>
    public static implicit operator Table(Series series) => new(series.Time, [new Column(series.Name, series.Array)], units: null);

    /// <summary>
    /// The same table with another estimation sample. Earlier rows still supply lags, and later rows the future values of regressors.
    /// </summary>
    /// <remarks>
    /// In an aggregated table, a period that a label splits is partial (see <see cref="Aggregation.Partial"/>), and
    /// sums that were read with an id run on with zeros to <paramref name="to"/>.
    /// </remarks>
    /// <param name="from">The label of the first period, such as 1960-Q1; a year or month stands for its start. Null keeps the present start.</param>
    /// <param name="to">The label of the last period; a year or month stands for its end. Null keeps the present end.</param>
    /// <exception cref="InputException">A label cannot be read, or no period lies between them.</exception>
    public Table Between(string? from, string? to)
    {
        if (Source is not null && (from ?? to) is not null)
        {
            Table bounded = Regathered(Source.Between(from, to));
            return bounded.Sample.Start < bounded.Sample.End ? bounded : throw bounded.NothingBetween(from, to);
        }

        int start = from is null ? Sample.Start : Time.FirstFrom(from), end = to is null ? Sample.End : Time.CountThrough(to);
        return start < end || (from is null && to is null)
            ? WithSample(start, end)
            : throw NothingBetween(from, to);
    }

    /// <summary>The same table with another season length; 1 is no season.</summary>
    public Table WithPeriod(int period) => Copy(Time.WithPeriod(period), Columns, Sample, Notices);

    internal Table WithSample(int start, int end) => Copy(Time, Columns, (start, end), Notices);

    /// <summary>The same table with further notices.</summary>
    internal Table WithNotices(IEnumerable<Notice> further) => Copy(Time, Columns, Sample, [.. Notices, .. further]);

    internal Table WithColumn(Column column) => Copy(Time, [.. Columns, column], Sample, Notices);

    /// <summary>
    /// An aggregated table as later rows of a series, whose history judges its first and last periods.
    /// </summary>
    internal Table Following(EdgeAllowance? history)
    {
        if (history is null || Source is not { UnitNames: null, IsExcerpt: false, Series: [var rows] })
        {
            return this;
        }

        Transactions judged = rows.Following(history);
        return ReferenceEquals(judged, rows) ? this : Regathered(Source with { Series = [judged] });
    }

    /// <summary>A message followed by the table's notices, which may tell why it has too few rows.</summary>
    internal Message Explain(Message message) =>
        Message.Join(" ", Notices.Select(notice => notice.Message).Prepend(message));

    internal int PeriodOf(int row) => Units?.PeriodOf(row) ?? row;

    /// <summary>A row's time, and its unit in a panel, for messages.</summary>
    internal string Where(int row) =>
        Time.Label(PeriodOf(row)) + (Units is null ? "" : $" of {Wording.Quote(Units.Names[Units.UnitOf(row)])}");

    internal bool Has(string name) => Array.Exists(Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The column of that name; the letter case decides only between columns that differ in nothing else.</summary>
    internal Column Find(string name)
    {
        Column? exact = null, loose = null;
        int exactCount = 0, looseCount = 0;
        foreach (Column column in Columns)
        {
            if (column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                (loose, looseCount) = (column, looseCount + 1);
                (exact, exactCount) = column.Name == name ? (column, exactCount + 1) : (exact, exactCount);
            }
        }

        return exactCount == 1 ? exact!
            : looseCount == 1 ? loose!
            : looseCount == 0 ? throw Wording.Unknown("column", name, ColumnNames)
            : throw new InputException($"{Wording.Count(looseCount, "column")} are named {Wording.Quote(name)}. Rename all but one.");
    }

    /// <summary>A column's own array, which the caller must not change.</summary>
    internal double[] Numbers(string name)
    {
        Column column = Find(name);
        return column.BadText is null
            ? column.Values
            : throw new InputException($"Column {Wording.Quote(column.Name)} has {Wording.Quote(column.BadText)} at {Where(column.BadRow)}, which is not a number. Correct it, or leave the cell empty if the value is missing.");
    }

    /// <summary>The name of the one series, where no formula says which to take.</summary>
    internal string OnlySeries()
    {
        Column[] series = Array.FindAll(Columns, column => column.Role == ColumnRole.Series);
        return series.Length == 1 ? series[0].Name
            : series.Length == 0 ? throw new InputException("The data has no column of numbers." + string.Concat(Columns.Where(c => c.BadText is not null).Take(3).Select(c => $" {Wording.Quote(c.Name)} has {Wording.Quote(c.BadText!)} at {Where(c.BadRow)}.")))
            : throw new InputException($"The data has several series; name the one to use: {string.Join(", ", series.Take(20).Select(c => Wording.Quote(c.Name)))}.");
    }

    private Table Copy(TimeIndex time, Column[] columns, (int Start, int End) sample, IReadOnlyList<Notice> notices) =>
        new(time, columns, Units, sample) { Notices = notices, Source = Source };

    /// <summary>The table of the same rows gathered in another way, with this one's season and other notices.</summary>
    private Table Regathered(AggregatedRows source)
    {
        static bool Stands(Notice notice) => notice.Kind is not (NoticeKind.PartialPeriod or NoticeKind.EarlyEnd);
        Table table = AggregatedTable.Of(source).WithNotices(Notices.Where(Stands));
        return Time.GivenPeriod is { } period ? table.WithPeriod(period) : table;
    }

    private InputException NothingBetween(string? from, string? to) =>
        new(Explain($"No observations lie from {from ?? "the start"} to {to ?? "the end"}: the data is {Time}."));
}
