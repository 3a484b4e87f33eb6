using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>How far to forecast: a number of periods, or through a time, which each fit counts for itself.</summary>
internal sealed record HorizonRequest(int? Periods, string? Through)
{
    /// <summary>Whether the forecast may be of more than one period.</summary>
    public bool MayPassOnePeriod => Periods is null or > 1;

    /// <summary>The number of periods to forecast from a fit.</summary>
    public int For(FittedModel fit, ForecastOptions options) => Periods ?? fit.HorizonThrough(Through!, options);
}
