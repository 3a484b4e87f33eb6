using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Backshift.Numerics;

/// <summary>Sums over spans. They add in one fixed order, so that they give the same bits on every processor.</summary>
internal static class Vectors
{
    /// <summary>
    /// The largest exponent of a <see cref="Unit"/>, at which its reciprocal is still a normal double.
    /// </summary>
    private const int LargestExponent = 1000;

    /// <summary>The inner product over the length of the shorter span.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int n = Math.Min(a.Length, b.Length);
        ref double x = ref MemoryMarshal.GetReference(a);
        ref double y = ref MemoryMarshal.GetReference(b);

        (int i, double sum) = n < WideVectors.ShortestSpan ? default : WideVectors.Dot(ref x, ref y, n);
        if (i == 0)
        {
            // Four independent sums, so that no addition waits for the one before.
            Vector128<double> first = default;
            Vector128<double> second = default;
            Vector128<double> third = default;
            Vector128<double> fourth = default;
            for (; i + 8 <= n; i += 8)
            {
                first += Pair(ref x, i) * Pair(ref y, i);
                second += Pair(ref x, i + 2) * Pair(ref y, i + 2);
                third += Pair(ref x, i + 4) * Pair(ref y, i + 4);
                fourth += Pair(ref x, i + 6) * Pair(ref y, i + 6);
            }

            sum = Vector128.Sum(first + second + (third + fourth));
        }

        for (; i < n; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>
    /// Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>, over the shorter
    /// length.
    /// </summary>
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        int n = Math.Min(target.Length, source.Length);
        ref double x = ref MemoryMarshal.GetReference(target);
        ref double y = ref MemoryMarshal.GetReference(source);
        int i = n < WideVectors.ShortestSpan ? 0 : WideVectors.AddScaled(ref x, ref y, n, factor);
        for (; i + 2 <= n; i += 2)
        {
            Vector128<double> sum = Pair(ref x, i) + (Pair(ref y, i) * factor);
            sum.StoreUnsafe(ref x, (nuint)i);
        }

        if (i < n)
        {
            target[i] += source[i] * factor;
        }
    }

    /// <summary>Adds factor times a[i] b[i] to each target[i], over the shortest length.</summary>
    public static void AddProducts(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b, double factor)
    {
        int n = Math.Min(target.Length, Math.Min(a.Length, b.Length));
        ref double sums = ref MemoryMarshal.GetReference(target);
        ref double x = ref MemoryMarshal.GetReference(a);
        ref double y = ref MemoryMarshal.GetReference(b);
        int i = n < WideVectors.ShortestSpan ? 0 : WideVectors.AddProducts(ref sums, ref x, ref y, n, factor);
        Vector128<double> factors = Vector128.Create(factor);
        for (; i + 2 <= n; i += 2)
        {
            Vector128<double> sum = Pair(ref sums, i) + (Pair(ref x, i) * Pair(ref y, i) * factors);
            sum.StoreUnsafe(ref sums, (nuint)i);
        }

        if (i < n)
        {
            target[i] += a[i] * b[i] * factor;
        }
    }

    /// <summary>Multiplies each value by its own factor in place, over the shorter length.</summary>
    public static void Multiply(Span<double> values, ReadOnlySpan<double> factors)
    {
        int n = Math.Min(values.Length, factors.Length);
        ref double x = ref MemoryMarshal.GetReference(values);
        ref double y = ref MemoryMarshal.GetReference(factors);
        int i = 0;
        for (; i + 2 <= n; i += 2)
        {
            (Pair(ref x, i) * Pair(ref y, i)).StoreUnsafe(ref x, (nuint)i);
        }

        if (i < n)
        {
            values[i] *= factors[i];
        }
    }

