using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>Simulated or bootstrapped futures of a fit, with the forecasts that their quantiles give.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<FuturePaths>))]
public sealed class FuturePaths : IDescribable
{
    /// <param name="model">The fit that they come from.</param>
    /// <param name="time">The periods of the horizon.</param>
    /// <param name="modelled">The paths, on the scale of the formula's left side.</param>
    /// <param name="options">The levels, and whether the paths drew their own coefficients.</param>
    /// <param name="how">How they were drawn, in words.</param>
    /// <param name="history">The sample, for a chart.</param>
    internal FuturePaths(
        FittedModel model,
        TimeIndex time,
        double[][] modelled,
        ForecastOptions options,
        string how,
        Func<Series>? history
    )
    {
        double[][] paths = Untransformed(modelled, ResponseTransform.Of(model.Formula.Response));
        Paths = Named(paths, time);

        double[] levels = options.Percents();
        var builder = new ForecastPointBuilder(levels);
        var points = new ForecastPoint[time.Length];
        for (int h = 0; h < points.Length; h++)
        {
            points[h] = builder.Build(time.Label(h), new SamplePrediction(ValuesAt(paths, h), ValuesAt(modelled, h)));
        }

        Warning[] warnings = [.. PathSample.TooFewPaths(paths.Length, levels), .. Inference.Forecast.Unbounded(points)];
        string coefficients = options.ParameterUncertainty
            ? "include the uncertainty of the coefficients"
            : "treat the coefficients as known";
        Forecast = new Forecast(model, time, points)
        {
            History = history,
            OwnWarnings = warnings,
            Notes = [$"These limits are quantiles of {how}, and {coefficients}."],
        };

        double[] sums = Array.ConvertAll(paths, path => path.Sum());
        ForecastPoint total = builder.Build(time: "", new SamplePrediction(sums, modelled: sums));
        Total = new ForecastTotal(time, how)
        {
            Value = total.Value,
            Mean = total.Mean,
            StandardError = total.ModelledStandardError,
            Intervals = total.Intervals,
            Warnings = Forecast.Warnings,
        };
    }

    /// <summary>Paths that were drawn to agree with a forecast.</summary>
    internal FuturePaths(PathSample sample)
    {
        IEnumerable<double[]> paths = Enumerable.Range(0, sample.Count).Select(i => ValuesAt(sample.ByPeriod, i));
        Paths = Named(paths, sample.Forecast.Time);
        Forecast = sample.Forecast;
        Total = ForecastTotal.Of(sample);
    }

    /// <summary>The paths, with an outermost log, sqrt or boxcox of the response undone.</summary>
    public SimulatedPaths Paths { get; }

    /// <summary>
    /// The median, mean and quantiles of the paths in each period. For the automatic forecast they are those of the
    /// distribution that the paths are drawn from.
    /// </summary>
    public Forecast Forecast { get; }

    /// <summary>
    /// The same for their sums over the horizon. For the automatic forecast its limits also follow the latest errors.
    /// </summary>
    public ForecastTotal Total { get; }

    /// <summary>
    /// The forecast from the paths, under its own heading so that it can stand beside the normal one.
    /// </summary>
    public Description Describe() => Forecast.Describe();

    /// <summary>The forecast from the paths as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static SimulatedPaths Named(IEnumerable<double[]> paths, TimeIndex time) =>
        new([.. paths.Select((path, i) => new Series($"path{Wording.Integer(i + 1)}", time, path))]);

    private static double[][] Untransformed(double[][] modelled, ResponseTransform transform)
    {
        if (transform == ResponseTransform.None)
        {
            return modelled;
        }

        return Array.ConvertAll(modelled, path => Array.ConvertAll(path, transform.Undo));
    }

    private static double[] ValuesAt(double[][] rows, int place) => Array.ConvertAll(rows, row => row[place]);
}
