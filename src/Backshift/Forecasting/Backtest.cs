using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>
/// Rolling-origin evaluation. At each origin the model is given a table that ends there, and its forecasts are scored
/// against what followed, beside the naive and seasonal naive forecasts. Regressors take their true later values, so
/// the forecasts are conditional on those.
/// </summary>
/// <example>
/// <code>
/// BacktestResult result = new Backtest { Model = new Forecaster(), Horizon = 6 }.Run(sales);
/// double scaledError = result.AccuracyOf(ForecastMethod.Model).Mase;
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<Backtest>))]
public sealed record Backtest
{
    private const int MostOrigins = 100_000;

    /// <summary>What to fit at each origin; by default the automatic forecast.</summary>
    public Model Model
    {
        get;
        init => field = Guard.NotNull(value);
    } = new Forecaster();

    /// <summary>
    /// The series that is scored, where the left side of the formula lists several; null takes the first series of a
    /// vector autoregression. A model of one series is fitted to this one alone, so that the two can be compared.
    /// </summary>
    public string? Response { get; init; }

    /// <summary>
    /// The periods forecast from each origin. Null takes one season of up to 24 periods, or 6 periods without one, and
    /// at most a fifth of the sample.
    /// </summary>
    public int? Horizon
    {
        get;
        init => field = value is { } periods ? Limits.Check("The horizon", periods, 1, Limits.Horizon) : null;
    }

    /// <summary>
    /// The number of origins, the last of which lies one horizon before the end of the sample. Null takes three for
    /// each period of the horizon, from 40 to 100, or as many as leave half the sample (or the window) before the
    /// first.
    /// </summary>
    public int? Origins
    {
        get;
        init => field = value is { } count ? Limits.Check("The number of origins", count, 1, MostOrigins) : null;
    }

    /// <summary>The periods from one origin to the next; 1 by default.</summary>
    public int Step
    {
        get;
        init => field = Limits.Check("The step", value, 1, Limits.Periods);
    } = 1;

    /// <summary>
    /// The length of a sliding estimation window; null lets the window grow from the start of the sample.
    /// </summary>
    public int? Window
    {
        get;
        init => field = value is { } periods ? Limits.Check("The window", periods, 2, Limits.Periods) : null;
    }

    /// <summary>
    /// The model is fitted at every so many origins, and between them only filters the new values. The default is 1;
    /// 0 fits once.
    /// </summary>
    public int RefitEvery
    {
        get;
        init => field = Limits.Check("The number of origins between fits", value, 0, MostOrigins);
    } = 1;

