using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The table of a <see cref="Comparison"/> that people read: one column for each fit.</summary>
internal sealed class ComparisonTable(LabelledFit[] fits, NumberSpelling numbers)
{
    private const string Absent = "(none)";

    public TableSection ToSection(IEnumerable<ComparisonRow> rows)
    {
        // A line with nothing in it is a rule. One follows the headings even where they have all been dropped.
        var rule = new Line("", new Cell[fits.Length]);
        ILookup<bool, ComparisonRow> byHeading = rows.ToLookup(row => row.Kind == RowRole.Heading);
        List<Line> lines = [.. byHeading[true].SelectMany(LinesOf)];
        foreach (IGrouping<RowRole, ComparisonRow> block in byHeading[false].GroupBy(BlockOf))
        {
            lines.Add(rule);
            lines.AddRange(block.SelectMany(LinesOf));
        }

        // The first column's label is a space, since an empty one would hide it from people.
        TableColumn[] columns =
        [
            new("", " ", i => lines[i].Label),
            .. fits.Select((column, k) => new TableColumn("", column.Label, i => lines[i].Cells[k])),
        ];
        return new TableSection("", "", lines.Count, columns) { IsShownWhole = true };
    }

    /// <summary>The kinds of rows that no rule divides go by the first of them.</summary>
    private static RowRole BlockOf(ComparisonRow row) =>
        row.Kind switch
        {
            RowRole.Indicator => RowRole.Coefficient,
            RowRole.Derived => RowRole.LongRun,
            _ => row.Kind,
        };

    private static Cell Number(string text) => new(new SpeltNumber(text));

    /// <summary>Nothing for a test that has no time, or whose row is named by it.</summary>
    private static Cell TimeOfBreak(KeptTest test, ComparisonRow row) =>
        row.Name.Contains(test.Time, StringComparison.Ordinal) ? default : (Cell)$"at {test.Time}";

    private static Line LineOf<T>(string label, T?[] items, Func<T, Cell> cell)
        where T : class => new(label, Array.ConvertAll(items, item => item is null ? default : cell(item)));

    private IEnumerable<Line> LinesOf(ComparisonRow row)
    {
        Line[] lines = row.Kind switch
        {
            RowRole.Coefficient or RowRole.LongRun or RowRole.Derived =>
            [
                LineOf(row.Label, row.Estimates, Estimate),
                LineOf("", row.Estimates, Uncertainty),
            ],
            RowRole.Test =>
            [
                LineOf(row.Label, row.Tests, Statistic),
                LineOf("", row.Tests, PValue),
                LineOf("", row.Tests, test => TimeOfBreak(test, row)),
            ],
            _ => [new Line(row.Label, row.Cells)],
        };
        return lines.Where(line => line.Label != "" || line.Cells.Any(cell => cell.Value is not null));
    }

    private Cell Estimate(Coefficient coefficient) =>
        double.IsFinite(coefficient.Estimate) ? Number(numbers.Estimate(coefficient)) : Absent;

    private Cell Uncertainty(Coefficient coefficient)
    {
        if (!double.IsFinite(coefficient.StandardError))
        {
            return coefficient.IsFixed ? "(fixed)" : Absent;
        }

        return Number(numbers.Uncertainty(coefficient));
    }

    private Cell Statistic(KeptTest test) =>
        double.IsFinite(test.Statistic) ? Number(numbers.Statistic(test.Statistic)) : Absent;

    private Cell PValue(KeptTest test) =>
        double.IsNaN(test.PValue) ? default : Number($"[{numbers.Probability(test.PValue)}]");

    private sealed record Line(string Label, Cell[] Cells);
}
