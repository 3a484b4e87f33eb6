using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Seasonality;

/// <summary>
/// A series split into parts in its own units. <see cref="Observed"/> is the sum of <see cref="Trend"/>,
/// <see cref="Season"/>, <see cref="Calendar"/> and <see cref="Irregular"/>, also where the model is in logarithms.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<SeasonalAdjustmentResult>))]
public sealed class SeasonalAdjustmentResult : IDescribable
{
    internal SeasonalAdjustmentResult(AdjustmentSample sample, ComponentFit fit, CancellationToken cancellation)
    {
        ModelParts modelled = ModelParts.Of(sample, fit, cancellation);
        var parts = new DataParts(sample, fit, modelled);
        Observed = sample.AsSeries(sample.Name, sample.Values);
        Adjusted = sample.AsSeries("adjusted", parts.Adjusted);
        Trend = sample.AsSeries("trend", parts.Trend);
        Season = sample.AsSeries("season", parts.Season);
        Calendar = sample.AsSeries("calendar", parts.Calendar);
        Irregular = sample.AsSeries("irregular", parts.Irregular);
        HasSeason = fit.HasSeason || sample.Closures.HasClosedSeason;
        IsMultiplicative = fit.Scale.Transform == ResponseTransform.Log;

        Forecasting.Finding[] outliers = parts.Outliers();
        Outliers = new ValueList<Outlier>(outliers.Select(found => found.Outlier.On(sample.Time)));
        CalendarEffects = new ValueList<CalendarEffect>(sample.Calendar.Effects(fit, modelled.Trend[^1]));
        Tests = new ValueList<TestResult>(new ResidualEffects(sample, fit, modelled, cancellation).Tests());
        Findings = new ValueList<string>(new AdjustmentSentences(sample, fit, this).All(outliers));
        Warnings = new ValueList<Warning>(AdjustmentWarnings.Of(sample, fit, parts, this));
    }

    /// <summary>The data, with any log, sqrt or boxcox of the formula undone.</summary>
    public Series Observed { get; }

    /// <summary>The data less its season and calendar part, with its outliers; NaN where the data is missing.</summary>
    public Series Adjusted { get; }

    /// <summary>The level of the adjusted series, with its shifts. It runs on through missing values.</summary>
    public Series Trend { get; }

    /// <summary>What the seasons add to each period.</summary>
    public Series Season { get; }

    /// <summary>What trading days and holidays add to each period.</summary>
    public Series Calendar { get; }

    /// <summary>The adjusted series less its trend, which holds the spikes and episodes.</summary>
    public Series Irregular { get; }

    /// <summary>Whether the data shows a season. If not, <see cref="Season"/> is zero.</summary>
    public bool HasSeason { get; }

    /// <summary>Whether the model is in logarithms, so that the season is a share of the level.</summary>
    public bool IsMultiplicative { get; }

    /// <summary>The spikes, level shifts and episodes that were kept from bending the season, oldest first.</summary>
    public IReadOnlyList<Outlier> Outliers { get; }

    /// <summary>The effects that make up <see cref="Calendar"/>.</summary>
    public IReadOnlyList<CalendarEffect> CalendarEffects { get; }

    /// <summary>Tests for a season, and for trading days, in the adjusted series.</summary>
    public IReadOnlyList<TestResult> Tests { get; }

    /// <summary>What was assumed and found, in sentences for people. Their wording may change.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>Reasons to doubt the adjustment, such as a test that it fails.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <inheritdoc/>
    public Description Describe() => AdjustmentDescription.Of(this);

    /// <summary>The findings, the tests and the parts.</summary>
    public override string ToString() => Describe().ToString();
}
