using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Decides from the first rows of a source which columns are its id, time and values, then collects rows into tables.</summary>
internal sealed class RowCollector
{
    /// <summary>The number of rows that decisions are made on.</summary>
    public const int SampleRows = 1_000;

    private const int ColumnsSurveyed = 50;

    private readonly string[] names;
    private readonly ReadRules rules;
    private readonly ColumnBuffer[] buffers;
    private readonly TimeResolver? resolver,
        batchResolver;
    private Stamp[] stamps = new Stamp[64];
    private string? fault;

    /// <param name="header">The name of each column; an empty one is named by its place.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="rules">What is already known.</param>
    public RowCollector(string[] header, List<Row> sample, ReadRules rules)
    {
        this.rules = rules;
        names = new string[header.Length];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = header[i].Length > 0 ? header[i] : "v" + Wording.Integer(i + 1);
        }

        Id =
            rules.Id is { } id && (!rules.Lenient || Has(id)) ? Find(id)
            : !rules.IsWide && Has("unique_id") && Has("ds") && (rules.Lenient || Has("y")) ? Find("unique_id")
            : -1;
        var isVariable = new bool[names.Length];
        foreach (string name in rules.Columns ?? [])
        {
            isVariable[Find(name)] = true;
        }

        var detection = new TimeDetection(header, sample, Id, isVariable, rules);
        string? time = rules.Time ?? (Id >= 0 && names[Id] == "unique_id" && Has("ds") ? "ds" : null);
        string[]? parts = time is null || Has(time) ? null : time.Split(',', StringSplitOptions.TrimEntries);
        TimeEvidence? evidence =
            "none".Equals(time, StringComparison.OrdinalIgnoreCase) ? null
            : time is null || (rules.Lenient && parts is not null && !Array.TrueForAll(parts, Has)) ? detection.Find()
            : detection.Named(Array.ConvertAll(parts ?? [time], Find));
        if (evidence is not null)
        {
            Time =
                evidence.Reader.Main != Id
                    ? evidence.Reader
                    : throw new InputException(
                        $"Column {Wording.Quote(names[Id])} cannot be both the id and the time."
                    );
            Stamp[] unordered = Array.FindAll(evidence.Stamps, stamp => stamp.Form == StampForm.Unordered);
            resolver = new TimeResolver(
                names[Time.Main],
                rules.DateOrder,
                KeepsLocalClock: rules.Aggregation is not null
            );
            DateOrder = Array.Exists(unordered, DateOrders.DependsOnOrder)
                ? rules.DateOrder ?? DateOrders.Settle(unordered)
                : null;
            batchResolver =
                Id < 0
                    ? resolver
                    : resolver with
                    {
                        UsualMeaning = evidence.Meaning,
                        UsualOrder = DateOrder,
                        UsuallyQuarters = TimeResolver.AreQuarters(evidence.Stamps),
                    };
        }

        buffers = Buffers(header, sample, isVariable, detection, evidence);
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>The id column, or -1.</summary>
    public int Id { get; }

    public TimeReader? Time { get; }

    /// <summary>The order of day and month in the first rows, where they have such dates and it can be told.</summary>
    public DateOrder? DateOrder { get; }

    /// <summary>The number of rows since the last were taken.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// What reads the times of one series among many, where rows with times are aggregated; otherwise null.
    /// </summary>
    public TimeResolver? AggregatingResolver => rules.Aggregation is null ? null : batchResolver;

    /// <summary>For each column, whether its cells are needed.</summary>
    public bool[] Needed()
    {
        var needed = new bool[names.Length];
        Array.ForEach(buffers, buffer => needed[buffer.Index] = true);
        for (int column = 0; column < needed.Length; column++)
        {
            needed[column] |= column == Id || Time?.Uses(column) == true;
        }

        return needed;
    }

    /// <summary>Adds a row, whose time has been read as <paramref name="stamp"/>. A faulty one spoils only the rows that are taken with it.</summary>
    /// <returns>Whether the rows so far are sound.</returns>
    public bool Add(Row row, Stamp stamp)
    {
        if (row.Count > names.Length || (Time is not null && !stamp.IsTime) || Count == Limits.Periods)
        {
            fault ??= Fault(row, stamp);
        }

        if (fault is not null)
        {
            return false;
        }

        if (Time is not null)
        {
            if (Count == stamps.Length)
            {
                Array.Resize(ref stamps, 2 * Count);
            }

            stamps[Count] = stamp;
        }

        foreach (ColumnBuffer buffer in buffers)
        {
            buffer.Add(
                row,
                Count,
                stamp.Form == StampForm.Number && buffer.Index == Time!.Main ? stamp.Number : double.NaN
            );
        }

        Count++;
        return true;
    }

