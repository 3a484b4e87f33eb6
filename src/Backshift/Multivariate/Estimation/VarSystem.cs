namespace Backshift.Multivariate;

/// <summary>
/// A vector autoregression in levels, y(t) = A1 y(t-1) + ... + Ap y(t-p) + B x(t) + u(t). In every matrix a row is an
/// equation.
/// </summary>
/// <param name="LagMatrices">A1 to Ap, each K by K.</param>
/// <param name="Exogenous">B, with a column for each of <see cref="VarSample.Exogenous"/>.</param>
/// <param name="Covariance">The covariance of u, which is positive definite.</param>
internal sealed record VarSystem(double[][,] LagMatrices, double[,] Exogenous, double[,] Covariance)
{
    /// <summary>The number of series, K.</summary>
    public int Width => Covariance.GetLength(0);

    /// <summary>The order p.</summary>
    public int Lags => LagMatrices.Length;
}
