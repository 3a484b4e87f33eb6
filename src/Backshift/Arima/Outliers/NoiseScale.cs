using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The standard deviation of ordinary shocks, which outliers do not inflate. It is raised where a stretch of the
/// series, or a place in its season, is noisier than the whole: what is usual there is no outlier.
/// </summary>
internal static class NoiseScale
{
    /// <summary>The median of the absolute value of a standard normal.</summary>
    private const double NormalMedian = 0.6745;

    /// <summary>Residuals beyond this many deviations are left out of the scale.</summary>
    private const double Cut = 3;

    /// <summary>The variance of a standard normal that is cut off there.</summary>
    private const double VarianceWithinCut = 0.9733;

    /// <summary>A residual that has lost more of its variance to the fit says nothing of the noise.</summary>
    private const double MostLeverage = 0.9;

    /// <summary>The fewest residuals that get a scale of their own, which is then good to about a fifth.</summary>
    private const int GroupSize = 30;

    /// <summary>The scale in each row.</summary>
    /// <param name="regression">The fit.</param>
    /// <param name="period">The length of the season; 1 for none.</param>
    /// <param name="isCoarse">Whether values tie so often that a median would measure only the ties.</param>
    public static double[] Of(InterventionRegression regression, int period, bool isCoarse)
    {
        int n = regression.Length;
        if (isCoarse)
        {
            double sumOfSquares = Vectors.Dot(regression.Residuals, regression.Residuals);
            return Vectors.Filled(n, Math.Sqrt(sumOfSquares / regression.DegreesOfFreedom));
        }

        double[] sizes = StandardizedSizes(regression);
        double overall = Robust(sizes);
        double[] scales = Vectors.Filled(n, overall);
        if (overall > 0)
        {
            RaiseInNoisyStretches(scales, sizes, overall);
            RaiseInNoisySeasons(scales, sizes, overall, period);
        }

        return scales;
    }

    /// <summary>The median of the values that are not NaN; zero if there are none.</summary>
    public static double Median(ReadOnlySpan<double> values)
    {
        var observed = new double[values.Length];
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                observed[count++] = value;
            }
        }

        return count == 0 ? 0 : OrderStatistics.Median(observed.AsSpan(0, count));
    }

    private static double[] StandardizedSizes(InterventionRegression regression)
    {
        var sizes = new double[regression.Length];
        for (int t = 0; t < sizes.Length; t++)
        {
            double leverage = regression.Leverages[t];
            double size = Math.Abs(regression.Residuals[t]);
            sizes[t] = leverage < MostLeverage ? size / Math.Sqrt(1 - leverage) : double.NaN;
        }

        return sizes;
    }

    /// <summary>The median is safe but noisy, so it only says which residuals count in a root mean square.</summary>
    private static double Robust(ReadOnlySpan<double> sizes)
    {
        double rough = Median(sizes) / NormalMedian;
        return Trimmed(sizes, Trimmed(sizes, rough));
    }

    private static double Trimmed(ReadOnlySpan<double> sizes, double scale)
    {
        double sumOfSquares = 0;
        int count = 0;
        foreach (double size in sizes)
        {
            if (size <= Cut * scale)
            {
                sumOfSquares += size * size;
                count++;
            }
        }

        return count == 0 ? 0 : Math.Sqrt(sumOfSquares / count / VarianceWithinCut);
    }

    /// <summary>Each group of rows is judged with those on either side, so that an episode is a minority.</summary>
    private static void RaiseInNoisyStretches(double[] scales, double[] sizes, double overall)
    {
        const int Window = 3 * GroupSize;
        for (int first = 0; first < sizes.Length && sizes.Length > Window; first += GroupSize)
        {
            int start = Math.Clamp(first - GroupSize, 0, sizes.Length - Window);
            double local = Math.Max(overall, Robust(sizes.AsSpan(start, Window)));
            scales.AsSpan(first, Math.Min(GroupSize, sizes.Length - first)).Fill(local);
        }
    }

    private static void RaiseInNoisySeasons(double[] scales, double[] sizes, double overall, int period)
    {
        for (int place = 0; place < period && period > 1 && sizes.Length >= GroupSize * period; place++)
        {
            var atPlace = new double[(sizes.Length - place + period - 1) / period];
            for (int i = 0; i < atPlace.Length; i++)
            {
                atPlace[i] = sizes[place + (i * period)];
            }

            double ratio = Math.Max(1, Robust(atPlace) / overall);
            for (int t = place; t < scales.Length; t += period)
            {
                scales[t] *= ratio;
            }
        }
    }
}
