using System.Text;

namespace Backshift.Reports;

/// <summary>
/// Sets a table within the page of the class article, with no package. It takes the largest size of type at
/// which the table fits with its text wrapped. One that is still too wide is set in panels that repeat the columns that
/// name its rows, and one that is too long in parts that repeat its headings.
/// </summary>
/// <param name="columns">The columns.</param>
/// <param name="rules">For each row, whether it stands for a rule.</param>
/// <param name="keyColumns">How many of the first columns name the rows.</param>
internal sealed class LatexTable(LatexColumn[] columns, bool[] rules, int keyColumns)
{
    private const string Rule = @"\hline";

    /// <summary>Longer headings are not repeated, or they would leave no room for rows.</summary>
    private const int MostRepeatedLines = 8;

    /// <summary>
    /// The document's own size may be 10, 11 or 12 points, and its measures allow for the tightest. The class's
    /// text is at least 345 points wide and 541 high, of which the headings over a table may take 100. The widths are
    /// at a size of 10, less 2% for kerns.
    /// </summary>
    private static readonly TypeSize[] Sizes =
    [
        new(Commands: "", LineWidth: 325, Gap: 12, MostLines: 31),
        new(@"\fontsize{9}{11}\selectfont\setlength{\tabcolsep}{4pt}", LineWidth: 365, Gap: 8.7, MostLines: 40),
        new(@"\fontsize{8}{9.5}\selectfont\setlength{\tabcolsep}{3pt}", LineWidth: 398, Gap: 7.1, MostLines: 46),
        new(@"\fontsize{8}{9.5}\selectfont\setlength{\tabcolsep}{2.5pt}", LineWidth: 398, Gap: 5.9, MostLines: 46)
        {
            IsTight = true,
        },
    ];

    /// <summary>Whether it has headings and rules around it, as a list of fields has not.</summary>
    public bool IsFramed { get; init; } = true;

    public void Write(StringBuilder page)
    {
        TypeSize size = ChooseSize();
        foreach (LatexColumn[] panel in Panels(size))
        {
            double[] widths = Widths(panel, size);
            foreach (List<string> part in Parts(Heading(panel, widths), Rows(panel, widths), size))
            {
                page.Append(size.Commands == "" ? "" : $"{{{size.Commands}\n");
                page.Append(@"\noindent\begin{tabular}{").AppendJoin("", panel.Select(column => column.Alignment));
                page.Append("}\n").AppendJoin('\n', part).Append("\n\\end{tabular}");
                page.Append(size.Commands == "" ? "" : @"\par}").Append("\n\\medskip\n\n");
            }
        }
    }

    private static bool Fits(LatexColumn[] panel, TypeSize size) =>
        size.LeastWidths(panel).Sum(width => width + size.Gap) <= size.LineWidth;

    /// <summary>The widest columns are narrowed first, each down to its least, until all fit.</summary>
    private static double[] Widths(LatexColumn[] panel, TypeSize size)
    {
        double room = size.LineWidth - (panel.Length * size.Gap);
        double[] least = size.LeastWidths(panel);
        double[] Within(double most) =>
            [.. panel.Select((column, i) => Math.Max(least[i], Math.Min(column.Widest, most)))];

        double most = room;
        while (most > 0 && Within(most).Sum() > room)
        {
            most--;
        }

        // The slack keeps rounding from wrapping the very text that a column was measured by.
        const double Slack = 1e-6;
        return Array.ConvertAll(Within(most), width => width + Slack);
    }

    /// <summary>
    /// The lines of some cells side by side, which end together in a heading and else start together.
    /// </summary>
    private static List<string> Lines(List<Glyph[]>[] cells, bool isHeading)
    {
        int count = cells.Max(cell => cell.Count);
        string CellOn(int line, List<Glyph[]> cell) =>
            LatexText.Cell(cell.ElementAtOrDefault(isHeading ? line - count + cell.Count : line) ?? []);
        string Line(int line) => string.Join(" & ", cells.Select(cell => CellOn(line, cell))) + @" \\";
        return [.. Enumerable.Range(0, count).Select(Line)];
    }

    /// <summary>A row and those under it that have no name, beside which its own name runs on.</summary>
    private static List<string> Lines(LatexColumn[] panel, double[] widths, int first, int end)
    {
        List<Glyph[]>[] cells = Array.ConvertAll(panel, _ => new List<Glyph[]>());
        cells[0] = LatexText.Lines(panel[0].Cells[first], widths[0]);
        for (int row = first; row < end; row++)
        {
            int top = cells.Skip(1).Select(cell => cell.Count).DefaultIfEmpty().Max();
            for (int column = 1; column < panel.Length; column++)
            {
                cells[column].AddRange(Enumerable.Repeat<Glyph[]>([], top - cells[column].Count));
                cells[column].AddRange(LatexText.Lines(panel[column].Cells[row], widths[column]));
            }
        }

        return Lines(cells, isHeading: false);
    }

