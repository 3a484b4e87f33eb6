namespace Backshift.Numerics;

/// <summary>The Durbin-Levinson recursion: the best linear predictors of a stationary process from ever more of its past.</summary>
internal static class Levinson
{
    /// <summary>Given the coefficients of order k - 1 followed by the k-th partial autocorrelation, leaves those of order k.</summary>
    public static void RaiseOrder(Span<double> coefficients)
    {
        double partial = coefficients[^1];
        for (int i = 0, j = coefficients.Length - 2; i <= j; i++, j--)
        {
            (coefficients[i], coefficients[j]) = (coefficients[i] - (partial * coefficients[j]), coefficients[j] - (partial * coefficients[i]));
        }
    }
}
