using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Where the table stands among the first rows of a file.</summary>
/// <param name="Names">The names of its columns.</param>
/// <param name="FirstData">The index of its first row of data.</param>
/// <param name="HeaderRow">The row that the names come from, if they come from one.</param>
internal sealed record TableLayout(string[] Names, int FirstData, Row? HeaderRow)
{
    // Successive numbers in a header are taken for years only between these.
    private const int EarliestYear = 1800;
    private const int LatestYear = 2100;

    /// <summary>
    /// A table with times across has a column of labels, and it takes three times to be sure of them.
    /// </summary>
    private const int LeastWidthWithTimesAcross = 4;

    /// <summary>
    /// Finds the header among the rows above the first run of data, or takes the one on the line that the options give.
    /// </summary>
    public static TableLayout Find(List<Row> rows, ReadOptions options)
    {
        if (!rows.Exists(row => row.Width > 0))
        {
            throw new InputException("The file is empty.");
        }

        var survey = new CellSurvey(rows);
        int header;
        if (options.HeaderRow is null)
        {
            header = new HeaderSearch(rows, survey, options).Find();
            RefuseTimesAcross(rows, survey, top: header == HeaderSearch.None ? survey.DataStart : header);
        }
        else
        {
            header = IndexOfLine(rows, options.HeaderRow.Value);
        }

        Row? headerRow = header == HeaderSearch.None ? null : rows[header];
        int firstData = headerRow is null
            ? FirstBelowTitles(rows, survey, mayHaveTitles: options.HeaderRow is null)
            : FirstBelowHeader(rows, survey, header);
        return new TableLayout(ColumnNaming.Names(headerRow, rows[firstData..]), firstData, headerRow);
    }

    /// <summary>The index of the header whose line was given. Line 0 stands for none.</summary>
    private static int IndexOfLine(List<Row> rows, int line)
    {
        if (line == 0)
        {
            return HeaderSearch.None;
        }

        int index = rows.FindIndex(row => row.Number == line && row.Width > 0);
        if (index < 0)
        {
            throw new InputException(
                Message.Of(
                    $"{Setting.HeaderRow} names line {line}, which is empty or not among the first {rows.Count}."
                )
            );
        }

        return index;
    }

    /// <summary>The first row of data in a table with no header.</summary>
    private static int FirstBelowTitles(List<Row> rows, CellSurvey survey, bool mayHaveTitles)
    {
        bool IsSkipped(int row) => rows[row].Width == 0 || (mayHaveTitles && IsTitle(rows, survey, row));

        int index = 0;
        while (index < survey.DataStart && IsSkipped(index))
        {
            index++;
        }

        return index;
    }

    private static int FirstBelowHeader(List<Row> rows, CellSurvey survey, int header)
    {
        int index = header + 1;
        if (survey.Columns.Length == 1)
        {
            // Under the header of a lone column, an empty row may be a missing value, and text a typo.
            return index;
        }

        while (index < survey.DataStart && (rows[index].Width == 0 || IsRowOfUnits(rows, survey, index)))
        {
            index++;
        }

        return index;
    }

    /// <summary>Whether a row is text that starts with no digit, and fills at most half of the columns.</summary>
    private static bool IsTitle(List<Row> rows, CellSurvey survey, int index)
    {
        bool startsWithDigit = rows[index][0] is [>= '0' and <= '9', ..];
        bool isNarrow = 2 * survey.Cells[index].Length <= survey.Columns.Length + 1;
        return survey.AppearanceOf(index) != RowAppearance.Data
            && survey.HasText(index)
            && isNarrow
            && !startsWithDigit;
    }

    /// <summary>
    /// Whether a row under the header only gives units or draws a line. One with a typo for a number is data.
    /// </summary>
    private static bool IsRowOfUnits(List<Row> rows, CellSurvey survey, int index)
    {
        CellKind[] cells = survey.Cells[index];
        for (int column = 0; column < Math.Min(cells.Length, survey.Columns.Length); column++)
        {
            ReadOnlySpan<char> text = rows[index][column];
            bool isMeantAsValue = cells[column] == survey.Columns[column] || (!text.IsEmpty && char.IsDigit(text[0]));
            if (CellSurvey.IsValue(survey.Columns[column]) && isMeantAsValue)
            {
                return false;
            }
        }

        // With one column of values, a unit cannot be told from a typo.
        return survey.AppearanceOf(index) == RowAppearance.NotData && survey.ValueColumnCount > 1;
    }

    private static void RefuseTimesAcross(List<Row> rows, CellSurvey survey, int top)
    {
        if (top >= survey.Cells.Length || !HasTimesAcross(rows[top], survey.Cells[top], survey))
        {
            return;
        }

        string line = Wording.Integer(rows[top].Number);
        string example = Wording.Quote(rows[top][survey.Cells[top].Length - 1].ToString());
        throw new InputException(
            $"Times run across row {line}, such as {example}. Transpose the table so that each time has a row, "
                + Message.Of($"or take them as the names of columns with {Setting.HeaderRow.With(line)}.")
        );
    }

    /// <summary>
    /// Whether the top row ends in dates or successive years, over rows that start with a label and not a time.
    /// </summary>
    private static bool HasTimesAcross(Row top, CellKind[] cells, CellSurvey survey)
    {
        if (cells.Length < LeastWidthWithTimesAcross || cells.Length > survey.Columns.Length)
        {
            return false;
        }

        if (survey.Columns[0] != CellKind.Text || survey.HasDateColumn)
        {
            return false;
        }

        return cells is [.., CellKind.Date, CellKind.Date, CellKind.Date]
            || EndsInThreeYears(top, last: cells.Length - 1);
    }

    private static bool EndsInThreeYears(Row row, int last) =>
        NumberText.TryPlain(row[last], '.', out double year)
        && year is > EarliestYear and < LatestYear
        && row[last - 1].SequenceEqual(Wording.Number(year - 1))
        && row[last - 2].SequenceEqual(Wording.Number(year - 2));
}
