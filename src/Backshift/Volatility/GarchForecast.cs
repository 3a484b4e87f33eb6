using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The forecast of the response. One period ahead all is exact; further on the error is a mixture, whose quantiles are simulated.</summary>
internal static class GarchForecast
{
    public static Forecast Make(GarchFit fit, Outlook outlook, ForecastOptions options, int paths, long seed, Func<Series>? history)
    {
        double[] levels = options.Percents();
        (double[] means, double[] variances) = outlook.Moments();
        double[] errors = outlook.ErrorVariances(variances);
        ResponseTransform transform = ResponseTransform.Of(fit.Formula.Response);
        bool inMean = outlook.Process.Model.InMean != InMean.None, finite = outlook.Process.HasForecastVariance;
        PathSimulator? simulator = means.Length > 1 ? new(outlook, paths, seed, options.Cancellation) : null;
        var points = new ForecastPoint[means.Length];
        for (int t = 0; t < points.Length; t++)
        {
            simulator?.Advance(t);
            double mean = means[t], error = errors[t];
            Func<double, double> quantile = probability => mean + (Math.Sqrt(variances[0]) * outlook.Process.Density.Quantile(probability));
            if (t > 0)
            {
                double[] draws = simulator!.Values;
                Array.Sort(draws);
                mean = outlook.HasExactMean ? mean : finite ? Vectors.Mean(draws) : double.NaN;
                error = inMean && finite ? draws.Average(draw => (draw - mean) * (draw - mean)) : error;
                quantile = outlook.IsSymmetric
                    ? probability => mean + ((PathSimulator.Quantile(draws, probability) - PathSimulator.Quantile(draws, 1 - probability)) / 2)
                    : probability => PathSimulator.Quantile(draws, probability);
            }

            points[t] = new ForecastPoint
            {
                Time = outlook.Time.Label(t),
                Value = transform.Undo(quantile(0.5)),
                Mean = transform.Mean(mean, error),
                Intervals = [.. levels.Select(level => new Interval(level, transform.Undo(quantile(0.5 - (level / 200))), transform.Undo(quantile(0.5 + (level / 200)))))],
                ModelledMean = mean,
                ModelledStandardError = Math.Sqrt(error),
                ConditionalVariance = double.IsFinite(variances[t]) ? variances[t] : null,
            };
        }

        List<string> notes = ["The limits use the model's distribution of shocks and treat the coefficients as known."];
        List<Warning> warnings = [.. Doubts(outlook, [.. points.Select(point => point.Value + (finite ? point.Mean + point.ModelledStandardError : 0) + point.Intervals.Sum(interval => interval.Upper - interval.Lower))])];
        warnings.AddRange(ExplosiveFeedback.Of(outlook.Feedback));
        if (simulator is not null)
        {
            string simulated = !inMean ? "the limits" : outlook.HasExactMean ? "the limits and standard errors" : "the means, limits and standard errors";
            notes.Add(Invariant($"Beyond the first period {simulated} come from {paths} simulated paths, with seed {seed}."));
        }

        if (transform != ResponseTransform.None)
        {
            notes.Add($"They are for {ResponseTransform.Inside(fit.Formula.Response).Text}, with the transform undone.");
            warnings.Add(new(WarningCode.Approximation, "The mean undoes the transform as if the forecast error were normal; under heavy tails it may not exist. The median and the limits make no such assumption."));
        }

        return new Forecast(fit.ModelName, outlook.Time, points) { History = history, Notes = notes, Warnings = warnings };
    }

    /// <summary>The warnings of a forecast, given for each period a sum of the values that ought to be finite.</summary>
    public static Warning[] Doubts(Outlook outlook, double[] sums) =>
    [
        .. sums.Length > 1 && !outlook.Process.HasForecastVariance
            ? [new(WarningCode.Undefined, "Under EGARCH with shocks of such heavy tails, the variance has no finite mean beyond the first period, so no moment is given there. Use the quantiles.")]
            : (Warning[])[],
        .. Array.FindIndex(sums, sum => !double.IsFinite(sum)) is >= 0 and var first
            ? [new(WarningCode.Undefined, $"By {outlook.Time.Label(first)} the variance has exploded, and what is unbounded is left empty. Shorten the horizon.")]
            : (Warning[])[],
    ];
}
