using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>How well the instruments explain one endogenous regressor. The F statistics assume errors that are white noise.</summary>
/// <param name="Name">The regressor.</param>
/// <param name="F">The F statistic of the excluded instruments.</param>
/// <param name="PartialRSquared">The share that they explain of what the exogenous regressors leave.</param>
/// <param name="ConditionalF">Sanderson and Windmeijer's F, which allows for the other endogenous regressors; with none, it is <paramref name="F"/>.</param>
public sealed record FirstStage(string Name, double F, double PartialRSquared, double ConditionalF)
{
    internal static FirstStage Load(Saved saved) => new(saved.Text("name"), saved.Number("f", missing: true), saved.Number("partial_r2", missing: true), saved.Number("conditional_f", missing: true));

    internal static Section? Section(IReadOnlyList<FirstStage> stages) => stages.Count == 0 ? null : new TableSection("first_stage", "First stage", stages.Count,
    [
        TableColumn.Names("regressor", i => stages[i].Name),
        new("f", "F of the excluded instruments", i => stages[i].F),
        new("partial_r2", "partial R2", i => stages[i].PartialRSquared),
        new("conditional_f", stages.Count > 1 ? "conditional F" : "", i => stages[i].ConditionalF),
    ]);

    internal Saved Save() => new() { { "name", Name }, { "f", F }, { "partial_r2", PartialRSquared }, { "conditional_f", ConditionalF } };
}
