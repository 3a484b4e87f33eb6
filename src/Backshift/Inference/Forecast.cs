using System.Collections;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>Forecasts of consecutive periods, with their intervals.</summary>
public sealed class Forecast : IReadOnlyList<ForecastPoint>, IDescribable
{
    private readonly ForecastPoint[] points;

    internal Forecast(string modelName, TimeIndex time, ForecastPoint[] points)
    {
        ModelName = modelName;
        Time = time;
        this.points = points;
    }

    /// <summary>The model that made the forecast.</summary>
    public string ModelName { get; }

    /// <summary>The periods that are forecast.</summary>
    public TimeIndex Time { get; }

    /// <summary>The horizon.</summary>
    public int Count => points.Length;

    /// <summary>Reasons to doubt the forecast, beyond those of the fit.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>What the intervals assume, in sentences.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The series that the forecast continues, on the same calendar and scale, for its chart.</summary>
    internal Func<Series>? History { get; init; }

    /// <summary>The forecast <paramref name="index"/> + 1 periods ahead.</summary>
    public ForecastPoint this[int index] => points[index];

    /// <inheritdoc/>
    public Description Describe()
    {
        bool skewed = points.Any(point => Math.Abs(point.Mean - point.Value) > 1e-9 * Math.Abs(point.Value));
        IEnumerable<TableColumn> limits = points[0].Intervals.SelectMany((interval, k) => (TableColumn[])
        [
            new($"lo{LevelKey(interval.Level)}", $"lower {Wording.Number(interval.Level)}%", i => points[i].Intervals[k].Lower),
            new($"hi{LevelKey(interval.Level)}", $"upper {Wording.Number(interval.Level)}%", i => points[i].Intervals[k].Upper),
        ]);
        return new Description($"Forecast by {ModelName}",
        [
            new FieldSection("", "", [new("model", "", ModelName)]),
            new ChartSection("History and forecast", MakeChart, Main: true),
            new TableSection("forecast", "Forecast", Count,
            [
                new("time", "time", i => points[i].Time),
                new("value", skewed ? "median" : "forecast", i => points[i].Value),
                new("mean", skewed ? "mean" : "", i => points[i].Mean),
                .. limits,
                new("modelled.mean", "", i => points[i].ModelledMean),
                new("modelled.se", "", i => points[i].ModelledStandardError),
                new("modelled.variance", "variance", i => points[i].ConditionalVariance),
            ]),
            Notes.Count == 0 ? null : new NoteSection("forecast_notes", "", Notes),
        ],
        Warnings);
    }

    /// <inheritdoc/>
    public IEnumerator<ForecastPoint> GetEnumerator() => ((IEnumerable<ForecastPoint>)points).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The forecast as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>A level as it stands in a key: 95, or 97_5, since a dot nests.</summary>
    internal static string LevelKey(double level) => Wording.Number(level, 12).Replace('.', '_');

    /// <summary>The forecast whose errors are normal on the scale of the formula's left side.</summary>
    internal static Forecast Normal(FittedModel model, TimeIndex time, double[] means, double[] variances, ForecastOptions options, Func<Series>? history, params string[] notes)
    {
        ResponseTransform transform = ResponseTransform.Of(model.Formula.Response);
        var builder = new ForecastPointBuilder(options.Percents());
        var points = new ForecastPoint[means.Length];
        for (int h = 0; h < points.Length; h++)
        {
            points[h] = builder.Build(time.Label(h), new NormalPrediction(means[h], variances[h], transform));
        }

        string coefficients = options.ParameterUncertainty ? "include the uncertainty of the coefficients" : "treat the coefficients as known";
        return new Forecast(model.ModelName, time, points)
        {
            History = history,
            Notes = [$"The limits assume normal shocks and {coefficients}.", .. notes, .. transform == ResponseTransform.None ? [] : (string[])[$"They are for {ResponseTransform.Inside(model.Formula.Response).Text}, with the transform undone."]],
            Warnings = [.. ExplosiveFeedback.Of(model), .. Unbounded(points)],
        };
    }

    /// <summary>The warning that goes with any value or limit that is not finite.</summary>
    internal static Warning[] Unbounded(ForecastPoint[] points) =>
        Array.Find(points, point => !double.IsFinite(point.Value + point.Mean + point.Intervals.Sum(interval => interval.Upper - interval.Lower))) is { } first
            ? [new(WarningCode.Undefined, $"At {first.Time} the forecast or one of its limits is unbounded, and is left empty. Shorten the horizon, or use a milder transform or a smaller model.")]
            : [];

    private Chart MakeChart()
    {
        List<Layer> layers = [];
        for (int k = points[0].Intervals.Count - 1; k >= 0; k--)
        {
            string name = $"{Wording.Number(points[0].Intervals[k].Level)}% interval";
            layers.Add(Layer.From(0, LayerKind.Band, name, Array.ConvertAll(points, point => point.Intervals[k].Lower), Array.ConvertAll(points, point => point.Intervals[k].Upper)));
        }

        Series? history = History?.Invoke();
        if (history is not null)
        {
            // A long history would squeeze the forecast into a sliver.
            int shown = Math.Min(history.Count, Math.Max(60, 8 * Count));
            layers.Add(Layer.From(history.Time.Start + history.Count - shown - Time.Start, LayerKind.Line, "history", history.Array[^shown..]));
        }

        layers.Add(Layer.From(0, Count == 1 ? LayerKind.Points : LayerKind.Line, "forecast", Array.ConvertAll(points, point => point.Value)));

        // The history's own calendar knows its holidays, and runs on into the forecast.
        return new Chart("", history?.Name ?? "", layers) { Time = history?.Time.Slice(Time.Start - history.Time.Start, Count) ?? Time };
    }
}
