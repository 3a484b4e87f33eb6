using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// For each pair of columns x and y, the sums of x(t) y(t) and, by lag k, of x(t) y(t + k) + y(t) x(t + k). They stand
/// in for a long sample in its likelihood, and are computed only as far as they are asked for.
/// </summary>
/// <remarks>
/// Nobody knows how many evaluations will follow, so lags are earned by the passes over the whole sample that were made
/// for want of them. A single evaluation then pays nothing, and a search soon has all that it needs.
/// </remarks>
internal sealed class LaggedProducts(double[][] columns)
{
    /// <summary>Lags are computed in groups of this many, which fill four of the widest vectors.</summary>
    private const int Group = 32;

    /// <summary>A pass earns this many lags over the number of columns, which cost about as much as it did.</summary>
    private const int LagsPerPass = 64;

    /// <summary>Rows are summed in chunks of this many, which keeps the rounding of a long sum small.</summary>
    private const int Chunk = 1024;

    /// <summary>The sums by lag, for the lower triangle of pairs, row by row.</summary>
    private readonly List<double[]> sums = [];
    private int lagCount;
    private int fullPasses;

    /// <summary>The number of lags that are worth computing by now.</summary>
    public int AffordableLags => fullPasses * LagsPerPass / columns.Length;

    /// <summary>Counts a pass over the whole sample that more lags might have saved.</summary>
    public void NoteFullPass() => fullPasses++;

    /// <summary>The sums by lag from 0, for a column and one that is not after it.</summary>
    public double[] Of(int column, int earlier) => sums[(column * (column + 1) / 2) + earlier];

    /// <summary>Computes any that are lacking of the first so many lags, of which the sample holds far more.</summary>
    public void Extend<T>(int count, CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        if (count <= lagCount)
        {
            return;
        }

        int wanted = (count + Group - 1) / Group * Group;
        List<double[]> extended = [];
        for (int c = 0; c < columns.Length; c++)
        {
            for (int j = 0; j <= c; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                var products = new double[wanted];
                if (lagCount > 0)
                {
                    Of(c, j).CopyTo(products, 0);
                }

                FillPair<T>(columns[j], columns[c], products);
                extended.Add(products);
            }
        }

        sums.Clear();
        sums.AddRange(extended);
        lagCount = wanted;
    }

    /// <summary>With a constant x, a lag only drops values of y from the two ends of its total.</summary>
    private static void FillWithConstant(double[] x, double[] y, double[] products)
    {
        double total = 0;
        for (int start = 0; start < y.Length; start += Chunk)
        {
            total += Vectors.Dot(x.AsSpan(start, Math.Min(Chunk, y.Length - start)), y.AsSpan(start));
        }

        products[0] = total;
        double dropped = 0;
        for (int k = 1; k < products.Length; k++)
        {
            dropped += y[k - 1] + y[^k];
            products[k] = (2 * total) - (x[0] * dropped);
        }
    }

    /// <summary>Adds the sum of x(t) y(t + k) for four vectors of lags, from <paramref name="lag"/> up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLags<T>(double[] x, double[] y, int lag, double[] products)
        where T : unmanaged, ILanes<T>
    {
        int width = T.Count;
        int rowsWithEveryLag = x.Length - lag - (4 * width) + 1;
        for (int start = 0; start < rowsWithEveryLag; start += Chunk)
        {
            T first = default;
            T second = default;
            T third = default;
            T fourth = default;
            ref double later = ref y[start + lag];
            foreach (double value in x.AsSpan(start, Math.Min(Chunk, rowsWithEveryLag - start)))
            {
                T factor = T.All(value);
                first = T.MultiplyAdd(factor, T.Load(ref later), first);
                second = T.MultiplyAdd(factor, T.Load(ref Unsafe.Add(ref later, width)), second);
                third = T.MultiplyAdd(factor, T.Load(ref Unsafe.Add(ref later, 2 * width)), third);
                fourth = T.MultiplyAdd(factor, T.Load(ref Unsafe.Add(ref later, 3 * width)), fourth);
                later = ref Unsafe.Add(ref later, 1);
            }

            AddTo(ref products[lag], first);
            AddTo(ref products[lag + width], second);
            AddTo(ref products[lag + (2 * width)], third);
            AddTo(ref products[lag + (3 * width)], fourth);
        }

        for (int k = lag; k < lag + (4 * width); k++)
        {
            products[k] += Vectors.Dot(x.AsSpan(rowsWithEveryLag), y.AsSpan(rowsWithEveryLag + k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo<T>(ref double target, T addend)
        where T : unmanaged, ILanes<T> => (T.Load(ref target) + addend).Store(ref target);

    /// <summary>Fills in the lags that a pair lacks.</summary>
    private void FillPair<T>(double[] x, double[] y, double[] products)
        where T : unmanaged, ILanes<T>
    {
        bool isConstant = !x.AsSpan().ContainsAnyExcept(x[0]);
        if (isConstant)
        {
            FillWithConstant(x, y, products);
            return;
        }

        for (int lag = lagCount; lag < products.Length; lag += 4 * T.Count)
        {
            AddLags<T>(x, y, lag, products);
            if (x != y)
            {
                AddLags<T>(y, x, lag, products);
            }
        }

        // A column's products with itself are the same in both directions, and lag 0 has only one.
        for (int k = lagCount; k < products.Length; k++)
        {
            double directions = k == 0 ? 1 : 2;
            double directionsSummed = x == y ? 1 : 2;
            products[k] *= directions / directionsSummed;
        }
    }
}
