using System.Collections;
using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>Forecasts of consecutive periods, with their intervals.</summary>
/// <example>
/// <code>
/// foreach (ForecastPoint point in new Forecaster().Forecast(sales, horizon: 12))
/// {
///     Interval widest = point.Intervals[^1];
///     Console.WriteLine($"{point.Date}: {point.Value} ({widest.Lower} to {widest.Upper})");
/// }
/// </code>
/// </example>
public sealed partial class Forecast : IReadOnlyList<ForecastPoint>, IDescribable
{
    private readonly ForecastPoint[] points;

    internal Forecast(FittedModel source, TimeIndex time, ForecastPoint[] points)
    {
        Source = source;
        Time = time;
        this.points = [.. points.Select((point, h) => point.At(point.Time, time.DatedAt(h)))];
    }

    /// <summary>The model that made the forecast.</summary>
    public string ModelName => field ??= Source.ModelName;

    /// <summary>The periods that are forecast.</summary>
    public TimeIndex Time { get; }

    /// <summary>The horizon.</summary>
    public int Count => points.Length;

    /// <summary>Reasons to doubt the forecast: those of its fit, and then its own.</summary>
    public IReadOnlyList<Warning> Warnings => field ??= [.. Source.Warnings.Union(OwnWarnings)];

    /// <summary>
    /// The level, season, calendar and regressors of each period of an automatic forecast, which add up to its value;
    /// empty for a named model. They are worked out when they are first read.
    /// </summary>
    public IReadOnlyList<ForecastParts> Parts => Explanation?.Parts ?? [];

    /// <summary>The fit that made the forecast.</summary>
    internal FittedModel Source { get; }

    /// <summary>The formula of the series that is forecast, which is the fit's unless that has several.</summary>
    internal Formula Formula
    {
        get => field ?? Source.Formula;
        private init;
    }

    /// <summary>The warnings beyond those of the fit.</summary>
    internal IReadOnlyList<Warning> OwnWarnings { get; init; } = [];

    /// <summary>The parts and the marks of its chart, where the model has them.</summary>
    internal IForecastExplanation? Explanation { get; init; }

    /// <summary>What the intervals assume, in sentences.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The series that the forecast continues, on the same calendar and scale, for its chart.</summary>
    internal Func<Series>? History { get; init; }

    /// <summary>The forecast <paramref name="index"/> + 1 periods ahead.</summary>
    public ForecastPoint this[int index] => points[index];

    /// <inheritdoc/>
    public Description Describe() => ForecastDescription.Of(this);

    /// <inheritdoc/>
    public IEnumerator<ForecastPoint> GetEnumerator() => ((IEnumerable<ForecastPoint>)points).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The forecast as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>A level as it stands in a key: 95, or 97_5, since a dot nests.</summary>
    internal static string LevelKey(double level) => Wording.Number(level, digits: 12).Replace('.', '_');

    /// <summary>The forecast whose errors are normal on the scale of the formula's left side.</summary>
    internal static Forecast Normal(
        FittedModel model,
        TimeIndex time,
        double[] means,
        double[] variances,
        ForecastOptions options,
        Func<Series>? history,
        params string[] notes
    ) => Normal(model, model.Formula, time, (means, variances), options, history, notes);

    /// <summary>The same for the series of one <paramref name="formula"/>, where a model has several.</summary>
    internal static Forecast Normal(
        FittedModel model,
        Formula formula,
        TimeIndex time,
        (double[] Means, double[] Variances) moments,
        ForecastOptions options,
        Func<Series>? history,
        string[] notes
    )
    {
        (double[] means, double[] variances) = moments;
        Expression response = formula.Response;
        ResponseTransform transform = ResponseTransform.Of(response);
        var builder = new ForecastPointBuilder(options.Percents());
        var points = new ForecastPoint[means.Length];
        for (int h = 0; h < points.Length; h++)
        {
            points[h] = builder.Build(time.Label(h), new NormalPrediction(means[h], variances[h], transform));
        }

        string coefficients = options.ParameterUncertainty
            ? "include the uncertainty of the coefficients"
            : "treat the coefficients as known";
        List<string> assumptions = [$"The limits assume normal shocks and {coefficients}.", .. notes];
        if (transform != ResponseTransform.None)
        {
            string subject = formula == model.Formula ? "They are" : $"Those of {response.Text} are";
            assumptions.Add($"{subject} for {ResponseTransform.Inside(response).Text}, with the transform undone.");
        }

        return new Forecast(model, time, points)
        {
            Formula = formula,
            History = history,
            Notes = assumptions,
            OwnWarnings = [.. ExplosiveFeedback.Of(model), .. Unbounded(points)],
        };
    }

    /// <summary>The same forecast of a named model, with a further assumption and any warnings about it.</summary>
    internal Forecast Assuming(string note, Warning[] warnings) =>
        new(Source, Time, points)
        {
            History = History,
            Notes = [.. Notes, note],
            OwnWarnings = [.. OwnWarnings, .. warnings],
        };

    /// <summary>The warning that goes with any value or limit that is not finite.</summary>
    internal static Warning[] Unbounded(ForecastPoint[] points)
    {
        ForecastPoint? first = Array.Find(points, IsUnbounded);
        if (first is null)
        {
            return [];
        }

        string text =
            $"At {first.Time} the forecast or one of its limits is unbounded, and is left empty. "
            + "Shorten the horizon, or use a milder transform or a smaller model.";
        return [new Warning(WarningCode.Undefined, text)];
    }

    /// <summary>Whether the value, the mean or a limit is not finite, which a sum of them all shows.</summary>
    private static bool IsUnbounded(ForecastPoint point)
    {
        double widths = point.Intervals.Sum(interval => interval.Upper - interval.Lower);
        return !double.IsFinite(point.Value + point.Mean + widths);
    }
}
