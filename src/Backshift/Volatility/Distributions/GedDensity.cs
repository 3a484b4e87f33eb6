using System.Runtime.CompilerServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The generalised error distribution (Nelson 1991): f(z) = nu exp(-|z / s|^nu) / (2 s Gamma(1 / nu)), with
/// s^2 = Gamma(1 / nu) / Gamma(3 / nu).
/// </summary>
internal readonly struct GedDensity : IDensity
{
    private readonly double nu;
    private readonly double logScale;
    private readonly double logScaleByNu;
    private readonly double logConstant;
    private readonly double logConstantByNu;

    public GedDensity(double nu)
    {
        this.nu = nu;
        double logGamma = SpecialFunctions.GammaLn(1 / nu);
        double logGammaByNu = -SpecialFunctions.DiGamma(1 / nu) / (nu * nu);
        logScale = 0.5 * (logGamma - SpecialFunctions.GammaLn(3 / nu));
        logScaleByNu = 0.5 * (logGammaByNu + (3 * SpecialFunctions.DiGamma(3 / nu) / (nu * nu)));
        logConstant = Math.Log(nu / 2) - logScale - logGamma;
        logConstantByNu = (1 / nu) - logScaleByNu - logGammaByNu;
    }

    public static ShapeParameter Shape { get; } = new("nu", Least: 0.5, Most: 20, Start: 1.5);

    public double Kurtosis =>
        Math.Exp(
            SpecialFunctions.GammaLn(5 / nu) + SpecialFunctions.GammaLn(1 / nu) - (2 * SpecialFunctions.GammaLn(3 / nu))
        );

    public bool HasThinTails => nu > 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision)
    {
        double square = shock * shock * precision;
        if (square == 0)
        {
            return new(logConstant, ByShock: 0, ByFirst: logConstantByNu);
        }

        // The power is |z / s|^nu.
        double logSize = (0.5 * Math.Log(square)) - logScale;
        double power = Math.Exp(nu * logSize);
        double byNu = logConstantByNu - (power * (logSize - (nu * logScaleByNu)));
        return new(logConstant - power, ByShock: -nu * power / shock, ByFirst: byNu);
    }

    public double Quantile(double probability)
    {
        // 2 |z / s|^nu is chi-square with 2 / nu degrees of freedom.
        double shape = nu;
        double bothTails = 2 * Math.Min(probability, 1 - probability);
        double size = Tails.Invert(x => Tails.ChiSquare(2 * Math.Pow(x, shape), 2 / shape), bothTails);
        return Math.Sign(probability - 0.5) * size * Math.Exp(logScale);
    }

    public double Draw(SeededRandom random)
    {
        // The distribution is a mixture of uniform ones, whose half-width to the power nu is a gamma variable.
        double uniform = (2 * random.Uniform()) - 1;
        double halfWidth = Math.Pow(random.Gamma(1 + (1 / nu)), 1 / nu);
        return uniform * halfWidth * Math.Exp(logScale);
    }
}
