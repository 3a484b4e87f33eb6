using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Volatility;

public sealed partial class GarchFit
{
    /// <summary>The usual number of simulated paths behind a forecast's limits.</summary>
    private const int ForecastPaths = 20_000;

    /// <summary>The same for value at risk, which lies further out in the tail.</summary>
    private const int RiskPaths = 100_000;

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options = Checked(options);
        ForecastOrigin origin = OriginFor(horizon, options.Future);
        Func<Series>? history = design is null ? null : () => design.Design.History;
        return new GarchForecast(this, origin, QuantilePaths(ForecastPaths), seed).Make(options, history);
    }

    /// <summary>Forecasts the conditional variance, with its quantiles.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels of the intervals, and future values of regressors.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">A regressor lacks a future value.</exception>
    public VolatilityForecast ForecastVolatility(
        int horizon,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options = Checked(options);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, options.Cancellation);
        ForecastOrigin origin = OriginFor(horizon, options.Future);
        return new VolatilityForecast(
            origin,
            options.Percents(),
            QuantilePaths(ForecastPaths),
            seed,
            Warnings,
            either.Token
        );
    }

    /// <summary>
    /// Forecasts value at risk and expected shortfall; by default of the next period, at 95% and 99%.
    /// </summary>
    /// <exception cref="InputException">
    /// A level or a holding period is out of range, or a regressor lacks a future value.
    /// </exception>
    public RiskForecast ForecastRisk(RiskOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();

        // An empty list counts as a period of zero, which is refused.
        int shortest = options.Periods.DefaultIfEmpty().Min();
        Limits.Check("The holding period", shortest, 1, Limits.Horizon);
        int longest = Limits.Check("The holding period", options.Periods.Max(), 1, Limits.Horizon);
        ForecastOrigin origin = OriginFor(longest, options.Future);
        return new RiskForecast(origin, options, QuantilePaths(RiskPaths), seed, Warnings, cancellation)
        {
            DataNote = AppendedNote,
        };
    }

    /// <summary>Draws paths that continue the data, from the model's seed.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="future">Future values of the regressors.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">
    /// A regressor lacks a future value, or the paths would hold over 100 million numbers.
    /// </exception>
    public VolatilityPaths Simulate(
        int horizon,
        int paths = 1,
        Table? future = null,
        CancellationToken cancellation = default
    ) => new(OriginFor(horizon, future), Formula.Response.Text, paths, seed, cancellation);

    private static ForecastOptions Checked(ForecastOptions? options)
    {
        if (options is { ParameterUncertainty: true })
        {
            throw new InputException(
                Message.Of($"garch does not take {Setting.ParameterUncertainty}: ")
                    + "its forecasts treat the coefficients as known."
            );
        }

        return options ?? new();
    }

    private int QuantilePaths(int usual) =>
        Limits.Check("The number of paths", paths ?? usual, PathSimulator.FewestForQuantiles, PathSimulator.MostPaths);

    private ForecastOrigin OriginFor(int horizon, Table? future)
    {
        GarchSpecification model = process.Model;
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, future);
        foreach (Regressor column in regressors.Where(column => model.VarianceTerms.Contains(column.Name)))
        {
            if (column.Feedback?.Weights.First < horizon)
            {
                const string Reason = "depends on the response, whose forecasts are not fed back into the variance";
                throw FutureRegressors.NotFedBack(column, time, Reason);
            }
        }

        Regressor[] ofMean = Array.ConvertAll(model.MeanTerms, name =>
            Array.Find(regressors, column => column.Name == name)!
        );
        var feedback = ResponseFeedback.Of(ofMean, process.Parameters.AsSpan(model.FirstRegressor));
        GarchSample rows = GarchSample.Of(model, response: [], regressors, process.Typical);
        return new ForecastOrigin(process, State, time, rows, feedback);
    }
}
