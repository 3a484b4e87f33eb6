using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>What came of one origin of a backtest.</summary>
/// <param name="Time">The time of the last value that the model saw.</param>
/// <param name="Points">The forecasts whose values were then observed.</param>
/// <param name="ModelName">The model that made them.</param>
/// <param name="Warnings">The warnings of the fit and of its forecast.</param>
internal sealed record OriginResult(string Time, BacktestPoint[] Points, string ModelName, Warning[] Warnings)
{
    /// <summary>Why the model failed here; null where it did not.</summary>
    public BackshiftException? Error { get; private init; }

    /// <summary>The terms that the model was fitted without, as <see cref="EstimableModel"/> explains.</summary>
    public string[] DroppedTerms { get; init; } = [];

    /// <summary>What a volatility model expected of the next shock; null for any other model.</summary>
    public ShockOutlook? Shocks { get; init; }

    public static OriginResult Failed(string time, BackshiftException error) =>
        new(time, Points: [], ModelName: "", Warnings: []) { Error = error };
}
