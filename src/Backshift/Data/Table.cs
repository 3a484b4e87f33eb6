namespace Backshift.Data;

/// <summary>
/// Named columns on one time index, sorted by time, with a row of missing values for each absent period. A panel stacks
/// several units. A table is immutable, and names match whatever their letter case.
/// </summary>
/// <example>
/// <code>
/// TimeIndex quarters = TimeIndex.Quarterly(2024, 1, length: 4);
/// var table = new Table(quarters, ("sales", [52, 61, 58, 70]), ("price", [9.5, 9, 9.2, 8.5]));
/// Series price = table["price"];
/// </code>
/// </example>
public sealed partial class Table
{
    /// <summary>A message lists at most this many series.</summary>
    private const int MostSeriesListed = 20;

    /// <summary>A message quotes at most this many cells that are not numbers.</summary>
    private const int MostCellsQuoted = 3;

    /// <summary>Copies columns of one length into a table.</summary>
    /// <param name="time">The time of each row.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">A column has another length than the index.</exception>
    public Table(TimeIndex time, params IEnumerable<(string Name, double[] Values)> columns)
        : this(Guard.NotNull(time), CopyColumns(Guard.NotNull(columns), time), units: null) { }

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

    /// <summary>The names of the columns of numbers, less those that date or number the rows.</summary>
    public IReadOnlyList<string> SeriesNames =>
        [.. Columns.Where(column => column.Role == ColumnRole.Series).Select(column => column.Name)];

    internal Column[] Columns { get; }

    internal Units? Units { get; }

    /// <summary>The periods that a model is estimated on, from the first up to but not including the second.</summary>
    internal (int Start, int End) Sample { get; }

    /// <summary>What reading the table found that its user should know.</summary>
    internal IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>How its file numbered the periods, where a few rows could mean other times than those read.</summary>
    internal PeriodNumbering Numbering { get; init; }

    /// <summary>The single rows that the table's own are the sums or means of; null if it is not aggregated.</summary>
    internal AggregatedRows? Source { get; init; }

    /// <summary>A column as a series.</summary>
    /// <exception cref="InputException">There is no such column, it holds text, or the table is a panel.</exception>
    public Series this[string name]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(name);
            if (Units is not null)
            {
                throw new InputException($"The table is a panel, so {Wording.Quote(name)} is not one series.");
            }

