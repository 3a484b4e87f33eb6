using System.Runtime.InteropServices;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// All that the past says about an ARIMA process's future: the predicted state and its covariance. Until a value is
/// missing, the two vectors of <see cref="LaneRecursion{T}"/> stand for the covariance, so that a step and a saved
/// model are O(r). After that it is held in full.
/// </summary>
internal sealed class ArimaState
{
    /// <summary>A forecast's diffuse variance is zero or of order one; below this it is rounding.</summary>
    private const double NegligibleDiffuseVariance = 1e-6;

    /// <summary>Past this size, a quadratic form for each period ahead costs more than a recursion does.</summary>
    private const int LargeState = 60;

    private readonly double[] mean;
    private readonly double[] gain = [];
    private readonly double[] change = [];
    private readonly KalmanState? full;

    /// <summary>A state whose covariance is given by the fast recursion's two vectors.</summary>
    public ArimaState(ArimaDynamics dynamics, double[] mean, double[] gain, double[] change)
    {
        Dynamics = dynamics;
        this.mean = mean;
        this.gain = gain;
        this.change = change;
    }

    /// <summary>A state of the general filter.</summary>
    public ArimaState(ArimaDynamics dynamics, KalmanState full)
    {
        Dynamics = dynamics;
        mean = full.Means[0];
        this.full = full;
    }

    public ArimaDynamics Dynamics { get; }

    public static ArimaState Load(DocumentNode saved)
    {
        var dynamics = ArimaDynamics.Load(saved.Child("process"));
        if (saved.Has("filter"))
        {
            return new ArimaState(dynamics, KalmanState.Load(saved.Child("filter"), dynamics.StateSize));
        }

        double[] mean = saved.Numbers("mean", dynamics.StateSize);
        double[] gain = saved.Numbers("gain", dynamics.Structure.StateSize);
        double[] change = saved.Numbers("change", dynamics.Structure.StateSize);
        return new ArimaState(dynamics, mean, gain, change);
    }

    public DocumentNode Save()
    {
        if (full is not null)
        {
            return new DocumentNode { { "process", Dynamics.Save() }, { "filter", full.Save() } };
        }

        return new DocumentNode
        {
            { "process", Dynamics.Save() },
            { "mean", mean },
            { "gain", gain },
            { "change", change },
        };
    }

    /// <summary>The state with its covariance in full.</summary>
    public KalmanState ToKalman()
    {
        if (full is not null)
        {
            return full;
        }

        double[] copy = [.. mean];
        return new KalmanState([copy], Dynamics.Covariance(gain, change, mean.Length), diffuseDirections: []);
    }

    /// <summary>
    /// The state of a differenced process, had every past value been higher by <paramref name="level"/>.
    /// </summary>
    public ArimaState Raised(double level)
    {
        // State i holds the past values at lags beyond i, so it rises by the sum of their AR coefficients.
        double[] raised = [.. mean];
        double coefficientSum = 0;
        for (int i = Dynamics.Integrated.Length - 2; i >= 0; i--)
        {
            coefficientSum -= Dynamics.Integrated[i + 1];
            raised[i] += level * coefficientSum;
        }

        if (full is not null)
        {
            return new ArimaState(Dynamics, full.WithMeans(raised));
        }

        return new ArimaState(Dynamics, raised, gain, change);
    }

    /// <summary>The state after further values, of which some may be missing.</summary>
    public ArimaState Append(double[] values, CancellationToken cancellation = default)
    {
        if (full is not null || Vectors.CountObserved(values) < values.Length)
        {
            return Dynamics.Filter(ToKalman(), values, cancellation).State;
        }

        // The zeros at the ends are what moves in as the vectors shift.
        double[] a = [.. mean, 0];
        double[] g = [.. gain];
        double[] l = [.. change, 0];
        foreach (double value in values)
        {
            cancellation.ThrowIfCancellationRequested();
            UpdateMean(a, g, value);
            UpdateCovariance(g, l);
        }

        return new ArimaState(Dynamics, a[..^1], g, l[..^1]);
    }

    /// <summary>The best linear predictions of the next values.</summary>
    public double[] Means(int horizon) => Polynomials.Divide(mean, Dynamics.Integrated, horizon);

