namespace Backshift.Volatility;

/// <summary>What a backtest keeps of a fit at an origin, beside its forecast, to judge its risk by.</summary>
/// <param name="Density">The distribution of the standardised shocks.</param>
/// <param name="Benchmarks">The variances that the model's is set beside.</param>
internal sealed record ShockOutlook(IDensity Density, PlainVariances Benchmarks);
