using Backshift.Forecasting;

namespace Backshift.Inference;

// What a forecast with subtotals adds.
public sealed partial class Forecast
{
    /// <summary>
    /// How the forecast was made to add up with others, by <see cref="Batch.ForecastWithSubtotals"/>; otherwise null.
    /// </summary>
    public Reconciliation? Reconciliation { get; internal init; }
}
