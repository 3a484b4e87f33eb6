using Backshift.Data;
using Backshift.Formulas;
using Backshift.Parsing;
using Backshift.Persistence;

namespace Backshift.Inference;

/// <summary>An immutable fitted model, which can forecast, take new observations and be saved.</summary>
/// <example>
/// <code>
/// FittedModel fit = new Forecaster().Fit(sales);
/// Forecast next = fit.Append(later).Forecast(horizon: 12, new ForecastOptions { Levels = [90] });
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<FittedModel>))]
public abstract class FittedModel : IDescribable
{
    /// <summary>How the series stands to the saved models of its batch.</summary>
    private Warning[] batchWarnings = [];

    private protected FittedModel() { }

    /// <summary>The model in the field's notation, such as ARIMA(0,1,1)(0,1,1)[12].</summary>
    public abstract string ModelName { get; }

    /// <summary>The response and regressors.</summary>
    public abstract Formula Formula { get; }

    /// <summary>Reasons to doubt the result; empty where there are none.</summary>
    public abstract IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The family's name in a saved file, which is also its command.</summary>
    internal abstract string Family { get; }

    /// <summary>The calendar and the last rows, or null for a panel with no unit chosen.</summary>
    internal abstract FormulaState? Origin { get; }

    /// <summary>The notices of the table that the model was last given, to fit on or to append.</summary>
    private protected virtual IReadOnlyList<Notice> Notices => Origin?.Notices ?? [];

    /// <summary>The warnings that the rows last given to the model raise.</summary>
    private protected Warning[] DataWarnings =>
        [
            .. batchWarnings,
            .. NoticeWarnings.Of(Notices),
            .. Contradictions.Select(text => new Warning(WarningCode.SuspectData, text)),
        ];

    /// <summary>How the rows that were last appended contradict the values that the model held.</summary>
    private protected virtual IEnumerable<string> Contradictions => Origin?.Contradictions ?? [];

    /// <summary>Forecasts the periods after the last observed value.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels of the intervals, and future values of regressors.</param>
    /// <exception cref="InputException">
    /// A regressor lacks a future value, or an option does not apply to this model.
    /// </exception>
    /// <seealso cref="ForecastEach"/>
    public abstract Forecast Forecast(int horizon, ForecastOptions? options = null);

    /// <summary>
    /// Forecasts every series of the model: all those of a vector autoregression, and the one of any other.
    /// </summary>
    /// <inheritdoc cref="Forecast"/>
    public virtual ForecastSet ForecastEach(int horizon, ForecastOptions? options = null) =>
        new([Formula.Response.Text], [Forecast(horizon, options)]);

    /// <summary>The horizon of a forecast that ends at a time.</summary>
    /// <param name="time">
    /// A label such as 2025-06. One that is coarser than the data's, as 2025 is for months, means through its end.
    /// </param>
    /// <param name="options">Those of the forecast, whose future values may show holidays in weekday data.</param>
    /// <exception cref="InputException">
    /// The label is no time of the data, is not after the last observation, or lies more than 10,000 periods ahead.
    /// </exception>
    public int HorizonThrough(string time, ForecastOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(time);
        FormulaState origin = Origin ?? throw new InputException("A forecast is of one series, so name a unit first.");

        return HorizonThrough(ZeroPeriods.RowsAfter(origin.NextWith(FutureOfSeries(options?.Future))), time);
    }

    /// <summary>The number of periods from the start of an index through a time.</summary>
    internal static int HorizonThrough(TimeIndex next, string time)
    {
        long horizon = next.Grid.PositionFrom(TimeLabels.Read(time, next.Grid).End) - next.Start;
        horizon = ForecastRows.CountDuring(next, horizon);
        string refusal = $"Cannot forecast through {Wording.Quote(time)}";
        if (horizon < 1)
        {
            throw new InputException(
                $"{refusal}: the last observation is at {next.Label(-1)}, so the forecast starts at {next.Label(0)}."
            );
        }

        if (horizon > Limits.Horizon)
        {
            throw new InputException(
                Invariant($"{refusal}: it is {horizon} periods after {next.Label(-1)}, ")
                    + Invariant($"past the limit of {Limits.Horizon}.")
            );
        }

        return (int)horizon;
    }

    /// <summary>The horizon of a forecast whose last period is the last on or before a day.</summary>
    /// <param name="time">The day, all of which counts.</param>
    /// <param name="options">Those of the forecast, whose future values may show holidays in weekday data.</param>
    /// <exception cref="InputException">
    /// The periods are numbered, or the time is before the first forecast or more than 10,000 periods ahead.
    /// </exception>
    public int HorizonThrough(DateOnly time, ForecastOptions? options = null) =>
        HorizonThrough(TimeLabels.Of(time), options);

    /// <summary>The horizon of a forecast whose last period is the last at or before an instant.</summary>
    /// <param name="time">The instant, on the data's own clock. Its kind is ignored.</param>
    /// <param name="options">Those of the forecast, whose future values may show holidays in weekday data.</param>
    /// <inheritdoc cref="HorizonThrough(DateOnly, ForecastOptions)" path="/exception"/>
    public int HorizonThrough(DateTime time, ForecastOptions? options = null) =>
        HorizonThrough(TimeLabels.Of(time), options);

    /// <summary>The horizon of a forecast whose last period is the last at or before an instant.</summary>
    /// <param name="time">The instant. Where the labels have no offsets, it counts as it is written.</param>
    /// <param name="options">Those of the forecast, whose future values may show holidays in weekday data.</param>
    /// <inheritdoc cref="HorizonThrough(DateOnly, ForecastOptions)" path="/exception"/>
    public int HorizonThrough(DateTimeOffset time, ForecastOptions? options = null) =>
        HorizonThrough(TimeLabels.Of(time), options);

    /// <summary>
    /// The same model filtered on through later rows, with no refit, so that forecasts start after them. Rows up to
    /// the model's last time are passed over, and rows with no times follow on directly. Coefficients, statistics and
    /// residuals still describe the estimation sample.
    /// </summary>
    /// <exception cref="InputException">A column is absent, or the rows lie on another calendar.</exception>
    public abstract FittedModel Append(Table later);

    /// <inheritdoc cref="Append(Table)"/>
    /// <param name="later">The rows.</param>
    /// <param name="cancellation">Stops the filter, which is slow across missing values in a long season.</param>
    public virtual FittedModel Append(Table later, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Append(later);
    }

    /// <inheritdoc/>
    public abstract Description Describe();

    /// <summary>A readable summary.</summary>
    public sealed override string ToString() => Describe().ToString();

    /// <summary>
    /// Everything that the family's static Load needs to describe the model, forecast from it and append to it.
    /// </summary>
    internal abstract DocumentNode Save();

    /// <summary>The same model, whose results also have these warnings.</summary>
    internal FittedModel WithBatchWarnings(Warning[] warnings)
    {
        var copy = (FittedModel)MemberwiseClone();
        copy.batchWarnings = warnings;
        return copy;
    }

    /// <summary>The part of a table of future values that belongs to the series that is forecast.</summary>
    private protected virtual Table? FutureOfSeries(Table? future) => future;
}
