using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Collects the rows of a source, as one table or as one series after another, in the columns that a
/// <see cref="ColumnPlan"/> chose from its first rows.
/// </summary>
internal sealed class RowCollector
{
    /// <summary>The number of rows that decisions are made on.</summary>
    public const int SampleRows = 1_000;

    /// <summary>A wide file may have as many columns with a notice as it has columns.</summary>
    private const int MostNotices = 5;

    private readonly string[] names;
    private readonly List<Row> sample;
    private readonly ReadRules rules;
    private readonly ColumnBuffer[] buffers;

    /// <summary>Reads the times of the whole of the data, by their own evidence.</summary>
    private readonly TimeResolver? resolver;

    /// <summary>Reads those of one series among many, as the first rows of the source were read.</summary>
    private readonly TimeResolver? batchResolver;
    private ParsedTime[] times = new ParsedTime[64];

    /// <summary>The last column with the time or with values to collect.</summary>
    private readonly int lastCollected;

    /// <summary>The numbers of the present rows, where the source has many files.</summary>
    private readonly List<long>? numbers;

    /// <summary>The first thing found wrong with the present rows.</summary>
    private Message? fault;

    /// <param name="header">The name of each column; an empty one is named by its place.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="rules">What is already known.</param>
    public RowCollector(string[] header, List<Row> sample, ReadRules rules)
    {
        var plan = new ColumnPlan(header, sample, rules);
        this.sample = sample;
        this.rules = rules;
        numbers = rules.RowLabel is null ? null : [];
        names = plan.Names;
        Id = plan.Id;
        Time = plan.Time?.Reader;
        DateOrder = plan.SettleDateOrder();
        buffers = plan.CreateBuffers();
        lastCollected = Math.Max(Time?.Main ?? -1, buffers is [.., var last] ? last.Index : -1);
        if (plan.Time is { } evidence)
        {
            string timeName = names[evidence.Reader.Main];
            resolver = new TimeResolver(timeName, rules.DateOrder, KeepsLocalClock: rules.Aggregation is not null)
            {
                Reader = evidence.Reader,
            };
            batchResolver = Id < 0 ? resolver : resolver.GuidedBy(evidence, DateOrder);
        }
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>The id column, or -1.</summary>
    public int Id { get; }

    public TimeReader? Time { get; }

    /// <inheritdoc cref="ColumnPlan.SettleDateOrder"/>
    public DateOrder? DateOrder { get; }

    /// <summary>The number of rows since the last were taken.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// What reads the times of one series among many, where rows with times are aggregated; otherwise null.
    /// </summary>
    public TimeResolver? AggregatingResolver => rules.Aggregation is null ? null : batchResolver;

    /// <summary>Whether the rows so far are sound, and the time of a row is in a single cell.</summary>
    public bool TakesPlainRows => fault is null && Time is { Parts: [] };

    public LocalClock Clock => new(rules.TimeZone, rules.Lenient);

    /// <summary>For each column, whether its cells are needed.</summary>
    public bool[] Needed()
    {
        var needed = new bool[names.Length];
        for (int column = 0; column < needed.Length; column++)
        {
            needed[column] = column == Id || Time?.Uses(column) == true;
        }

        foreach (ColumnBuffer buffer in buffers)
        {
            needed[buffer.Index] = true;
        }

        return needed;
    }

    /// <summary>Keeps no text unless columns were asked for by name, which spares the time on a long stream.</summary>
    public void PassOverUnnamedText()
    {
        foreach (ColumnBuffer buffer in rules.Columns is null ? buffers : [])
        {
            buffer.MostLevels = 0;
        }
    }

    /// <summary>Adds a row and its time. A faulty row spoils only the rows that are taken with it.</summary>
    /// <returns>Whether the rows so far are sound.</returns>
    public bool Add(Row row, ParsedTime time)
    {
        if (row.Count > names.Length || (Time is not null && !time.IsTime) || Count == Limits.Periods)
        {
            fault ??= FaultOf(row, time);
        }

        if (fault is not null)
        {
            return false;
        }

        if (Time is not null)
        {
            if (Count == times.Length)
            {
                Array.Resize(ref times, 2 * Count);
            }

            times[Count] = time;
        }

        // A time that is a bare number has been read already.
        int numericTimeColumn = time.Form == TimeForm.Number ? Time!.Main : -1;
        bool hasValues = row.HasValues;
        foreach (ColumnBuffer buffer in buffers)
        {
            if (buffer.Index == numericTimeColumn)
            {
                buffer.AddNumber(time.Number, Count);
            }
            else if (hasValues)
            {
                buffer.AddTyped(row, Count);
            }
            else
            {
                buffer.AddText(row, Count);
            }
        }

        numbers?.Add(row.Number);
        Count++;
        return true;
    }

    /// <summary>
    /// Adds rows as <see cref="Add"/> would, up to the first that needs a closer look, and returns how many it took.
    /// </summary>
    public int AddPlain(PlainRows rows)
    {
        // A folder's plain rows lack the keys of their path.
        if (rows.Width <= lastCollected)
        {
            return 0;
        }

        rows = rows.Take(Limits.Periods - Count);
        if (Count + rows.Count > times.Length)
        {
            Array.Resize(ref times, Math.Max(2 * times.Length, Count + rows.Count));
        }

        rows = rows.Take(Time!.ReadPlain(rows, times.AsSpan(Count)));
        foreach (ColumnBuffer buffer in buffers)
        {
            if (buffer.Index == Time.Main)
            {
                buffer.AddPlainTimes(rows, times.AsSpan(Count), Count);
            }
            else
            {
                buffer.AddPlain(rows, Count);
            }
        }

        for (int row = 0; numbers is not null && row < rows.Count; row++)
        {
            numbers.Add(rows.FirstNumber + row);
        }

        Count += rows.Count;
        return rows.Count;
    }

    /// <summary>Spoils the present rows with a fault of <paramref name="row"/>.</summary>
    public void Refuse(Row row, Message reason) => fault ??= $"{Where(row)} " + reason;

    /// <summary>Hands over the rows so far, as the whole of the data or one series of many, and starts again.</summary>
    public RawRows Take(bool isWhole)
    {
        var columns = new Column[buffers.Length];
        RowOrigins? origins = numbers is null ? null : new RowOrigins([.. numbers], rules);
        Notice[] notices = [];
        for (int i = 0; i < columns.Length; i++)
        {
            fault ??= buffers[i].FindFault(Count);
            if (buffers[i].FindNotice() is { } notice && notices.Length < MostNotices)
            {
                notices = [.. notices, notice];
            }

            Column column = buffers[i].Take(Count);
            columns[i] = origins?.Locate(column) ?? column;
        }

        ParsedTime[]? takenTimes = Time is null ? null : times.AsSpan(0, Count).ToArray();
        var rows = new RawRows(columns, Count, takenTimes, isWhole ? resolver : batchResolver, rules.Aggregation, fault)
        {
            Clock = Clock,
            Notices = notices,
            Origins = origins,
            Holidays = rules.SkipsEmptyRows ? new HolidayRows(rules.Columns ?? [], rules.Lenient) : null,
        };
        numbers?.Clear();
        Count = 0;
        fault = null;
        return rows;
    }

    private string Where(Row row) =>
        $"{rules.RowNoun} {rules.RowLabel?.Invoke(row.Number) ?? Wording.Integer(row.Number)}";

    /// <summary>What is wrong with a row; null if it only has empty cells to spare.</summary>
    private Message? FaultOf(Row row, ParsedTime time)
    {
        if (Count == Limits.Periods)
        {
            return Invariant($"The data has more rows than the limit of {Limits.Periods}.");
        }

        if (row.Width > names.Length)
        {
            string last = Wording.Quote(row[row.Width - 1].ToString());
            return $"{Where(row)} has {Wording.Count(row.Width, "cell")} for {Wording.Count(names.Length, "column")}; "
                + $"the last is {last}. A cell that holds the separator must stand in quotes.";
        }

        if (Time is null || time.IsTime)
        {
            return null;
        }

        string column = Wording.Quote(names[Time.Main]);
        string written = Time.Spell(row);
        if (written.Length == 0)
        {
            return $"{Where(row)} has no time in column {column}.";
        }

        // Where the very first row is not read, the spelling is at fault rather than the cell.
        Message advice =
            Count == 0 && Time is { Parts: [], Spelling: not TimePattern }
                ? UnreadableTimes.Advice(written, sample.Select(Time.Spell))
                : Message.Of($"Correct it, or choose another time column with {Setting.TimeColumn}.");
        return $"{Where(row)} has {Wording.Quote(written)} in column {column}, which cannot be read as a time. "
            + advice;
    }
}
