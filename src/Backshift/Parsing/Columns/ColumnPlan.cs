using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Decides from the first rows of a source what its columns are: first the id, then the time, then which of the rest
/// are loaded, and with what decimal mark.
/// </summary>
internal sealed class ColumnPlan
{
    /// <summary>Python's forecasting libraries keep many series in the columns unique_id, ds and y.</summary>
    public const string ConventionalId = "unique_id";

    public const string ConventionalTime = "ds";
    private const string ConventionalValue = "y";

    /// <summary>This many leading columns show the decimal mark even if they are not loaded.</summary>
    private const int ColumnsSurveyed = 50;

    private readonly string[] header;
    private readonly List<Row> sample;
    private readonly ReadRules rules;

    /// <summary>For each column, whether a formula names it.</summary>
    private readonly bool[] isVariable;
    private readonly TimeDetection detection;

    /// <param name="header">The name of each column; an empty one is named by its place.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="rules">What is already known.</param>
    public ColumnPlan(string[] header, List<Row> sample, ReadRules rules)
    {
        this.header = header;
        this.sample = sample;
        this.rules = rules;
        Names = NameAll(header);
        Id = FindId();
        isVariable = MarkVariables();
        detection = new TimeDetection(header, sample, Id, isVariable, rules);
        Time = FindTime();
        if (Time?.Reader.Main == Id)
        {
            throw new InputException($"Column {Wording.Quote(Names[Id])} cannot be both the id and the time.");
        }
    }

    public string[] Names { get; }

    /// <summary>The id column, or -1.</summary>
    public int Id { get; }

    /// <summary>The time, and how the first rows look under it; null where they have none.</summary>
    public TimeEvidence? Time { get; }

    /// <summary>The order of day and month in the first rows, where they have such dates and it can be told.</summary>
    public DateOrder? SettleDateOrder()
    {
        if (Time is null)
        {
            return null;
        }

        ParsedTime[] unordered = Array.FindAll(Time.Times, time => time.Form == TimeForm.Unordered);
        if (!Array.Exists(unordered, DateOrders.DependsOnOrder))
        {
            return null;
        }

        return rules.DateOrder ?? DateOrders.Settle(unordered);
    }

    /// <summary>A buffer for each column that is loaded.</summary>
    public ColumnBuffer[] CreateBuffers()
    {
        var surveys = new ColumnSurvey?[Names.Length];
        MarkVotes votesOfAll = default;
        for (int column = 0; column < Names.Length; column++)
        {
            if (IsWanted(column) || (column != Id && column < ColumnsSurveyed))
            {
                var survey = new ColumnSurvey(sample, column, rules.Missing);
                surveys[column] = survey;

                // The point in 01.2016 is no decimal mark.
                bool isDottedTime =
                    IsTime(column) && Time!.Meaning is NumericTime.MonthPointYear or NumericTime.QuarterPointYear;
                if (!survey.IsText && !isDottedTime)
                {
                    votesOfAll += survey.Votes;
                }
            }
        }

        List<ColumnBuffer> buffers = [];
        for (int column = 0; column < Names.Length; column++)
        {
            if (surveys[column] is { } survey && IsLoaded(column, survey))
            {
                char? mark = rules.DecimalMark ?? survey.DecimalMark(votesOfAll, rules.AssumesPoint);
                ColumnRole? role = RoleOf(column, survey);
                var buffer = new ColumnBuffer(column, Names[column], role, mark, rules.Missing, survey.IsFlags);
                buffer.MostLevels = MostLevels(column);
                buffers.Add(buffer);
            }
        }

        return [.. buffers];
    }

    private static string[] NameAll(string[] header)
    {
        var names = new string[header.Length];
        for (int column = 0; column < names.Length; column++)
        {
            names[column] = header[column].Length > 0 ? header[column] : ColumnLookup.DefaultName(column);
        }

        return names;
    }

    private int FindId()
    {
        if (rules.Id is not null && (!rules.Lenient || Has(rules.Id)))
        {
            return IndexOf(rules.Id);
        }

        // A file of future values has no y.
        bool isConventional = Has(ConventionalId) && Has(ConventionalTime) && (rules.Lenient || Has(ConventionalValue));
        return isConventional && !rules.IsWide ? IndexOf(ConventionalId) : -1;
    }

    private bool[] MarkVariables()
    {
        var marked = new bool[Names.Length];
        foreach (string name in rules.Columns ?? [])
        {
            marked[IndexOf(name)] = true;
        }

        return marked;
    }

    private TimeEvidence? FindTime()
    {
        bool isConventional = Id >= 0 && Names[Id] == ConventionalId && Has(ConventionalTime);
        string? given = rules.Time ?? (isConventional ? ConventionalTime : null);
        if (given is null)
        {
            return detection.Find();
        }

        if (given.Equals(TimeAdvice.NoTimeColumn, StringComparison.OrdinalIgnoreCase))
        {
            if (rules.TimeFormat is not null)
            {
                throw new InputException(Message.Of($"{Setting.TimeFormat} has no effect with {TimeAdvice.NoTime}."));
            }

            return null;
        }

        // Commas separate the parts of a time, unless a column has the whole name.
        string[] parts = Has(given) ? [given] : given.Split(',', StringSplitOptions.TrimEntries);
        if (rules.Lenient && !Array.TrueForAll(parts, Has))
        {
            return detection.Find();
        }

        return detection.Named(Array.ConvertAll(parts, IndexOf));
    }

    private bool IsWanted(int column)
    {
        bool wantsAll = rules.Columns is null || rules.IsWide;
        bool isLabel = column == Id || rules.Labels.Contains(Names[column]);
        return isVariable[column] || Words.IsAmong(Names[column], TermKeywords.All) || (wantsAll && !isLabel);
    }

    /// <summary>
    /// How many distinct texts a column keeps. One that nobody has named may be notes or ids, so it keeps no more than
    /// a factor can use. Text cannot be aggregated, and is no series of a wide table.
    /// </summary>
    private int MostLevels(int column)
    {
        if (rules.Aggregation is not null || (rules.IsWide && !isVariable[column]))
        {
            return 0;
        }

        return isVariable[column] ? int.MaxValue : Limits.Regressors;
    }

    private bool IsLoaded(int column, ColumnSurvey survey)
    {
        bool isSpelledTime = IsTime(column) && survey.IsText;
        bool isBlank = header[column].Length == 0 && survey.IsEmpty;
        return isVariable[column] || (IsWanted(column) && !isSpelledTime && !isBlank);
    }

    /// <summary>What a column holds; null if its first cells are all missing, so that later ones must tell.</summary>
    private ColumnRole? RoleOf(int column, ColumnSurvey survey)
    {
        if (survey.IsText)
        {
            return ColumnRole.Text;
        }

        bool isIndex =
            IsTime(column)
            || column == Id
            || survey.IsFlags
            || (!isVariable[column] && !rules.IsWide && CodeColumns.IsCode(header[column], sample, column))
            || (!isVariable[column] && detection.IsIndex(column, hasTime: Time is not null));
        if (isIndex)
        {
            return ColumnRole.Index;
        }

        return survey.IsEmpty ? null : ColumnRole.Series;
    }

    private bool IsTime(int column) => Time is not null && Time.Reader.Uses(column);

    private bool Has(string name) => Words.IsAmong(name, Names);

    private int IndexOf(string name) => ColumnLookup.IndexOf(Names, own => own, name);
}
