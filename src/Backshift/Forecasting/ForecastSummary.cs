using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// A forecast as plain data, with its model, findings and warnings. System.Text.Json writes it and reads it back, so a
/// service can return it and a client can deserialise it. It compares by value.
/// </summary>
/// <example>
/// <code>
/// app.MapGet("/sales/next", () => new Forecaster().Forecast(sales, horizon: 12).ToSummary());
/// ForecastSummary? next = await client.GetFromJsonAsync&lt;ForecastSummary&gt;("/sales/next");
/// </code>
/// </example>
public sealed record ForecastSummary
{
    /// <summary>The model that made the forecast.</summary>
    public string ModelName
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>The response and any regressors, as the text of a formula.</summary>
    public string Formula
    {
        get;
        init => field = value ?? "";
    } = "";

    /// <summary>The forecast of each period, the nearest first.</summary>
    public IReadOnlyList<ForecastPoint> Points
    {
        get;
        init => field = new ValueList<ForecastPoint>(value ?? []);
    } = new ValueList<ForecastPoint>([]);

    /// <summary>What the automatic forecast found, in sentences for people; empty for a named model.</summary>
    public IReadOnlyList<string> Findings
    {
        get;
        init => field = new ValueList<string>(value ?? []);
    } = new ValueList<string>([]);

    /// <summary>The spikes, level shifts and episodes that were found, oldest first.</summary>
    public IReadOnlyList<Outlier> Outliers
    {
        get;
        init => field = new ValueList<Outlier>(value ?? []);
    } = new ValueList<Outlier>([]);

    /// <summary>The holidays and other features of the calendar that have an effect on an automatic forecast.</summary>
    public IReadOnlyList<CalendarEffect> CalendarEffects
    {
        get;
        init => field = new ValueList<CalendarEffect>(value ?? []);
    } = new ValueList<CalendarEffect>([]);

    /// <summary>What each regressor adds to an automatic forecast.</summary>
    public IReadOnlyList<RegressorEffect> RegressorEffects
    {
        get;
        init => field = new ValueList<RegressorEffect>(value ?? []);
    } = new ValueList<RegressorEffect>([]);

    /// <summary>Reasons to doubt the forecast, those of its fit among them.</summary>
    public IReadOnlyList<Warning> Warnings
    {
        get;
        init => field = new ValueList<Warning>(value ?? []);
    } = new ValueList<Warning>([]);

    /// <summary>The model, and the periods that are forecast.</summary>
    public override string ToString() =>
        Points is [var first, ..] ? $"Forecast of {first.Time} to {Points[^1].Time} by {ModelName}" : "Empty forecast";
}
