using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Takes the rows of a source through the steps that make a tidy table of them. A step is there only if the first rows
/// or the options call for it, and says what it chose.
/// </summary>
internal sealed class TableChain
{
    private readonly RowSource source;
    private readonly List<RowTransform> steps = [];
    private readonly List<string> labels = [];
    private TableLayout? layout;
    private TableRows rows = null!;
    private ReadOptions options;

    public TableChain(RowSource source, ReadOptions options)
    {
        this.source = source;
        this.options = options;
    }

    /// <summary>The first rows of the file, as soon as they have been read.</summary>
    public List<Row> FirstRows { get; private set; } = [];

    /// <summary>The options with what the steps have settled: the columns, the time and the id.</summary>
    public ReadOptions Options => options;

    /// <summary>The columns that only label or choose rows, and so are no series.</summary>
    public IReadOnlyList<string> Labels => labels;

    /// <summary>What joins the id, where it has several columns.</summary>
    public JoinedId? JoinedId { get; private set; }

    /// <summary>Whether the steps have passed over rows that hold values.</summary>
    public bool LeavesOutData => steps.Exists(step => step.LeavesOutData);

    /// <summary>What has been chosen so far.</summary>
    public IEnumerable<Message?> Choices =>
        [source.Choice, layout?.Describe(FirstRows, source.RowNoun, options), .. steps.Select(step => step.Choice)];

    /// <summary>Finds the table and builds its steps.</summary>
    public TableRows Build()
    {
        RowSource ranged = options.Rows is null ? source : new RangeSource(source, options.Rows, options.Cancellation);
        var first = Files.FirstRows.Read(ranged, options);
        FirstRows = first.Rows;
        layout = first.FindLayout(options);
        rows = new TableRows(ranged, first, layout, options.Cancellation);
        if (options.AlternativeColumns is { } alternative && alternative.All(rows.Has))
        {
            options = options with { Columns = alternative };
        }

        if (TimesAcross.TimesOf(rows, options).Length > 0)
        {
            AddStepsForTimesAcross();
        }
        else
        {
            AddStepsForTimesDown();
        }

        return rows;
    }

    private void AddStepsForTimesDown()
    {
        // Years are filled in first, lest a last row that has none be taken for a total.
        Add(CarriedYears.For(rows));
        bool hasIds = options.IdColumn is not null || rows.Has(ColumnPlan.ConventionalId);

        // A long file of many series with nothing but its header above them is a program's export of one table. It is
        // spared a look at every row, which would slow the largest batches.
        bool isLongExport = hasIds && !rows.SampleIsAll && layout!.FirstData == 1;
        if (!isLongExport || rows.Sample.Exists(row => row.Width <= 1))
        {
            Add(FirstTable.For(rows, layout!.Kinds, hasIds));
        }

        AddFilter();
        AddReshaping(YearGrid.For(rows, options));
        AddJoinedId();

        string idName = options.IdColumn ?? ColumnPlan.ConventionalId;
        Add(FinestPeriods.For(rows, rows.Has(idName) ? rows.IndexOf(idName) : -1, options));
    }

    private void AddStepsForTimesAcross()
    {
        if (options.Wide && !options.Lenient)
        {
            throw new InputException(
                Message.Of($"{Setting.Wide} has no effect here: times run across the columns, so each row is a series.")
            );
        }

        Add(SplitLabels.For(rows, options));
        AddFilter();
        ColumnTime[] times = TimeHeader.Read(rows.Names);
        IReadOnlyList<string>? names = options.Columns;
        if (
            options.AlternativeColumns is { } alternative
            && rows.SampleIsAll
            && RowsAsColumns.AreLabels(alternative, rows, times)
        )
        {
            names = alternative;
        }

        if (options.IdColumn is null && RowsAsColumns.AreLabels(names, rows, times))
        {
            Add(new RowsAsColumns(rows, times, names!, options));
            options = options with { Columns = names, TimeColumn = Reshaping.TimeName };
            return;
        }

        AddReshaping(TimesAcross.Of(rows, times, options));
        AddJoinedId();
    }

    private void AddFilter()
    {
        RowFilter? filter = options.Where.Count == 0 ? null : RowFilter.For(rows, options);
        labels.AddRange(filter?.Columns ?? []);
        Add(filter);
    }

    private void AddReshaping(Reshaping? reshaping)
    {
        if (reshaping is null)
        {
            return;
        }

        Add(reshaping);
        labels.AddRange(reshaping.Names[..^2]);
        string? id = reshaping.IdNames.Length == 0 ? options.IdColumn : string.Join(',', reshaping.IdNames);
        options = options with { TimeColumn = Reshaping.TimeName, IdColumn = id };
    }

    private void AddJoinedId()
    {
        string[] names = options.IdColumn is null ? [] : JoinedId.Split(options.IdColumn, rows);
        if (names.Length < 2 || (options.Lenient && !Array.Exists(names, rows.Has)))
        {
            return;
        }

        int[] columns = Array.ConvertAll(names, rows.IndexOf);
        if (columns.Distinct().Count() < columns.Length)
        {
            throw new InputException(Message.Of($"{Setting.IdColumn} names a column twice."));
        }

        JoinedId = new JoinedId(rows, columns);
        Add(JoinedId);
        labels.AddRange(JoinedId.PartNames);
        options = options with { IdColumn = JoinedId.Names[^1] };
    }

    private void Add(RowTransform? step)
    {
        if (step is not null)
        {
            steps.Add(step);
            rows = rows.Through(step);
        }
    }
}
