using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>
/// The forecast of a sum over the horizon, with any transform undone first. The periods' errors are correlated, so
/// their limits do not add up to its own.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ForecastTotal>))]
public sealed class ForecastTotal : IDescribable
{
    private const string Title = "Sum over the horizon";

    /// <summary>How the sum's distribution was found, in words.</summary>
    private readonly string method;

    internal ForecastTotal(TimeIndex time, string method)
    {
        Time = time;
        this.method = method;
    }

    /// <summary>The periods that are summed.</summary>
    public TimeIndex Time { get; }

    /// <summary>The median of the sum.</summary>
    public double Value { get; internal init; }

    /// <summary>The mean of the sum.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation of the sum.</summary>
    public double StandardError { get; internal init; }

    /// <summary>One interval for each level, narrowest first.</summary>
    public IReadOnlyList<Interval> Intervals { get; internal init; } = [];

    /// <summary>Reasons to doubt the total: those of its fit, and then its own.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Whether it is shown beside the forecast, ahead of a fit that would hide it.</summary>
    private bool IsLeading { get; init; }

    /// <inheritdoc/>
    public Description Describe()
    {
        List<Field> fields =
        [
            new("from", "from", Time.Label(0)),
            new("to", "to", Time.Label(Time.Length - 1)),
            new("value", "median", Value),
            new("mean", "mean", Mean),
            new("se", "std. error", StandardError),
        ];
        foreach (Interval interval in Intervals)
        {
            string key = Forecast.LevelKey(interval.Level);
            string percent = Wording.Number(interval.Level);
            fields.Add(new($"lo{key}", $"lower {percent}%", interval.Lower));
            fields.Add(new($"hi{key}", $"upper {percent}%", interval.Upper));
        }

        fields.Add(new("method", "by", method));
        return new Description(Title, [new FieldSection("total", Title, fields) { IsLeading = IsLeading }], Warnings);
    }

    /// <summary>The sum and its limits as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The sum of all the periods of some paths.</summary>
    internal static ForecastTotal Of(PathSample paths)
    {
        ForecastPoint sum = paths.Sum(..);
        return new ForecastTotal(paths.Forecast.Time, paths.Method)
        {
            Value = sum.Value,
            Mean = sum.Mean,
            StandardError = sum.ModelledStandardError,
            Intervals = sum.Intervals,
            Warnings = paths.Warnings,
            IsLeading = true,
        };
    }
}
