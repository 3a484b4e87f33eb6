using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;

namespace Backshift.Seasonality;

/// <summary>
/// Takes the season, trading days and holidays out of a series. A structural model, whose season may drift, is fitted
/// to the data or to its logarithm with outliers set aside, and the Kalman smoother gives its parts.
/// </summary>
/// <example>
/// <code>
/// SeasonalAdjustmentResult result = new SeasonalAdjustment().Adjust(sales);
/// Series adjusted = result.Adjusted;
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<SeasonalAdjustment>))]
public sealed record SeasonalAdjustment
{
    /// <summary>
    /// The series, with no regressors; null takes the data's only one. An outermost log, sqrt or boxcox sets the scale
    /// of the model, and is undone in the result.
    /// </summary>
    public Formula? Formula { get; init; }

    /// <summary>The length of the season; null takes the cycles of the data's calendar.</summary>
    public int? Period { get; init; }

    /// <summary>
    /// Whether spikes, level shifts and episodes are kept from bending the season, as they are by default. Either way
    /// they stay in the adjusted series.
    /// </summary>
    public OutlierHandling Outliers { get; init; } = OutlierHandling.Auto;

    /// <summary>Whether trading days and holidays are learnt from the data, as they are by default.</summary>
    public CalendarHandling Calendar { get; init; } = CalendarHandling.Auto;

    /// <summary>Holidays and events whose effects are to be estimated, whatever <see cref="Calendar"/> is.</summary>
    public IReadOnlyList<Holiday> Holidays
    {
        get;
        init => field = new ValueList<Holiday>(value ?? []);
    } = new ValueList<Holiday>([]);

    /// <summary>Adjusts a series of a table, or a <see cref="Series"/>, which converts to one.</summary>
    /// <exception cref="InputException">
    /// The data has no cycle, too few of them, or periods shorter than an hour; or the formula has regressors.
    /// </exception>
    /// <exception cref="EstimationException">No usable estimate exists.</exception>
    public SeasonalAdjustmentResult Adjust(Table data, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellation.ThrowIfCancellationRequested();
        Table table = Period is { } period ? data.WithPeriod(period) : data;
        Design design = Design.Build(Formula, OpenCalendar.Of(Formula, table), "adjust", DesignFeatures.None);
        var sample = new AdjustmentSample(design, this, cancellation);
        ComponentFit fit = new Adjuster(sample, Outliers, cancellation).Fit();
        return new SeasonalAdjustmentResult(sample, fit, cancellation);
    }

    /// <summary>Adjusts values, oldest first, whose season is <see cref="Period"/>; NaN is missing.</summary>
    /// <inheritdoc cref="Adjust(Table, CancellationToken)" path="/exception"/>
    public SeasonalAdjustmentResult Adjust(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Adjust(new Series(values), cancellation);
}
