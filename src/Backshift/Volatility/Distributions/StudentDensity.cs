using System.Runtime.CompilerServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Student's t scaled to unit variance (Bollerslev 1987): f(z) = c (1 + z^2 / (nu - 2))^(-(nu + 1) / 2).
/// </summary>
internal readonly struct StudentDensity(double nu) : IDensity
{
    private readonly double reciprocalScale = 1 / (nu - 2);

    public static ShapeParameter Degrees { get; } = new("nu", Least: 2.01, Most: 256, Start: 8, Reciprocal: true);

    /// <summary>log c.</summary>
    public double LogConstant { get; } =
        SpecialFunctions.GammaLn((nu + 1) / 2)
        - SpecialFunctions.GammaLn(nu / 2)
        - (0.5 * Math.Log(Math.PI * (nu - 2)));

    /// <summary>The derivative of log c in nu.</summary>
    public double LogConstantByNu { get; } =
        0.5 * (SpecialFunctions.DiGamma((nu + 1) / 2) - SpecialFunctions.DiGamma(nu / 2) - (1 / (nu - 2)));

    public double Kurtosis => nu > 4 ? 3 * (nu - 2) / (nu - 4) : double.PositiveInfinity;

    public bool HasThinTails => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision)
    {
        double ratio = shock * shock * precision * reciprocalScale;
        double log = Math.Log(1 + ratio);
        double weight = (nu + 1) * reciprocalScale / (1 + ratio);
        return new(
            Value: LogConstant - (0.5 * (nu + 1) * log),
            ByShock: -weight * shock * precision,
            ByFirst: LogConstantByNu + (0.5 * ((weight * ratio) - log))
        );
    }

    public double Quantile(double probability) => Tails.StudentTQuantile(probability, nu) * Math.Sqrt((nu - 2) / nu);

    public double Draw(SeededRandom random)
    {
        double normal = random.Normal();
        double chiSquare = 2 * random.Gamma(nu / 2);
        return normal * Math.Sqrt((nu - 2) / chiSquare);
    }
}