    private static int Height(IEnumerable<string> lines) => lines.Count(line => line != Rule);

    /// <summary>
    /// The largest size at which the table is in one piece; else in the fewest panels, with least wrapped.
    /// </summary>
    private TypeSize ChooseSize()
    {
        (int Whole, int Panels, bool WrapsMuch, bool WastesPage) Faults(TypeSize size)
        {
            List<LatexColumn[]> panels = Panels(size);
            int height = panels.Max(panel => HeightOf(panel, size));
            bool isWhole = panels.Count == 1 && height <= size.MostLines;
            bool wrapsMuch = IsFramed && height > (rules.Length + 1) * 3 / 2;

            // The parts that suit a document in 12 points would leave a third of each page empty in 10.
            bool wastesPage = height > size.MostLines && size == Sizes[0];
            return (isWhole ? 0 : 1, panels.Count, wrapsMuch, wastesPage);
        }

        return Sizes.MinBy(Faults)!;
    }

    private int HeightOf(LatexColumn[] panel, TypeSize size)
    {
        double[] widths = Widths(panel, size);
        return Height(Heading(panel, widths)) + Rows(panel, widths).Sum(Height);
    }

    private List<LatexColumn[]> Panels(TypeSize size)
    {
        int keys = keyColumns;
        while (keys > 1 && !columns.Skip(keys).All(column => Fits([.. columns[..keys], column], size)))
        {
            keys--;
        }

        return ColumnPanels.Divide(columns, keys, panel => Fits(panel, size));
    }

    private string[] Heading(LatexColumn[] panel, double[] widths)
    {
        if (!IsFramed)
        {
            return [];
        }

        List<string> labels = Lines(
            [.. panel.Select(column => column.Label).Zip(widths, LatexText.Lines)],
            isHeading: true
        );
        return rules.Contains(true) ? [Rule, .. labels] : [Rule, .. labels, Rule];
    }

    /// <summary>The lines in groups that belong on one page: a row with those under it that have no name.</summary>
    private List<List<string>> Rows(LatexColumn[] panel, double[] widths)
    {
        List<List<string>> groups = [];
        for (int row = 0; row < rules.Length; row++)
        {
            if (rules[row])
            {
                continue;
            }

            int first = row;
            while (row + 1 < rules.Length && !rules[row + 1] && panel[0].Cells[row + 1].Length == 0)
            {
                row++;
            }

            List<string> lines = Lines(panel, widths, first, end: row + 1);
            groups.Add(first > 0 && rules[first - 1] ? [Rule, .. lines] : lines);
        }

        return groups;
    }

    /// <summary>The tabulars of one panel, each of which fits a page, and all of much the same length.</summary>
    private IEnumerable<List<string>> Parts(string[] heading, List<List<string>> groups, TypeSize size)
    {
        if (Height(heading) > MostRepeatedLines)
        {
            groups.Insert(0, [.. heading.Skip(1)]);
            heading = [Rule];
        }

        int room = size.MostLines - Height(heading);
        int total = groups.Sum(Height);
        int share = (int)Math.Ceiling(total / Math.Ceiling(Math.Max(1.0, total) / room));
        string[] foot = IsFramed ? [Rule] : [];
        List<string> part = [];
        IEnumerable<string[]> WithinRoom(List<string> group) =>
            Height(group) <= room
                ?
                [
                    [.. group],
                ]
                : group.Chunk(1);
        foreach (string[] group in groups.SelectMany(WithinRoom))
        {
            if (Height(part) >= share || Height(part) + Height(group) > room)
            {
                yield return [.. heading, .. part, .. foot];

                // In a table with rules of its own, the first of them was the one under the headings.
                part = heading is [.., not Rule] && group[0] != Rule ? [Rule] : [];
            }

            part.AddRange(group);
        }

        yield return [.. heading, .. part, .. foot];
    }

    /// <param name="Commands">What selects it; nothing for the document's own.</param>
    /// <param name="LineWidth">The width of a line.</param>
    /// <param name="Gap">The space around a column.</param>
    /// <param name="MostLines">The lines that fit a page.</param>
    private sealed record TypeSize(string Commands, double LineWidth, double Gap, int MostLines)
    {
        /// <summary>Whether the text of all columns but the first may be wrapped to a word or two.</summary>
        public bool IsTight { get; init; }

        public double[] LeastWidths(LatexColumn[] panel) =>
            [.. panel.Select((column, i) => IsTight && i > 0 ? column.Tightest : column.Narrowest)];
    }
}
