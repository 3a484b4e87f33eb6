using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

public sealed partial class ArimaFit
{
    private const int MostSimulatedValues = 10_000_000, DefaultPaths = 10_000;

    /// <summary>Draws future paths, from the exact distribution of the state at the forecast origin.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels, future regressors, and whether each path draws its own error in the coefficients, as for a forecast.</param>
    /// <param name="paths">The number of paths, the seed and the source of the shocks.</param>
    /// <param name="cancellation">Stops the draws.</param>
    /// <exception cref="InputException">A regressor lacks a future value, the paths are too many, or a loaded model is asked to bootstrap.</exception>
    public FuturePaths Simulate(int horizon, ForecastOptions? options = null, PathOptions? paths = null, CancellationToken cancellation = default)
    {
        (options, paths) = (options ?? new(), paths ?? new());
        (TimeIndex time, double[] means, ForecastErrors errors) = Future(horizon, options, cancellation);
        int most = MostSimulatedValues / horizon, count = Limits.Check("The number of paths", paths.Paths ?? Math.Min(DefaultPaths, most), 1, most);
        double[]? pool = paths.Bootstrap ? ShockPool() : null;
        var random = new SeededRandom(paths.Seed);
        double[][] draws = new double[count][];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            options.Cancellation.ThrowIfCancellationRequested();
            Vectors.AddScaled(draws[i] = errors.Draw(random, pool), means, 1);
        }

        string shocks = pool is null ? "normal shocks" : $"shocks resampled from {Wording.Count(pool.Length, "residual")}";
        return new FuturePaths(this, time, draws, options, Invariant($"{Wording.Count(count, "path")} with {shocks} (seed {paths.Seed})"), History);
    }

    /// <summary>
    /// The sum of the next periods under normal shocks. It is exact unless the response is transformed; then it has no closed form,
    /// and is that of <see cref="Simulate"/> with its default paths.
    /// </summary>
    /// <inheritdoc cref="Forecast" path="/param"/>
    /// <inheritdoc cref="Forecast" path="/exception"/>
    public ForecastTotal ForecastTotal(int horizon, ForecastOptions? options = null)
    {
        options ??= new();
        if (ResponseTransform.Of(Formula.Response) != ResponseTransform.None)
        {
            return Simulate(horizon, options, paths: null, options.Cancellation).Total;
        }

        (TimeIndex time, double[] means, ForecastErrors errors) = Future(horizon, options, options.Cancellation);
        double total = means.Sum(), error = Math.Sqrt(errors.VarianceOfSum());
        return new ForecastTotal(time, "the exact normal distribution")
        {
            Value = total,
            Mean = total,
            StandardError = error,
            Intervals = [.. options.Percents().Select(level => new Coefficient("", total, error, null).ConfidenceInterval(level))],
        };
    }

    private (TimeIndex Time, double[] Means, ForecastErrors Errors) Future(int horizon, ForecastOptions options, CancellationToken cancellation)
    {
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        ArimaPredictor origin = PredictorUntil(cancellation);
        double[] means = origin.Forecast(time, regressors, cancellation).Means;
        return Array.FindIndex(means, mean => !double.IsFinite(mean)) is >= 0 and var unknown
            ? throw new InputException($"The forecast at {time.Label(unknown)} is unbounded, so there are no paths and no sum. Shorten the horizon.")
            : (time, means, new ForecastErrors(origin, origin.Feedback(regressors), horizon, options.ParameterUncertainty ? CoefficientEffects(time, regressors, cancellation) : []));
    }

    /// <summary>The standardised residuals with mean zero and variance one, so that only their shape differs from the normal forecast's.</summary>
    private double[] ShockPool()
    {
        double[] centered = Vectors.Centered([.. StandardizedResiduals.Where(double.IsFinite)]);
        return Vectors.Dot(centered, centered) is > 0 and var squares
            ? Vectors.Scaled(centered, Math.Sqrt(centered.Length / squares))
            : throw new InputException("The residuals do not vary, so there is nothing to bootstrap.");
    }
}
