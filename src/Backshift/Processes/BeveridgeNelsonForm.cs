using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The Beveridge-Nelson (1981) form C(L) = C(1) + (1 - L) C*(L) of a stationary process C(L) e. The running sum of that
/// process is a random walk with the steps C(1) e, the trend, plus the stationary cycle C*(L) e. Of a process with one
/// root at 1 it is the form of its difference, and so splits the process itself.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<BeveridgeNelsonForm>))]
public sealed class BeveridgeNelsonForm
{
    private readonly double[] cycleNumerator;
    private readonly LagPolynomial ar;

    private BeveridgeNelsonForm(LagPolynomial ar, LagPolynomial ma, double shockVariance, bool integrated)
    {
        this.ar = ar;
        IsIntegrated = integrated;
        LongRunEffect = RootFinding.VanishesAt(ma.Array, 1) ? 0 : ma.Array.Sum() / ar.Array.Sum();
        TrendVariance = LongRunEffect * LongRunEffect * shockVariance;

        // C*(L) = (Ma(L) - C(1) Ar(L)) / ((1 - L) Ar(L)), and 1 - L divides that numerator exactly.
        double[] excess = [.. ma.Array, .. new double[Math.Max(0, ar.Degree - ma.Degree)]];
        Vectors.AddScaled(excess, ar.Array, -LongRunEffect);
        cycleNumerator = Polynomials.Divide(excess, [1, -1], excess.Length - 1);

        // The cycle is that numerator applied to a pure autoregression. The sum over lags of both signs counts lag 0
        // once.
        double[] products = Autocorrelations.LaggedProducts(cycleNumerator, cycleNumerator.Length);
        var autoregression = new ArmaProcess { Ar = ar, InnovationVariance = shockVariance };
        double[] pure = autoregression.Covariances(products.Length);
        CycleVariance = (2 * Vectors.Dot(products, pure)) - (products[0] * pure[0]);
    }

    /// <summary>
    /// Whether the process has a root at 1, so that the trend and the cycle add up to it and not to its running sum.
    /// </summary>
    public bool IsIntegrated { get; }

    /// <summary>C(1), the lasting effect of a unit shock.</summary>
    public double LongRunEffect { get; }

    /// <summary>The variance of the trend's steps, C(1)^2 sigma^2.</summary>
    public double TrendVariance { get; }

    /// <summary>The variance of the cycle.</summary>
    public double CycleVariance { get; }

    /// <summary>
    /// The cycle's weights on the shocks at lags 0 to <paramref name="lags"/>: c*(j) is minus the sum of the c(i) past
    /// j.
    /// </summary>
    public double[] CycleWeights(int lags)
    {
        Limits.Check("The number of lags", lags, 0, Limits.Lag);
        return Polynomials.Divide(cycleNumerator, ar.Array, lags + 1);
    }

    /// <summary>The long-run effect and the two variances.</summary>
    public override string ToString() =>
        $"Long-run effect {Wording.Number(LongRunEffect)}, trend variance {Wording.Number(TrendVariance)}, "
        + $"cycle variance {Wording.Number(CycleVariance)}";

    /// <summary>Null where the process has no such form.</summary>
    internal static BeveridgeNelsonForm? Of(ArmaProcess process)
    {
        ArmaProcess reduced = process.Ar.IsInvertible ? process : process.Reduce();
        LagPolynomial stationary = reduced.Ar;
        if (!stationary.IsInvertible)
        {
            LagPolynomial difference = LagPolynomial.Ar([1]);
            stationary = stationary.Without(difference, tolerance: 0);
        }

        if (process.Fractional != 0 || !stationary.IsInvertible)
        {
            return null;
        }

        bool integrated = stationary.Degree < reduced.Ar.Degree;
        return new BeveridgeNelsonForm(stationary, reduced.Ma, process.InnovationVariance, integrated);
    }
}
