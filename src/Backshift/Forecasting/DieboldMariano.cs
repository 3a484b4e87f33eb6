using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The Diebold-Mariano test that a loss differential has mean zero, with the correction of Harvey, Leybourne and Newbold, against Student's t on both sides.</summary>
internal static class DieboldMariano
{
    private const string Name = "diebold-mariano";

    /// <summary>
    /// The test on one differential for each origin, NaN where there is none. Forecasts overlap for <paramref name="lags"/> origins, so the variance
    /// sums that many autocovariances. The plain sum can fall to zero or below by chance, and so the sum with Bartlett's weights is its floor.
    /// </summary>
    public static TestResult Test(double[] differentials, int lags)
    {
        int n = Vectors.Observed(differentials), h = lags + 1;
        if (n <= 2 * h)
        {
            return TestResult.Undefined(Name, Invariant($"it needs more than {2 * h} origins at this horizon and step, and has {n}"));
        }

        double mean = differentials.Where(d => !double.IsNaN(d)).Average(), plain = 0, weighted = 0;
        double[] centred = Array.ConvertAll(differentials, d => double.IsNaN(d) ? 0 : d - mean);
        for (int lag = 0; lag <= lags; lag++)
        {
            double term = (lag == 0 ? 1 : 2) * Vectors.Dot(centred.AsSpan(lag), centred.AsSpan(..^lag)) / n;
            (plain, weighted) = (plain + term, weighted + (term * (h - lag) / h));
        }

        double correction = (n + 1 - (2 * h) + (h * (h - 1.0) / n)) / n;
        return Result(mean, Math.Max(plain, weighted) / n / correction, n, Wording.Count(lags, "lag") + (plain >= weighted ? "" : ", Bartlett weights"));
    }

    /// <summary>The test on the mean differentials of <paramref name="count"/> series that are taken to be independent, from their sum and sum of squares.</summary>
    public static TestResult Across(int count, double sum, double squares) => count < 3
        ? TestResult.Undefined(Name, "it needs at least 3 series")
        : Result(sum / count, (squares - (sum * sum / count)) / (count - 1) / count, count, "across series");

    private static TestResult Result(double mean, double variance, int count, string settings) => variance > 1e-15 * mean * mean
        ? new TestResult(Name, mean / Math.Sqrt(variance), 2 * Tails.StudentT(Math.Abs(mean) / Math.Sqrt(variance), count - 1)) { DegreesOfFreedom = count - 1, Alternative = "unequal accuracy", Settings = settings }
        : TestResult.Undefined(Name, mean == 0 ? "the two forecasts are equally good at every origin" : "the difference in loss never varies");
}