    /// <summary>The levels of the intervals, and whether they include the uncertainty of the coefficients.</summary>
    public ForecastOptions Options
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value.Future is not null)
            {
                throw new InputException(
                    "A backtest takes the later values of regressors from its data, not from a table of future values."
                );
            }

            field = value;
        }
    } = new();

    /// <summary>The loss of the Diebold-Mariano tests; absolute by default.</summary>
    public ForecastLoss Loss { get; init; }

    /// <summary>
    /// The confidence levels at which a <see cref="GarchModel"/>'s value at risk is tested, in per cent or as shares.
    /// With them the horizon is 1 by default, and the origins up to 1,000. Null tests 95% and 99% on the usual origins.
    /// </summary>
    public IReadOnlyList<double>? RiskLevels
    {
        get;
        init => field = value is null ? null : new ValueList<double>(value);
    }

    /// <summary>The number of fits made at once, 1 by default. The result does not depend on it.</summary>
    public int Threads
    {
        get;
        init => field = Limits.Check("The number of threads", value, 1, Batch.MostThreads);
    } = 1;

    /// <summary>
    /// Runs the backtest on the sample of a table, or on a <see cref="Series"/>. An origin at which the model fails is
    /// left out for all methods, with a warning.
    /// </summary>
    /// <param name="data">The response and any regressors.</param>
    /// <param name="progress">Is told the share of the origins that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">
    /// The sample is too short for the origins, or suits the model at none of them.
    /// </exception>
    /// <exception cref="EstimationException">The model can be estimated at no origin.</exception>
    public BacktestResult Run(Table data, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        using var either = EitherToken.Of(cancellation, Options.Cancellation);
        using Operation? operation = Telemetry.Start(OperationKind.Backtest);
        operation?.Uses(Model);
        try
        {
            return RollAll(data, progress, either.Token);
        }
        catch (Exception error) when (operation is not null)
        {
            operation.Fail(error);
            throw;
        }
    }

    private BacktestResult RollAll(Table data, IProgress<double>? progress, CancellationToken cancellation)
    {
        RiskBacktest.Check(this);
        if (Response is not null && !Model.TakesSeveralSeries)
        {
            Formula[] listed = (Model.Formula ?? Formula.OfColumn(data.OnlySeries())).ListedSeries();
            Model alone = Model with { Formula = listed[BacktestPlan.PlaceOf(Response, listed)] };
            return (this with { Model = alone, Response = null }).RollAll(data, progress, cancellation);
        }

        (Model settled, Table open) = Model.SettleCalendar(data);
        var plan = new BacktestPlan(this, open);
        int originsPerFit = RefitEvery == 0 ? plan.Origins.Length : RefitEvery;
        IEnumerable<int[]> blocks = plan.Origins.Chunk(originsPerFit);
        OriginResult[] RollBlock(int[] block, CancellationToken stop) => Roll(settled, plan, block, stop);

        List<OriginResult> results = [];
        foreach (OriginResult[] block in OrderedWorkers.Map(blocks, RollBlock, Threads, cancellation))
        {
            results.AddRange(block);
            progress?.Report(results.Count / (double)plan.Origins.Length);
        }

        if (!results.Exists(result => result.Points.Length > 0))
        {
            throw NothingScored(results);
        }

        return new BacktestResult(plan, [.. results], cancellation);
    }

    private static BackshiftException NothingScored(List<OriginResult> results)
    {
        OriginResult? last = results.FindLast(result => result.Error is not null);
        if (last?.Error is not { } error)
        {
            return new InputException("No value was observed after any of the origins.");
        }

        Message message = Message.Of($"The model fails at every origin. At {last.Time}: {error.Explanation}");
        return error is EstimationException
            ? new EstimationException(message, error)
            : new InputException(message, error);
    }

    /// <summary>Fits at the first of some origins, and filters on to each of the others.</summary>
    private OriginResult[] Roll(Model model, BacktestPlan plan, int[] origins, CancellationToken cancellation)
    {
        var results = new OriginResult[origins.Length];
        FittedModel? fit = null;
        int seen = 0;
        string[] droppedTerms = [];
        for (int i = 0; i < origins.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (fit is null)
                {
                    Table past = plan.Past(origins[i]);
                    (Model estimable, droppedTerms) = EstimableModel.At(model, past, cancellation);
                    fit = estimable.Fit(past, cancellation);
                    fit = origins.Length > 1 && fit is ArfimaFit longMemory ? longMemory.Rolling() : fit;
                }
                else
                {
                    fit = fit.Append(plan.Since(fit, seen, origins[i]), cancellation);
                }

                seen = origins[i];
                OriginResult result = ForecastAndScore(fit, plan, origins[i], cancellation);
                results[i] = result with { DroppedTerms = droppedTerms };
            }
            catch (BackshiftException error)
            {
                results[i] = OriginResult.Failed(plan.Label(origins[i]), error);
            }
        }

        return results;
    }

    private OriginResult ForecastAndScore(
        FittedModel fit,
        BacktestPlan plan,
        int origin,
        CancellationToken cancellation
    )
    {
        Forecast ForecastFrom(int start)
        {
            Table? future = plan.Future(start, fit.Formula);
            ForecastOptions options = Options with { Future = future, Cancellation = cancellation, CountsRows = true };
            return fit.ForecastEach(origin - start + plan.Horizon, options).Forecasts[plan.ScoredSeries];
        }

        // A model whose last rows are incomplete forecasts from before the origin.
        Forecast forecast = ForecastFrom(origin);
        int periodsBehind = plan.Time.Start + origin - forecast.Time.Start;
        if (periodsBehind != 0)
        {
            forecast = ForecastFrom(origin - periodsBehind);
        }

        if (!forecast.All(point => double.IsFinite(point.Value)))
        {
            throw new EstimationException("The forecast is unbounded.");
        }

        BacktestPoint[] points = plan.Score(origin, [.. forecast.Skip(periodsBehind)]);
        return new OriginResult(plan.Label(origin), points, fit.ModelName, [.. forecast.Warnings])
        {
            Shocks = (fit as GarchFit)?.Outlook,
        };
    }
}
