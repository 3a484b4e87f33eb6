namespace Backshift.Arima;

/// <summary>A local maximum of the likelihood.</summary>
/// <param name="Structure">The model.</param>
/// <param name="Coefficients">Its coefficients, with the MA part invertible.</param>
/// <param name="Value">Minus the log-likelihood, up to a constant, so that lower is better.</param>
/// <param name="Converged">Whether the search ended because it had no more to gain.</param>
/// <param name="Conditioning">The variance of the AR part alone under unit shocks.</param>
internal sealed record ArmaOptimum(
    ArmaStructure Structure,
    double[] Coefficients,
    double Value,
    bool Converged,
    double Conditioning
)
{
    /// <summary>A second maximum within this of the first is inside the first's 95% likelihood interval.</summary>
    public const double CloseGap = 1.92;

    /// <summary>The best maximum with clearly other coefficients, where the search met one.</summary>
    public ArmaOptimum? SecondMaximum { get; init; }
}
