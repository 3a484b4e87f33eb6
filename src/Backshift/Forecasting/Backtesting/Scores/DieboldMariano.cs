using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The test of Diebold and Mariano (1995) that a loss differential has mean zero: its mean over its standard error,
/// with the small-sample correction of Harvey, Leybourne and Newbold (1997), against Student's t on both sides.
/// </summary>
internal static class DieboldMariano
{
    private const string Name = "diebold-mariano";

    private const int FewestSeries = 3;

    /// <summary>A variance this small beside the squared mean is only rounding.</summary>
    private const double RoundingShare = 1e-15;

    /// <summary>
    /// The test on one differential for each origin, NaN where there is none. Forecasts overlap for
    /// <paramref name="lags"/> origins, so the variance sums that many autocovariances. The plain sum can fall to zero
    /// or below by chance, and so the sum with Bartlett's weights is its floor.
    /// </summary>
    public static TestResult Test(double[] differentials, int lags)
    {
        int n = Vectors.CountObserved(differentials);
        int h = lags + 1;
        if (n <= 2 * h)
        {
            string reason = Invariant($"it needs more than {2 * h} origins at this horizon and step, and has {n}");
            return TestResult.Undefined(Name, reason);
        }

        double mean = differentials.Where(d => !double.IsNaN(d)).Average();
        double[] centered = Array.ConvertAll(differentials, d => double.IsNaN(d) ? 0 : d - mean);
        double plainSum = 0;
        double bartlettSum = 0;
        for (int lag = 0; lag <= lags; lag++)
        {
            int sides = lag == 0 ? 1 : 2;
            double autocovariances = sides * Vectors.Dot(centered.AsSpan(lag), centered.AsSpan(..^lag)) / n;
            plainSum += autocovariances;
            bartlettSum += autocovariances * (h - lag) / h;
        }

        double correction = (n + 1 - (2 * h) + (h * (h - 1.0) / n)) / n;
        double varianceOfMean = Math.Max(plainSum, bartlettSum) / n / correction;
        string weights = plainSum >= bartlettSum ? "" : ", Bartlett weights";
        return Result(mean, varianceOfMean, n, Wording.Count(lags, "lag") + weights);
    }

    /// <summary>
    /// The test on the mean differentials of <paramref name="count"/> series that are taken to be independent, from
    /// their sum and sum of squares.
    /// </summary>
    public static TestResult Across(int count, double sum, double squares)
    {
        if (count < FewestSeries)
        {
            return TestResult.Undefined(Name, Invariant($"it needs at least {FewestSeries} series"));
        }

        double variance = (squares - (sum * sum / count)) / (count - 1);
        return Result(sum / count, variance / count, count, "across series");
    }

    private static TestResult Result(double mean, double varianceOfMean, int count, string settings)
    {
        if (!(varianceOfMean > RoundingShare * mean * mean))
        {
            string reason =
                mean == 0
                    ? "the two forecasts are equally good at every origin"
                    : "the difference in loss never varies";
            return TestResult.Undefined(Name, reason);
        }

        double statistic = mean / Math.Sqrt(varianceOfMean);
        double pValue = 2 * Tails.StudentT(Math.Abs(statistic), count - 1);
        return new TestResult(Name, statistic, pValue)
        {
            DegreesOfFreedom = count - 1,
            Alternative = "unequal accuracy",
            Settings = settings,
        };
    }
}
