using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The forecast of the response. One period ahead all is exact; further on the error is a mixture, whose quantiles are
/// simulated.
/// </summary>
internal sealed class GarchForecast(GarchFit fit, ForecastOrigin origin, int paths, long seed)
{
    private readonly ResponseTransform transform = ResponseTransform.Of(fit.Formula.Response);

    private bool IsInMean => origin.Process.Model.InMean != InMean.None;

    private bool HasMoments => origin.Process.HasForecastVariance;

    private bool IsSimulated => origin.Time.Length > 1;

    public Forecast Make(ForecastOptions options, Func<Series>? history)
    {
        var builder = new ForecastPointBuilder(options.Percents());
        (double[] means, double[] variances) = origin.Moments();
        double[] errorVariances = origin.ErrorVariances(variances);
        PathSimulator? simulator = IsSimulated ? new(origin, paths, seed, options.Cancellation) : null;
        var points = new ForecastPoint[means.Length];
        for (int t = 0; t < points.Length; t++)
        {
            simulator?.Advance(t);
            Prediction prediction =
                t == 0
                    ? Exact(means[t], errorVariances[t], variances[t])
                    : Simulated(means[t], errorVariances[t], simulator!.Values);
            double? conditionalVariance = double.IsFinite(variances[t]) ? variances[t] : null;
            points[t] = builder.Build(origin.Time.Label(t), prediction, conditionalVariance);
        }

        return new Forecast(fit, origin.Time, points)
        {
            History = history,
            Notes = Notes(),
            OwnWarnings = Warnings(points),
        };
    }

    private Prediction Exact(double mean, double errorVariance, double conditionalVariance)
    {
        double deviation = Math.Sqrt(conditionalVariance);
        IDensity density = origin.Process.Density;
        double Quantile(double probability) => mean + (deviation * density.Quantile(probability));
        return new Prediction(mean, errorVariance, Quantile, transform);
    }

    /// <summary>Takes the quantiles from the draws, and the moments too where they have no formula.</summary>
    private Prediction Simulated(double mean, double errorVariance, double[] draws)
    {
        Array.Sort(draws);
        if (!origin.HasExactMean)
        {
            mean = HasMoments ? Vectors.Mean(draws) : double.NaN;
        }

        if (IsInMean && HasMoments)
        {
            errorVariance = draws.Average(draw => (draw - mean) * (draw - mean));
        }

        // A symmetric error lets both tails serve each limit, about the exact mean.
        double Quantile(double probability) => PathSimulator.Quantile(draws, probability);
        double Symmetrized(double probability) => mean + ((Quantile(probability) - Quantile(1 - probability)) / 2);
        return new Prediction(mean, errorVariance, origin.IsSymmetric ? Symmetrized : Quantile, transform);
    }

    private List<string> Notes()
    {
        List<string> notes = ["The limits use the model's distribution of shocks and treat the coefficients as known."];
        if (IsSimulated)
        {
            string simulated = "the limits";
            if (IsInMean)
            {
                simulated = origin.HasExactMean
                    ? "the limits and standard errors"
                    : "the means, limits and standard errors";
            }

            notes.Add(
                Invariant($"Beyond the first period {simulated} come from {paths} simulated paths, with seed {seed}.")
            );
        }

        if (transform != ResponseTransform.None)
        {
            notes.Add(
                $"They are for {ResponseTransform.Inside(fit.Formula.Response).Text}, with the transform undone."
            );
        }

        return notes;
    }

    private List<Warning> Warnings(ForecastPoint[] points)
    {
        List<Warning> warnings = origin.Warnings(firstExploded: Array.FindIndex(points, HasExploded));
        warnings.AddRange(ExplosiveFeedback.Of(origin.Feedback));
        if (transform != ResponseTransform.None)
        {
            const string Text =
                "The mean undoes the transform as if the forecast error were normal; "
                + "under heavy tails it may not exist. The median and the limits make no such assumption.";
            warnings.Add(new(WarningCode.Approximation, Text));
        }

        return warnings;
    }

    /// <summary>Whether a value that ought to be finite is not, which a sum of them all shows.</summary>
    private bool HasExploded(ForecastPoint point)
    {
        double moments = HasMoments ? point.Mean + point.ModelledStandardError : 0;
        double widths = point.Intervals.Sum(interval => interval.Upper - interval.Lower);
        return !double.IsFinite(point.Value + moments + widths);
    }

    /// <summary>One period's distribution, given its moments and quantiles on the scale that is modelled.</summary>
    private sealed class Prediction(
        double mean,
        double variance,
        Func<double, double> quantile,
        ResponseTransform transform
    ) : IPredictiveDistribution
    {
        public double Mean => transform.Mean(mean, variance);

        public double ModelledMean => mean;

        public double ModelledStandardError => Math.Sqrt(variance);

        public double Quantile(QuantileLevel level) => transform.Undo(quantile(level.Probability));
    }
}
