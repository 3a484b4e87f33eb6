using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>A model with one AR or MA term fewer than another.</summary>
/// <param name="Mapping">The smaller model.</param>
/// <param name="DroppedCoordinate">The position of the missing term among the larger model's coordinates.</param>
internal sealed record NestedArfima(ArfimaMapping Mapping, int DroppedCoordinate)
{
    /// <summary>A point of the smaller model as one of the larger.</summary>
    public double[] Embed(double[] point) => [.. point[..DroppedCoordinate], 0, .. point[DroppedCoordinate..]];
}

/// <summary>
/// Maps the unconstrained coordinates of a search to ARFIMA parameters. The partial autocorrelations and d are sines,
/// which reach their limits smoothly. In a polynomial with a fixed coefficient, the others are their own coordinates.
/// </summary>
/// <param name="ArOrder">The number p of AR coefficients.</param>
/// <param name="FixedValues">
/// The value of d and of each AR and MA coefficient where it is fixed, and NaN where it is free.
/// </param>
internal sealed record ArfimaMapping(int ArOrder, double[] FixedValues)
{
    /// <summary>The largest |d| that a search reaches.</summary>
    private const double LargestD = 0.4999;

    /// <summary>
    /// The largest inverse AR root that it reaches. The autocovariances sum about 40 / (1 - root) terms.
    /// </summary>
    private const double LargestArRoot = 0.9995;

    private const double LargestMaRoot = 0.99999;

    /// <summary>A random start has each coordinate in an interval of this width about zero.</summary>
    private const double DrawWidth = 2.6;

    private const int DrawsPerTerm = 2;
    private const int MostDraws = 8;

    /// <summary>With a fixed coefficient many draws are not stationary or not invertible, so there are more.</summary>
    private const int ExtraDrawsWithFixedTerms = 20;

    public int MaOrder => FixedValues.Length - 1 - ArOrder;

    /// <summary>p + q.</summary>
    public int ArmaOrder => ArOrder + MaOrder;

    public (int Ar, int Ma) Orders => (ArOrder, MaOrder);

    /// <summary>The number of coordinates.</summary>
    public int FreeCount => FixedValues.Count(double.IsNaN);

    /// <summary>The value at which d is fixed, or NaN.</summary>
    public double FixedD => FixedValues[0];

    public bool HasFreeD => double.IsNaN(FixedD);

    /// <summary>Whether an AR or MA coefficient is fixed.</summary>
    public bool HasFixedTerms => FixedValues.Skip(1).Any(double.IsFinite);

    /// <summary>The parameters as an array, with unit variance; null outside the range of the search.</summary>
    public double[]? ToParameters(double[] point)
    {
        double d = HasFreeD ? LargestD * Math.Sin(point[0]) : FixedD;
        double[] fixedAr = FixedValues[1..(1 + ArOrder)];
        double[] fixedMa = FixedValues[(1 + ArOrder)..];
        int firstAr = HasFreeD ? 1 : 0;
        int firstMa = firstAr + fixedAr.Count(double.IsNaN);

        double[]? ar = Coefficients(fixedAr, point[firstAr..firstMa], ArfimaParameters.ArSign, LargestArRoot);
        double[]? ma = Coefficients(fixedMa, point[firstMa..], ArfimaParameters.MaSign, LargestMaRoot);
        if (ar is null || ma is null)
        {
            return null;
        }

        return [d, .. ar, .. ma, 1];
    }

    /// <summary>The process, with unit variance, at a point that is inside the range of the search.</summary>
    public ArfimaParameters ToProcess(double[] point) => ArfimaParameters.From(ToParameters(point), ArOrder);

    /// <summary>The same model with other orders; no AR or MA coefficient may be fixed.</summary>
    public ArfimaMapping WithOrders(int arOrder, int maOrder) =>
        new(arOrder, [FixedD, .. Vectors.Filled(arOrder + maOrder, double.NaN)]);

    /// <summary>The models without the last AR term and without the last MA term; none where a term is fixed.</summary>
    public IEnumerable<NestedArfima> Nested()
    {
        if (HasFixedTerms)
        {
            yield break;
        }

        if (ArOrder > 0)
        {
            yield return new NestedArfima(WithOrders(ArOrder - 1, MaOrder), DroppedCoordinate: FreeCount - MaOrder - 1);
        }

        if (MaOrder > 0)
        {
            yield return new NestedArfima(WithOrders(ArOrder, MaOrder - 1), DroppedCoordinate: FreeCount - 1);
        }
    }

    /// <summary>White noise, the usual places of a second maximum, and seeded draws.</summary>
    public IEnumerable<double[]> Starts()
    {
        yield return StartAt(d: 0, firstAr: 0, firstMa: 0);

        // A persistent AR root with negative d. Beside a fixed term the coordinate is the coefficient, not its angle.
        if (ArOrder > 0)
        {
            yield return StartAt(d: -0.7, firstAr: HasFixedTerms ? 0.9 : 1.2, firstMa: 0);
        }

        // An MA root near one that a large d makes up for.
        if (MaOrder > 0)
        {
            yield return StartAt(d: 0.9, firstAr: 0, firstMa: HasFixedTerms ? -0.7 : 0.9);
        }

        var random = new SeededRandom(1);
        int draws = Math.Min(MostDraws, DrawsPerTerm * ArmaOrder) + (HasFixedTerms ? ExtraDrawsWithFixedTerms : 0);
        for (int draw = 0; draw < draws; draw++)
        {
            yield return [.. Enumerable.Range(0, FreeCount).Select(_ => DrawWidth * (random.Uniform() - 0.5))];
        }
    }

    /// <summary>The coefficients of 1 + sign (c1 L + ...); null where an inverse root would pass the radius.</summary>
    private static double[]? Coefficients(double[] fixedValues, double[] coordinates, int sign, double radius)
    {
        if (coordinates.Length == 0)
        {
            return fixedValues;
        }

        if (coordinates.Length == fixedValues.Length)
        {
            double[] stable = Array.ConvertAll(coordinates, Math.Sin);
            Polynomials.FromPartials(stable);
            return [.. stable.Select((value, i) => -sign * value * Math.Pow(radius, i + 1))];
        }

        double[] coefficients = [.. fixedValues];
        int next = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            if (double.IsNaN(coefficients[i]))
            {
                coefficients[i] = coordinates[next];
                next++;
            }
        }

        return ArfimaParameters.RootsWithin(coefficients, sign, radius) ? coefficients : null;
    }

    /// <summary>
    /// The point with these coordinates for d and the first AR and MA terms, if free, and zero elsewhere.
    /// </summary>
    private double[] StartAt(double d, double firstAr, double firstMa)
    {
        var coordinates = new double[FixedValues.Length];
        coordinates[0] = d;
        if (ArOrder > 0)
        {
            coordinates[1] = firstAr;
        }

        if (MaOrder > 0)
        {
            coordinates[1 + ArOrder] = firstMa;
        }

        return [.. coordinates.Where((_, i) => double.IsNaN(FixedValues[i]))];
    }
}
