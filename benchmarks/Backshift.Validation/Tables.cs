using System.Globalization;

namespace Backshift.Validation;

/// <summary>The results as Markdown.</summary>
internal static class Tables
{
    public static string Of(IEnumerable<Agreement> agreements) => "### Published figures\n\n" + Table(
        ["Source", "Figures", "Digits printed", "Fewest digits that agree", "Within one unit of the last digit"],
        agreements.Select(row => (string[])[row.Label, Whole(row.Count), row.FewestPrinted == row.MostPrinted ? Whole(row.MostPrinted) : $"{Whole(row.FewestPrinted)} to {Whole(row.MostPrinted)}", Invariant($"{row.Digits:0.0}"), Whole(row.AsPrinted)]));

    public static string Of(Study study, IReadOnlyList<Outcome> outcomes)
    {
        Outcome largest = outcomes[^1];
        IEnumerable<string> Heads(string prefix) => outcomes.Select((outcome, i) => (i == 0 ? prefix : "") + outcome.Observations.ToString("N0", CultureInfo.InvariantCulture));
        IEnumerable<string> Cells(Measure kind, string label) => outcomes.Select(outcome => Cell(outcome.Find(kind, label), outcome));
        IEnumerable<Figure> All(Measure kind) => largest.Figures.Where(figure => figure.Kind == kind);
        string[] parts =
        [
            $"### {study.Title}\n\n{study.Design} (`{study.Name}`)\n",
            Table(["Moment", "Theory", .. Heads("n = "), "Error"], All(Measure.Moment).Select(f => (string[])[f.Label, Number(f, f.Theory), .. Cells(f.Kind, f.Label), Number(f, f.Error)])),
            Table(["Test", "Theory", .. Heads("Size, n = "), .. Heads("Power, n = ")], All(Measure.Size).Select(f => (string[])[f.Label, Number(f, f.Theory), .. Cells(f.Kind, f.Label), .. Cells(Measure.Power, f.Label)])),
            Table(["Interval", "Theory", .. Heads("Coverage, n = ")], All(Measure.Coverage).Select(f => (string[])[f.Label, Number(f, f.Theory), .. Cells(f.Kind, f.Label)])),
            .. outcomes.Where(outcome => outcome.Failures.Count > 0).Select(outcome => Invariant($"At n = {outcome.Observations}, {outcome.Failures.Count} of the replications ended in an error, such as: {outcome.Failures[0]}\n")),
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    private static string Cell(Figure? figure, Outcome outcome)
    {
        if (figure is null)
        {
            return "";
        }

        string number = Number(figure, figure.Value);
        return (outcome.Observations == Study.Sizes[^1] && figure.IsOff ? $"**{number}**" : number) + (figure.Warned ? "†" : "") + (figure.Count < outcome.Replications ? $" ({Whole(figure.Count)})" : "");
    }

    private static string Number(Figure figure, double value) => double.IsNaN(value) ? "none" : value.ToString(figure.Kind == Measure.Moment ? "0.000" : "0.0", CultureInfo.InvariantCulture);

    private static string Whole(int count) => count.ToString(CultureInfo.InvariantCulture);

    private static string Table(string[] heads, IEnumerable<string[]> rows)
    {
        static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |\n";
        string body = string.Concat(rows.Select(Line));
        return body.Length == 0 ? "" : $"{Line(heads)}|---|{string.Concat(Enumerable.Repeat("--:|", heads.Length - 1))}\n{body}";
    }
}
