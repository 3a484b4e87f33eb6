using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// How many differences a series needs. NaN is missing, and the answers do not depend on the series' scale or level.
/// </summary>
internal static class Differencing
{
    /// <summary>The seasonal strength past which a seasonal difference is taken.</summary>
    private const double StrongSeason = 0.6;

    /// <summary>With barely two cycles the indices fit even noise, so a season must also be significant.</summary>
    private const double SeasonSignificance = 0.05;

    /// <summary>
    /// The order d, by repeated KPSS tests of level stationarity at 5% (Hyndman and Khandakar 2008). A series that has
    /// become constant or too short stops it.
    /// </summary>
    public static int Order(ReadOnlySpan<double> values, int most = 2)
    {
        // The differences carry the rounding errors of the levels.
        double rounding = RoundingNoise.Size(values);
        for (int order = 0; order < most; order++)
        {
            if (order > 0)
            {
                values = Vectors.Difference(values);
            }

            if (!RoundingNoise.Varies(values, rounding) || !Kpss.RejectsLevel(values))
            {
                return order;
            }
        }

        return most;
    }

    /// <summary>
    /// The order D: 1 where the season is strong and significant, and 0 with fewer than two full cycles.
    /// </summary>
    public static int SeasonalOrder(ReadOnlySpan<double> values, int period) =>
        SeasonalOrder(SeasonalDecomposition.Of(values, period));

    /// <summary>The same from a decomposition at hand.</summary>
    public static int SeasonalOrder(SeasonalDecomposition? decomposition) =>
        decomposition is { Strength: > StrongSeason, PValue: < SeasonSignificance } ? 1 : 0;
}
