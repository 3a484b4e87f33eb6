using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>GARCH (Bollerslev 1986): h = omega + alpha e^2 + beta h, lagged. The news is e^2.</summary>
internal readonly struct GarchVariance : IVariance
{
    public bool IsAsymmetric => false;

    public bool IsLogarithmic => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign) =>
        size.Set(shock.Value * shock.Value, shock, 2 * shock.Value);
}
