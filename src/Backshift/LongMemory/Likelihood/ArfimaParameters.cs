using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.LongMemory;

/// <summary>
/// The parameters of the process (1 - ar1 L - ...)(1 - L)^d u = (1 + ma1 L + ...)e. As an array they are d, the AR and
/// MA coefficients, and the variance of e.
/// </summary>
internal sealed record ArfimaParameters(double D, double[] Ar, double[] Ma, double Variance)
{
    /// <summary>The process is stationary and invertible for |d| below this.</summary>
    public const double StationaryD = 0.5;

    /// <summary>The sign of the coefficients in the AR polynomial.</summary>
    public const int ArSign = -1;

    /// <summary>The sign of the coefficients in the MA polynomial.</summary>
    public const int MaSign = 1;

    /// <summary>
    /// The largest inverse AR root, with room beyond a search's own limit for a numerical derivative.
    /// </summary>
    private const double LargestAdmissibleRoot = 0.99995;

    /// <summary>Whether the process is stationary, by enough for its autocovariances to be computed.</summary>
    public bool IsAdmissible =>
        Math.Abs(D) < StationaryD && Variance > 0 && RootsWithin(Ar, ArSign, LargestAdmissibleRoot);

    public static ArfimaParameters From(ReadOnlySpan<double> values, int arOrder)
    {
        ReadOnlySpan<double> arma = values[1..^1];
        double[] ar = arma[..arOrder].ToArray();
        double[] ma = arma[arOrder..].ToArray();
        return new ArfimaParameters(D: values[0], ar, ma, Variance: values[^1]);
    }

    /// <summary>The names of d and of the AR and MA coefficients.</summary>
    public static string[] Names(int arOrder, int maOrder) =>
        ["d", .. Numbered("ar", arOrder), .. Numbered("ma", maOrder)];

    /// <summary>Whether every inverse root of 1 + sign (c1 L + ...) is smaller than the radius.</summary>
    public static bool RootsWithin(double[] coefficients, int sign, double radius)
    {
        // Dividing the coefficient of L^i by radius^i divides every inverse root by the radius.
        double[] rescaled = [.. coefficients.Select((c, i) => -sign * c / Math.Pow(radius, i + 1))];
        return Polynomials.ToPartials(rescaled);
    }

    /// <summary>The autocovariances from lag zero.</summary>
    public double[] Autocovariances(int count) =>
        Vectors.Scaled(FractionalAutocovariances.Compute(D, Ar, Ma, count), Variance);

    private static IEnumerable<string> Numbered(string prefix, int count) =>
        Enumerable.Range(1, count).Select(i => prefix + Wording.Integer(i));
}
