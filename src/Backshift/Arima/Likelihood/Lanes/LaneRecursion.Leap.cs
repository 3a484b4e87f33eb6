using System.Runtime.CompilerServices;

namespace Backshift.Arima;

// Leaping over the middle of a long sample. Pad the sample with zeros for ever on both sides, and filter it with the
// weights pi(L) = ar(L) / ma(L). The sum of all the squared residuals is then the sum of rho(k) c(k), where c holds the
// sample's lagged products and rho the inverse autocovariances, those of the weights (Whittle 1953). These residuals
// are the exact innovations everywhere but near the two ends, so only the ends are filtered, to correct the sum. The
// result is the exact likelihood to rounding, at a cost that does not grow with the sample.
internal readonly unsafe partial struct LaneRecursion<T>
{
    /// <summary>Fewer rows than this are as quickly filtered.</summary>
    private const int ShortestLeap = 1000;

    /// <summary>The ends cost about as much as this many steps for each weight.</summary>
    private const int StepsPerWeight = 10;

    /// <summary>The most weights, which bounds their room on the stack.</summary>
    private const int MostWeights = 768;

    /// <summary>A weight is lost in rounding when its square is below this.</summary>
    private const double NegligibleSquare = 1e-32;

    /// <summary>
    /// The terms of the sum cancel, more so near a unit root. Where the first is over this many times their total, too
    /// few digits are left for the second differences of the likelihood.
    /// </summary>
    private const double MostCancellation = 300;

    /// <summary>
    /// Adds the cross-products of the rows that remain, without filtering most of them. False, with nothing changed,
    /// where that would be slower or less precise than filtering them all.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryLeap(int from, T precision)
    {
        int n = columns[0].Length;
        LaggedProducts lagged = likelihood.LaggedProducts;
        int worthwhile = (n - (2 * from)) / StepsPerWeight;
        int room = Math.Clamp(Math.Min(worthwhile, lagged.AffordableLags), 0, MostWeights);
        T* weights = stackalloc T[room + 1];
        int count = FilterWeights(weights, room);
        if (count == 0)
        {
            lagged.NoteFullPass();
            return false;
        }

        lagged.Extend<T>(count, likelihood.Cancellation);
        ToAutocovariances(weights, count);
        int last = columns.Length - 1;
        double[] ofResponse = lagged.Of(last, last);
        T leadingTerm = weights[0] * T.All(ofResponse[0]);
        if (!T.Below(leadingTerm, T.All(MostCancellation) * WeightedSum(weights, ofResponse, count)))
        {
            return false;
        }

        CorrectEnds(from, count, precision);
        for (int c = 0; c <= last; c++)
        {
            for (int j = 0; j <= c; j++)
            {
                buffers.Products[(c * columns.Length) + j] += WeightedSum(weights, lagged.Of(c, j), count) * precision;
            }
        }

        return true;
    }

    /// <summary>
    /// Fills in the weights of ar(L) / ma(L) until they have died away in every lane, and returns their number; zero
    /// where there is no room for so many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FilterWeights(T* weights, int room)
    {
        int lastLarge = 0;
        for (int k = 0; k < room; k++)
        {
            T sum = k <= structure.ArDegree ? buffers.Ar[k] : default;
            foreach (int lag in structure.MaLags)
            {
                if (lag <= k)
                {
                    sum = T.MultiplyAdd(buffers.Ma[lag], weights[k - lag], sum);
                }
            }

            weights[k] = default(T) - sum;
            if (!T.Below(sum * sum, T.All(NegligibleSquare)))
            {
                lastLarge = k;
            }
            else if (k - lastLarge >= structure.StateSize)
            {
                return lastLarge + 1;
            }
        }

        return 0;
    }

    /// <summary>
    /// Turns the weights into rho(k), the sum of pi(j) pi(j + k), in place: that is the same filter, run backwards in
    /// time over its own weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToAutocovariances(T* weights, int count)
    {
        for (int k = count - 1; k >= 0; k--)
        {
            weights[k] -= SumAhead(structure.MaLags, buffers.Ma, weights + k, count - k);
        }

        for (int k = 0; k < count; k++)
        {
            weights[k] -= SumAhead(structure.ArLags, buffers.Ar, weights + k, count - k);
        }
    }

    /// <summary>
    /// Puts the exact innovations in place of the padded sample's residuals, up to where the two agree, and takes out
    /// the residuals that follow the sample. The filter forgets its state within <paramref name="memory"/> steps.
    /// </summary>
    private void CorrectEnds(int from, int memory, T precision)
    {
        int n = columns[0].Length;
        T minusPrecision = default(T) - precision;
        AddResidualProducts(from, from + memory, precision);

        buffers.ClearStates(structure.StateSize, columns.Length);
        AddResidualProducts(0, from + memory, minusPrecision);

        buffers.ClearStates(structure.StateSize, columns.Length);
        AddResidualProducts(n - memory, n, weight: default);
        AddResidualProducts(n, n + memory, minusPrecision);
    }

    /// <summary>The sum of coefficients[lag] values[lag], over those lags that are below the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SumAhead(int[] lags, T* coefficients, T* values, int count)
    {
        T sum = default;
        foreach (int lag in lags)
        {
            if (lag < count)
            {
                sum = T.MultiplyAdd(coefficients[lag], values[lag], sum);
            }
        }

        return sum;
    }

    /// <summary>The sum of weights[k] products[k], from its smallest terms up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WeightedSum(T* weights, double[] products, int count)
    {
        T sum = default;
        for (int k = count - 1; k >= 0; k--)
        {
            sum = T.MultiplyAdd(weights[k], T.All(products[k]), sum);
        }

        return sum;
    }
}
