using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The cross-products of the columns of the error-correction form, for a sample in each lane. The columns are in an
/// order of their own: an orthonormal basis of the exogenous terms, the lagged levels less their part in that basis,
/// and the differences at lags 0 to p - 1. So neither a large mean nor a trend costs any digits.
/// </summary>
internal sealed class LaneCrossProducts
{
    /// <summary>The sums take this many observations at a time, which then stay in the fastest cache.</summary>
    private const int Stretch = 32;

    private readonly int width;
    private readonly int lags;
    private readonly int exogenous;
    private readonly int count;

    /// <summary>The number of columns before the differences.</summary>
    private readonly int leading;

    /// <summary>The basis and the levels at each observation, the latest first.</summary>
    private readonly LaneArray leadingRows;

    /// <summary>The differences, the latest first, so that an observation's lags follow it in one stretch.</summary>
    private readonly LaneArray changes;

    private readonly LaneArray levelCoordinates;

    /// <summary>The upper triangle, in rows of full length.</summary>
    private readonly LaneArray products;

    /// <param name="layout">The shape of the model.</param>
    /// <param name="basis">Columns that start with the orthonormal basis of the exogenous terms.</param>
    public LaneCrossProducts(ErrorCorrectionLayout layout, double[][] basis)
    {
        (width, lags, exogenous) = layout;
        count = basis[0].Length;
        leading = exogenous + width;
        Size = leading + (lags * width);
        leadingRows = new LaneArray(count * leading);
        changes = new LaneArray((count + lags - 1) * width);
        levelCoordinates = new LaneArray(width * exogenous);
        products = new LaneArray(Size * Size);
        for (int row = 0; row < count; row++)
        {
            for (int j = 0; j < exogenous; j++)
            {
                leadingRows.Entries((row * leading) + j, 1).Fill(basis[j][count - 1 - row]);
            }
        }
    }

    /// <summary>The number of columns.</summary>
    public int Size { get; }

    /// <summary>The product of two columns in each lane. Those of the basis with itself are not kept.</summary>
    public ReadOnlySpan<double> this[int a, int b] => products.Entries((Math.Min(a, b) * Size) + Math.Max(a, b), 1);

    /// <summary>What was taken out of a level in each lane, as its coordinate on a column of the basis.</summary>
    public ReadOnlySpan<double> LevelCoordinate(int series, int column) =>
        levelCoordinates.Entries((series * exogenous) + column, 1);

    /// <summary>Takes the products of the samples on a path, which starts with p periods for the lags.</summary>
    public void Sum(LaneArray path, CancellationToken cancellation)
    {
        Fill(path);
        TakeOutExogenous();
        products.Span.Clear();
        for (int first = 0; first < count; first += Stretch)
        {
            cancellation.ThrowIfCancellationRequested();
            AddStretch(first, Math.Min(Stretch, count - first));
        }

        ShiftToLags();
    }

    private void Fill(LaneArray path)
    {
        int last = count + lags - 1;
        for (int row = 0; row < last; row++)
        {
            Span<double> before = path.Entries((last - row - 1) * width, width);
            Span<double> change = changes.Entries(row * width, width);
            path.Entries((last - row) * width, width).CopyTo(change);
            Vectors.AddScaled(change, before, -1);
            if (row < count)
            {
                before.CopyTo(leadingRows.Entries((row * leading) + exogenous, width));
            }
        }
    }

    private void TakeOutExogenous()
    {
        levelCoordinates.Span.Clear();
        var levels = new LaneMatrix(new(leadingRows, exogenous, leading), RowStep: 1, width, count);
        for (int j = 0; j < exogenous; j++)
        {
            levels.AddProduct(new(leadingRows, j, leading), target: new(levelCoordinates, j, exogenous));
        }

        var basis = new LaneMatrix(new(leadingRows, 0), RowStep: leading, count, exogenous);
        for (int i = 0; i < width; i++)
        {
            var level = new LaneVector(leadingRows, exogenous + i, leading);
            basis.AddProduct(new(levelCoordinates, i * exogenous), target: level, factor: -1);
        }
    }

    /// <summary>Adds some observations to the rows of the leading columns and of the differences at lag 0.</summary>
    private void AddStretch(int first, int length)
    {
        var differences = new LaneMatrix(new(changes, first * width, width), RowStep: 1, lags * width, length);
        for (int a = 0; a < leading; a++)
        {
            var column = new LaneVector(leadingRows, (first * leading) + a, leading);
            differences.AddProduct(column, target: new(products, (a * Size) + leading));
            if (a >= exogenous)
            {
                var laterLevels = new LaneMatrix(column, RowStep: 1, leading - a, length);
                laterLevels.AddProduct(column, target: new(products, (a * Size) + a));
            }
        }

        for (int i = 0; i < width; i++)
        {
            var column = new LaneVector(changes, (first * width) + i, width);
            differences.AddProduct(column, target: new(products, ((leading + i) * Size) + leading));
        }
    }

    /// <summary>
    /// The product of two differences is that of the same two a lag sooner, less its latest term and with one more at
    /// the start.
    /// </summary>
    private void ShiftToLags()
    {
        int shifted = (lags - 1) * width;
        for (int a = 0; a < shifted; a++)
        {
            int length = shifted - a;
            int sooner = (leading + a) * (Size + 1);
            var target = new LaneVector(products, sooner + (width * (Size + 1)));
            products.Entries(sooner, length).CopyTo(products.Entries(target.Start, length));

            var latest = new LaneVector(changes, a);
            var earliest = new LaneVector(changes, (count * width) + a);
            new LaneMatrix(latest, RowStep: 1, length, Columns: 1).AddProduct(latest, target, factor: -1);
            new LaneMatrix(earliest, RowStep: 1, length, Columns: 1).AddProduct(earliest, target);
        }
    }
}
