namespace Backshift.Inference;

/// <summary>
/// The sum of one week, month, quarter or year: what has happened of it, plus the forecast of the rest. The forecast
/// figures are NaN for a period that cannot be forecast to its end.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<PeriodSum>))]
public sealed record PeriodSum
{
    internal PeriodSum(string time, DateOnly start)
    {
        Time = time;
        Date = start;
    }

    /// <summary>
    /// The label of the period. That of a week is its first day, and that of a year or quarter which is not the
    /// calendar's is its first month.
    /// </summary>
    public string Time { get; }

    /// <summary>The period's first day.</summary>
    public DateOnly? Date { get; }

    /// <summary>The start of that day.</summary>
    public DateTime? Timestamp => Date?.ToDateTime(TimeOnly.MinValue);

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where all the data had the same.</summary>
    public TimeSpan? Offset { get; internal init; }

    /// <summary>The sum of the values that were observed in the period; zero if it lies wholly ahead.</summary>
    public double Actual { get; internal init; }

    /// <summary>The number of the period's past values that are missing, and so are in none of the figures.</summary>
    public int Missing { get; internal init; }

    /// <summary>The median of the whole period's sum.</summary>
    public double Value { get; internal init; }

    /// <summary>Its mean, which is <see cref="Actual"/> plus the means of the periods ahead.</summary>
    public double Mean { get; internal init; }

    /// <summary>One interval for each level, narrowest first.</summary>
    public IReadOnlyList<Interval> Intervals
    {
        get;
        internal init => field = new ValueList<Interval>(value);
    } = new ValueList<Interval>([]);

    /// <summary>The time, the sum and its limits, as in "2025: 4120 (80%: 3900 to 4310)".</summary>
    public override string ToString() =>
        new ForecastPoint
        {
            Time = Time,
            Value = Value,
            Intervals = Intervals,
        }.ToString();
}
