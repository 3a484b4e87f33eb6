using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Regression;

/// <summary>
/// How well the instruments explain one endogenous regressor. The F statistics assume errors that are white noise.
/// </summary>
/// <param name="Name">The regressor.</param>
/// <param name="F">The F statistic of the excluded instruments.</param>
/// <param name="PartialRSquared">The share that they explain of what the exogenous regressors leave.</param>
/// <param name="ConditionalF">
/// Sanderson and Windmeijer's F, which allows for the other endogenous regressors; with none, it is
/// <paramref name="F"/>.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<FirstStage>))]
public sealed record FirstStage(string Name, double F, double PartialRSquared, double ConditionalF)
{
    internal static FirstStage Load(DocumentNode saved) =>
        new(
            saved.Text("name"),
            saved.Number("f", missing: true),
            saved.Number("partial_r2", missing: true),
            saved.Number("conditional_f", missing: true)
        );

    /// <summary>The table of a fit's first stages; null where it has none.</summary>
    internal static Section? Section(IReadOnlyList<FirstStage> stages)
    {
        if (stages.Count == 0)
        {
            return null;
        }

        // Beside a single endogenous regressor the conditional F repeats F. With no heading, it is kept out of text.
        string conditionalHeading = stages.Count > 1 ? "conditional F" : "";
        TableColumn[] columns =
        [
            TableColumn.Names("regressor", i => stages[i].Name),
            new("f", "F of the excluded instruments", i => stages[i].F),
            new("partial_r2", "partial R2", i => stages[i].PartialRSquared),
            new("conditional_f", conditionalHeading, i => stages[i].ConditionalF),
        ];
        return new TableSection("first_stage", "First stage", stages.Count, columns);
    }

    internal DocumentNode Save() =>
        new()
        {
            { "name", Name },
            { "f", F },
            { "partial_r2", PartialRSquared },
            { "conditional_f", ConditionalF },
        };
}
