using System.Globalization;

namespace Backshift.Validation;

/// <summary>The results as Markdown.</summary>
internal static class Tables
{
    public const string PublishedTitle = "Published figures";

    public static string Of(IEnumerable<Agreement> agreements)
    {
        string[] heads =
        [
            "Source",
            "Figures",
            "Digits printed",
            "Fewest digits that agree",
            "Within one unit of the last digit",
        ];
        return $"## {PublishedTitle}\n\n" + Table(heads, agreements.Select(AgreementRow));
    }

    /// <summary>A study's tables, with a column for each of its outcomes, smallest sample first.</summary>
    public static string Of(Study study, IReadOnlyList<Outcome> outcomes)
    {
        string[] parts =
        [
            $"## {study.Title}\n\n{study.Design} (`{study.Name}`)\n",
            ReplicationNote(outcomes[^1].Replications),
            Moments(outcomes),
            Tests(outcomes),
            Intervals(outcomes),
            .. outcomes.Where(outcome => outcome.Failures.Count > 0).Select(FailureNote),
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    private static string[] AgreementRow(Agreement agreement)
    {
        string printed = Whole(agreement.FewestPrinted);
        if (agreement.MostPrinted != agreement.FewestPrinted)
        {
            printed += $" to {Whole(agreement.MostPrinted)}";
        }

        string digits = Invariant($"{agreement.Digits:0.0}");
        return [agreement.Label, Whole(agreement.Count), printed, digits, Whole(agreement.AsPrinted)];
    }

    private static string Moments(IReadOnlyList<Outcome> outcomes)
    {
        string[] Row(Figure figure) => [.. FigureRow(figure, outcomes), Number(figure, figure.Error)];
        string[] heads = ["Moment", "Theory", .. SizeHeads("n = ", outcomes), "Error"];
        return Table(heads, Figures(Measure.Moment, outcomes).Select(Row));
    }

    private static string Tests(IReadOnlyList<Outcome> outcomes)
    {
        string[] Row(Figure size) => [.. FigureRow(size, outcomes), .. Cells(Measure.Power, size.Label, outcomes)];
        string[] heads =
        [
            "Test",
            "Theory",
            .. SizeHeads("Size, n = ", outcomes),
            .. SizeHeads("Power, n = ", outcomes),
        ];
        return Table(heads, Figures(Measure.Size, outcomes).Select(Row));
    }

    private static string Intervals(IReadOnlyList<Outcome> outcomes)
    {
        string[] heads = ["Interval", "Theory", .. SizeHeads("Coverage, n = ", outcomes)];
        return Table(heads, Figures(Measure.Coverage, outcomes).Select(figure => FigureRow(figure, outcomes)));
    }

    private static string ReplicationNote(int replications) =>
        replications == Study.UsualReplications ? "" : Invariant($"This study has {replications:N0} replications.\n");

    private static string FailureNote(Outcome outcome) =>
        Invariant($"At n = {outcome.Observations}, {outcome.Failures.Count} of the replications ended in an error, ")
        + $"such as: {outcome.Failures[0]}\n";

    /// <summary>The figures of the largest sample, which give a table its rows.</summary>
    private static IEnumerable<Figure> Figures(Measure kind, IReadOnlyList<Outcome> outcomes) =>
        outcomes[^1].Figures.Where(figure => figure.Kind == kind);

    /// <summary>The sample sizes, with a prefix on the first.</summary>
    private static string[] SizeHeads(string prefix, IReadOnlyList<Outcome> outcomes)
    {
        string[] heads = [.. outcomes.Select(outcome => Invariant($"{outcome.Observations:N0}"))];
        heads[0] = prefix + heads[0];
        return heads;
    }

    private static string[] FigureRow(Figure figure, IReadOnlyList<Outcome> outcomes) =>
        [figure.Label, Number(figure, figure.Theory), .. Cells(figure.Kind, figure.Label, outcomes)];

    private static IEnumerable<string> Cells(Measure kind, string label, IReadOnlyList<Outcome> outcomes) =>
        outcomes.Select(outcome => Cell(outcome.Find(kind, label), outcome));

    /// <summary>
    /// A figure: bold if it is off at the largest size, with a dagger if the library warned, and with its count if some
    /// replications gave no value.
    /// </summary>
    private static string Cell(Figure? figure, Outcome outcome)
    {
        if (figure is null)
        {
            return "";
        }

        string cell = Number(figure, figure.Value);
        if (outcome.Observations == Study.Sizes[^1] && figure.IsOff)
        {
            cell = $"**{cell}**";
        }

        if (figure.Warned)
        {
            cell += "†";
        }

        if (figure.Count < outcome.Replications)
        {
            cell += $" ({Whole(figure.Count)})";
        }

        return cell;
    }

    private static string Number(Figure figure, double value)
    {
        string format = figure.Kind == Measure.Moment ? "0.000" : "0.0";
        return double.IsNaN(value) ? "none" : value.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string Whole(int count) => count.ToString(CultureInfo.InvariantCulture);

    /// <summary>A table whose columns after the first are set to the right; nothing if it has no rows.</summary>
    private static string Table(string[] heads, IEnumerable<string[]> rows)
    {
        string body = string.Concat(rows.Select(Line));
        if (body.Length == 0)
        {
            return "";
        }

        string rule = "|---|" + string.Concat(Enumerable.Repeat("--:|", heads.Length - 1));
        return $"{Line(heads)}{rule}\n{body}";
    }

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |\n";
}
