using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A series after filtering.</summary>
/// <param name="Innovations">
/// The one-step errors. They are NaN where a value is missing, or only starts the model off.
/// </param>
/// <param name="Variances">Their variances under unit shocks, which are NaN in the same periods.</param>
/// <param name="State">The predicted state after the last value.</param>
internal sealed record FilterResult(double[] Innovations, double[] Variances, ArimaState State)
{
    /// <summary>The mean square of the standardised errors, which estimates the variance of the shocks.</summary>
    public double MeanSquare()
    {
        var squares = new double[Innovations.Length];
        for (int t = 0; t < squares.Length; t++)
        {
            squares[t] = Innovations[t] * Innovations[t] / Variances[t];
        }

        return Vectors.Mean(squares);
    }
}
