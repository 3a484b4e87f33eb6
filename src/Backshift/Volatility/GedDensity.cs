using System.Runtime.CompilerServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>The generalised error distribution: f(z) = nu exp(-|z / s|^nu) / (2 s Gamma(1 / nu)), with s^2 = Gamma(1 / nu) / Gamma(3 / nu).</summary>
internal readonly struct GedDensity : IDensity
{
    private readonly double nu, logScale, logScaleSlope, logConstant, logConstantSlope;

    public GedDensity(double nu)
    {
        this.nu = nu;
        double logGamma = SpecialFunctions.GammaLn(1 / nu), logGammaSlope = -SpecialFunctions.DiGamma(1 / nu) / (nu * nu);
        logScale = 0.5 * (logGamma - SpecialFunctions.GammaLn(3 / nu));
        logScaleSlope = 0.5 * (logGammaSlope + (3 * SpecialFunctions.DiGamma(3 / nu) / (nu * nu)));
        logConstant = Math.Log(nu / 2) - logScale - logGamma;
        logConstantSlope = (1 / nu) - logScaleSlope - logGammaSlope;
    }

    public static ShapeParameter Shape { get; } = new("nu", 0.5, 20, 1.5);

    public double Kurtosis => Math.Exp(SpecialFunctions.GammaLn(5 / nu) + SpecialFunctions.GammaLn(1 / nu) - (2 * SpecialFunctions.GammaLn(3 / nu)));

    public bool HasThinTails => nu > 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision)
    {
        double square = shock * shock * precision;
        if (square == 0)
        {
            return new(logConstant, 0, logConstantSlope);
        }

        double log = (0.5 * Math.Log(square)) - logScale, power = Math.Exp(nu * log);
        return new(logConstant - power, -nu * power / shock, logConstantSlope - (power * (log - (nu * logScaleSlope))));
    }

    public double Quantile(double probability)
    {
        double shape = nu, size = Tails.Invert(x => Tails.ChiSquare(2 * Math.Pow(x, shape), 2 / shape), 2 * Math.Min(probability, 1 - probability));
        return Math.Sign(probability - 0.5) * size * Math.Exp(logScale);
    }

    public double Draw(SeededRandom random) => ((2 * random.Uniform()) - 1) * Math.Pow(random.Gamma(1 + (1 / nu)), 1 / nu) * Math.Exp(logScale);
}
