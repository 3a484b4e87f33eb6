namespace Backshift.Forecasting;

/// <summary>
/// The noise of a day is taken for Student's t with four degrees of freedom. Under it one wild value proves little, and
/// barely moves an estimate, so that an outlier is no calendar effect and hides none.
/// </summary>
internal static class StudentNoise
{
    /// <summary>The median of its absolute value.</summary>
    public const double MedianSize = 0.741;

    private const double Freedom = 4;

    /// <summary>Minus the log density of a residual over its scale, less that of zero; 0 for a missing one.</summary>
    public static double Loss(double score) =>
        double.IsNaN(score) ? 0 : (Freedom + 1) / 2 * Math.Log(1 + (score * score / Freedom));

    /// <summary>The residual's weight in iteratively reweighted least squares.</summary>
    public static double Weight(double score) => (Freedom + 1) / (Freedom + (score * score));
}
