using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// All that the past says about an ARIMA process's future: the predicted state and its covariance. Until a hole is met, two vectors stand for
/// the covariance, so that a step and a saved model are O(r); after one it is held in full.
/// </summary>
internal sealed class ArimaState
{
    private readonly double[] mean;
    private readonly double[] gain = [], change = [];
    private readonly KalmanState? full;

    public ArimaState(ArimaDynamics dynamics, double[] mean, double[] gain, double[] change)
    {
        Dynamics = dynamics;
        this.mean = mean;
        this.gain = gain;
        this.change = change;
    }

    private ArimaState(ArimaDynamics dynamics, KalmanState full)
    {
        Dynamics = dynamics;
        mean = full.Means[0];
        this.full = full;
    }

    public ArimaDynamics Dynamics { get; }

    /// <summary>Runs the general filter from a start.</summary>
    public static (double[] Innovations, double[] Variances, ArimaState State) Filter(
        ArimaDynamics dynamics,
        KalmanState start,
        double[] values,
        CancellationToken cancellation
    )
    {
        var filter = new KalmanRecursion(dynamics.System(), start);
        double[] innovations = new double[values.Length], variances = new double[values.Length];
        for (int t = 0; t < values.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            double variance = filter.Step(values.AsSpan(t, 1), innovations.AsSpan(t, 1));
            (innovations[t], variances[t]) = double.IsFinite(variance) ? (innovations[t], variance) : (double.NaN, double.NaN);
        }

        return (innovations, variances, new ArimaState(dynamics, filter.State));
    }

    public static ArimaState Load(Saved saved)
    {
        ArimaDynamics dynamics = ArimaDynamics.Load(saved.Child("process"));
        int r = dynamics.Structure.StateSize;
        return saved.Has("filter")
            ? new ArimaState(dynamics, KalmanState.Load(saved.Child("filter"), dynamics.StateSize))
            : new ArimaState(dynamics, saved.Numbers("mean", dynamics.StateSize), saved.Numbers("gain", r), saved.Numbers("change", r));
    }

    public Saved Save() => full is null
        ? new() { { "process", Dynamics.Save() }, { "mean", mean }, { "gain", gain }, { "change", change } }
        : new() { { "process", Dynamics.Save() }, { "filter", full.Save() } };

    /// <summary>The state with its covariance in full.</summary>
    public KalmanState ToKalman() => full ?? new KalmanState([[.. mean]], Dynamics.Covariance(gain, change, mean.Length), null);

    /// <summary>The state of a differenced process, had every past value been higher by <paramref name="level"/>.</summary>
    public ArimaState Raised(double level)
    {
        double[] raised = [.. mean];
        double carried = 0;
        for (int i = Dynamics.Integrated.Length - 2; i >= 0; i--)
        {
            carried -= Dynamics.Integrated[i + 1];
            raised[i] += level * carried;
        }

        return full is null ? new ArimaState(Dynamics, raised, gain, change) : new ArimaState(Dynamics, full.WithMeans(raised));
    }

    /// <summary>The state after further values, which may have holes.</summary>
    public ArimaState Append(double[] values, CancellationToken cancellation = default)
    {
        if (full is not null || Vectors.Observed(values) < values.Length)
        {
            return Filter(Dynamics, ToKalman(), values, cancellation).State;
        }

        double[] a = [.. mean, 0], g = [.. gain], l = [.. change, 0];
        foreach (double value in values)
        {
            cancellation.ThrowIfCancellationRequested();
            double weighted = (value - a[0]) / g[0], reflection = l[0] / g[0];
            a.AsSpan(1).CopyTo(a);
            Vectors.AddScaled(a, g.AsSpan(1), weighted);
            Vectors.AddScaled(a, Dynamics.Integrated.AsSpan(1), -value);
            g[0] -= reflection * l[0];
            for (int i = 1; i < g.Length; i++)
            {
                (g[i], l[i - 1]) = (g[i] - (reflection * l[i]), l[i] - (reflection * g[i]));
            }

            l[g.Length - 1] = 0;
        }

        return new ArimaState(Dynamics, a[..^1], g, l[..^1]);
    }

    /// <summary>The best linear predictions of the next values.</summary>
    public double[] Means(int horizon) => Polynomials.Divide(mean, Dynamics.Integrated, horizon);

    /// <summary>
    /// The exact variances of their errors under unit shocks: what the state's error carries forward, plus the sum of squared psi weights.
    /// The errors are also fed through <paramref name="feedback"/>, that of any lagged responses. A period that the data says nothing about is infinite.
    /// </summary>
    public double[] Variances(int horizon, ResponseFeedback? feedback = null, CancellationToken cancellation = default)
    {
        feedback ??= ResponseFeedback.None;
        double[] carry = feedback.PsiWeights(Dynamics.Integrated, [1], horizon);
        double[] psi = feedback.PsiWeights(Dynamics.Integrated, Dynamics.Ma, horizon);
        var variances = new double[horizon];
        double[,] covariance = full?.Covariance ?? Dynamics.Covariance(gain, change, Math.Min(horizon, gain.Length));
        double[,]? diffuse = full?.Diffuse;
        Array.Reverse(carry);
        double shocks = 0;
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> weights = carry.AsSpan(horizon - 1 - h);
            bool unknown = diffuse is not null && Quadratic(diffuse, weights) > 1e-6;
            variances[h] = unknown ? double.PositiveInfinity : Math.Max(0, Quadratic(covariance, weights)) + shocks;
            shocks += psi[h] * psi[h];
        }

        return variances;
    }

    /// <summary>w' P w over as much of both as they share.</summary>
    private static double Quadratic(double[,] matrix, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0, size = matrix.GetLength(0); i < Math.Min(size, weights.Length); i++)
        {
            sum += weights[i] == 0 ? 0 : weights[i] * Vectors.Dot(System.Runtime.InteropServices.MemoryMarshal.CreateReadOnlySpan(ref matrix[i, 0], size), weights);
        }

        return sum;
    }
}
