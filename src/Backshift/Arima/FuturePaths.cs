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

    /// <summary>Takes the paths on the scale of the formula's left side, and <paramref name="how"/> they were drawn in words.</summary>
    internal FuturePaths(FittedModel model, TimeIndex time, double[][] modelled, ForecastOptions options, string how, Func<Series>? history)
    {
        ResponseTransform transform = ResponseTransform.Of(model.Formula.Response);
        double[][] paths = transform == ResponseTransform.None ? modelled : Array.ConvertAll(modelled, path => Array.ConvertAll(path, transform.Undo));
        double[] levels = options.Percents();
        ForecastPoint Summarize(string label, double[] values, double[] onScale)
        {
            double[] sorted = [.. values.Order()], deviations = Vectors.Centered(onScale);
            return new ForecastPoint
            {
                Time = label,
                Value = Quantile(sorted, 0.5),
                Mean = Vectors.Mean(values),
                Intervals = [.. levels.Select(level => new Interval(level, Quantile(sorted, 0.5 - (level / 200)), Quantile(sorted, 0.5 + (level / 200))))],
                ModelledMean = Vectors.Mean(onScale),
                ModelledStandardError = Math.Sqrt(Vectors.Dot(deviations, deviations) / deviations.Length),
            };
        }

        ForecastPoint[] points = [.. Enumerable.Range(0, time.Length).Select(h => Summarize(time.Label(h), Array.ConvertAll(paths, path => path[h]), Array.ConvertAll(modelled, path => path[h])))];
        Warning[] warnings = levels.Any(level => paths.Length * (100 - level) / 200 < LeastInTail)
            ? [new(WarningCode.SmallSample, $"The {Wording.Number(levels[^1])}% limits rest on only {Wording.Count(paths.Length, "path")}, and would change much with another seed."), .. Inference.Forecast.Unbounded(points)]
            : Inference.Forecast.Unbounded(points);
        string coefficients = options.ParameterUncertainty ? "include the uncertainty of the coefficients" : "treat the coefficients as known";
        Paths = new SimulatedPaths([.. paths.Select((path, i) => new Series("path" + Wording.Integer(i + 1), time, path))]);
        Forecast = new Forecast(model.ModelName, time, points) { History = history, Warnings = warnings, Notes = [$"These limits are quantiles of {how}, and {coefficients}."] };

        double[] sums = Array.ConvertAll(paths, path => path.Sum());
        ForecastPoint total = Summarize("", sums, sums);
        Total = new ForecastTotal(time, how) { Value = total.Value, Mean = total.Mean, StandardError = total.ModelledStandardError, Intervals = total.Intervals, Warnings = warnings };
    }

    /// <summary>The paths, with an outermost log, sqrt or boxcox of the response undone.</summary>
    public SimulatedPaths Paths { get; }

    /// <summary>The median, mean and quantiles of the paths in each period.</summary>
    public Forecast Forecast { get; }

    /// <summary>The same for their sums over the horizon.</summary>
    public ForecastTotal Total { get; }

    /// <summary>The forecast from the paths, under its own heading so that it can stand beside the normal one.</summary>
    public Description Describe() => Forecast.Describe();

    /// <summary>The forecast from the paths as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>Interpolates between the order statistics, of which the k-th of n stands at (k - 1) / (n - 1).</summary>
    private static double Quantile(double[] sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        return position == below ? sorted[below] : sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }
}
