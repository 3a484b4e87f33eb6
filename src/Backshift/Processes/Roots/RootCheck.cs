using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The two faults that the roots of an estimated ARMA part can show: a root on the unit circle, and an AR root that
/// cancels an MA root. Each family words its own warnings. Roots are inverse roots, largest first.
/// </summary>
internal static class RootCheck
{
    /// <summary>An inverse root whose modulus is past this counts as on the unit circle.</summary>
    public const double Boundary = 0.99;

    /// <summary>An AR and an MA inverse root closer than this nearly cancel.</summary>
    private const double CancellingDistance = 0.1;

    /// <summary>The inverse roots of 1 - ar1 L - ar2 L^2 - ...</summary>
    public static Complex[] ArRoots(ReadOnlySpan<double> coefficients) =>
        Polynomials.InverseRoots(Polynomials.Factor(coefficients, sign: -1));

    /// <summary>The inverse roots of 1 + ma1 L + ma2 L^2 + ...</summary>
    public static Complex[] MaRoots(ReadOnlySpan<double> coefficients) =>
        Polynomials.InverseRoots(Polynomials.Factor(coefficients, sign: 1));

    /// <summary>The modulus of the largest inverse root; zero where there is none.</summary>
    public static double LargestModulus(Complex[] inverseRoots) =>
        inverseRoots.Length == 0 ? 0 : inverseRoots[0].Magnitude;

    /// <summary>Whether an inverse root is near the unit circle, on it or outside it.</summary>
    public static bool IsAtBoundary(Complex[] inverseRoots) => LargestModulus(inverseRoots) > Boundary;

    /// <summary>Whether an AR and an MA root nearly cancel, which leaves both poorly identified.</summary>
    public static bool HasCommonFactor(Complex[] arRoots, Complex[] maRoots)
    {
        foreach (Complex ar in arRoots)
        {
            foreach (Complex ma in maRoots)
            {
                if ((ar - ma).Magnitude < CancellingDistance)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
