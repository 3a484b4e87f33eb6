using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The empirical distribution of some draws of a future value.</summary>
/// <param name="values">The draws, in the units of the data.</param>
/// <param name="modelled">The same draws on the scale of the formula's left side.</param>
internal sealed class SamplePrediction(double[] values, double[] modelled) : IPredictiveDistribution
{
    private readonly double[] sorted = [.. values.Order()];

    public double Mean { get; } = Vectors.Mean(values);

    public double ModelledMean => Vectors.Mean(modelled);

    public double ModelledStandardError
    {
        get
        {
            double[] deviations = Vectors.Centered(modelled);
            return Math.Sqrt(Vectors.Dot(deviations, deviations) / deviations.Length);
        }
    }

    /// <summary>
    /// Interpolates between the order statistics, of which the k-th of n stands at (k - 1) / (n - 1).
    /// </summary>
    public double Quantile(QuantileLevel level)
    {
        double position = level.Probability * (sorted.Length - 1);
        int below = (int)position;
        if (position == below)
        {
            return sorted[below];
        }

        return sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }
}
