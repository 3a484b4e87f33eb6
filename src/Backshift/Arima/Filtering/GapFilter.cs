using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// The Kalman filter of an ARIMA process across missing values, written for the form of its state (Gardner, Harvey and
/// Phillips 1980), which makes it many times quicker than <see cref="KalmanRecursion"/>. With c the first row of P,
/// F = c[0] and v = w - a[0], the step for a value w is
/// <code>
/// a[i] = a[i+1] + ar[i+1] w + c[i+1] v / F
/// P[i,j] = P[i+1,j+1] - c[i+1] c[j+1] / F + ma[i] ma[j]
/// </code>
/// A missing value takes w = a[0], and adds u u' / F to P, where u[i] = c[i+1] + ar[i+1] F. There is no diffuse start:
/// the first rows go through the fast recursion, with the values that <see cref="Gaps"/> gave them.
/// </summary>
internal sealed class GapFilter
{
    /// <summary>Rows times squared states: about a millisecond's work, within which no gap is passed over.</summary>
    private const int WorkBudget = 5_000_000;

    /// <summary>However large the state, the gaps count over this many times its size, back from the end.</summary>
    private const int LeastStates = 2;

    /// <summary>A covariance below this, beside shocks of unit variance, is rounding.</summary>
    private const double Negligible = 1e-13;

    /// <summary>Each row of P ends in this many zeros, so that whole vectors cover it.</summary>
    private static readonly int Padding = Vector<double>.Count - 1;

    private readonly ArimaDynamics dynamics;
    private readonly double[] mean;

    /// <summary>P[i, i + k] at [i][k], then zeros, so that P[i+1, j+1] becomes P[i, j] by moving whole rows.</summary>
    private readonly double[][] rows;

    /// <summary>The lags, from 0 up, at which the MA polynomial can be other than zero.</summary>
    private readonly int[] maLags;

