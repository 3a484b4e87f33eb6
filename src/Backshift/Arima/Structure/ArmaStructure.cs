using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The shape of a multiplicative ARMA model. Factors come in pairs, AR then MA: the first pair is at period 1, and each
/// season adds one. An order may be zero. Coefficients are in the order of their factors: ar, ma, sar, sma.
/// </summary>
internal sealed class ArmaStructure
{
    /// <summary>Takes two <paramref name="orders"/>, AR then MA, for each of the <paramref name="periods"/>.</summary>
    public ArmaStructure(int[] orders, int[] periods)
    {
        Orders = orders;
        Periods = periods;
        Factors = new ArmaFactor[orders.Length];
        for (int i = 0; i < orders.Length; i++)
        {
            Factors[i] = new ArmaFactor(IsAr: i % 2 == 0, orders[i], periods[i / 2], Offset: Count);
            Count += orders[i];
        }

        ArLags = Lags(isAr: true);
        MaLags = Lags(isAr: false);
        ArDegree = ArLags.Length == 0 ? 0 : ArLags[^1];
        MaDegree = MaLags.Length == 0 ? 0 : MaLags[^1];
        HasSmallState = StateSize > 1 && ArDegree <= 2 && MaDegree <= 2;
    }

    /// <summary>The order of each factor.</summary>
    public int[] Orders { get; }

    /// <summary>The period of each pair of factors.</summary>
    public int[] Periods { get; }

    public ArmaFactor[] Factors { get; }

    /// <summary>The number of coefficients.</summary>
    public int Count { get; }

    /// <summary>The lags, rising, at which the multiplied-out AR polynomial can be other than zero.</summary>
    public int[] ArLags { get; }

    /// <summary>The lags, rising, at which the multiplied-out MA polynomial can be other than zero.</summary>
    public int[] MaLags { get; }

    /// <summary>The longest AR lag, p.</summary>
    public int ArDegree { get; }

    /// <summary>The longest MA lag, q.</summary>
    public int MaDegree { get; }

    /// <summary>The size of the state, r = max(p, q + 1).</summary>
    public int StateSize => Math.Max(ArDegree, MaDegree + 1);

    /// <summary>Whether the state has two or three entries, and no lag is beyond 2.</summary>
    public bool HasSmallState { get; }

    /// <summary>
    /// The largest absolute partial autocorrelation of a factor, taken as an AR polynomial; 1 where it has a root on or
    /// inside the unit circle.
    /// </summary>
    public static double LargestPartial(ArmaFactor factor, ReadOnlySpan<double> coefficients)
    {
        Span<double> partials = stackalloc double[factor.Order];
        for (int j = 0; j < partials.Length; j++)
        {
            partials[j] = -factor.Sign * coefficients[factor.Offset + j];
        }

        return Polynomials.ToPartials(partials) ? Vectors.Largest(partials) : 1;
    }

    /// <summary>
    /// Whether a factor has a root on or inside the unit circle: if AR it is not stationary, and if MA not invertible.
    /// </summary>
    public static bool IsUnstable(ArmaFactor factor, ReadOnlySpan<double> coefficients) =>
        LargestPartial(factor, coefficients) >= 1;

    /// <summary>The AR factor at <see cref="Periods"/>[<paramref name="pair"/>].</summary>
    public ArmaFactor ArFactor(int pair) => Factors[2 * pair];

    /// <summary>The MA factor at <see cref="Periods"/>[<paramref name="pair"/>].</summary>
    public ArmaFactor MaFactor(int pair) => Factors[(2 * pair) + 1];

    /// <summary>Whether every AR factor has its roots outside the unit circle.</summary>
    public bool IsStationary(ReadOnlySpan<double> coefficients)
    {
        foreach (ArmaFactor factor in Factors)
        {
            if (factor.IsAr && IsUnstable(factor, coefficients))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The coefficients' names: ar1, ma1, sar1, sma1, and for a further season, sar1[168].</summary>
    public string[] Names()
    {
        var names = new string[Count];
        for (int f = 0; f < Factors.Length; f++)
        {
            ArmaFactor factor = Factors[f];
            int pair = f / 2;
            string seasonal = pair == 0 ? "" : "s";
            string kind = factor.IsAr ? "ar" : "ma";
            string period = pair < 2 ? "" : $"[{Wording.Integer(factor.Period)}]";
            for (int j = 0; j < factor.Order; j++)
            {
                names[factor.Offset + j] = seasonal + kind + Wording.Integer(j + 1) + period;
            }
        }

        return names;
    }

    /// <summary>The multiplied-out AR or MA polynomial, from its constant 1 up.</summary>
    public double[] Polynomial(ReadOnlySpan<double> coefficients, bool isAr)
    {
        double[] product = [1];
        foreach (ArmaFactor factor in Factors)
        {
            if (factor.IsAr == isAr && factor.Order > 0)
            {
                product = Polynomials.Multiply(factor.Polynomial(coefficients), product);
            }
        }

        return product;
    }

    /// <summary>The product of the other factors of the same kind, AR or MA, as <paramref name="factor"/>.</summary>
    public double[] Cofactor(ArmaFactor factor, ReadOnlySpan<double> coefficients)
    {
        double[] others = [.. coefficients];
        others.AsSpan(factor.Range).Clear();
        return Polynomial(others, factor.IsAr);
    }

    /// <summary>
    /// The structure with <paramref name="ar"/> more AR and <paramref name="ma"/> more MA coefficients in one pair of
    /// factors; fewer where they are negative.
    /// </summary>
    public ArmaStructure WithMoreTerms(int pair, int ar = 0, int ma = 0)
    {
        int[] orders = [.. Orders];
        orders[2 * pair] += ar;
        orders[(2 * pair) + 1] += ma;
        return new ArmaStructure(orders, Periods);
    }

    /// <summary>The coefficients of a structure nested in this one, padded with zeros.</summary>
    public double[] Embed(ArmaStructure nested, ReadOnlySpan<double> coefficients)
    {
        var padded = new double[Count];
        for (int f = 0; f < Factors.Length; f++)
        {
            coefficients[nested.Factors[f].Range].CopyTo(padded.AsSpan(Factors[f].Offset));
        }

        return padded;
    }

    /// <summary>Marks the lags that a product gains when it is multiplied by one more factor.</summary>
    private static void MarkLags(Span<bool> present, ArmaFactor factor)
    {
        // Going down, each lag still sees the shorter ones as they were before this factor.
        for (int lag = present.Length - 1; lag >= factor.Period; lag--)
        {
            for (int j = 1; j <= factor.Order && j * factor.Period <= lag; j++)
            {
                present[lag] |= present[lag - (j * factor.Period)];
            }
        }
    }

    private int[] Lags(bool isAr)
    {
        int degree = 0;
        foreach (ArmaFactor factor in Factors)
        {
            if (factor.IsAr == isAr)
            {
                degree += factor.Degree;
            }
        }

        Span<bool> present = stackalloc bool[degree + 1];
        present[0] = true;
        foreach (ArmaFactor factor in Factors)
        {
            if (factor.IsAr == isAr && factor.Order > 0)
            {
                MarkLags(present, factor);
            }
        }

        var lags = new int[present.Count(true) - 1];
        int next = 0;
        for (int lag = 1; lag <= degree; lag++)
        {
            if (present[lag])
            {
                lags[next] = lag;
                next++;
            }
        }

        return lags;
    }
}
