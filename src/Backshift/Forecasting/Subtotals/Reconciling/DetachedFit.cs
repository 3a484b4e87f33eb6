using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// What a reconciled forecast still says of its fit. The fit itself is many times larger, and is let go, since all the
/// forecasts must wait for the last.
/// </summary>
internal sealed class DetachedFit(string modelName, Formula formula, IReadOnlyList<Warning> warnings) : FittedModel
{
    public override string ModelName => modelName;

    public override Formula Formula => formula;

    public override IReadOnlyList<Warning> Warnings => warnings;

    /// <summary>What the fit found, with no points; null where details are not kept, or nothing was fitted.</summary>
    public ForecastSummary? Found { get; private init; }

    internal override string Family => "forecast";

    internal override FormulaState? Origin => null;

    private Description? Details { get; init; }

    public static DetachedFit Of(MixtureFit fit, Forecast forecast, IReadOnlyList<Warning> warnings, bool keepsDetails)
    {
        if (!keepsDetails)
        {
            return new DetachedFit(forecast.ModelName, fit.Formula, warnings);
        }

        string[] findings = fit.FindingsWithoutLimits;
        Section Kept(Section section) =>
            section is NoteSection { Key: "findings" } notes
                ? notes with
                {
                    Messages = [.. findings.Select(sentence => (Message)sentence)],
                }
                : section;
        Description whole = fit.Describe();
        return new DetachedFit(forecast.ModelName, fit.Formula, warnings)
        {
            Details = new Description(whole.Title, whole.Sections.Select(Kept)),
            Found = forecast.ToSummary() with { Points = [], Findings = findings },
        };
    }

    public override Description Describe()
    {
        Field[] fields = [new("model", "", modelName), new("formula", "", formula.ToString())];
        return Details ?? new Description($"Automatic forecast of {formula}", [new FieldSection("", "", fields)]);
    }

    public override Forecast Forecast(int horizon, ForecastOptions? options = null) =>
        throw new NotSupportedException();

    public override FittedModel Append(Table later) => throw new NotSupportedException();

    internal override DocumentNode Save() => throw new NotSupportedException();
}
