using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>Simulated or bootstrapped futures of a fit, with the forecasts that their quantiles give.</summary>
public sealed class FuturePaths : IDescribable
{
    /// <summary>A limit that fewer paths than this lie beyond is mostly chance.</summary>
    private const int LeastInTail = 20;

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
        Paths = new SimulatedPaths([
            .. paths.Select((path, i) => new Series($"path{Wording.Integer(i + 1)}", time, path)),
        ]);

        double[] levels = options.Percents();
        var points = new ForecastPoint[time.Length];
        for (int h = 0; h < points.Length; h++)
        {
            points[h] = Summarize(time.Label(h), ValuesAt(paths, h), ValuesAt(modelled, h), levels);
        }

        Warning[] warnings = [.. TooFewPaths(paths.Length, levels), .. Inference.Forecast.Unbounded(points)];
        string coefficients = options.ParameterUncertainty
            ? "include the uncertainty of the coefficients"
            : "treat the coefficients as known";
        Forecast = new Forecast(model.ModelName, time, points)
        {
            History = history,
            Warnings = warnings,
            Notes = [$"These limits are quantiles of {how}, and {coefficients}."],
        };

        double[] sums = Array.ConvertAll(paths, path => path.Sum());
        ForecastPoint total = Summarize(label: "", sums, modelled: sums, levels);
        Total = new ForecastTotal(time, how)
        {
            Value = total.Value,
            Mean = total.Mean,
            StandardError = total.ModelledStandardError,
            Intervals = total.Intervals,
            Warnings = warnings,
        };
    }

    /// <summary>The paths, with an outermost log, sqrt or boxcox of the response undone.</summary>
    public SimulatedPaths Paths { get; }

    /// <summary>The median, mean and quantiles of the paths in each period.</summary>
    public Forecast Forecast { get; }

    /// <summary>The same for their sums over the horizon.</summary>
    public ForecastTotal Total { get; }

    /// <summary>
    /// The forecast from the paths, under its own heading so that it can stand beside the normal one.
    /// </summary>
    public Description Describe() => Forecast.Describe();

    /// <summary>The forecast from the paths as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static double[][] Untransformed(double[][] modelled, ResponseTransform transform)
    {
        if (transform == ResponseTransform.None)
        {
            return modelled;
        }

        return Array.ConvertAll(modelled, path => Array.ConvertAll(path, transform.Undo));
    }

    private static double[] ValuesAt(double[][] paths, int period) => Array.ConvertAll(paths, path => path[period]);

    /// <summary>
    /// The quantiles and mean of some draws, with the moments of the same draws on the modelled scale.
    /// </summary>
    private static ForecastPoint Summarize(string label, double[] values, double[] modelled, double[] levels)
    {
        double[] sorted = [.. values.Order()];
        double[] deviations = Vectors.Centered(modelled);
        return new ForecastPoint
        {
            Time = label,
            Value = Quantile(sorted, 0.5),
            Mean = Vectors.Mean(values),
            Intervals = [.. levels.Select(level => CentralInterval(sorted, level))],
            ModelledMean = Vectors.Mean(modelled),
            ModelledStandardError = Math.Sqrt(Vectors.Dot(deviations, deviations) / deviations.Length),
        };
    }

    private static Interval CentralInterval(double[] sorted, double percent)
    {
        double halfShare = percent / 200;
        return new Interval(percent, Quantile(sorted, 0.5 - halfShare), Quantile(sorted, 0.5 + halfShare));
    }

    /// <summary>
    /// Interpolates between the order statistics, of which the k-th of n stands at (k - 1) / (n - 1).
    /// </summary>
    private static double Quantile(double[] sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        if (position == below)
        {
            return sorted[below];
        }

        return sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }

    private static Warning[] TooFewPaths(int count, double[] levels)
    {
        double PathsInEachTail(double percent) => count * (100 - percent) / 200;
        if (levels.All(level => PathsInEachTail(level) >= LeastInTail))
        {
            return [];
        }

        string message =
            $"The {Wording.Number(levels[^1])}% limits rest on only {Wording.Count(count, "path")}, "
            + "and would change much with another seed.";
        return [new(WarningCode.SmallSample, message)];
    }
}