    /// <summary>Multiplies the values by a factor in place.</summary>
    public static void Multiply(Span<double> values, double factor)
    {
        ref double x = ref MemoryMarshal.GetReference(values);
        int i = 0;
        for (; i + 2 <= values.Length; i += 2)
        {
            (Pair(ref x, i) * factor).StoreUnsafe(ref x, (nuint)i);
        }

        if (i < values.Length)
        {
            values[i] *= factor;
        }
    }

    /// <summary>The values times a factor, in a new array.</summary>
    public static double[] Scaled(ReadOnlySpan<double> values, double factor)
    {
        var result = new double[values.Length];
        AddScaled(result, values, factor);
        return result;
    }

    /// <summary>The number of values that are not missing.</summary>
    public static int CountObserved(ReadOnlySpan<double> values)
    {
        // Only NaN differs from itself, and a comparison that holds gives -1.
        ref double x = ref MemoryMarshal.GetReference(values);
        Vector128<long> counts = default;
        int i = 0;
        for (; i + 2 <= values.Length; i += 2)
        {
            Vector128<double> pair = Pair(ref x, i);
            counts -= Vector128.Equals(pair, pair).AsInt64();
        }

        int count = (int)Vector128.Sum(counts);
        return i < values.Length && !double.IsNaN(values[i]) ? count + 1 : count;
    }

    /// <summary>The largest absolute value, passing over missing ones.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        // A trend sets a record at almost every step, so no branch depends on the values.
        ref double x = ref MemoryMarshal.GetReference(values);
        Vector128<double> front = default;
        Vector128<double> back = default;
        int i = 0;
        for (; i + 4 <= values.Length; i += 4)
        {
            front = LargerSizes(front, Pair(ref x, i));
            back = LargerSizes(back, Pair(ref x, i + 2));
        }

        Vector128<double> both = LargerSizes(front, back);
        return Largest(values[i..], Math.Max(both.ToScalar(), both.GetElement(1)));
    }

    /// <summary>
    /// A power of two near the largest absolute value: dividing by it is exact, and keeps squares in range.
    /// </summary>
    public static double Unit(ReadOnlySpan<double> values)
    {
        double largest = Largest(values);
        if (largest == 0)
        {
            return 1;
        }

        int exponent = Math.Clamp(Math.ILogB(largest), -LargestExponent, LargestExponent);
        return Math.ScaleB(1, exponent);
    }

    /// <summary>
    /// The mean of the values that are not missing, summed about the first so that a large level costs no digits.
    /// </summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        double origin = 0;
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            if (count == 0)
            {
                origin = value;
            }

            sum += value - origin;
            count++;
        }

        return origin + (sum / count);
    }

    /// <summary>The values less their mean, with zero in place of each missing one.</summary>
    public static double[] Centered(ReadOnlySpan<double> values)
    {
        double mean = Mean(values);
        var result = new double[values.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = double.IsNaN(values[i]) ? 0 : values[i] - mean;
        }

        return result;
    }

    public static double[] Filled(int length, double value)
    {
        var result = new double[length];
        Array.Fill(result, value);
        return result;
    }

    /// <summary>The differences x(t) - x(t - lag), which are <paramref name="lag"/> fewer.</summary>
    public static double[] Difference(ReadOnlySpan<double> values, int lag = 1)
    {
        double[] result = values[Math.Min(lag, values.Length)..].ToArray();
        AddScaled(result, values, -1);
        return result;
    }

    /// <summary>The largest of the absolute values and of one that is already known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Largest(ReadOnlySpan<double> values, double largest)
    {
        foreach (double value in values)
        {
            double size = Math.Abs(value);
            if (size > largest)
            {
                largest = size;
            }
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> LargerSizes(Vector128<double> largest, Vector128<double> values)
    {
        Vector128<double> sizes = Vector128.Abs(values);
        return Vector128.ConditionalSelect(Vector128.GreaterThan(sizes, largest), sizes, largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Pair(ref double start, int index) => Vector128.LoadUnsafe(ref start, (nuint)index);
}
