using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>One factor of a lag polynomial: <paramref name="Order"/> coefficients, at multiples of <paramref name="Period"/>, from <paramref name="Offset"/> in the vector of coefficients.</summary>
internal readonly record struct ArmaFactor(bool IsAr, int Order, int Period, int Offset)
{
    /// <summary>The sign of the coefficients in the polynomial: 1 - ar1 L, but 1 + ma1 L.</summary>
    public int Sign => IsAr ? -1 : 1;

    public Range Range => Offset..(Offset + Order);
}

/// <summary>
/// The shape of a multiplicative ARMA model. Factors come in pairs, AR then MA, the first pair at period 1 and one more for each
/// season; an order may be zero. Coefficients are in that order: ar, ma, sar, sma.
/// </summary>
internal sealed class ArmaStructure
{
    /// <summary>Takes two <paramref name="orders"/> for each of the <paramref name="periods"/>.</summary>
    public ArmaStructure(int[] orders, int[] periods)
    {
        Orders = orders;
        Periods = periods;
        Factors = new ArmaFactor[orders.Length];
        for (int i = 0; i < orders.Length; i++)
        {
            Factors[i] = new ArmaFactor(i % 2 == 0, orders[i], periods[i / 2], Count);
            Count += orders[i];
        }

        ArLags = Lags(isAr: true);
        MaLags = Lags(isAr: false);
        ArDegree = ArLags.Length == 0 ? 0 : ArLags[^1];
        MaDegree = MaLags.Length == 0 ? 0 : MaLags[^1];
    }

    public int[] Orders { get; }

    public int[] Periods { get; }

    public ArmaFactor[] Factors { get; }

    /// <summary>The number of coefficients.</summary>
    public int Count { get; }

    /// <summary>The lags, rising, at which the multiplied-out AR polynomial can be other than zero.</summary>
    public int[] ArLags { get; }

    public int[] MaLags { get; }

    public int ArDegree { get; }

    public int MaDegree { get; }

    /// <summary>The size r of the state.</summary>
    public int StateSize => Math.Max(ArDegree, MaDegree + 1);

    /// <summary>ar1, ma1, sar1, sma1, and for a further season, sar1[168].</summary>
    public string[] Names()
    {
        var names = new string[Count];
        for (int i = 0; i < Factors.Length; i++)
        {
            string prefix = i < 2 ? (i == 0 ? "ar" : "ma") : (i % 2 == 0 ? "sar" : "sma"), suffix = i < 4 ? "" : $"[{Wording.Integer(Factors[i].Period)}]";
            for (int j = 0; j < Factors[i].Order; j++)
            {
                names[Factors[i].Offset + j] = prefix + Wording.Integer(j + 1) + suffix;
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
                product = Polynomials.Multiply(Polynomials.Factor(coefficients[factor.Range], factor.Sign, factor.Period), product);
            }
        }

        return product;
    }

    /// <summary>The structure whose factor <paramref name="index"/>, and the <paramref name="count"/> - 1 after it, have <paramref name="change"/> more coefficients each.</summary>
    public ArmaStructure Changed(int index, int change, int count = 1)
    {
        int[] orders = [.. Orders];
        for (int i = index; i < index + count; i++)
        {
            orders[i] += change;
        }

        return new ArmaStructure(orders, Periods);
    }

    /// <summary>The coefficients of a structure nested in this one, padded with zeros.</summary>
    public double[] Embed(ArmaStructure nested, ReadOnlySpan<double> coefficients)
    {
        var padded = new double[Count];
        for (int i = 0; i < Factors.Length; i++)
        {
            coefficients[nested.Factors[i].Range].CopyTo(padded.AsSpan(Factors[i].Offset));
        }

        return padded;
    }

    /// <summary>The largest absolute partial autocorrelation of a factor, taken as an AR polynomial; 1 where it has a root on or inside the unit circle.</summary>
    public static double LargestPartial(ArmaFactor factor, ReadOnlySpan<double> coefficients)
    {
        Span<double> partials = stackalloc double[factor.Order];
        for (int j = 0; j < partials.Length; j++)
        {
            partials[j] = -factor.Sign * coefficients[factor.Offset + j];
        }

        return Polynomials.ToPartials(partials) ? Vectors.Largest(partials) : 1;
    }

    private int[] Lags(bool isAr)
    {
        int degree = 0;
        foreach (ArmaFactor factor in Factors)
        {
            degree += factor.IsAr == isAr ? factor.Order * factor.Period : 0;
        }

        Span<bool> present = stackalloc bool[degree + 1];
        present[0] = true;
        foreach (ArmaFactor factor in Factors)
        {
            for (int lag = degree; factor.IsAr == isAr && lag >= factor.Period; lag--)
            {
                for (int j = 1; j <= factor.Order && j * factor.Period <= lag; j++)
                {
                    present[lag] |= present[lag - (j * factor.Period)];
                }
            }
        }

        var lags = new int[present.Count(true) - 1];
        for (int lag = 1, next = 0; lag <= degree; lag++)
        {
            if (present[lag])
            {
                lags[next++] = lag;
            }
        }

        return lags;
    }
}
