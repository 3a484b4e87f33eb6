namespace Backshift.Arima;

/// <summary>The seasonal part (P, D, Q) of an ARIMA model.</summary>
/// <param name="Ar">The number of seasonal AR coefficients.</param>
/// <param name="Differences">The number of seasonal differences.</param>
/// <param name="Ma">The number of seasonal MA coefficients.</param>
/// <param name="Period">
/// The length of the season; null takes the data's own, or for a second season, its next longer cycle.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<Season>))]
public sealed record Season(int Ar, int Differences, int Ma, int? Period = null)
{
    /// <summary>A season whose orders are all zero, so that configuration need give only the others.</summary>
    public Season()
        : this(Ar: 0, Differences: 0, Ma: 0) { }
}
