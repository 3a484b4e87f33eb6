using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The part of an outcome that a format shows.</summary>
internal enum Shown
{
    Description,
    Fit,
    Forecast,
}

/// <summary>The record of one series, in a format whose columns are settled.</summary>
internal sealed record Rendered(string Text, RecordFormat Format, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Kept only for a summary page or a pool, since holding fits while they wait their turn is costly.</summary>
    public Outcome? Outcome { get; init; }
}

/// <summary>Turns outcomes into records. Safe across threads.</summary>
internal sealed record Rendering(RecordFormat Format, Shown Shown)
{
    public Rendered Render(string? id, Outcome outcome)
    {
        IDescribable result = Shown switch
        {
            Shown.Fit => outcome.Model!,
            Shown.Forecast => outcome.Forecast!,
            _ => outcome.Describe().Reword(AdviceWording.AsOption),
        };
        IReadOnlyList<Warning> warnings = (result as Description)?.Warnings ?? outcome.Model?.Warnings ?? [];
        if (result is Forecast { Warnings.Count: > 0 } forecast)
        {
            warnings = [.. warnings.Union(forecast.Warnings)];
        }

        warnings = [.. warnings.Select(warning => warning.Reword(AdviceWording.AsOption))];
        RecordFormat settled = Format.For(result);
        return new Rendered(settled.Render(new SeriesResult(id, warnings), result), settled, warnings);
    }
}