    /// <summary>
    /// The exact variances of their errors under unit shocks: what the state's error carries forward, plus the sum of
    /// squared psi weights. A period that the data says nothing about has an infinite one.
    /// </summary>
    /// <param name="horizon">The number of periods.</param>
    /// <param name="feedback">How any lagged responses feed back; the errors pass through it too.</param>
    /// <param name="cancellation">Stops the work.</param>
    public double[] Variances(int horizon, ResponseFeedback? feedback = null, CancellationToken cancellation = default)
    {
        feedback ??= ResponseFeedback.None;
        double[] psi = feedback.PsiWeights(Dynamics.Integrated, Dynamics.Ma, horizon);

        // State i reaches the forecast at h with weight h - i of 1 / AR(L), so these are kept in reverse.
        double[] stateWeights = feedback.PsiWeights(Dynamics.Integrated, [1], horizon);
        Array.Reverse(stateWeights);

        double[,] covariance = full?.Covariance ?? Dynamics.Covariance(gain, change, Math.Min(horizon, gain.Length));
        double[,]? diffuse = full?.Diffuse;
        bool isLarge = covariance.GetLength(0) > LargeState && feedback == ResponseFeedback.None;
        double[]? fromState = isLarge ? CarriedForward(covariance, stateWeights, cancellation) : null;
        var variances = new double[horizon];
        double fromShocks = 0;
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> weights = stateWeights.AsSpan(horizon - 1 - h);
            if (diffuse is not null && Quadratic(diffuse, weights) > NegligibleDiffuseVariance)
            {
                variances[h] = double.PositiveInfinity;
            }
            else
            {
                variances[h] = Math.Max(0, fromState?[h] ?? Quadratic(covariance, weights)) + fromShocks;
            }

            fromShocks += psi[h] * psi[h];
        }

        return variances;
    }

    /// <summary>With c = l[0] / F: g[i] = g[i] - c l[i], and l[i] = l[i+1] - c g[i+1].</summary>
    private static void UpdateCovariance(double[] g, double[] l)
    {
        double reflection = l[0] / g[0];
        g[0] -= reflection * l[0];
        for (int i = 1; i < g.Length; i++)
        {
            l[i - 1] = l[i] - (reflection * g[i]);
            g[i] -= reflection * l[i];
        }

        l[g.Length - 1] = 0;
    }

    /// <summary>w' P w over as much of both as they share.</summary>
    private static double Quadratic(double[,] matrix, ReadOnlySpan<double> weights)
    {
        int size = matrix.GetLength(0);
        double sum = 0;
        for (int i = 0; i < Math.Min(size, weights.Length); i++)
        {
            // Most weights of a seasonal model are zero.
            if (weights[i] != 0)
            {
                ReadOnlySpan<double> row = MemoryMarshal.CreateReadOnlySpan(ref matrix[i, 0], size);
                sum += weights[i] * Vectors.Dot(row, weights);
            }
        }

        return sum;
    }

    /// <summary>
    /// w' P w for each period ahead. The vectors w follow the AR recursion, and so do the vectors P w: that of period
    /// h is row h of P plus the AR coefficients times earlier ones, of which a seasonal model has few.
    /// </summary>
    private double[] CarriedForward(double[,] covariance, double[] reversedWeights, CancellationToken cancellation)
    {
        int size = covariance.GetLength(0);
        double[] ar = Dynamics.Integrated;
        int[] lags = [.. Enumerable.Range(1, ar.Length - 1).Where(lag => ar[lag] != 0)];
        var recent = new double[ar.Length][];
        var variances = new double[reversedWeights.Length];
        for (int h = 0; h < variances.Length; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] product = h < size ? [.. MemoryMarshal.CreateSpan(ref covariance[h, 0], size)] : new double[size];
            foreach (int lag in lags.TakeWhile(lag => lag <= h))
            {
                Vectors.AddScaled(product, recent[(h - lag) % recent.Length], -ar[lag]);
            }

            recent[h % recent.Length] = product;
            variances[h] = Vectors.Dot(product, reversedWeights.AsSpan(variances.Length - 1 - h));
        }

        return variances;
    }

    /// <summary>With v = w - a[0] for a value w: a[i] = a[i+1] + g[i+1] v / F + ar[i+1] w.</summary>
    private void UpdateMean(double[] a, double[] g, double value)
    {
        double weightedError = (value - a[0]) / g[0];
        a.AsSpan(1).CopyTo(a);
        Vectors.AddScaled(a, g.AsSpan(1), weightedError);
        Vectors.AddScaled(a, Dynamics.Integrated.AsSpan(1), -value);
    }
}
