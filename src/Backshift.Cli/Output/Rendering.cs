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
    /// <summary>Whether a record keeps its result for Parquet, which takes typed cells from it.</summary>
    public bool IsParquet { get; init; }

    /// <summary>The name of the table that was asked for, if any.</summary>
    public string? Table { get; private init; }

    /// <summary>The columns that the ids are joined from, where they are several.</summary>
    public IReadOnlyList<string> IdColumns { get; private init; } = [];

    /// <summary>The options behind the columns of a forecast's CSV; null for any other format.</summary>
    private ForecastOptions? ForecastOptions { get; init; }

    /// <summary>CSV of a description's table of that name, or with null, of its main one.</summary>
    public static Rendering TableCsv(string? name) =>
        new(RecordFormat.TableCsv(name), ShownPart.Description) { Table = name };

    /// <summary>CSV of a fit's coefficients.</summary>
    public static Rendering CoefficientCsv() => new(RecordFormat.CoefficientCsv(), ShownPart.Fit);

    /// <summary>CSV of a forecast, with columns for the levels of <paramref name="options"/>.</summary>
    public static Rendering ForecastCsv(ForecastOptions options, bool isOfSeveral = false)
    {
        var ofOne = new Rendering(RecordFormat.ForecastCsv(options), ShownPart.Forecast) { ForecastOptions = options };
        return isOfSeveral ? ofOne.OfSeveralSeries() : ofOne;
    }

    /// <summary>The same for a model of several series, whose forecasts have a column for their names.</summary>
    public Rendering OfSeveralSeries() =>
        ForecastOptions is null
            ? this
            : this with
            {
                Format = RecordFormat.ForecastSetCsv(ForecastOptions).WithIdColumns(IdColumns),
            };

    /// <summary>The same records for series whose ids are joined from these columns.</summary>
    public Rendering WithIdColumns(IReadOnlyList<string> names) =>
        this with
        {
            Format = Format.WithIdColumns(names),
            IdColumns = names,
        };

    /// <summary>The record of one series. Outside a batch, its <paramref name="id"/> is null.</summary>
    public Rendered Render(string? id, Outcome outcome, IReadOnlyList<KeyValuePair<string, string>>? idParts = null)
    {
        IDescribable result = ShownOf(outcome);
        IReadOnlyList<Warning> warnings = WarningsOf(result, outcome.Model);
        var series = new SeriesResult(id, warnings);
        return Render(idParts is { Count: > 0 } ? series.WithIdParts(idParts) : series, result);
    }

    /// <summary>The record of a series or a subtotal whose status is known.</summary>
    public Rendered Render(SeriesResult series, Outcome outcome) => Render(series, ShownOf(outcome));

    private Rendered Render(SeriesResult series, IDescribable result)
    {
        RecordFormat settled = Format.For(result);

        // In a batch Parquet has its text too. Making it computes any cell that was put off, on the series' own thread
        // and within its time limit, and a cell that cannot be computed then fails only that series.
        string text = IsParquet && series.Id is null ? "" : settled.Render(series, result);
        return new Rendered(text, settled, series.Warnings) { Result = IsParquet ? result : null };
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
