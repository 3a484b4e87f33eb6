namespace Backshift.Numerics;

/// <summary>
/// The truncated power basis of a natural cubic spline, which is straight beyond its outer knots (Harrell 2015, 2.4.5).
/// With m knots, a constant, x itself and m - 2 curves span it.
/// </summary>
internal static class NaturalSpline
{
    /// <summary>
    /// The cubic that starts at knot k, with those at the last two knots that straighten it again. It has no units.
    /// </summary>
    public static double Curve(double[] knots, int k, double x)
    {
        double span = knots[^1] - knots[0];
        double Cube(double knot)
        {
            double excess = Math.Max(0, x - knot) / span;
            return excess * excess * excess;
        }

        double share = (knots[^1] - knots[k]) / (knots[^1] - knots[^2]);
        return Cube(knots[k]) - (share * Cube(knots[^2])) + ((share - 1) * Cube(knots[^1]));
    }

    /// <summary>Whether each knot is above the one before.</summary>
    public static bool AreRising(double[] knots) => knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second);
}
