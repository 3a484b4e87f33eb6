using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// A polynomial in the lag operator whose powers may be negative, for leads. Its first and last weights are not zero.
/// </summary>
internal sealed class LagWeights
{
    /// <summary>A sum this small beside its parts is what rounding leaves of zero.</summary>
    private const double Cancelled = 1e-12;

    /// <summary>The polynomial that has <paramref name="weights"/> from the lag <paramref name="first"/> on.</summary>
    public LagWeights(int first, ReadOnlySpan<double> weights)
    {
        Values = weights.Trim(0.0).ToArray();
        First = IsZero ? 0 : first + weights.IndexOfAnyExcept(0.0);
    }

    public static LagWeights Zero { get; } = new(0, []);

    public static LagWeights One { get; } = Lag(0);

    /// <summary>The shortest lag that has a weight.</summary>
    public int First { get; }

    /// <summary>The longest lag that has a weight.</summary>
    public int Last => First + Values.Length - 1;

    /// <summary>The weights from <see cref="First"/> to <see cref="Last"/>.</summary>
    public double[] Values { get; }

    public bool IsZero => Values.Length == 0;

    /// <summary>The lags whose weights are not zero, shortest first.</summary>
    public IEnumerable<int> Lags => Enumerable.Range(First, Values.Length).Where(lag => this[lag] != 0);

    public double this[int lag] => lag >= First && lag <= Last ? Values[lag - First] : 0;

    /// <summary>L to the power <paramref name="lag"/>.</summary>
    public static LagWeights Lag(int lag) => new(lag, [1]);

    /// <summary>The weights from a lag that is no longer than <see cref="First"/>.</summary>
    public double[] From(int lag) => IsZero ? [0] : [.. new double[First - lag], .. Values];

    public LagWeights Times(double factor) => new(First, Vectors.Scaled(Values, factor));

    public LagWeights Times(LagWeights other)
    {
        if (IsZero || other.IsZero)
        {
            return Zero;
        }

        double[] sums = Polynomials.Multiply(Values, other.Values);
        double[] sizes = Polynomials.Multiply(Sizes(Values), Sizes(other.Values));
        return new LagWeights(First + other.First, [.. sums.Zip(sizes, UnlessCancelled)]);
    }

    public LagWeights Plus(LagWeights other)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other : this;
        }

        int first = Math.Min(First, other.First);
        var sums = new double[Math.Max(Last, other.Last) - first + 1];
        for (int i = 0; i < sums.Length; i++)
        {
            double own = this[first + i];
            sums[i] = UnlessCancelled(own + other[first + i], Math.Abs(own));
        }

        return new LagWeights(first, sums);
    }

    /// <summary>The quotient of long division from the shortest lag on; exact if the divisor is a factor.</summary>
    public LagWeights Quotient(LagWeights divisor)
    {
        int count = Values.Length - divisor.Values.Length + 1;
        if (count <= 0)
        {
            return Zero;
        }

        double[] quotient = Polynomials.Divide(Values, divisor.Values, count);
        double size = Vectors.Largest(Values) / Math.Abs(divisor.Values[0]);
        return new LagWeights(First - divisor.First, Array.ConvertAll(quotient, value => UnlessCancelled(value, size)));
    }

    private static double[] Sizes(double[] values) => Array.ConvertAll(values, Math.Abs);

    private static double UnlessCancelled(double sum, double size) => Math.Abs(sum) < Cancelled * size ? 0 : sum;
}
