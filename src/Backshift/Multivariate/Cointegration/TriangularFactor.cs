using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The factor R of X = Q R, by modified Gram-Schmidt in place. Unlike <see cref="GramSchmidt"/> it serves several
/// responses at once and allocates nothing, so that a bootstrap can refill its columns and factor them again.
/// </summary>
/// <param name="columns">The columns of X, which become those of Q.</param>
internal sealed class TriangularFactor(double[][] columns)
{
    /// <summary>What a column keeps below this share of its length is only rounding.</summary>
    private const double RankTolerance = 1e-14;

    public double[][] Columns { get; } = columns;

    /// <summary>The columns of R: each column's coordinates on the columns of Q up to its own.</summary>
    public double[][] Coordinates { get; } = [.. columns.Select((_, j) => new double[j + 1])];

    /// <summary>Factors the columns from <paramref name="first"/> on; false if one is collinear or overflows.</summary>
    public bool TryFactor(int first, CancellationToken cancellation)
    {
        for (int j = first; j < Columns.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] column = Columns[j];
            double[] coordinates = Coordinates[j];
            for (int i = 0; i < j; i++)
            {
                coordinates[i] = Vectors.Dot(Columns[i], column);
                Vectors.AddScaled(column, Columns[i], -coordinates[i]);
            }

            coordinates[j] = OrthonormalBasis.Length(column);
            if (!(coordinates[j] > RankTolerance * OrthonormalBasis.Length(coordinates)))
            {
                return false;
            }

            double reciprocal = 1 / coordinates[j];
            foreach (ref double value in column.AsSpan())
            {
                value *= reciprocal;
            }
        }

        return true;
    }

    /// <summary>
    /// Turns the entries from <paramref name="first"/> up to <paramref name="end"/> from coordinates into coefficients,
    /// by back substitution. The later entries must be coefficients already.
    /// </summary>
    public void BackSubstitute(double[] values, int first, int end)
    {
        // Each coefficient is taken out of all the entries before it at once, so that no subtraction waits for another.
        for (int j = values.Length - 1; j >= first; j--)
        {
            double[] coordinates = Coordinates[j];
            if (j < end)
            {
                values[j] /= coordinates[j];
            }

            double coefficient = values[j];
            Span<double> earlier = values.AsSpan(first, Math.Min(j, end) - first);
            for (int i = 0; i < earlier.Length; i++)
            {
                earlier[i] -= coordinates[first + i] * coefficient;
            }
        }
    }
}
