using System.Text.Json;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.StateSpace;

/// <summary>
/// A Kalman filter that takes one observation at a time. It keeps nothing of the past but the state, and
/// <see cref="Update"/> allocates nothing. Unlike the rest of the library it is mutable, and is for one thread at a
/// time.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<KalmanFilter>))]
public sealed class KalmanFilter
{
    /// <summary>The relative error that rounding may explain in a value that the past fixes exactly.</summary>
    private const double ExactValueTolerance = 1e-9;

    /// <summary>A state is still diffuse if an observation leaves more than this share of its P-infinity.</summary>
    private const double DiffuseShare = 1e-12;

    private readonly SystemMatrices system;
    private readonly KalmanRecursion recursion;
    private readonly double[] filteredState;
    private readonly double[] filteredVariances;
    private readonly double[] updateWeights;

    internal KalmanFilter(SystemMatrices system, KalmanState start)
    {
        this.system = system;
        recursion = new KalmanRecursion(system, start);
        filteredState = Vectors.Filled(system.Size, double.NaN);
        filteredVariances = Vectors.Filled(system.Size, double.PositiveInfinity);
        updateWeights = new double[system.Size];
    }

    /// <summary>The distribution of the next observation.</summary>
    public Prediction Next => Predict(recursion);

    /// <summary>
    /// The state of the last period, given the observations up to it. It is NaN before this filter's first update, and
    /// where a state is still diffuse.
    /// </summary>
    public ReadOnlySpan<double> State => filteredState;

    /// <summary>The variance of each entry of <see cref="State"/>; infinite where that is NaN.</summary>
    public ReadOnlySpan<double> StateVariances => filteredVariances;

    /// <summary>
    /// The log-likelihood of the observations so far, leaving out diffuse ones; minus infinity after one that the
    /// system rules out.
    /// </summary>
    public double LogLikelihood { get; private set; }

    /// <summary>The number of observations in <see cref="LogLikelihood"/>.</summary>
    public long ObservationCount { get; private set; }

    /// <summary>
    /// Takes the next period's value, or NaN where it is missing, and returns what had been predicted for it.
    /// </summary>
    /// <exception cref="InputException">The value is infinite. The filter is unchanged.</exception>
    public Prediction Update(double value)
    {
        if (double.IsInfinity(value))
        {
            throw InfiniteObservation();
        }

        Prediction prediction = Next;
        UpdateState(value);

        double innovation = 0;
        double variance = recursion.Step(new ReadOnlySpan<double>(in value), new Span<double>(ref innovation));
        if (variance is > 0 and < double.PositiveInfinity)
        {
            LogLikelihood -= 0.5 * (Math.Log(2 * Math.PI * variance) + (innovation * innovation / variance));
            ObservationCount++;
        }
        else if (variance == 0 && Math.Abs(innovation) > ExactValueTolerance * Math.Abs(value))
        {
            LogLikelihood = double.NegativeInfinity;
        }

        return prediction;
    }

    /// <summary>The distributions of the next observations. The filter is unchanged.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    public Prediction[] Forecast(int horizon) => Forecast(horizon, CancellationToken.None);

    /// <inheritdoc cref="Forecast(int)"/>
    internal Prediction[] Forecast(int horizon, CancellationToken cancellation)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        var predictions = new Prediction[horizon];
        var ahead = new KalmanRecursion(system, recursion.State);
        Span<double> innovation = stackalloc double[1];
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            predictions[h] = Predict(ahead);
            ahead.Step([double.NaN], innovation);
        }

        return predictions;
    }

    /// <summary>A copy of the finite part of the covariance of the next period's state.</summary>
    public double[,] PredictedCovariance() => recursion.State.Covariance;

    /// <summary>
    /// Where the filter stands, as JSON text for <see cref="StateSpaceSystem.RestoreFilter"/>, so that a service can
    /// stop and go on.
    /// </summary>
    public string Checkpoint()
    {
        var saved = new DocumentNode
        {
            { "state", recursion.State.Save() },
            { "loglik", LogLikelihood },
            { "nobs", ObservationCount },
        };
        return saved.ToJson();
    }

    /// <summary>The number of observations so far, and their log-likelihood.</summary>
    public override string ToString() =>
        $"Filter after {Wording.Count(ObservationCount, "observation")}, "
        + $"log-likelihood {Wording.Number(LogLikelihood)}";

    internal static InputException InfiniteObservation() =>
        new("An observation is infinite. Give NaN for a missing one.");

    internal static KalmanFilter Restore(SystemMatrices system, string checkpoint)
    {
        DocumentNode saved = ParseCheckpoint(checkpoint);
        KalmanState state = KalmanState.Load(saved.Child("state"), system.Size);
        if (state.Means.Length != 1)
        {
            throw DocumentNode.Damaged("means");
        }

        // Minus infinity is saved as null, which is read as NaN.
        double logLikelihood = saved.Number("loglik", missing: true);
        return new KalmanFilter(system, state)
        {
            LogLikelihood = double.IsNaN(logLikelihood) ? double.NegativeInfinity : logLikelihood,
            ObservationCount = saved.Long("nobs"),
        };
    }

    private static DocumentNode ParseCheckpoint(string checkpoint)
    {
        try
        {
            return DocumentNode.Parse(checkpoint);
        }
        catch (JsonException error)
        {
            throw new InputException($"The checkpoint is damaged: {Causes.Of(error)}", error);
        }
    }

    private static Prediction Predict(KalmanRecursion recursion)
    {
        double mean = recursion.DiffuseVariance > 0 ? double.NaN : recursion.PredictedMean(0);
        return new Prediction(mean, recursion.PredictedVariance);
    }

    /// <summary>
    /// With the weights k, the mean gains k v, and the variance is that of (I - k Z) a - k e, which also holds in a
    /// diffuse period.
    /// </summary>
    private void UpdateState(double value)
    {
        bool isMissing = double.IsNaN(value);
        double innovation = isMissing ? 0 : value - recursion.PredictedMean(0);
        recursion.WriteUpdateWeights(updateWeights);
        for (int i = 0; i < filteredState.Length; i++)
        {
            double weight = isMissing ? 0 : updateWeights[i];
            double diffuseBefore = recursion.Diffuse.StateVariance(i);
            double diffuseAfter = diffuseBefore - (weight * weight * recursion.DiffuseVariance);
            if (diffuseAfter > DiffuseShare * diffuseBefore)
            {
                filteredState[i] = double.NaN;
                filteredVariances[i] = double.PositiveInfinity;
                continue;
            }

            double varianceChange = weight * ((weight * recursion.FiniteVariance) - (2 * recursion.CrossCovariance[i]));
            filteredState[i] = recursion.Mean(0)[i] + (weight * innovation);
            filteredVariances[i] = Math.Max(0, recursion.Covariance(i, i) + varianceChange);
        }
    }
}
