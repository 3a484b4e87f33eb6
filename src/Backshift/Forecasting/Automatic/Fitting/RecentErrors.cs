using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>
/// The one-step errors that size a model's limits. Volatility drifts, so they are the latest ones; and where the series
/// has settled, as after a launch, only those since.
/// </summary>
internal static class RecentErrors
{
    /// <summary>This many errors give a standard deviation to about 6%.</summary>
    public const int Most = 150;

    /// <summary>A calm shorter than this, or than what came before it, may be only a pause.</summary>
    private const int ShortestCalm = 6;

    /// <summary>Fewer large errors than this are shocks, which may come again, and not a phase that is over.</summary>
    private const int ShortestUnrest = 4;

    /// <summary>The median of a squared standard normal, which gives a variance that shocks do not inflate.</summary>
    private const double MedianSquare = 0.455;

    /// <summary>The series has settled where its errors have shrunk to a quarter.</summary>
    private const double SettledVarianceRatio = 16;

    /// <summary>The squares of up to <paramref name="count"/> standardised errors, latest first.</summary>
    public static double[] Squares(FilterResult filtered, int count)
    {
        double[] errors = filtered.Innovations;
        List<double> squares = new(count);
        for (int t = errors.Length - 1; t >= 0 && squares.Count < count; t--)
        {
            if (!double.IsNaN(errors[t]))
            {
                squares.Add(errors[t] * errors[t] / filtered.Variances[t]);
            }
        }

        return [.. squares];
    }

    /// <summary>The squared errors since the series settled, latest first; all of them if it did not.</summary>
    public static double[] SinceSettled(double[] squares)
    {
        int calm = LikeliestCalm(squares);
        if (calm == 0)
        {
            return squares;
        }

        double[] later = squares[..calm];
        double[] earlier = squares[calm..];
        Array.Sort(earlier);
        double earlierVariance = earlier[(earlier.Length - 1) / 2] / MedianSquare;
        return earlierVariance > SettledVarianceRatio * later.Average() ? later : squares;
    }

    /// <summary>
    /// The number of latest errors at which one change of variance has the highest normal likelihood; 0 where there are
    /// too few.
    /// </summary>
    private static int LikeliestCalm(double[] squares)
    {
        int shortest = Math.Max(ShortestCalm, squares.Length / 2);
        double total = squares.Sum();
        double sum = 0;
        double leastDeviance = double.PositiveInfinity;
        int likeliest = 0;
        for (int calm = 1; calm <= squares.Length - ShortestUnrest; calm++)
        {
            sum += squares[calm - 1];
            int before = squares.Length - calm;
            if (calm < shortest || (total - sum) / before < SettledVarianceRatio * sum / calm)
            {
                continue;
            }

            double deviance = (calm * Math.Log(sum / calm)) + (before * Math.Log((total - sum) / before));
            if (deviance < leastDeviance)
            {
                leastDeviance = deviance;
                likeliest = calm;
            }
        }

        return likeliest;
    }
}
