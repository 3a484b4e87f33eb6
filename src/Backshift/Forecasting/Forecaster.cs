using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The automatic forecast. It finds the seasons, fits several groups of ARIMA models to the data and, where that is
/// positive, to its logarithm, and forecasts the median and quantiles of their mixture. It takes regressors, missing
/// values, zeros and very short series.
/// </summary>
/// <example>
/// <code>
/// Forecast next = new Forecaster().Forecast(sales, horizon: 12);
/// MixtureFit withPrice = new Forecaster { Formula = "sales ~ price" }.Fit(table);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<Forecaster>))]
public sealed record Forecaster : Model
{
    /// <summary>The length of the season, where 1 is none; null takes the cycles of the data's calendar.</summary>
    public int? Period { get; init; }

    /// <summary>
    /// Whether spikes, level shifts and episodes are found and set aside, as they are by default. Rows that are
    /// appended to the fit are then screened too.
    /// </summary>
    public OutlierHandling Outliers { get; init; } = OutlierHandling.Auto;

    /// <summary>Whether calendar effects are learnt from the data, as they are by default.</summary>
    public CalendarHandling Calendar { get; init; } = CalendarHandling.Auto;

    /// <summary>
    /// Holidays and other events whose effects are to be estimated, whatever <see cref="Calendar"/> is. The list should
    /// cover the history and the horizon.
    /// </summary>
    public IReadOnlyList<Holiday> Holidays
    {
        get;
        init => field = new ValueList<Holiday>(value ?? []);
    } = new ValueList<Holiday>([]);

    /// <summary>
    /// A value that no forecast, mean or limit goes below, in the forecast's own units. Data below it is refused. With
    /// none, data that was never negative has a bound of zero.
    /// </summary>
    public double? LowerBound { get; init; }

    /// <summary>
    /// A value that no forecast, mean or limit goes above, such as a capacity, or 100 for a share in per cent. Data
    /// above it is refused.
    /// </summary>
    public double? UpperBound { get; init; }

    internal override string Family => "forecast";

    /// <summary>Whether the data's calendar is settled, as it is for all the origins of a backtest.</summary>
    private bool KeepsCalendar { get; init; }

    /// <summary>
    /// A horizon that suits a model's data: 5 years, 8 quarters, 12 months, 13 weeks, 10 weekdays, 14 days, two days of
    /// hours, or one season (at least 10 periods) of numbered data. It is cut to the periods for which regressors are
    /// known, if there are any. Where days or hours are closed, it is two weeks or two days of open ones.
    /// </summary>
    public static int DefaultHorizon(FittedModel model, ForecastOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        TimeIndex time = model.Origin?.Next ?? TimeIndex.Count(0);
        int usual = UsualHorizon(ZeroPeriods.RowsAfter(time));
        int known = model.Origin?.KnownPeriods(usual, options?.Future) ?? usual;
        return Math.Max(1, known);
    }

    /// <inheritdoc/>
    public override MixtureFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the mixture to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public MixtureFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    /// <summary>Fits the mixture to a table or a <see cref="Series"/>, and forecasts it.</summary>
    /// <param name="data">
    /// The history, with any future values of regressors in last rows whose response is missing.
    /// </param>
    /// <param name="horizon">The number of periods; null takes <see cref="DefaultHorizon"/>.</param>
    /// <param name="options">Levels of the intervals, future regressors, and a token that stops the fit too.</param>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public Forecast Forecast(Table data, int? horizon = null, ForecastOptions? options = null)
    {
        MixtureFit fit = Fit(data, options?.Cancellation ?? default);
        return fit.Forecast(horizon ?? DefaultHorizon(fit, options), options);
    }

    /// <summary>Fits the mixture to a table or a <see cref="Series"/> and forecasts it, unless cancelled.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public Forecast Forecast(Table data, int? horizon, ForecastOptions? options, CancellationToken cancellation)
    {
        options ??= new ForecastOptions();
        using var either = EitherToken.Of(cancellation, options.Cancellation);
        return Forecast(data, horizon, options with { Cancellation = either.Token });
    }

    /// <summary>Fits the mixture to values, oldest first, and forecasts them; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public Forecast Forecast(ReadOnlySpan<double> values, int? horizon = null, ForecastOptions? options = null) =>
        Forecast(new Series(values), horizon, options);

    /// <summary>The horizon that suits a calendar, where regressors do not cut it short.</summary>
    internal static int UsualHorizon(TimeIndex time) =>
        time.Frequency switch
        {
            Frequency.Yearly => 5,
            Frequency.Quarterly => 8,
            Frequency.Monthly => 12,
            Frequency.TwiceMonthly => 24,
            Frequency.Weekly => 13,
            Frequency.Weekday => 10,
            Frequency.Daily => 2 * (time.PeriodsInWeek ?? 7),
            Frequency.Hourly when !time.Grid.IsSchedule => 48,
            Frequency.Hourly => time.PeriodsInDay is { } hours ? 2 * hours : time.Period,
            _ => Math.Clamp(time.Period, 10, Limits.Horizon),
        };

    internal override (Model Model, Table Data) SettleCalendar(Table data) =>
        (this with { KeepsCalendar = true }, Period is null ? OpenCalendar.Of(Formula, data) : data);

    private MixtureFit FitTo(Table data, CancellationToken cancellation)
    {
        Table table = Period is { } period ? data.WithPeriod(period) : data;
        table = KeepsCalendar ? table : OpenCalendar.Of(Formula, table);
        Design design = Design.Build(Formula, table, Family, DesignFeatures.Regressors);
        return MixtureBuilder.Build(design, this, cancellation);
    }
}
