using System.Runtime.CompilerServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>The standard normal: f(z) = exp(-z^2 / 2) / sqrt(2 pi).</summary>
internal readonly struct NormalDensity : IDensity
{
    public double Kurtosis => 3;

    public bool HasThinTails => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision) =>
        new(Value: -Constants.LogSqrt2Pi - (0.5 * shock * shock * precision), ByShock: -shock * precision);

    public double Quantile(double probability) => Tails.NormalQuantile(probability);

    public double Draw(SeededRandom random) => random.Normal();
}
