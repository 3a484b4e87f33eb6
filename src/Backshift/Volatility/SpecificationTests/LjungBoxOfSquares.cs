using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// McLeod and Li's (1983) test of changing variance: Ljung and Box's statistic of the squared values, with one degree
/// of freedom a lag.
/// </summary>
/// <param name="Lags">The number of autocorrelations; null takes 10, or fewer in a short sample.</param>
[JsonConverter(typeof(BackshiftJsonConverter<LjungBoxOfSquares>))]
public sealed record LjungBoxOfSquares(int? Lags = null) : SeriesTest
{
    internal override Finding Finding => Finding.ChangingVariance;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        // Dividing by a power of two keeps the fourth powers in range.
        double unit = Vectors.Unit(values);
        double[] squares = Array.ConvertAll(values.ToArray(), value => value / unit * (value / unit));
        TestResult result = Portmanteau.Run("ljung-box-squared", squares, Lags, armaCoefficients: 0, weighted: true);
        if (result.Statistic is not double statistic)
        {
            return result;
        }

        int degrees = result.DegreesOfFreedom!.Value;
        return TestResult.ChiSquare(result.Name, statistic, degrees, "changing variance", result.Settings);
    }
}