    private GapFilter(ArimaState start)
    {
        dynamics = start.Dynamics;
        KalmanState full = start.ToKalman();
        int size = dynamics.StateSize;
        mean = [.. full.Means[0]];
        maLags = [0, .. dynamics.Structure.MaLags];
        rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[size + Padding];
            for (int j = i; j < size; j++)
            {
                rows[i][j - i] = full.Covariance[i, j];
            }
        }
    }

    /// <summary>
    /// Filters a series whose gaps were filled; null where the AR part is not stationary. Under a large state, old gaps
    /// keep their filled values, since they add little to what is unknown at the end. Even those give no error, and
    /// nor does the row after one, from which it was filled.
    /// </summary>
    /// <param name="dynamics">The process.</param>
    /// <param name="filled">The series, with a value in every row.</param>
    /// <param name="response">Anything that is NaN in the rows that were filled.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static FilterResult? Filter(
        ArimaDynamics dynamics,
        double[] filled,
        double[] response,
        CancellationToken cancellation
    )
    {
        int size = dynamics.StateSize;
        int exactRows = Math.Max(LeastStates * size, WorkBudget / size / size);
        int first = FirstGap(dynamics, response, from: filled.Length - exactRows);
        if (dynamics.Filter(filled[..first], cancellation) is not { } before)
        {
            return null;
        }

        double[] later = Vectors.Filled(filled.Length - first, double.NaN);
        double[] innovations = [.. before.Innovations, .. later];
        double[] variances = [.. before.Variances, .. later];
        for (int t = 1; t < first; t++)
        {
            if (double.IsNaN(response[t]) || double.IsNaN(response[t - 1]))
            {
                innovations[t] = double.NaN;
                variances[t] = double.NaN;
            }
        }

        if (first == filled.Length)
        {
            return new FilterResult(innovations, variances, before.State);
        }

        var filter = new GapFilter(before.State);
        for (int t = first; t < filled.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isMissing = double.IsNaN(response[t]);
            if (!isMissing)
            {
                innovations[t] = filled[t] - filter.mean[0];
                variances[t] = filter.rows[0][0];
            }

            filter.Step(isMissing ? double.NaN : filled[t]);
        }

        return new FilterResult(innovations, variances, filter.State());
    }

    /// <summary>
    /// The series with its expected value, given all the observed ones, in each gap but those that start the
    /// differences; null where the AR part is not stationary. This is the smoother of de Jong (1989): going backwards,
    /// r gathers the weighted later errors, and the expected value is a[0] + c'r.
    /// </summary>
    /// <inheritdoc cref="Filter" path="/param"/>
    public static double[]? Smooth(
        ArimaDynamics dynamics,
        double[] filled,
        double[] response,
        CancellationToken cancellation
    )
    {
        int first = FirstGap(dynamics, response, from: 0);
        if (dynamics.Filter(filled[..first], cancellation) is not { } before)
        {
            return null;
        }

        var filter = new GapFilter(before.State);
        var predictions = new double[filled.Length];
        var covariances = new double[filled.Length][];
        for (int t = first; t < filled.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            predictions[t] = filter.mean[0];
            covariances[t] = filter.rows[0][..^Padding];
            filter.Step(double.IsNaN(response[t]) ? double.NaN : filled[t]);
        }

        // The vector r shifts by one place in each row, so that of row t starts at place t.
        double[] smoothed = [.. filled];
        var r = new double[filled.Length + dynamics.StateSize];
        for (int t = filled.Length - 1; t >= first; t--)
        {
            double[] c = covariances[t];
            ReadOnlySpan<double> later = r.AsSpan(t + 1);
            if (double.IsNaN(response[t]))
            {
                r[t] = -Vectors.Dot(dynamics.Integrated.AsSpan(1), later);
                smoothed[t] = predictions[t] + Vectors.Dot(c, r.AsSpan(t));
            }
            else
            {
                r[t] = (filled[t] - predictions[t] - Vectors.Dot(c.AsSpan(1), later)) / c[0];
            }
        }

        return smoothed;
    }

    /// <summary>The first missing row from a given one on, after the differences have started; else the end.</summary>
    private static int FirstGap(ArimaDynamics dynamics, double[] response, int from)
    {
        int earliest = Math.Max(from, dynamics.Differences.Sum());
        int gap = Array.FindIndex(response, earliest, double.IsNaN);
        return gap < 0 ? response.Length : gap;
    }

    private void Step(double value)
    {
        double[] c = rows[0];
        double variance = c[0];
        bool isMissing = double.IsNaN(value);
        double known = isMissing ? mean[0] : value;
        double error = known - mean[0];
        ReadOnlySpan<double> minusAr = dynamics.Integrated.AsSpan(1);

        mean.AsSpan(1).CopyTo(mean);
        mean[^1] = 0;
        Vectors.AddScaled(mean, c.AsSpan(1), error / variance);
        Vectors.AddScaled(mean, minusAr, -known);

        // The first row's array is used again as the last, which nothing reaches until it has been cleared.
        rows.AsSpan(1).CopyTo(rows);
        rows[^1] = c;
        AddOuterProduct(c.AsSpan(1), -1 / variance);
        double[] u = isMissing ? [.. c.AsSpan(1), 0] : [];
        Array.Clear(c);
        if (isMissing)
        {
            Vectors.AddScaled(u, minusAr, -variance);
            AddOuterProduct(u, 1 / variance);
        }

        AddShock();
    }

    /// <summary>Adds a multiple of x x' to P. Like a row, x ends in padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuterProduct(ReadOnlySpan<double> x, double factor)
    {
        int count = x.Length - Padding;
        for (int i = 0; i < count; i++)
        {
            if (Math.Abs(x[i]) <= Negligible)
            {
                continue;
            }

            Span<Vector<double>> row = MemoryMarshal.Cast<double, Vector<double>>(rows[i].AsSpan());
            ReadOnlySpan<Vector<double>> rest = MemoryMarshal.Cast<double, Vector<double>>(x[i..]);
            var multiplier = new Vector<double>(factor * x[i]);
            for (int k = 0; k < rest.Length; k++)
            {
                row[k] += rest[k] * multiplier;
            }
        }
    }

    /// <summary>Adds ma ma' to P. Under a long season nearly all of it is zero.</summary>
    private void AddShock()
    {
        double[] ma = dynamics.Ma;
        for (int i = 0; i < maLags.Length; i++)
        {
            int lag = maLags[i];
            double[] row = rows[lag];
            foreach (int later in maLags.AsSpan(i))
            {
                row[later - lag] += ma[later] * ma[lag];
            }
        }
    }

    private ArimaState State()
    {
        int size = rows.Length;
        var covariance = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            // A state that is known, and whose variance has rounded to nothing or less, keeps a row of zeros.
            for (int j = i; j < size; j++)
            {
                bool bothVary = rows[i][0] > 0 && rows[j][0] > 0;
                covariance[i, j] = bothVary ? rows[i][j - i] : 0;
                covariance[j, i] = covariance[i, j];
            }
        }

        return new ArimaState(dynamics, new KalmanState([mean], covariance, diffuseDirections: []));
    }
}
