using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>
/// The mean of a stationary series, with a standard error and an interval that allow for its serial correlation.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<MeanEstimate>))]
public sealed class MeanEstimate : IDescribable
{
    /// <summary>The default number of lags is at least this multiple of sqrt(n).</summary>
    private const double BandwidthFactor = 1.3;

    /// <summary>The bandwidth b as a share of the sample.</summary>
    private readonly double bandwidthShare;

    /// <summary>The first autocorrelation.</summary>
    private readonly double rho;

    private MeanEstimate(ReadOnlySpan<double> values, int observations, int? lags)
    {
        double[] deviations = Observations.Deviations(values, out double unit);
        double sumOfSquares = Vectors.Dot(deviations, deviations);
        rho = sumOfSquares > 0 ? Autocorrelations.FirstLaggedProduct(deviations) / sumOfSquares : 0;
        Lags = Limits.Check("The number of HAC lags", lags ?? DefaultLags(values.Length, rho), 0, values.Length - 1);
        bandwidthShare = Lags == 0 ? 1.0 / observations : (Lags + 1.0) / values.Length;

        double scaledLongRunVariance = Autocorrelations.BartlettSum(deviations, Lags) / observations;
        Mean = Vectors.Mean(values);
        Variance = sumOfSquares / observations * unit * unit;
        LongRunVariance = scaledLongRunVariance * unit * unit;
        StandardError = Math.Sqrt(scaledLongRunVariance / observations) * unit;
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

    /// <summary>The mean of a series, in which NaN is a missing value.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="lags">
    /// The number of lags; by default 1.3 sqrt(n), and more where the first autocorrelation is large.
    /// </param>
    /// <exception cref="InputException">The series is too short for the lags.</exception>
    public static MeanEstimate Of(ReadOnlySpan<double> values, int? lags = null)
    {
        int observations = Observations.Require(values, fewest: 2, "The standard error of a mean");
        return new MeanEstimate(values, observations, lags);
    }

    /// <summary>
    /// The confidence interval. The long-run variance is biased down by the estimated mean, and noisy, by amounts that
    /// depend on b = (L + 1) / n (the fixed-b asymptotics of Kiefer and Vogelsang 2005). The interval removes that bias
    /// and the one that the weights would have in an AR(1), and takes Student's t with the degrees of freedom that
    /// match the noise.
    /// </summary>
    /// <param name="level">In per cent, or as a share below 1.</param>
    public Interval ConfidenceInterval(double level = 95)
    {
        double percent = Interval.Percent(level);
        (double expectedShare, double degreesOfFreedom) = VarianceDistribution();
        double quantile = Tails.StudentTQuantile(0.5 + (percent / 200), degreesOfFreedom);
        double margin = quantile * StandardError / Math.Sqrt(expectedShare);
        return new Interval(percent, Mean - margin, Mean + margin);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Interval interval = ConfidenceInterval();
        Field[] statistics =
        [
            new("mean", "mean", Mean),
            new("mean_se", "its standard error", StandardError),
            new("mean_lower", "lower 95%", interval.Lower),
            new("mean_upper", "upper 95%", interval.Upper),
            new("variance", "variance", Variance),
            new("long_run_variance", "long-run variance", LongRunVariance),
            new("hac_lags", "its lags (Bartlett weights)", Lags),
        ];
        return new Description("Mean", [new FieldSection("statistics", "Statistics", statistics)]);
    }

    /// <summary>The mean, its interval and the variances as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>
    /// For an interval the best bandwidth grows as the root of n times the bias of Bartlett's weights, which is
    /// 2 rho / (1 - rho^2) in an AR(1).
    /// </summary>
    private static int DefaultLags(int length, double rho)
    {
        double bias = 2 * Math.Abs(rho) / (1 - (rho * rho));
        double bandwidth = BandwidthFactor * Math.Sqrt(length * Math.Max(1, bias));
        return (int)Math.Min(length / 2.0, bandwidth);
    }

    /// <summary>The limiting mean of the estimated long-run variance over the true one: 1 - b + b^2 / 3.</summary>
    private static double FixedBMean(double b) => 1 - b + (b * b / 3);

    /// <summary>
    /// The limiting variance of that ratio: 4b / 3 - 7b^2 / 3 + 14b^3 / 15 + 2b^4 / 9, less (2b - 1)^5 / (15 b^2) where
    /// b is over one half.
    /// </summary>
    private static double FixedBVariance(double b)
    {
        double polynomial = b * ((4.0 / 3) + (b * ((-7.0 / 3) + (b * ((14.0 / 15) + (2 * b / 9))))));
        if (b <= 0.5)
        {
            return polynomial;
        }

        return polynomial - (Math.Pow((2 * b) - 1, 5) / (15 * b * b));
    }

    /// <summary>The estimated long-run variance over the true one, taken as a scaled chi-square variable.</summary>
    private (double ExpectedShare, double DegreesOfFreedom) VarianceDistribution()
    {
        // With no lags the values count as independent, and Student's own interval is exact.
        double b = bandwidthShare;
        if (Lags == 0)
        {
            return (1 - b, (1 / b) - 1);
        }

        double mean = FixedBMean(b);
        double degreesOfFreedom = 2 * mean * mean / FixedBVariance(b);
        return (mean * ShareKeptByWeights(), degreesOfFreedom);
    }

    /// <summary>
    /// The share of the long-run variance that Bartlett's weights keep in an AR(1) with the series' first
    /// autocorrelation, where that is positive.
    /// </summary>
    private double ShareKeptByWeights()
    {
        if (rho <= 0)
        {
            return 1;
        }

        int bandwidth = Lags + 1;
        double lost = 2 * rho * (1 - Math.Pow(rho, bandwidth)) / (bandwidth * (1 - (rho * rho)));
        return 1 - lost;
    }
}
