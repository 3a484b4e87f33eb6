using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// What the moments of <see cref="DurbinWatsonDistribution"/> need of A Q, for regressors X = Q R. The rows of Q are
/// formed a block at a time from the nonzero entries of X, so the work stays in the cache and dummies cost little.
/// </summary>
internal sealed class DurbinWatsonProducts
{
    private const int BlockRows = 512;

    private readonly double[][] regressors;
    private readonly bool[] hasPredecessor;

    /// <summary>The rows of R^-1.</summary>
    private readonly double[][] inverse;

    /// <summary>The block's rows of Q, with one more at each end.</summary>
    private readonly double[][] q;

    /// <summary>The block's rows of A Q, in the same places.</summary>
    private readonly double[][] aq;

    /// <summary>For each regressor, the places in the block at which it is not zero.</summary>
    private readonly List<int>[] nonzero;

    /// <param name="regressors">The columns of X.</param>
    /// <param name="inverseFactor">R^-1.</param>
    /// <param name="hasPredecessor">Whether each row follows the one before it, and one more entry.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DurbinWatsonProducts(
        double[][] regressors,
        double[,] inverseFactor,
        bool[] hasPredecessor,
        CancellationToken cancellation
    )
    {
        int k = regressors.Length;
        double[][] Zeros(int rows) => [.. Enumerable.Range(0, rows).Select(_ => new double[k])];
        double[] RowOfInverse(int i) => [.. Enumerable.Range(0, k).Select(j => inverseFactor[i, j])];

        this.regressors = regressors;
        this.hasPredecessor = hasPredecessor;
        inverse = [.. Enumerable.Range(0, k).Select(RowOfInverse)];
        q = Zeros(BlockRows + 2);
        aq = Zeros(BlockRows + 2);
        nonzero = Array.ConvertAll(regressors, _ => new List<int>());
        CrossProducts = Zeros(k);
        for (int start = 0; start < Length; start += BlockRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(BlockRows, Length - start);
            FormBasis(origin: start - 1, count);
            MultiplyByA(origin: start - 1, count);
            AddCrossProducts(origin: start - 1, count);
        }
    }

    /// <summary>The rows of X'A Q.</summary>
    public double[][] CrossProducts { get; }

    /// <summary>The sum of the squares of all entries of A Q.</summary>
    public double Squares { get; private set; }

    private int Length => hasPredecessor.Length - 1;

    /// <summary>Place p of the block holds the row origin + p. Its own rows are at the places 1 to count.</summary>
    private void FormBasis(int origin, int count)
    {
        Array.ForEach(q, row => Array.Clear(row));
        int end = Math.Min(origin + count + 2, Length);
        for (int i = 0; i < regressors.Length; i++)
        {
            double[] column = regressors[i];
            nonzero[i].Clear();
            for (int row = Math.Max(0, origin); row < end; row++)
            {
                if (column[row] != 0)
                {
                    nonzero[i].Add(row - origin);
                    Vectors.AddScaled(q[row - origin].AsSpan(i), inverse[i].AsSpan(i), column[row]);
                }
            }
        }
    }

    private void MultiplyByA(int origin, int count)
    {
        for (int place = 1; place <= count; place++)
        {
            double[] own = q[place];
            double[] before = hasPredecessor[origin + place] ? q[place - 1] : own;
            double[] after = hasPredecessor[origin + place + 1] ? q[place + 1] : own;
            double[] product = aq[place];
            for (int j = 0; j < product.Length; j++)
            {
                product[j] = own[j] - before[j] + (own[j] - after[j]);
            }

            Squares += Vectors.Dot(product, product);
        }
    }

    private void AddCrossProducts(int origin, int count)
    {
        for (int i = 0; i < regressors.Length; i++)
        {
            foreach (int place in nonzero[i])
            {
                if (place >= 1 && place <= count)
                {
                    Vectors.AddScaled(CrossProducts[i], aq[place], regressors[i][origin + place]);
                }
            }
        }
    }
}
