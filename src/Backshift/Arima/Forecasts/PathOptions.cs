namespace Backshift.Arima;

/// <summary>How the future paths of a fit are drawn.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<PathOptions>))]
public sealed record PathOptions
{
    /// <summary>
    /// The number of paths. Null takes 10,000, or for the automatic forecast 2,000 and more for limits beyond 95%;
    /// but no more than the limit of ten million values in all allows.
    /// </summary>
    public int? Paths { get; init; }

    /// <summary>The same seed gives the same paths, and more paths only add to those that fewer give.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// Whether the shocks are drawn with replacement from the fit's standardised residuals, not from the normal
    /// distribution.
    /// </summary>
    public bool Bootstrap { get; init; }
}
