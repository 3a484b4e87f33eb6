using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>
/// The largest modulus of a model's roots, roughly, as the rate at which a shock grows or fades in the long run. This
/// is the power method, and is far cheaper than <see cref="CompanionRoots"/>, so that every bootstrap draw can have it.
/// </summary>
internal sealed class GrowthRate
{
    /// <summary>
    /// The periods of a block. Its sum of squares spans the cycles of all but the slowest complex roots.
    /// </summary>
    private const int LeastBlock = 100;

    /// <summary>The rate is that of the last block over the one before, by when the lesser roots have faded.</summary>
    private const int Blocks = 3;

    private readonly int width;
    private readonly int lags;
    private readonly int periods;
    private readonly LaneRecursion recursion;

    /// <summary>The last p periods of the block before, and then a block.</summary>
    private readonly LaneArray path;

    /// <summary>The sum of squares of each series in a block.</summary>
    private readonly LaneArray squares;

    public GrowthRate(int width, int lags)
    {
        this.width = width;
        this.lags = lags;
        periods = Math.Max(LeastBlock, lags);
        recursion = new LaneRecursion(width, lags);
        path = new LaneArray((lags + periods) * width);
        squares = new LaneArray(width);
    }

    /// <summary>
    /// The rate per period of a model in each lane, after shocks of the sizes in its impact matrix to all the series.
    /// </summary>
    public double[] Of(VarSystem[] systems, double[][,] impacts)
    {
        int carried = lags * width * Lanes;
        recursion.Load(systems);
        path.Span.Clear();
        var sizes = new double[systems.Length];
        for (int lane = 0; lane < sizes.Length; lane++)
        {
            sizes[lane] = 1;
            for (int i = 0; i < width; i++)
            {
                path[carried + (i * Lanes) + lane] = impacts[lane][i, i];
            }
        }

        for (int block = 0; block < Blocks; block++)
        {
            recursion.Run(path, firstPeriod: lags);
            Measure(sizes, impacts);

            // The next block starts from the end of this one, scaled so that this one has a size of 1.
            for (int lane = 0; lane < sizes.Length; lane++)
            {
                double scale = 1 / sizes[lane];
                for (int place = lane; place < carried; place += Lanes)
                {
                    path[place] = path[path.Length - carried + place] * scale;
                }
            }

            path.Span[carried..].Clear();
        }

        for (int lane = 0; lane < sizes.Length; lane++)
        {
            sizes[lane] = double.IsFinite(sizes[lane]) ? Math.Pow(sizes[lane], 1.0 / periods) : double.PositiveInfinity;
        }

        return sizes;
    }

    /// <summary>
    /// The length of each lane's block, with each series in units of its own shock. A shock that has died out or
    /// overflowed keeps its size.
    /// </summary>
    private void Measure(double[] sizes, double[][,] impacts)
    {
        squares.Span.Clear();
        for (int i = 0; i < width; i++)
        {
            var series = new LaneVector(path, (lags * width) + i, Step: width);
            new LaneMatrix(series, RowStep: 0, Rows: 1, periods).AddProduct(series, target: new(squares, i));
        }

        for (int lane = 0; lane < sizes.Length; lane++)
        {
            double sum = 0;
            for (int i = 0; i < width; i++)
            {
                double shock = impacts[lane][i, i];
                sum += squares[(i * Lanes) + lane] / (shock * shock);
            }

            bool hasEnded = sizes[lane] == 0 || !double.IsFinite(sizes[lane]);
            sizes[lane] = hasEnded ? sizes[lane] : Math.Sqrt(sum);
        }
    }
}
