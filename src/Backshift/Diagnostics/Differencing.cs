using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>How many differences a series needs. NaN is a hole, and the answers do not depend on the series' scale or level.</summary>
internal static class Differencing
{
    /// <summary>The seasonal strength past which a seasonal difference is taken.</summary>
    public const double StrongSeason = 0.6;

    /// <summary>The order d, by repeated KPSS tests of level stationarity at 5%. A series that has become constant or too short stops it.</summary>
    public static int Order(ReadOnlySpan<double> values, int most = 2)
    {
        double rounding = Rounding(values);
        int order = 0;
        while (order < most && Varies(values, rounding) && Kpss.RejectsLevel(values))
        {
            values = ++order < most ? Vectors.Difference(values) : [];
        }

        return order;
    }

    /// <summary>The order D: 1 where the seasonal strength passes 0.6, and 0 with fewer than two full cycles.</summary>
    public static int SeasonalOrder(ReadOnlySpan<double> values, int period) => SeasonalOrder(SeasonalDecomposition.Of(values, period));

    /// <summary>The same from a decomposition at hand. With barely two cycles the indices fit even noise, so the season must also be significant at 5%.</summary>
    public static int SeasonalOrder(SeasonalDecomposition? decomposition) => decomposition is { Strength: > StrongSeason, PValue: < 0.05 } ? 1 : 0;

    /// <summary>The size below which a combination of a few of these values is only rounding error.</summary>
    public static double Rounding(ReadOnlySpan<double> values) => 4e-15 * Vectors.Largest(values);

    /// <summary>Whether two of the values differ by more than <paramref name="rounding"/>.</summary>
    public static bool Varies(ReadOnlySpan<double> values, double rounding)
    {
        double first = double.NaN;
        foreach (double value in values)
        {
            first = double.IsNaN(first) ? value : first;
            if (Math.Abs(value - first) > rounding)
            {
                return true;
            }
        }

        return false;
    }
}
