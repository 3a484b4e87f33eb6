using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// An ARIMA process with known coefficients and unit shocks. Its state is that of Harvey (1989), for the AR polynomial
/// times the differences: state[0] is the series, and state[i] is what the past adds to it i periods on.
/// </summary>
/// <param name="structure">The orders of its factors.</param>
/// <param name="coefficients">Their coefficients.</param>
/// <param name="differences">The lag of each difference.</param>
internal sealed class ArimaDynamics(ArmaStructure structure, double[] coefficients, int[] differences)
{
    /// <summary>
    /// Innovations are differenced numerically, so they need more digits than a likelihood does, and turn to 32-digit
    /// arithmetic sooner.
    /// </summary>
    private const double TrustedConditioning = ConcentratedLikelihood.TrustedConditioning / 100;

    public ArmaStructure Structure { get; } = structure;

    public double[] Coefficients { get; } = coefficients;

    public int[] Differences { get; } = differences;

    /// <summary>The stationary AR polynomial, from its constant 1 up.</summary>
    public double[] Ar => field ??= Structure.Polynomial(Coefficients, isAr: true);

    /// <summary>The MA polynomial, from its constant 1 up.</summary>
    public double[] Ma => field ??= Structure.Polynomial(Coefficients, isAr: false);

    /// <summary>The AR polynomial times the differences.</summary>
    public double[] Integrated => field ??= Polynomials.Multiply(DifferencePolynomial(), Ar);

    /// <summary>The size of the state of the levels. That of the differences is the structure's.</summary>
    public int StateSize => Math.Max(Integrated.Length - 1, Ma.Length);

    /// <summary>The values differenced once at each of the lags.</summary>
    public static double[] Difference(double[] values, int[] differences)
    {
        foreach (int lag in differences)
        {
            values = Vectors.Difference(values, lag);
        }

        return values;
    }

    public static ArimaDynamics Load(DocumentNode saved)
    {
        int[] orders = saved.Integers("orders", 0, Limits.Order);
        int[] periods = saved.Integers("periods", 1, Limits.Lag);
        int[] differences = saved.Integers("differences", 1, Limits.StateSize);
        if (!IsPossibleModel(orders, periods, differences))
        {
            throw DocumentNode.Damaged("orders");
        }

        var structure = new ArmaStructure(orders, periods);
        return new ArimaDynamics(structure, saved.Numbers("coefficients", structure.Count), differences);
    }

    public DocumentNode Save() =>
        new()
        {
            { "orders", Structure.Orders.Select(order => (double)order) },
            { "periods", Structure.Periods.Select(period => (double)period) },
            { "differences", Differences.Select(lag => (double)lag) },
            { "coefficients", Coefficients },
        };

    /// <summary>
    /// Filters a series of levels exactly: by the fast recursion on its differences, or where values are missing, by
    /// the general filter. Null where the AR part is not stationary.
    /// </summary>
    public FilterResult? Filter(double[] values, CancellationToken cancellation = default)
    {
        if (Vectors.CountObserved(values) < values.Length)
        {
            return Start() is { } start ? Filter(start, values, cancellation) : null;
        }

        if (Trace(Difference(values, Differences), cancellation) is not { } trace)
        {
            return null;
        }

        var state = new ArimaState(this, StateOfLevels(trace.Mean, values), trace.Gain, trace.Change);
        double[] lost = Vectors.Filled(Differences.Sum(), double.NaN);
        return new FilterResult([.. lost, .. trace.Innovations], [.. lost, .. trace.Variances], state);
    }

    /// <summary>Runs the general Kalman filter from a given state.</summary>
    public FilterResult Filter(KalmanState start, double[] values, CancellationToken cancellation)
    {
        var filter = new KalmanRecursion(System(), start);
        var innovations = new double[values.Length];
        var variances = new double[values.Length];
        for (int t = 0; t < values.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            variances[t] = filter.Step(values.AsSpan(t, 1), innovations.AsSpan(t, 1));
            bool isMissingOrDiffuse = !double.IsFinite(variances[t]);
            if (isMissingOrDiffuse)
            {
                innovations[t] = double.NaN;
                variances[t] = double.NaN;
            }
        }

        return new FilterResult(innovations, variances, new ArimaState(this, filter.State));
    }

    /// <summary>
    /// The system for the general filter. The transition has the AR coefficients in its first column and ones above its
    /// diagonal, and one shock enters the state through the MA polynomial.
    /// </summary>
    public SystemMatrices System()
    {
        int r = StateSize;
        var observation = new double[r];
        observation[0] = 1;

        var transition = new double[r, r];
        for (int lag = 1; lag < Integrated.Length; lag++)
        {
            transition[lag - 1, 0] = -Integrated[lag];
        }

        for (int i = 0; i + 1 < r; i++)
        {
            transition[i, i + 1] = 1;
        }

        var shocks = new double[r, r];
        double[] ma = Ma;
        for (int i = 0; i < ma.Length; i++)
        {
            for (int j = 0; j < ma.Length; j++)
            {
                shocks[i, j] = ma[i] * ma[j];
            }
        }

        return new SystemMatrices(observation, transition, shocks, 0);
    }

