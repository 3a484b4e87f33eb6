using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.LongMemory;

/// <summary>The parameters of an ARFIMA process's errors. As an array they are d, the AR and MA coefficients, and the innovation variance.</summary>
internal sealed record ArfimaShape(double D, double[] Ar, double[] Ma, double Variance)
{
    /// <summary>The largest |d| that a search reaches.</summary>
    public const double LargestD = 0.4999;

    /// <summary>The largest inverse AR root that a search reaches. The autocovariances sum about 40 / (1 - root) terms.</summary>
    public const double LargestRoot = 0.9995;

    /// <summary>Whether the process is stationary, with room beyond a search's own limits for a numerical derivative.</summary>
    public bool IsAdmissible => Math.Abs(D) < 0.5 && Variance > 0 && RootsWithin(Ar, -1, 0.99995);

    public static ArfimaShape From(ReadOnlySpan<double> values, int arOrder) => new(values[0], values.Slice(1, arOrder).ToArray(), values[(1 + arOrder)..^1].ToArray(), values[^1]);

    public static string[] Names(int arOrder, int maOrder) =>
        ["d", .. Enumerable.Range(1, arOrder).Select(i => "ar" + Wording.Integer(i)), .. Enumerable.Range(1, maOrder).Select(i => "ma" + Wording.Integer(i))];

    /// <summary>Whether every inverse root of 1 + sign (c1 L + ...) is smaller than <paramref name="radius"/>.</summary>
    public static bool RootsWithin(double[] coefficients, int sign, double radius) => Polynomials.ToPartials([.. coefficients.Select((c, i) => -sign * c / Math.Pow(radius, i + 1))]);

    public double[] Autocovariances(int count) => Vectors.Scaled(FractionalAutocovariances.Compute(D, Ar, Ma, count), Variance);
}
