using Backshift.Data;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// An ARIMA process with known coefficients and unit shocks, differenced once at each lag in <paramref name="differences"/>.
/// Its state is Harvey's, for the AR polynomial times the differences: state[0] is the series, and state[i] is what the past adds i periods on.
/// </summary>
internal sealed class ArimaDynamics(ArmaStructure structure, double[] coefficients, int[] differences)
{
    public ArmaStructure Structure { get; } = structure;

    public double[] Coefficients { get; } = coefficients;

    public int[] Differences { get; } = differences;

    /// <summary>The stationary AR polynomial, from its constant 1 up.</summary>
    public double[] Ar => field ??= Structure.Polynomial(Coefficients, isAr: true);

    public double[] Ma => field ??= Structure.Polynomial(Coefficients, isAr: false);

    /// <summary>The AR polynomial times the differences.</summary>
    public double[] Integrated => field ??= Polynomials.Multiply(DifferencePolynomial(Differences), Ar);

    public int StateSize => Math.Max(Integrated.Length - 1, Ma.Length);

    public static double[] DifferencePolynomial(int[] differences) =>
        differences.Aggregate((double[])[1], (product, lag) => Polynomials.Multiply(Polynomials.Factor([1], -1, lag), product));

    public static double[] Difference(double[] values, int[] differences)
    {
        foreach (int lag in differences)
        {
            values = Vectors.Difference(values, lag);
        }

        return values;
    }

    public static ArimaDynamics Load(Saved saved)
    {
        int[] orders = saved.Integers("orders", 0, Limits.Order), periods = saved.Integers("periods", 1, Limits.Lag), differences = saved.Integers("differences", 1, Limits.StateSize);
        if (periods is not [1, ..] || orders.Length != 2 * periods.Length || orders.Select((order, i) => (long)order * periods[i / 2]).Sum() + differences.Sum(lag => (long)lag) > 2 * Limits.StateSize)
        {
            throw Saved.Damaged("orders");
        }

        var structure = new ArmaStructure(orders, periods);
        return new ArimaDynamics(structure, saved.Numbers("coefficients", structure.Count), differences);
    }

    public Saved Save() => new()
    {
        { "orders", Structure.Orders.Select(order => (double)order) },
        { "periods", Structure.Periods.Select(period => (double)period) },
        { "differences", Differences.Select(lag => (double)lag) },
        { "coefficients", Coefficients },
    };

    /// <summary>
    /// Filters a series, which may have holes, and returns its one-step errors, their variances and the state after it. Both are NaN at a hole
    /// and for the observations that only start the differences off. Null where the AR part is not stationary.
    /// </summary>
    public (double[] Innovations, double[] Variances, ArimaState State)? Filter(
        double[] values,
        CancellationToken cancellation = default
    )
    {
        bool holes = Vectors.Observed(values) < values.Length;
        if (holes)
        {
            return Start(1) is { } start ? ArimaState.Filter(this, start, values, cancellation) : null;
        }

        if (Trace(Difference(values, Differences), cancellation) is not { } trace)
        {
            return null;
        }

        // The state of the differences becomes that of the levels by adding what the last levels carry forward.
        double[] difference = DifferencePolynomial(Differences), mean = new double[StateSize];
        int lost = difference.Length - 1;
        trace.Mean.AsSpan(0, Math.Min(mean.Length, trace.Mean.Length)).CopyTo(mean);
        for (int i = 0; i < lost; i++)
        {
            double carried = 0;
            for (int j = i + 1; j <= lost; j++)
            {
                carried -= difference[j] * values[values.Length + i - j];
            }

            Vectors.AddScaled(mean.AsSpan(i), Ar, carried);
        }

        double[] gap = Vectors.Filled(lost, double.NaN);
        return ([.. gap, .. trace.Innovations], [.. gap, .. trace.Variances], new ArimaState(this, mean, trace.Gain, trace.Change));
    }

    /// <summary>The system for the general Kalman filter.</summary>
    public SystemMatrices System()
    {
        int r = StateSize;
        var observation = new double[r];
        double[,] transition = new double[r, r], shocks = new double[r, r];
        observation[0] = 1;
        for (int i = 0; i < r; i++)
        {
            transition[i, 0] = i + 1 < Integrated.Length ? -Integrated[i + 1] : 0;
            if (i + 1 < r)
            {
                transition[i, i + 1] = 1;
            }

            for (int j = 0; i < Ma.Length && j < Ma.Length; j++)
            {
                shocks[i, j] = Ma[i] * Ma[j];
            }
        }

        return new SystemMatrices(observation, transition, shocks, 0);
    }

    /// <summary>The exact start for the general filter: stationary for the ARMA part, and diffuse for the levels before the sample. Null where the AR part is not stationary.</summary>
    public KalmanState? Start(int columns)
    {
        if (Trace([], CancellationToken.None) is not { } trace)
        {
            return null;
        }

        // Each unknown level enters the state as the AR polynomial, shifted.
        int r = StateSize;
        return new KalmanState([.. Enumerable.Range(0, columns).Select(_ => new double[r])], Covariance(trace.Gain, trace.Change, r), null)
        {
            DiffuseDirections = [.. Enumerable.Range(0, Differences.Sum()).Select(shift => (double[])[.. new double[shift], .. Ar, .. new double[r - shift - Ar.Length]])],
        };
    }

    /// <summary>
    /// The leading block of the state's covariance, which the fast recursion's two vectors determine:
    /// P[i,j] = P[i+1,j+1] + ma[i] ma[j] + (l[i] l[j] - g[i+1] g[j+1]) / F.
    /// </summary>
    public double[,] Covariance(double[] gain, double[] change, int size)
    {
        var covariance = new double[size, size];
        double[] ma = Ma;
        double precision = 1 / gain[0];
        for (int offset = 0; offset < Math.Min(size, gain.Length); offset++)
        {
            double sum = 0;
            for (int j = gain.Length - 1, i = j - offset; i >= 0; i--, j--)
            {
                sum += (j < ma.Length ? ma[i] * ma[j] : 0) + (((change[i] * change[j]) - (j + 1 < gain.Length ? gain[i + 1] * gain[j + 1] : 0)) * precision);
                if (j < size)
                {
                    covariance[i, j] = covariance[j, i] = sum;
                }
            }
        }

        return covariance;
    }

    private FilterTrace? Trace(double[] differenced, CancellationToken cancellation)
    {
        foreach (bool extended in (ReadOnlySpan<bool>)[false, true])
        {
            var likelihood = LaneLikelihood.Create(Structure, [differenced], 0, extended);
            likelihood.Cancellation = cancellation;
            FilterTrace trace = likelihood.Trace(Structure, Coefficients);
            if (likelihood.Conditioning(0) <= (extended ? likelihood.MaxConditioning : ConcentratedLikelihood.TrustedConditioning / 100))
            {
                return trace;
            }
        }

        return null;
    }
}
