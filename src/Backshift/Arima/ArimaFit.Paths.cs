using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

// What needs the joint distribution of the forecast errors: simulated paths, and the sum over the horizon.
public sealed partial class ArimaFit
{
    private const int DefaultPaths = 10_000;

    /// <summary>Draws future paths, from the exact distribution of the state at the forecast origin.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">
    /// Levels, future regressors, and whether each path draws its own error in the coefficients, as for a forecast.
    /// </param>
    /// <param name="paths">The number of paths, the seed and the source of the shocks.</param>
    /// <param name="cancellation">Stops the draws.</param>
    /// <exception cref="InputException">
    /// A regressor lacks a future value, the paths are too many, or a loaded model is asked to bootstrap.
    /// </exception>
    public FuturePaths Simulate(
        int horizon,
        ForecastOptions? options = null,
        PathOptions? paths = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ForecastOptions();
        (TimeIndex time, double[][] draws, string how) = Draw(horizon, options, paths, cancellation);
        return new FuturePaths(this, time, draws, options, how, History);
    }

    /// <summary>
    /// The sum of each week, month, quarter or year that the horizon reaches: what has happened of it, plus the
    /// forecast of the rest, with limits from the paths of <see cref="Simulate"/>. The last one is forecast to its end,
    /// or left empty if its regressors are not known so far.
    /// </summary>
    /// <param name="period">What to sum by.</param>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels, future regressors and the coefficients' uncertainty, as for a forecast.</param>
    /// <param name="paths">The number of paths, the seed and the source of the shocks.</param>
    /// <param name="history">
    /// The rows up to the forecast's start. A fit that was loaded or appended to needs them, since it keeps few.
    /// </param>
    /// <exception cref="InputException">
    /// The data has no dates, or periods that do not fit into the sums; the first sum's past values are not at hand; or
    /// the paths cannot be drawn.
    /// </exception>
    public ForecastSums ForecastSums(
        SumPeriod period,
        int horizon,
        ForecastOptions? options = null,
        PathOptions? paths = null,
        Table? history = null
    )
    {
        ArgumentNullException.ThrowIfNull(period);
        options ??= new ForecastOptions();
        var summer = new PeriodSummer(continuation, period, options)
        {
            TimeOf = count => continuation.NextWith(options.Future).Slice(0, count),
            Draw = count => DrawPaths(count, options, paths),
            Kept = continuation.Actuals(isWholeSeries: History is not null),
            History = history,
        };
        return summer.Sums(horizon);
    }

    /// <summary>
    /// The sum of the next periods under normal shocks. It is exact unless the response is transformed; then it has no
    /// closed form, and is that of <see cref="Simulate"/> with its default paths.
    /// </summary>
    /// <inheritdoc cref="Forecast" path="/param"/>
    /// <inheritdoc cref="Forecast" path="/exception"/>
    public ForecastTotal ForecastTotal(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        if (ResponseTransform.Of(Formula.Response) != ResponseTransform.None)
        {
            return Simulate(horizon, options, paths: null, options.Cancellation).Total;
        }

        JointForecast future = Future(horizon, options, options.Cancellation);
        double total = future.Means.Sum();
        double standardError = Math.Sqrt(future.Errors.VarianceOfSum());

        // The limits are those of any normal estimate.
        var estimate = new Coefficient("", total, standardError, null);
        return new ForecastTotal(future.Time, "the exact normal distribution")
        {
            Value = total,
            Mean = total,
            StandardError = standardError,
            Intervals = [.. options.Percents().Select(level => estimate.ConfidenceInterval(level))],
            Warnings = Warnings,
        };
    }

    /// <summary>Paths on the scale of the formula's left side, and how they were drawn, in words.</summary>
    private (TimeIndex Time, double[][] Draws, string How) Draw(
        int horizon,
        ForecastOptions options,
        PathOptions? paths,
        CancellationToken cancellation
    )
    {
        paths ??= new PathOptions();
        JointForecast future = Future(horizon, options, cancellation);
        int most = Limits.SimulatedValues / horizon;
        int count = Limits.Check("The number of paths", paths.Paths ?? Math.Min(DefaultPaths, most), 1, most);
        double[]? pool = paths.Bootstrap ? ShockPool() : null;

        var random = new SeededRandom(paths.Seed);
        var draws = new double[count][];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            options.Cancellation.ThrowIfCancellationRequested();
            draws[i] = future.Errors.Draw(random, pool);
            Vectors.AddScaled(draws[i], future.Means, 1);
        }

        string shocks = pool is null
            ? "normal shocks"
            : $"shocks resampled from {Wording.Count(pool.Length, "residual")}";
        string how = Invariant($"{Wording.Count(count, "path")} with {shocks} (seed {paths.Seed})");
        return (future.Time, draws, how);
    }

    /// <summary>Paths in the units of the data, beside the forecast that goes with their kind of shocks.</summary>
    private PathSample DrawPaths(int horizon, ForecastOptions options, PathOptions? paths)
    {
        (TimeIndex time, double[][] draws, string how) = Draw(horizon, options, paths, options.Cancellation);
        Forecast forecast = paths is { Bootstrap: true }
            ? new FuturePaths(this, time, draws, options, how, History).Forecast
            : Forecast(horizon, options);
        ResponseTransform transform = ResponseTransform.Of(Formula.Response);
        double[] PathsAt(int period) => Array.ConvertAll(draws, path => transform.Undo(path[period]));
        return new PathSample(forecast, [.. Enumerable.Range(0, horizon).Select(PathsAt)], how);
    }

    private JointForecast Future(int horizon, ForecastOptions options, CancellationToken cancellation)
    {
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        ArimaPredictor origin = Predictor(cancellation);
        double[] means = origin.Forecast(time, regressors, cancellation).Means;
        int unbounded = Array.FindIndex(means, mean => !double.IsFinite(mean));
        if (unbounded >= 0)
        {
            throw new InputException(
                $"The forecast at {time.Label(unbounded)} is unbounded, so there are no paths and no sum. "
                    + "Shorten the horizon."
            );
        }

        double[][] effects = options.ParameterUncertainty ? CoefficientEffects(time, regressors, cancellation) : [];
        var errors = new ForecastErrors(origin, origin.Feedback(regressors), horizon, effects);
        return new JointForecast(time, means, errors);
    }

    /// <summary>
    /// The standardised residuals with mean zero and variance one, so that only their shape differs from the normal
    /// forecast's.
    /// </summary>
    private double[] ShockPool()
    {
        double[] centered = Vectors.Centered([.. StandardizedResiduals.Where(double.IsFinite)]);
        double sumOfSquares = Vectors.Dot(centered, centered);
        if (!(sumOfSquares > 0))
        {
            throw new InputException("The residuals do not vary, so there is nothing to bootstrap.");
        }

        return Vectors.Scaled(centered, Math.Sqrt(centered.Length / sumOfSquares));
    }

    /// <summary>The periods of a horizon, their means, and the distribution of the errors about them.</summary>
    private sealed record JointForecast(TimeIndex Time, double[] Means, ForecastErrors Errors);
}
