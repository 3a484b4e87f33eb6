using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// The coordinates of a search: d and the partial autocorrelations as sines, which reach their limits smoothly.
/// In a polynomial with a fixed coefficient, the others are their own coordinates.
/// </summary>
/// <param name="ArOrder">p.</param>
/// <param name="Given">The value of d and of each AR and MA coefficient where it is fixed, and NaN where it is free.</param>
internal sealed record ArfimaCoordinates(int ArOrder, double[] Given)
{
    private const double LargestMaRoot = 0.99999;

    public int MaOrder => Given.Length - 1 - ArOrder;

    public int Count => Given.Count(double.IsNaN);

    public bool HasFreeD => double.IsNaN(Given[0]);

    public bool HasFixedTerms => Given.Skip(1).Any(double.IsFinite);

    /// <summary>The shape with unit shocks, or null outside the range of the search.</summary>
    public double[]? Decode(double[] point)
    {
        int next = 0;
        double[]? Polynomial(double[] given, int sign, double radius)
        {
            if (given.Any(double.IsFinite))
            {
                double[] plain = Array.ConvertAll(given, value => double.IsNaN(value) ? point[next++] : value);
                return given.All(double.IsFinite) || ArfimaShape.RootsWithin(plain, sign, radius) ? plain : null;
            }

            double[] partials = Array.ConvertAll(given, _ => Math.Sin(point[next++]));
            Polynomials.FromPartials(partials);
            return [.. partials.Select((value, i) => -sign * value * Math.Pow(radius, i + 1))];
        }

        double d = HasFreeD ? ArfimaShape.LargestD * Math.Sin(point[next++]) : Given[0];
        return Polynomial(Given[1..(1 + ArOrder)], -1, ArfimaShape.LargestRoot) is { } ar && Polynomial(Given[(1 + ArOrder)..], 1, LargestMaRoot) is { } ma ? [d, .. ar, .. ma, 1] : null;
    }

    /// <summary>The same model with other orders; no AR or MA coefficient may be fixed.</summary>
    public ArfimaCoordinates WithOrders(int arOrder, int maOrder) => new(arOrder, [Given[0], .. Vectors.Filled(arOrder + maOrder, double.NaN)]);

    /// <summary>The models with one AR or one MA term fewer, each with the place at which a zero turns its points into this model's.</summary>
    public IEnumerable<(ArfimaCoordinates Model, int Place)> Nested()
    {
        if (ArOrder > 0 && !HasFixedTerms)
        {
            yield return (WithOrders(ArOrder - 1, MaOrder), Count - MaOrder - 1);
        }

        if (MaOrder > 0 && !HasFixedTerms)
        {
            yield return (WithOrders(ArOrder, MaOrder - 1), Count - 1);
        }
    }

    /// <summary>White noise; a persistent AR root or an MA root that d makes up for, each of which is often a second maximum; and seeded draws.</summary>
    public IEnumerable<double[]> Starts()
    {
        double[] Point(double d, double ar, double ma) =>
            [.. Enumerable.Range(0, Given.Length).Where(i => double.IsNaN(Given[i])).Select(i => i == 0 ? d : i == 1 && ArOrder > 0 ? ar : i == 1 + ArOrder ? ma : 0)];
        yield return Point(0, 0, 0);
        if (ArOrder > 0)
        {
            yield return Point(-0.7, HasFixedTerms ? 0.9 : 1.2, 0);
        }

        if (MaOrder > 0)
        {
            yield return Point(0.9, 0, HasFixedTerms ? -0.7 : 0.9);
        }

        var random = new SeededRandom(1);
        for (int draw = 0; draw < Math.Min(8, 2 * (ArOrder + MaOrder)) + (HasFixedTerms ? 20 : 0); draw++)
        {
            yield return [.. Enumerable.Range(0, Count).Select(_ => 2.6 * (random.Uniform() - 0.5))];
        }
    }
}
