namespace Backshift.Inference;

/// <summary>
/// The distribution of one future value, from which <see cref="ForecastPointBuilder"/> makes its forecast. The mean and
/// the quantiles are in the units of the data, with any transform of the response undone.
/// </summary>
internal interface IPredictiveDistribution
{
    double Mean { get; }

    /// <summary>The mean on the scale of the formula's left side.</summary>
    double ModelledMean { get; }

    /// <summary>The standard deviation on the scale of the formula's left side.</summary>
    double ModelledStandardError { get; }

    double Quantile(QuantileLevel level);
}

/// <summary>Which quantile is wanted.</summary>
/// <param name="Probability">The probability of a value below it.</param>
/// <param name="NormalScore">That quantile of the standard normal, which is found once for a whole forecast.</param>
internal readonly record struct QuantileLevel(double Probability, double NormalScore)
{
    public static QuantileLevel Median => new(Probability: 0.5, NormalScore: 0);
}