    /// <summary>
    /// The exact start for the general filter: stationary for the ARMA part, and diffuse for the levels before the
    /// sample. Null where the AR part is not stationary.
    /// </summary>
    public KalmanState? Start()
    {
        if (Trace([], CancellationToken.None) is not { } trace)
        {
            return null;
        }

        // Each unknown level enters the state as the AR polynomial, shifted.
        int r = StateSize;
        var directions = new double[Differences.Sum()][];
        for (int shift = 0; shift < directions.Length; shift++)
        {
            directions[shift] = new double[r];
            Ar.CopyTo(directions[shift], shift);
        }

        double[,] covariance = Covariance(trace.Gain, trace.Change, r);
        return new KalmanState([new double[r]], covariance, directions);
    }

    /// <summary>
    /// The leading block of the state's covariance, which the fast recursion's two vectors determine:
    /// <code>P[i,j] = P[i+1,j+1] + ma[i] ma[j] + (l[i] l[j] - g[i+1] g[j+1]) / F</code>
    /// </summary>
    public double[,] Covariance(double[] gain, double[] change, int size)
    {
        var covariance = new double[size, size];
        double[] ma = Ma;
        int r = gain.Length;
        double precision = 1 / gain[0];

        // Each diagonal is summed from its far end.
        for (int diagonal = 0; diagonal < Math.Min(size, r); diagonal++)
        {
            double sum = 0;
            for (int j = r - 1; j >= diagonal; j--)
            {
                int i = j - diagonal;
                double fromShock = j < ma.Length ? ma[i] * ma[j] : 0;
                double fromGain = j + 1 < r ? gain[i + 1] * gain[j + 1] : 0;
                sum += fromShock + (((change[i] * change[j]) - fromGain) * precision);
                if (j < size)
                {
                    covariance[i, j] = sum;
                    covariance[j, i] = sum;
                }
            }
        }

        return covariance;
    }

    /// <summary>Whether saved orders pair up with their periods, and reach back no further than a fit can.</summary>
    private static bool IsPossibleModel(int[] orders, int[] periods, int[] differences)
    {
        if (periods is not [1, ..] || orders.Length != 2 * periods.Length)
        {
            return false;
        }

        // The AR side, with the differences, and the MA side may each reach the limit.
        long factorDegrees = orders.Select((order, f) => (long)order * periods[f / 2]).Sum();
        long differenceDegrees = differences.Sum(lag => (long)lag);
        return factorDegrees + differenceDegrees <= 2 * Limits.StateSize;
    }

    private double[] DifferencePolynomial()
    {
        double[] product = [1];
        foreach (int lag in Differences)
        {
            product = Polynomials.Multiply(Polynomials.Factor([1], sign: -1, lag), product);
        }

        return product;
    }

    /// <summary>
    /// The state of the differences becomes that of the levels by adding what the last levels carry forward.
    /// </summary>
    private double[] StateOfLevels(double[] ofDifferences, double[] levels)
    {
        var mean = new double[StateSize];
        ofDifferences.AsSpan(0, Math.Min(mean.Length, ofDifferences.Length)).CopyTo(mean);

        double[] difference = DifferencePolynomial();
        int degree = difference.Length - 1;
        for (int i = 0; i < degree; i++)
        {
            double carried = 0;
            for (int lag = i + 1; lag <= degree; lag++)
            {
                carried -= difference[lag] * levels[levels.Length + i - lag];
            }

            Vectors.AddScaled(mean.AsSpan(i), Ar, carried);
        }

        return mean;
    }

    /// <summary>Runs the fast recursion, and again in 32 digits where doubles are not enough.</summary>
    private FilterTrace? Trace(double[] differenced, CancellationToken cancellation) =>
        Trace(differenced, extended: false, cancellation) ?? Trace(differenced, extended: true, cancellation);

    private FilterTrace? Trace(double[] differenced, bool extended, CancellationToken cancellation)
    {
        var likelihood = LaneLikelihood.Create(Structure, [differenced], dummyCount: 0, extended);
        likelihood.Cancellation = cancellation;
        FilterTrace trace = likelihood.Trace(Structure, Coefficients);
        double limit = extended ? likelihood.MaxConditioning : TrustedConditioning;
        return likelihood.Conditioning(0) <= limit ? trace : null;
    }
}
