using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Finds the coefficients whose robust standard error rests on a single group of rows: a row, a period or a cluster.
/// </summary>
/// <remarks>
/// An estimate is a'y, for a column a of X (X'X)^-1, and a group's partial leverage is its share of a'a (MacKinnon,
/// Nielsen and Webb 2023). A robust covariance measures the group's part of the variance by its residuals, from which
/// the fit has taken the share a(g)' H(g,g) a(g) / a'a, for the hat matrix H. That hidden share is near 1 for a dummy
/// on one group and near 0 in ordinary data. It depends on the regressors alone, and not on their units.
/// </remarks>
internal sealed class PartialLeverage
{
    /// <summary>A group with less partial leverage is one of many, and no estimate rests on it.</summary>
    private const double HeavyLeverage = 0.15;

    /// <summary>Past this hidden share, a standard error is expected to be under two thirds of the true one.</summary>
    private const double MostHidden = 0.6;

    /// <summary>
    /// Differencing or an AR transform spreads a dummy over two rows. Those hold nearly all the partial leverage, but
    /// have one free residual between them, so that only about half of the variance is hidden.
    /// </summary>
    private const double PairLeverage = 0.95;

    /// <summary>The hidden share past which such a pair of rows counts as a single group.</summary>
    private const double MostHiddenInPair = 0.45;

    private readonly double[][] columns;

    /// <summary>(X'X)^-1.</summary>
    private readonly double[,] inverse;

    /// <summary>The number of each row's group.</summary>
    private readonly int[] groups;

    private readonly bool joinsNeighbours;

    /// <summary>The weights a of the rows, for the coefficient at hand.</summary>
    private readonly double[] weights;

    /// <summary>The sum of their squares in each group.</summary>
    private readonly double[] squares;

    private PartialLeverage(RegressorBlock block, int[] groups, bool joinsNeighbours, CancellationToken cancellation)
    {
        columns = block.Columns;
        inverse = block.InverseCrossProducts ?? InverseCrossProducts(columns, cancellation);
        this.groups = groups;
        this.joinsNeighbours = joinsNeighbours;
        weights = new double[groups.Length];
        squares = new double[groups.Max() + 1];
    }

    /// <summary>The positions of the coefficients whose standard error of this kind rests on a single group.</summary>
    public static List<int> Concentrated(Estimation estimation, Covariance covariance, CancellationToken cancellation)
    {
        RegressorBlock[]? own = estimation.Regressors?.Invoke();
        RegressorBlock[] blocks = own ?? estimation.Likelihood?.Regressors(estimation.Values) ?? [];

        // A kernel lets the residuals of adjacent periods cancel, as those of one cluster do.
        bool joinsNeighbours = covariance.HasKernel && covariance.Lags != 0;
        List<int> places = [];
        foreach (RegressorBlock block in blocks.Where(block => block.Columns.Length > 0))
        {
            int[] groups = Groups(covariance, estimation, block.Columns[0].Length);
            var leverage = new PartialLeverage(block, groups, joinsNeighbours, cancellation);
            for (int column = 0; column < block.Columns.Length; column++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (leverage.IsConcentrated(column))
                {
                    places.Add(block.Places[column]);
                }
            }
        }

        return places;
    }

    /// <summary>The number of each row's group, within which the covariance sums the scores.</summary>
    private static int[] Groups(Covariance covariance, Estimation estimation, int count) =>
        covariance.Kind switch
        {
            CovarianceKind.Cluster => estimation.Clustering!.Of(estimation.Rows!, covariance.ClusterColumn),
            CovarianceKind.DriscollKraay => estimation.Rows!.Periods,
            _ => [.. Enumerable.Range(0, count)],
        };

    private static double[,] InverseCrossProducts(double[][] columns, CancellationToken cancellation)
    {
        double[][] reduced = RowReduction.Of(columns, cancellation);
        return LeastSquares.Fit(reduced, new double[reduced[0].Length], cancellation).InverseCrossProducts;
    }

    private bool IsConcentrated(int column)
    {
        if (!(inverse[column, column] > 0))
        {
            return false;
        }

        double total = Weigh(column);
        List<int> heavy = [];
        for (int group = 0; group < squares.Length; group++)
        {
            if (squares[group] > HeavyLeverage * total)
            {
                heavy.Add(group);
            }
        }

        double hidden = Stretches(heavy).Sum(stretch => Fitted(stretch.First, stretch.Last)) / total;
        double inLargestTwo = heavy.Select(group => squares[group]).OrderDescending().Take(2).Sum() / total;
        return hidden > MostHidden || (inLargestTwo > PairLeverage && hidden > MostHiddenInPair);
    }

    /// <summary>Fills the workspaces for one coefficient, and returns a'a.</summary>
    private double Weigh(int column)
    {
        // In this unit a'a is 1 but for rounding, so no square leaves the range of a double.
        double unit = Math.Sqrt(inverse[column, column]);
        Array.Clear(weights);
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(weights, columns[j], inverse[j, column] / unit);
        }

        Array.Clear(squares);
        for (int row = 0; row < weights.Length; row++)
        {
            squares[groups[row]] += weights[row] * weights[row];
        }

        return Vectors.Dot(weights, weights);
    }

    /// <summary>The heavy groups one by one, or under a kernel, each run of adjacent ones together.</summary>
    private List<(int First, int Last)> Stretches(List<int> heavy)
    {
        List<(int First, int Last)> stretches = [];
        foreach (int group in heavy)
        {
            if (joinsNeighbours && stretches.Count > 0 && stretches[^1].Last == group - 1)
            {
                stretches[^1] = (stretches[^1].First, group);
            }
            else
            {
                stretches.Add((group, group));
            }
        }

        return stretches;
    }

    /// <summary>
    /// a(g)' H(g,g) a(g) for the rows g of a stretch of groups, as v' (X'X)^-1 v with v = X(g)' a(g).
    /// </summary>
    private double Fitted(int first, int last)
    {
        var products = new double[columns.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            if (groups[row] < first || groups[row] > last)
            {
                continue;
            }

            for (int j = 0; j < columns.Length; j++)
            {
                products[j] += columns[j][row] * weights[row];
            }
        }

        return Matrices.Quadratic(inverse, products);
    }
}
