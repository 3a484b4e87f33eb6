using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The part of an outcome that a format shows.</summary>
internal enum ShownPart
{
    Description,
    Fit,
    Forecast,
}

/// <summary>Turns outcomes into records. Safe across threads.</summary>
internal sealed record Rendering(RecordFormat Format, ShownPart Shown)
{
    /// <summary>CSV of a description's table of that name, or with null, of its main one.</summary>
    public static Rendering TableCsv(string? name) => new(RecordFormat.TableCsv(name), ShownPart.Description);

    /// <summary>CSV of a fit's coefficients.</summary>
    public static Rendering CoefficientCsv() => new(RecordFormat.CoefficientCsv(), ShownPart.Fit);

    /// <summary>CSV of a forecast, with columns for the levels of <paramref name="options"/>.</summary>
    public static Rendering ForecastCsv(ForecastOptions options, bool isOfSeveral = false) =>
        new(isOfSeveral ? RecordFormat.ForecastSetCsv(options) : RecordFormat.ForecastCsv(options), ShownPart.Forecast);

    /// <summary>The same records for series whose ids are joined from these columns.</summary>
    public Rendering WithIdColumns(IReadOnlyList<string> names) => this with { Format = Format.WithIdColumns(names) };

    /// <summary>The record of one series. Outside a batch, its <paramref name="id"/> is null.</summary>
    public Rendered Render(string? id, Outcome outcome, IReadOnlyList<KeyValuePair<string, string>>? idParts = null)
    {
        IDescribable result = ShownOf(outcome);
        IReadOnlyList<Warning> warnings = WarningsOf(result, outcome.Model);
        RecordFormat settled = Format.For(result);
        var series = new SeriesResult(id, warnings);
        string text = settled.Render(idParts is { Count: > 0 } ? series.WithIdParts(idParts) : series, result);
        return new Rendered(text, settled, warnings);
    }

    /// <summary>The record of a series or a subtotal whose status is known.</summary>
    public Rendered Render(SeriesResult series, Outcome outcome)
    {
        IDescribable result = ShownOf(outcome);
        RecordFormat settled = Format.For(result);
        return new Rendered(settled.Render(series, result), settled, series.Warnings);
    }

    private IDescribable ShownOf(Outcome outcome) =>
        Shown switch
        {
            ShownPart.Fit => outcome.Model!,
            ShownPart.Forecast => outcome.Forecasts!,
            _ => outcome.Describe(),
        };

    /// <summary>A description has the warnings of all its parts, and a forecast those of its fit.</summary>
    private static IReadOnlyList<Warning> WarningsOf(IDescribable result, FittedModel? model) =>
        result switch
        {
            Description description => description.Warnings,
            Forecast forecast => forecast.Warnings,
            ForecastSet several => several.Warnings,
            _ => model?.Warnings ?? [],
        };
}