    /// <summary>Spoils the present rows with a fault of <paramref name="row"/>.</summary>
    public void Refuse(Row row, string reason) => fault ??= Where(row) + " " + reason;

    /// <summary>Hands over the rows so far, as the whole of the data or as one series of many, and starts again.</summary>
    public RawRows Take(bool isWhole)
    {
        var columns = new Column[buffers.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            fault ??= buffers[i].Doubt(Count);
            columns[i] = buffers[i].Take(Count);
        }

        var rows = new RawRows(
            columns,
            Count,
            Time is null ? null : stamps.AsSpan(0, Count).ToArray(),
            isWhole ? resolver : batchResolver,
            rules.Aggregation,
            fault
        )
        {
            Holidays = rules.SkipsEmptyRows ? new HolidayRows(rules.Columns ?? [], rules.Lenient) : null,
        };
        (Count, fault) = (0, null);
        return rows;
    }

    private string Where(Row row) => rules.RowNoun + " " + Wording.Integer(row.Number);

    private string? Fault(Row row, Stamp stamp) =>
        Count == Limits.Periods ? Invariant($"The data has more rows than the limit of {Limits.Periods}.")
        : row.Width > names.Length
            ? $"{Where(row)} has {Wording.Count(row.Width, "cell")} for {Wording.Count(names.Length, "column")}; the last is {Wording.Quote(row[row.Width - 1].ToString())}. A cell that holds the separator must stand in quotes."
        : Time is null || stamp.IsTime ? null
        : Time.Spell(row) is { Length: > 0 } text
            ? $"{Where(row)} has {Wording.Quote(text)} in column {Wording.Quote(names[Time.Main])}, which cannot be read as a time. Correct it, or choose another time column with --time."
        : $"{Where(row)} has no time in column {Wording.Quote(names[Time.Main])}.";

    private bool Has(string name) => Array.Exists(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The column of that name, by the rule of <see cref="Table.Find"/>.</summary>
    private int Find(string name)
    {
        int exact = Array.IndexOf(names, name),
            loose = Array.FindAll(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase)).Length;
        return exact >= 0 && exact == Array.LastIndexOf(names, name) ? exact
            : loose == 1 ? Array.FindIndex(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase))
            : loose == 0 ? throw Wording.Unknown("column", name, names)
            : throw new InputException(
                $"{Wording.Count(loose, "column")} are named {Wording.Quote(name)}. Rename all but one."
            );
    }

    private ColumnBuffer[] Buffers(
        string[] header,
        List<Row> sample,
        bool[] isVariable,
        TimeDetection detection,
        TimeEvidence? evidence
    )
    {
        var surveys = new ColumnSurvey?[names.Length];
        bool all = rules.Columns is null || rules.IsWide;
        bool Wanted(int column) =>
            isVariable[column] || NumberText.IsAmong(names[column], ["trend", "season"]) || (all && column != Id);
        int points = 0,
            commas = 0;
        for (int column = 0; column < names.Length; column++)
        {
            // Columns that are not loaded still show the decimal mark.
            if (Wanted(column) || (column != Id && column < ColumnsSurveyed))
            {
                ColumnSurvey survey = surveys[column] = new ColumnSurvey(sample, column, rules.Missing);
                (points, commas) = survey.IsText ? (points, commas) : (points + survey.Points, commas + survey.Commas);
            }
        }

        var loaded = new List<ColumnBuffer>();
        for (int column = 0; column < names.Length; column++)
        {
            bool isTime = Time?.Uses(column) == true;

            // A time that is spelled out is no variable.
            if (
                !Wanted(column)
                || surveys[column] is not { } survey
                || (isTime && !isVariable[column] && survey.IsText)
            )
            {
                continue;
            }

            ColumnRole? role =
                survey.IsText ? ColumnRole.Text
                : isTime
                || column == Id
                || survey.IsFlags
                || (!isVariable[column] && detection.IsIndex(column, evidence is not null))
                    ? ColumnRole.Index
                : survey.IsEmpty ? null
                : ColumnRole.Series;
            char? mark = rules.DecimalMark ?? survey.Mark(points, commas, rules.AssumesPoint);
            if (header[column].Length > 0 || !survey.IsEmpty || isVariable[column])
            {
                loaded.Add(new ColumnBuffer(column, names[column], role, mark, rules.Missing, survey.IsFlags));
            }
        }

        return [.. loaded];
    }
}
