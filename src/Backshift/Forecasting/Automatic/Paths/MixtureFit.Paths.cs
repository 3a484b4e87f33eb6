using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

// What needs the joint distribution of the periods ahead: paths, and sums over time.
public sealed partial class MixtureFit
{
    /// <summary>With these, the 95% limits of a sum move by about 3% of their half-width from seed to seed.</summary>
    private const int DefaultPaths = 2000;

    /// <summary>The default grows until this many paths lie beyond each of the widest limits.</summary>
    private const int PathsInEachTail = 50;

    /// <summary>
    /// Draws future paths. How the periods move together comes from the models and from the shocks that the series
    /// has had; the values of each period have the distribution that <see cref="Forecast"/> gives it.
    /// </summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels and future regressors, as for a forecast.</param>
    /// <param name="paths">The number of paths and the seed.</param>
    /// <param name="cancellation">Stops the draws.</param>
    /// <exception cref="InputException">
    /// A regressor lacks a future value, the paths are too many, or they are to be bootstrapped.
    /// </exception>
    public FuturePaths Simulate(
        int horizon,
        ForecastOptions? options = null,
        PathOptions? paths = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ForecastOptions();
        using var either = EitherToken.Of(cancellation, options.Cancellation);
        return new FuturePaths(DrawPaths(horizon, options with { Cancellation = either.Token }, paths));
    }

    /// <summary>
    /// The sum of the next periods, such as the demand over a lead time. Its mean is the sum of their means, and its
    /// median and limits come from the paths of <see cref="Simulate"/>. The limits are narrower than the paths' after a
    /// calm spell, and wider after a restless one.
    /// </summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels and future regressors, as for a forecast.</param>
    /// <param name="paths">The number of paths and the seed.</param>
    /// <inheritdoc cref="Simulate" path="/exception"/>
    public ForecastTotal ForecastTotal(int horizon, ForecastOptions? options = null, PathOptions? paths = null) =>
        Arima.ForecastTotal.Of(DrawPaths(horizon, options ?? new ForecastOptions(), paths));

    /// <summary>
    /// The sum of each week, month, quarter or year that the horizon reaches: what has happened of it, plus the
    /// forecast of the rest. The last one is forecast to its end, or left empty if its regressors are not known so far.
    /// </summary>
    /// <param name="period">What to sum by.</param>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels and future regressors, as for a forecast.</param>
    /// <param name="paths">The number of paths and the seed.</param>
    /// <param name="history">
    /// The rows up to the forecast's start, if they may have been revised. The model keeps the last year's values
    /// itself, unless release 1.0 saved it.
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
        var summer = new PeriodSummer(state, period, options)
        {
            TimeOf = count => RowsOf(count, options)?.Time ?? state.NextWith(options.Future).Slice(0, count),
            Draw = count => DrawPaths(count, options, paths),
            Kept = facts.Actuals.Value ?? state.Actuals(isWholeSeries: false),
            History = history,
        };
        return summer.Sums(horizon);
    }

    private static int PathCount(int horizon, ForecastOptions options, PathOptions paths)
    {
        int most = Limits.SimulatedValues / horizon;
        double tail = (100 - options.Percents().DefaultIfEmpty().Last()) / 200;
        int usual = (int)Math.Min(most, Math.Max(DefaultPaths, Math.Round(PathsInEachTail / tail)));
        return Limits.Check("The number of paths", paths.Paths ?? usual, 1, most);
    }

    private PathSample DrawPaths(int horizon, ForecastOptions options, PathOptions? paths)
    {
        paths ??= new PathOptions();
        if (paths.Bootstrap)
        {
            throw new InputException("The automatic forecast keeps no residuals to bootstrap. A named model does.");
        }

        ForecastRows? rows = RowsOf(horizon, options);
        int count = PathCount(horizon, options, paths);
        Forecast forecast = Forecast(horizon, options);
        double[][] own = DrawPeriods(rows?.Reach ?? horizon, count, paths.Seed, options);
        double[] PathsAt(int source) => source == ForecastRows.Zero ? new double[count] : own[source];

        string method = Invariant($"{Wording.Count(count, "path")} of the mixture (seed {paths.Seed})");
        return new PathSample(forecast, rows is null ? own : Array.ConvertAll(rows.Sources, PathsAt), method)
        {
            Spell = LatestSpell(),
        };
    }

    /// <summary>
    /// That of the members, by their weights. It is for ARIMA models alone: the direct regression's record of errors
    /// is recent already, and the spread of counts follows their mean.
    /// </summary>
    private VolatilitySpell LatestSpell()
    {
        if (IsStopped || !Array.TrueForAll(AllMembers, member => member is ArimaMember))
        {
            return default;
        }

        return new(members.Cast<ArimaMember>().Sum(member => member.Weight * member.Spell.LogRatio));
    }

    /// <summary>
    /// For each of the models' own periods, the value of every path. The paths are ranked in blocks of a fixed size,
    /// so that more of them only add to those that fewer give.
    /// </summary>
    private double[][] DrawPeriods(int horizon, int count, long seed, ForecastOptions options)
    {
        const int Block = QuantileTable.Size;
        CancellationToken cancellation = options.Cancellation;
        (TimeIndex time, Regressor[] regressors) = state.Future(horizon, options.Future);
        MemberForecast[] forecasts = MemberForecasts(time, regressors, cancellation);
        bool[] closed = ClosedIn(time, regressors);
        var future = new PathFuture(time, regressors, facts.Observations, cancellation);
        int drawn = (count + Block - 1) / Block * Block;
        double[][] byPeriod = new RoughPaths(AllMembers, forecasts, stages, future).Draw(drawn, seed, cancellation);

        bool neverFalls = NeverFalls;
        List<MixturePart> parts = [];
        for (int h = 0; h < horizon; h++)
        {
            double[] quantiles = closed[h] ? new double[Block] : Quantiles(Prediction(time, forecasts, h, parts));
            for (int first = 0; first < drawn; first += Block)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> draws = byPeriod[h].AsSpan(first, Block);
                if (neverFalls && h > 0)
                {
                    RankCoupling.ApplyRising(draws, quantiles, byPeriod[h - 1].AsSpan(first, Block));
                }
                else
                {
                    RankCoupling.Apply(draws, quantiles);
                }
            }
        }

        return drawn == count ? byPeriod : Array.ConvertAll(byPeriod, values => values[..count]);
    }

    private static double[] Quantiles(IPredictiveDistribution prediction) =>
        prediction is MixturePrediction mixture
            ? mixture.Quantiles()
            : QuantileTable.Of(prediction, isDiscrete: prediction is DemandPrediction { IsWhole: true });
}
