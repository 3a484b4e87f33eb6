namespace Backshift.StateSpace;

/// <summary>The generalised least squares fit at given parameters of the errors.</summary>
/// <param name="Coefficients">The regression's coefficients, with the fixed ones at their values.</param>
/// <param name="SumOfSquares">The sum of squares S of the whitened residuals.</param>
/// <param name="LogDeterminant">The log-determinant of the errors' covariance matrix.</param>
/// <param name="Count">The number of observations n in the likelihood.</param>
internal sealed record GlsFit(double[] Coefficients, double SumOfSquares, double LogDeterminant, int Count)
{
    /// <summary>-(n log(2 pi) + log-determinant + S) / 2.</summary>
    public double LogLikelihood => -0.5 * ((Count * Math.Log(2 * Math.PI)) + LogDeterminant + SumOfSquares);

    /// <summary>The estimate S / n of a common factor of the variances.</summary>
    public double Scale => SumOfSquares / Count;

    /// <summary>The log-likelihood where that factor is estimated too.</summary>
    public double ScaledLogLikelihood =>
        -0.5 * ((Count * (1 + Math.Log(2 * Math.PI * SumOfSquares / Count))) + LogDeterminant);
}
