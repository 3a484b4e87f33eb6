using System.Runtime.CompilerServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

internal readonly struct NormalDensity : IDensity
{
    public double Kurtosis => 3;

    public bool HasThinTails => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision) => new(-Constants.LogSqrt2Pi - (0.5 * shock * shock * precision), -shock * precision);

    public double Quantile(double probability) => Tails.NormalQuantile(probability);

    public double Draw(SeededRandom random) => random.Normal();
}
