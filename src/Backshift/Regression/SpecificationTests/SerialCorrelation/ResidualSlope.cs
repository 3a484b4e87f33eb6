using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The slope of e(t) on e(t - 1), with no constant.</summary>
/// <param name="Value">The slope.</param>
/// <param name="StandardError">Its classical standard error.</param>
/// <param name="Pairs">The number of adjacent pairs that it rests on.</param>
internal readonly record struct ResidualSlope(double Value, double StandardError, int Pairs)
{
    /// <summary>The slope over the rows that have their predecessor.</summary>
    public static ResidualSlope Of(double[] residuals, int[] pairs)
    {
        LeastSquares fit = LeastSquares.Fit([residuals.Before(pairs)], residuals.At(pairs));
        double standardError = fit.InverseFactor[0, 0] * Math.Sqrt(fit.SumOfSquares / (pairs.Length - 1));
        return new ResidualSlope(fit.Coefficients[0], standardError, pairs.Length);
    }
}