            return new Series(Find(name).Name, Time, Numbers(name));
        }
    }

    /// <summary>
    /// The table whose one column is <paramref name="series"/>, so that every model takes a series as it is.
    /// </summary>
    public static implicit operator Table(Series series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return series.Origin ?? new(series.Time, [new Column(series.Name, series.Array)], units: null);
    }

    /// <summary>The same table with another season length; 1 is no season.</summary>
    public Table WithPeriod(int period) => Copy(Time.WithPeriod(period), Columns, Sample, Notices);

    /// <summary>
    /// The same table with a further column of text. As a term of a formula it gives a dummy for each level but the
    /// first.
    /// </summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The text of each of the table's own rows, in order of time; null is missing.</param>
    /// <exception cref="InputException">The name is taken, or the length is not <see cref="RowCount"/>.</exception>
    public Table WithText(string name, IReadOnlyList<string?> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        if (Has(name))
        {
            throw ColumnLookup.RepeatedName(name, count: 2);
        }

        if (values.Count != RowCount)
        {
            string counts = $"{Wording.Count(values.Count, "value")} for {Wording.Count(RowCount, "row")}";
            throw new InputException($"Column {Wording.Quote(name)} has {counts}.");
        }

        if (Source is not null)
        {
            throw new InputException($"Column {Wording.Quote(name)} cannot be added to a table that is aggregated.");
        }

        var codes = new LevelCodes();
        double[] coded = [.. values.Select(text => text is null ? double.NaN : codes.Of(text))];
        return WithColumn(new Column(name, coded, ColumnRole.Text) { Levels = codes.ToArray() });
    }

    /// <summary>The names of the columns, and the times.</summary>
    public override string ToString()
    {
        string units = Units is null ? "" : $"{Wording.Count(Units.Names.Length, "unit")}, ";
        return $"{new ValueList<string>(ColumnNames)} ({units}{Time})";
    }

    internal Table WithSample(int start, int end) => Copy(Time, Columns, (start, end), Notices);

    /// <summary>The same table with another <see cref="TimeIndex.SourceOffset"/>.</summary>
    internal Table WithSourceOffset(TimeSpan? offset)
    {
        if (offset == Time.SourceOffset)
        {
            return this;
        }

        var time = new TimeIndex(Time.Grid, Time.Start, Time.Length, Time.GivenPeriod) { SourceOffset = offset };
        return Copy(time, Columns, Sample, Notices);
    }

    /// <summary>The same table with further notices.</summary>
    internal Table WithNotices(IEnumerable<Notice> further) => Copy(Time, Columns, Sample, [.. Notices, .. further]);

    internal Table WithNumbering(PeriodNumbering numbering) =>
        new(Time, Columns, Units, Sample)
        {
            Notices = Notices,
            Source = Source,
            Numbering = numbering,
        };

    internal Table WithColumn(Column column) => Copy(Time, [.. Columns, column], Sample, Notices);

    /// <summary>
    /// An aggregated table as later rows of a series, whose history judges its first and last periods.
    /// </summary>
    internal Table Following(EdgeAllowance? history)
    {
        if (history is null || Source is not { UnitNames: null, IsExcerpt: false })
        {
            return this;
        }

        Transactions rows = Source.Series[0];
        Transactions judged = rows.Following(history);
        return ReferenceEquals(judged, rows) ? this : Reaggregated(Source with { Series = [judged] });
    }

    /// <summary>An aggregated table with the periods that it has dropped as partial.</summary>
    internal Table WithPartialPeriods()
    {
        AggregatedRows source = Source!;
        return Reaggregated(source with { Aggregation = source.Aggregation with { Partial = PartialPeriods.Keep } });
    }

    /// <summary>A message followed by the table's notices, which may tell why it has too few rows.</summary>
    internal Message Explain(Message message) =>
        Message.Join(" ", Notices.Select(notice => notice.Message).Prepend(message));

    internal int PeriodOf(int row) => Units?.PeriodOf(row) ?? row;

    /// <summary>A row's time, and its unit in a panel, for messages.</summary>
    internal string Where(int row)
    {
        string time = Time.Label(PeriodOf(row));
        return Units is null ? time : $"{time} of {Wording.Quote(Units.Names[Units.UnitOf(row)])}";
    }

    internal bool Has(string name) =>
        Array.Exists(Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <inheritdoc cref="ColumnLookup.IndexOf"/>
    internal Column Find(string name) => Columns[ColumnLookup.IndexOf(Columns, column => column.Name, name)];

    /// <summary>A column's own array, which the caller must not change.</summary>
    internal double[] Numbers(string name)
    {
        Column column = Find(name);
        if (column.BadText is not null || column.Levels is not null)
        {
            throw NotNumbers(column);
        }

        return column.Values;
    }

    /// <summary>This table's column of the same name as another table's: numbers, or text in the same codes.</summary>
    internal Column ColumnLike(Column other)
    {
        Column own = Find(other.Name);
        if (own.Levels is null || other.Levels is null)
        {
            own = new Column(own.Name, Numbers(own.Name));
        }

        return other.Levels is null ? own : own.InLevels(other.Levels);
    }

    /// <summary>The name of the one series, where no formula says which to take.</summary>
    internal string OnlySeries()
    {
        Column[] series = Array.FindAll(Columns, column => column.Role == ColumnRole.Series);
        if (series.Length != 1 && IsEmpty)
        {
            throw Empty();
        }

        if (series.Length == 0)
        {
            IEnumerable<Column> withText = Columns.Where(column => column.BadText is not null).Take(MostCellsQuoted);
            string examples = string.Concat(withText.Select(column => $" {DescribeBadCell(column)}."));
            Column? index = Array.FindLast(Columns, column => column is { Role: ColumnRole.Index, BadText: null });
            string hint = index is null
                ? ""
                : $" {Wording.Quote(index.Name)} dates or labels the rows, and is used only if named.";
            throw new InputException($"The data has no column of numbers.{examples}{hint}");
        }

        if (series.Length > 1)
        {
            IEnumerable<string> names = series.Take(MostSeriesListed).Select(column => Wording.Quote(column.Name));
            throw new InputException($"The data has several series; name the one to use: {string.Join(", ", names)}.");
        }

        return series[0].Name;
    }

    /// <summary>Copies a caller's arrays, each of which must have a value for every period.</summary>
    private static Column[] CopyColumns(IEnumerable<(string Name, double[] Values)> columns, TimeIndex time)
    {
        Column Copy((string Name, double[] Values) column)
        {
            if (column.Name is null || column.Values is null)
            {
                throw Guard.NullItem(nameof(columns));
            }

            return new Column(column.Name, new Series(column.Values, time, column.Name).Array);
        }

        return [.. columns.Select(Copy)];
    }

    internal InputException NotNumbers(Column column)
    {
        const string AsFactor =
            "Text can only stand alone as a term or in an interaction, which gives a dummy for each level, "
            + "or be compared with a level in quotes by == or !=.";
        if (column.BadText is null)
        {
            return new InputException($"Column {Wording.Quote(column.Name)} holds text, not numbers. {AsFactor}");
        }

        Message advice = column switch
        {
            { Role: not ColumnRole.Text } => Message.Of(
                $"Correct it, or if the value is missing, empty the cell or give it to {Setting.MissingMarks}."
            ),
            { Levels: not null } => AsFactor,
            _ when Source is not null => "Text cannot be summed or averaged.",
            _ => "Its text was not kept, since it was not among the columns asked for by name.",
        };
        if (column.Role != ColumnRole.Text && RepeatsBadText(column))
        {
            advice += " If the values are categories, write the term inside factor().";
        }

        string place = column.BadPlace is null ? "" : $" ({column.BadPlace})";
        return new InputException($"Column {DescribeBadCell(column)}{place}, which is not a number. " + advice);
    }

    /// <summary>A text that stands in several rows among numbers may be a category, and no typo.</summary>
    private static bool RepeatsBadText(Column column) =>
        column.Levels is { } levels && column.Values.AsSpan().Count(Array.IndexOf(levels, column.BadText)) > 1;

    private string DescribeBadCell(Column column) =>
        $"{Wording.Quote(column.Name)} has {Wording.Quote(column.BadText!)} at {Where(column.BadRow)}";

    private Table Copy(TimeIndex time, Column[] columns, (int Start, int End) sample, IReadOnlyList<Notice> notices) =>
        new(time, columns, Units, sample)
        {
            Notices = notices,
            Source = Source,
            Numbering = Numbering,
        };

    /// <summary>
    /// The table of the same rows aggregated in another way, with this one's season and other notices.
    /// </summary>
    private Table Reaggregated(AggregatedRows source)
    {
        static bool StillHolds(Notice notice) => notice.Kind is not (NoticeKind.PartialPeriod or NoticeKind.EarlyEnd);

        Table table = AggregatedTable.Of(source).WithNotices(Notices.Where(StillHolds));
        table = table.WithSourceOffset(Time.SourceOffset);
        return Time.GivenPeriod is { } period ? table.WithPeriod(period) : table;
    }
}
