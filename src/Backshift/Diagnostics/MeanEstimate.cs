using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The mean of a stationary series, with a standard error and an interval that allow for its serial correlation.</summary>
public sealed class MeanEstimate : IDescribable
{
    /// <summary>The bandwidth as a share of the sample.</summary>
    private readonly double share;

    /// <summary>The share of the long-run variance that the weights keep in an AR(1) with the series' first autocorrelation, where that is positive.</summary>
    private readonly double kept;

    private MeanEstimate(ReadOnlySpan<double> values, int observations, int? lags)
    {
        double[] deviations = Observations.Deviations(values, out double unit);
        double squares = Vectors.Dot(deviations, deviations), rho = squares > 0 ? Vectors.Dot(deviations, deviations.AsSpan(1)) / squares : 0;
        Lags = Limits.Check("The number of HAC lags", lags ?? DefaultLags(values.Length, rho), 0, values.Length - 1);
        double longRun = Autocorrelations.BartlettSum(deviations, Lags) / observations;
        Mean = Vectors.Mean(values);
        Variance = squares / observations * unit * unit;
        LongRunVariance = longRun * unit * unit;
        StandardError = Math.Sqrt(longRun / observations) * unit;
        share = Lags == 0 ? 1.0 / observations : (Lags + 1.0) / values.Length;
        kept = rho > 0 ? 1 - (2 * rho * (1 - Math.Pow(rho, Lags + 1)) / ((Lags + 1) * (1 - (rho * rho)))) : 1;
    }

    /// <summary>The mean of the observed values.</summary>
    public double Mean { get; }

    /// <summary>Their variance, divided by n.</summary>
    public double Variance { get; }

    /// <summary>The sum of the autocovariances from lag -L to L, with Bartlett's weights 1 - |l| / (L + 1).</summary>
    public double LongRunVariance { get; }

    /// <summary>The square root of the long-run variance over n.</summary>
    public double StandardError { get; }

    /// <summary>The number of lags L in the long-run variance.</summary>
    public int Lags { get; }

    /// <summary>The mean of a series, in which NaN is a hole.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="lags">The number of lags; by default 1.3 sqrt(n), and more where the first autocorrelation is large.</param>
    /// <exception cref="InputException">The series is too short for the lags.</exception>
    public static MeanEstimate Of(ReadOnlySpan<double> values, int? lags = null) => new(values, Observations.Require(values, 2, "The standard error of a mean"), lags);

    /// <summary>
    /// The confidence interval. The long-run variance is biased down by the estimated mean, and noisy, by amounts that depend on b = (L + 1) / n
    /// (fixed-b asymptotics). The interval removes that bias and the one that the weights would have in an AR(1),
    /// and takes Student's t with the degrees of freedom that match the noise.
    /// </summary>
    /// <param name="level">In per cent, or as a share below 1.</param>
    public Interval ConfidenceInterval(double level = 95)
    {
        double percent = Interval.Percent(level), b = share, expectation = 1 - b + (b * b / 3);
        double variance = (b * ((4.0 / 3) + (b * ((-7.0 / 3) + (b * ((14.0 / 15) + (2 * b / 9))))))) - (b > 0.5 ? Math.Pow((2 * b) - 1, 5) / (15 * b * b) : 0);

        // With no lags the values count as independent, and Student's own interval is exact.
        double degrees = Lags == 0 ? (1 / b) - 1 : 2 * expectation * expectation / variance;
        double margin = Tails.StudentTQuantile(0.5 + (percent / 200), degrees) * StandardError / Math.Sqrt(Lags == 0 ? 1 - b : expectation * kept);
        return new Interval(percent, Mean - margin, Mean + margin);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Interval interval = ConfidenceInterval();
        return new("Mean", [new FieldSection("statistics", "Statistics",
        [
            new("mean", "mean", Mean),
            new("mean_se", "its standard error", StandardError),
            new("mean_lower", "lower 95%", interval.Lower),
            new("mean_upper", "upper 95%", interval.Upper),
            new("variance", "variance", Variance),
            new("long_run_variance", "long-run variance", LongRunVariance),
            new("hac_lags", "its lags (Bartlett weights)", Lags),
        ])]);
    }

    /// <summary>The mean, its interval and the variances as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>For an interval the best bandwidth grows as the root of n times the bias of Bartlett's weights, which is 2 rho / (1 - rho^2) in an AR(1).</summary>
    private static int DefaultLags(int length, double rho) =>
        (int)Math.Min(length / 2.0, 1.3 * Math.Sqrt(length * Math.Max(1, 2 * Math.Abs(rho) / (1 - (rho * rho)))));
}
