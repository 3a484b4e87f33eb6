using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// EGARCH (Nelson 1991): log h = omega + alpha (|z| - E|z|) + gamma z + beta log h, lagged. The news is |z| - E|z|, and
/// z.
/// </summary>
internal readonly struct EgarchVariance : IVariance
{
    /// <summary>A standardised shock this near to zero is on the kink of |z|.</summary>
    private const double KinkWidth = 1e-5;

    public bool IsAsymmetric => true;

    public bool IsLogarithmic => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign)
    {
        double scale = 1 / Math.Sqrt(variance.Value);
        double z = shock.Value * scale;
        sign.Set(z, shock, scale, variance, -0.5 * z * scale * scale);

        // A maximum often lies on the kink of one |z|. The slope there is the mean of both sides, so that rounding does
        // not choose one for the standard errors.
        double slope = Math.Abs(z) < KinkWidth ? 0 : Math.CopySign(1, z);
        size.Set(Math.Abs(z) - meanAbsolute.Value, sign, slope, meanAbsolute, -1);
    }
}
