using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What a forecast with subtotals may be told beyond the options of each forecast.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<SubtotalOptions>))]
public sealed record SubtotalOptions
{
    /// <summary>
    /// The last time to forecast, in place of a horizon: a label such as 2025-06. One that is coarser than the data's,
    /// as 2025 is for months, means through its end.
    /// </summary>
    public string? HorizonThrough { get; init; }

    /// <summary>Whether each forecast has its sum over the horizon, in <see cref="Reconciliation.Total"/>.</summary>
    public bool IncludeTotal { get; init; }

    /// <summary>
    /// The weeks, months, quarters or years by which each forecast is summed, in <see cref="Reconciliation.Sums"/>.
    /// Any regressors must be known to the end of the last.
    /// </summary>
    public SumPeriod? SumBy { get; init; }

    /// <summary>The number and the seed of the paths behind the limits of sums over time.</summary>
    public PathOptions? Paths { get; init; }

    /// <summary>
    /// Whether each forecast keeps its parts, and what its fit found, as it does by default. No fit is kept, so these
    /// are worked out for every series, read or not. Leaving them out saves time and most of the memory.
    /// </summary>
    public bool KeepDetails { get; init; } = true;
}
