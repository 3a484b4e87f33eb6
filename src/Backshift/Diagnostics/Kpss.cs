using Backshift.Numerics;

namespace Backshift.Diagnostics;

internal static class Kpss
{
    internal const double LevelFivePercent = 0.463;

    /// <summary>The statistic of level stationarity with floor(3 sqrt(n) / 13) lags; NaN for a constant series.</summary>
    internal static double Statistic(ReadOnlySpan<double> values)
    {
        int n = Vectors.Observed(values), lags = (int)(3 * Math.Sqrt(n) / 13);
        double[] residuals = Vectors.Centered(values);
        double scale = 1 / Vectors.Unit(residuals), partial = 0, squares = 0;
        for (int t = 0; t < residuals.Length; t++)
        {
            partial += residuals[t] *= scale;
            squares += double.IsNaN(values[t]) ? 0 : partial * partial;
        }

        // The Bartlett-weighted sum of autocovariances is the sum of squared moving sums, which takes one pass.
        double window = 0, longRun = 0;
        for (int t = 0; t < residuals.Length + lags; t++)
        {
            window += (t < residuals.Length ? residuals[t] : 0) - (t > lags ? residuals[t - lags - 1] : 0);
            longRun += window * window;
        }

        return squares * (lags + 1) / (n * longRun);
    }
}
