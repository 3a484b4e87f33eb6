using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Data;

namespace Backshift.StateSpace;

/// <summary>The normal distribution of an observation that is still to come.</summary>
/// <param name="Mean">Its mean; NaN while it depends on a diffuse state.</param>
/// <param name="Variance">Its variance; infinite while it depends on a diffuse state.</param>
public readonly record struct Prediction(double Mean, double Variance);

/// <summary>
/// A Kalman filter that takes one observation at a time. It keeps nothing of the past but the state, and <see cref="Update"/> allocates nothing.
/// Unlike the rest of the library it is mutable, and is for one thread at a time.
/// </summary>
public sealed class KalmanFilter
{
    private readonly SystemMatrices system;
    private readonly KalmanRecursion recursion;
    private readonly double[] filtered, variances, weights;

    internal KalmanFilter(SystemMatrices system, KalmanState start)
    {
        this.system = system;
        recursion = new KalmanRecursion(system, start);
        (filtered, variances, weights) = (Numerics.Vectors.Filled(system.Size, double.NaN), Numerics.Vectors.Filled(system.Size, double.PositiveInfinity), new double[system.Size]);
    }

    /// <summary>The distribution of the next observation.</summary>
    public Prediction Next => Predict(recursion);

    /// <summary>The state of the last period, given the observations up to it. It is NaN before this filter's first update, and where a state is still diffuse.</summary>
    public ReadOnlySpan<double> State => filtered;

    /// <summary>The variance of each entry of <see cref="State"/>; infinite where that is NaN.</summary>
    public ReadOnlySpan<double> StateVariances => variances;

    /// <summary>The log-likelihood of the observations so far, leaving out diffuse ones; minus infinity after one that the system rules out.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>The number of observations in <see cref="LogLikelihood"/>.</summary>
    public long ObservationCount { get; private set; }

    /// <summary>Takes the next period's value, or NaN where it is missing, and returns what had been predicted for it.</summary>
    /// <exception cref="InputException">The value is infinite. The filter is unchanged.</exception>
    public Prediction Update(double value)
    {
        Prediction prediction = double.IsInfinity(value) ? throw Infinite() : Next;
        UpdateState(value);
        double innovation = 0, variance = recursion.Step(new ReadOnlySpan<double>(in value), new Span<double>(ref innovation));
        if (variance is > 0 and < double.PositiveInfinity)
        {
            LogLikelihood -= 0.5 * (Math.Log(2 * Math.PI * variance) + (innovation * innovation / variance));
            ObservationCount++;
        }
        else if (variance == 0 && Math.Abs(innovation) > 1e-9 * Math.Abs(value))
        {
            LogLikelihood = double.NegativeInfinity;
        }

        return prediction;
    }

    /// <summary>The distributions of the next observations. The filter is unchanged.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    public Prediction[] Forecast(int horizon)
    {
        var predictions = new Prediction[Limits.Check("The horizon", horizon, 1, Limits.Horizon)];
        var ahead = new KalmanRecursion(system, recursion.State);
        Span<double> unused = stackalloc double[1];
        for (int h = 0; h < horizon; h++)
        {
            predictions[h] = Predict(ahead);
            ahead.Step([double.NaN], unused);
        }

        return predictions;
    }

    /// <summary>A copy of the finite part of the covariance of the next period's state.</summary>
    public double[,] PredictedCovariance() => recursion.State.Covariance;

    /// <summary>Where the filter stands, as JSON text for <see cref="StateSpaceSystem.RestoreFilter"/>, so that a service can stop and go on.</summary>
    public string Checkpoint() => new Saved { { "state", recursion.State.Save() }, { "loglik", LogLikelihood }, { "nobs", ObservationCount } }.Json.ToJsonString();

    internal static InputException Infinite() => new("An observation is infinite. Give NaN for a missing one.");

    internal static KalmanFilter Restore(SystemMatrices system, string checkpoint)
    {
        try
        {
            var saved = new Saved(JsonNode.Parse(checkpoint, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject ?? []);
            return new KalmanFilter(system, KalmanState.Load(saved.Child("state"), system.Size) is { Means.Length: 1 } state ? state : throw Saved.Damaged("means"))
            {
                LogLikelihood = saved.Number("loglik", missing: true) is var value && double.IsNaN(value) ? double.NegativeInfinity : value,
                ObservationCount = saved.Long("nobs"),
            };
        }
        catch (JsonException error)
        {
            throw new InputException($"The checkpoint is damaged: {error.Message}", error);
        }
    }

    private static Prediction Predict(KalmanRecursion recursion) => new(recursion.DiffuseVariance > 0 ? double.NaN : recursion.PredictedMean(0), recursion.PredictedVariance);

    /// <summary>With the weights k, the mean gains k v, and the variance is that of (I - k Z) a - k e, which also holds in a diffuse period.</summary>
    private void UpdateState(double value)
    {
        bool missing = double.IsNaN(value);
        double innovation = missing ? 0 : value - recursion.PredictedMean(0);
        recursion.UpdateWeights(weights);
        for (int i = 0; i < filtered.Length; i++)
        {
            double weight = missing ? 0 : weights[i], diffuse = recursion.Diffuse.StateVariance(i);
            bool unknown = diffuse - (weight * weight * recursion.DiffuseVariance) > 1e-12 * diffuse;
            filtered[i] = unknown ? double.NaN : recursion.Mean(0)[i] + (weight * innovation);
            variances[i] = unknown ? double.PositiveInfinity : Math.Max(0, recursion.Covariance(i, i) + (weight * ((weight * recursion.FiniteVariance) - (2 * recursion.CrossCovariance[i]))));
        }
    }
}
