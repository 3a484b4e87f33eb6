using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// GJR (Glosten, Jagannathan and Runkle 1993): h = omega + (alpha + gamma [e &lt; 0]) e^2 + beta h, lagged. The news is
/// e^2, and e^2 again where e is negative.
/// </summary>
internal readonly struct GjrVariance : IVariance
{
    public bool IsAsymmetric => true;

    public bool IsLogarithmic => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign)
    {
        double e = shock.Value;
        double negativePart = (e - Math.Abs(e)) / 2;
        size.Set(e * e, shock, 2 * e);
        sign.Set(negativePart * negativePart, shock, 2 * negativePart);
    }
}
