using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>
/// The coordinates of a <see cref="TriangularFactor"/> for a sample in each lane, as the Cholesky factor of the
/// cross-products. That is far less work than Gram-Schmidt but squares the condition number, so each lane says whether
/// it kept enough digits.
/// </summary>
internal sealed class LaneFactor
{
    /// <summary>
    /// A column must keep this share of its sum of squares beside the columns before it. About eight digits are then
    /// left, where the draws themselves give a band two or three.
    /// </summary>
    private const double LeastPivotShare = 1e-7;

    private readonly ErrorCorrectionLayout layout;
    private readonly LaneCrossProducts products;
    private readonly int size;

    /// <summary>For each column of the layout, its place among the cross-products.</summary>
    private readonly int[] places;

    /// <summary>The lower triangle, in rows of full length.</summary>
    private readonly LaneArray lower;

    private readonly bool[] hasLostDigits = new bool[Lanes];

    /// <param name="layout">The shape of the model.</param>
    /// <param name="basis">Columns that start with the orthonormal basis of the exogenous terms.</param>
    public LaneFactor(ErrorCorrectionLayout layout, double[][] basis)
    {
        this.layout = layout;
        products = new LaneCrossProducts(layout, basis);
        size = products.Size;
        lower = new LaneArray(size * size);
        places = new int[size];
        for (int j = 0; j < size; j++)
        {
            // The levels and the differences at lag 0 come before the lagged differences there, and after them here.
            int place = j < layout.FirstLevel ? j + (2 * layout.Width) : j - layout.FirstLevel + layout.ExogenousCount;
            places[j] = j < layout.ExogenousCount ? j : place;
        }
    }

    /// <summary>Factors the samples on a path, which starts with p periods for the lags.</summary>
    public void Factor(LaneArray path, CancellationToken cancellation)
    {
        products.Sum(path, cancellation);
        for (int i = layout.ExogenousCount; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                products[places[i], places[j]].CopyTo(Entry(i, j));
            }
        }

        // The products with the orthonormal basis are coordinates already.
        Array.Clear(hasLostDigits, 0, Lanes);
        for (int j = layout.ExogenousCount; j < size; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Eliminate(j);
        }

        for (int i = 0; i < layout.Width; i++)
        {
            for (int j = 0; j < layout.ExogenousCount; j++)
            {
                products.LevelCoordinate(i, j).CopyTo(Entry(layout.FirstLevel + i, j));
            }
        }
    }

    /// <summary>Writes a lane's coordinates of all but the exogenous columns; false if it lost its digits.</summary>
    public bool TryCopy(int lane, double[][] coordinates)
    {
        if (hasLostDigits[lane])
        {
            return false;
        }

        for (int i = layout.ExogenousCount; i < size; i++)
        {
            double[] ofColumn = coordinates[i];
            ReadOnlySpan<double> row = lower.Entries(i * size, size)[lane..];
            for (int j = 0; j < ofColumn.Length; j++)
            {
                ofColumn[j] = row[j * Lanes];
            }
        }

        return true;
    }

    private Span<double> Entry(int row, int column) => lower.Entries((row * size) + column, 1);

    private void Eliminate(int j)
    {
        var row = new LaneVector(lower, j * size);
        var column = new LaneVector(lower, row.Start + j, Step: size);
        new LaneMatrix(row, RowStep: size, Rows: size - j, Columns: j).AddProduct(row, target: column, factor: -1);

        // The products of a lagged difference come from those at lag 0, and carry their rounding too.
        int source = j < layout.FirstLevel ? layout.RegressorCount + ((j - layout.ExogenousCount) % layout.Width) : j;
        ReadOnlySpan<double> ownSquares = products[places[j], places[j]];
        ReadOnlySpan<double> sourceSquares = products[places[source], places[source]];
        for (int lane = 0; lane < Lanes; lane++)
        {
            int diagonal = (column.Start * Lanes) + lane;
            double pivot = lower[diagonal];
            double least = LeastPivotShare * Math.Max(ownSquares[lane], sourceSquares[lane]);
            hasLostDigits[lane] |= !(pivot > least);
            double reciprocal = 1 / Math.Sqrt(pivot);
            for (int place = diagonal; place < lower.Length; place += size * Lanes)
            {
                lower[place] *= reciprocal;
            }
        }
    }
}
