namespace Backshift.Numerics;

/// <summary>
/// Orthonormal columns that grow one at a time, by Gram-Schmidt. The basis knows how much rounding its first columns
/// carry, so that it can tell whether a column made from them, such as a product, adds a direction or only noise.
/// </summary>
internal sealed class OrthonormalBasis
{
    /// <summary>The share of its length that a column of data must keep, as in <see cref="GramSchmidt"/>.</summary>
    private const double RankTolerance = 1e-11;

    /// <summary>A further column must keep this share at least, since numerical derivatives are no better.</summary>
    private const double LeastTolerance = 1e-8;

    /// <summary>A new direction must be this many times as long as the rounding.</summary>
    private const double NoiseMargin = 100;

    /// <summary>A column that keeps less than this share in one pass gets a second (Daniel and others 1976).</summary>
    private const double SecondPassShare = 0.7;

    private const double Rounding = 2.2e-16;

    private readonly List<double[]> columns = [];
    private readonly CancellationToken cancellation;

    /// <summary>The basis of some columns of data, less any that the earlier ones explain.</summary>
    public OrthonormalBasis(IEnumerable<double[]> data, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        foreach ((int place, double[] column) in data.Select((column, place) => (place, column)))
        {
            double[] scaled = Vectors.Scaled(column, 1 / Vectors.Unit(column));
            double length = Length(scaled);
            double kept = Orthogonalize(scaled);
            if (kept > RankTolerance * length)
            {
                columns.Add(Vectors.Scaled(scaled, 1 / kept));
                Sources.Add(place);
                AllowFor(Rounding * length / kept);
            }
        }
    }

    public int Count => columns.Count;

    public double[][] Columns => [.. columns];

    /// <summary>The place among the data of each column that came from them.</summary>
    public List<int> Sources { get; } = [];

    /// <summary>The share of its size that a further column must keep.</summary>
    public double Tolerance { get; private set; } = LeastTolerance;

    public static double Length(double[] column) => Math.Sqrt(Vectors.Dot(column, column));

    /// <summary>The same columns, to be extended apart from these.</summary>
    public OrthonormalBasis Copy()
    {
        OrthonormalBasis copy = Emptied();
        copy.columns.AddRange(columns);
        return copy;
    }

    /// <summary>No columns, and the same tolerance.</summary>
    public OrthonormalBasis Emptied() => new([], cancellation) { Tolerance = Tolerance };

    /// <summary>Raises the tolerance for columns that carry this relative rounding error.</summary>
    public void AllowFor(double noise) => Tolerance = Math.Max(Tolerance, NoiseMargin * noise);

    /// <summary>Raises the tolerance to that of another basis, for columns that are made from it.</summary>
    public void AllowFor(OrthonormalBasis other) => Tolerance = Math.Max(Tolerance, other.Tolerance);

    /// <summary>Adds the direction that a column has beyond the basis, unless that is only rounding.</summary>
    /// <param name="column">The column, which is not changed.</param>
    /// <param name="size">The usual length of such a column. Its own would not show that it is all rounding.</param>
    public bool TryAdd(double[] column, double size)
    {
        double[] remainder = [.. column];
        double kept = Orthogonalize(remainder);
        if (!(kept > Tolerance * size))
        {
            return false;
        }

        columns.Add(Vectors.Scaled(remainder, 1 / kept));
        return true;
    }

    /// <summary>The residuals of a column's regression on the basis.</summary>
    public double[] Remainder(double[] column)
    {
        double[] remainder = [.. column];
        Orthogonalize(remainder);
        return remainder;
    }

    /// <summary>Takes the projection out of a column, in place, and returns the length that is left.</summary>
    private double Orthogonalize(double[] column)
    {
        cancellation.ThrowIfCancellationRequested();
        double before = Length(column);
        double after = SubtractProjections(column);
        return after < SecondPassShare * before ? SubtractProjections(column) : after;
    }

    private double SubtractProjections(double[] column)
    {
        foreach (double[] direction in columns)
        {
            Vectors.AddScaled(column, direction, -Vectors.Dot(direction, column));
        }

        return Length(column);
    }
}
