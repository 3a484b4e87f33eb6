using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// A family of recursions level = omega + alpha size + gamma sign + beta level, lagged. The family says what the level is,
/// and what news of size and sign a shock brings.
/// </summary>
internal interface IVariance
{
    /// <summary>Whether there is news of the sign, with gammas to weigh it.</summary>
    bool IsAsymmetric { get; }

    /// <summary>Whether the level is log h, with news of mean zero; otherwise it is h, with news of size whose mean is h.</summary>
    bool IsLogarithmic { get; }

    /// <summary>Sets the news in a shock of the given conditional variance. <paramref name="meanAbsolute"/> is E|z|.</summary>
    void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign);
}

/// <summary>The news is e^2.</summary>
internal readonly struct GarchVariance : IVariance
{
    public bool IsAsymmetric => false;

    public bool IsLogarithmic => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign) => size.Set(shock.Value * shock.Value, shock, 2 * shock.Value);
}

/// <summary>The news is e^2, and e^2 again where e is negative.</summary>
internal readonly struct GjrVariance : IVariance
{
    public bool IsAsymmetric => true;

    public bool IsLogarithmic => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign)
    {
        double e = shock.Value, fall = (e - Math.Abs(e)) / 2;
        size.Set(e * e, shock, 2 * e);
        sign.Set(fall * fall, shock, 2 * fall);
    }
}

/// <summary>The news is |z| - E|z|, and z.</summary>
internal readonly struct EgarchVariance : IVariance
{
    public bool IsAsymmetric => true;

    public bool IsLogarithmic => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign)
    {
        double scale = 1 / Math.Sqrt(variance.Value), z = shock.Value * scale;
        sign.Set(z, shock, scale, variance, -0.5 * z * scale * scale);

        // A peak often lies on the kink of one |z|. The slope there is the mean of both sides, so that rounding does not choose one for the standard errors.
        size.Set(Math.Abs(z) - meanAbsolute.Value, sign, Math.Abs(z) < 1e-5 ? 0 : Math.CopySign(1, z), meanAbsolute, -1);
    }
}
