using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Where the table stands among the first rows of a file.</summary>
/// <param name="Names">The names of its columns.</param>
/// <param name="FirstData">The index of its first row of data.</param>
/// <param name="HeaderRow">The row that the names come from, if they come from one.</param>
internal sealed record TableLayout(string[] Names, int FirstData, Row? HeaderRow)
{
    /// <summary>Longer text that starts with a letter is a label, and no mistyped time.</summary>
    private const int LongestTypo = 20;

    /// <summary>What each column mostly holds; empty where the format holds the names apart.</summary>
    public CellKind[] Kinds { get; private init; } = [];

    /// <summary>The index of the last row of the header, or -1.</summary>
    public int HeaderEnd { get; init; } = HeaderSearch.None;

    /// <summary>Whether other rows than the header's gave parts of the names.</summary>
    private bool IsStacked { get; init; }

    /// <summary>
    /// Finds the header among the rows above the first run of data, or takes the one on the line that the options give.
    /// </summary>
    /// <param name="rows">The first rows.</param>
    /// <param name="options">The line of the header, and the names that it should have.</param>
    /// <param name="isSpaced">Whether spaces separate the cells, so that any sentence has several.</param>
    public static TableLayout Find(List<Row> rows, ReadOptions options, bool isSpaced)
    {
        if (!rows.Exists(row => row.Width > 0))
        {
            throw new InputException("The file is empty.");
        }

        var survey = new CellSurvey(rows);
        if (options.HeaderRow is { } line)
        {
            return Under(IndexOfLine(rows, line), rows, survey, options);
        }

        if (TimeHeader.Find(rows, survey) is { } withTimes)
        {
            return withTimes with { Kinds = survey.Columns };
        }

        // The names that were asked for may stand in another row of a stack than the one that looks most like a header.
        string[] wanted = HeaderSearch.WantedNames(options);
        int likeliest = new HeaderSearch(rows, survey, wanted: [], isSpaced).Find();
        int header = new HeaderSearch(rows, survey, wanted, isSpaced).Find();
        if (header != likeliest && likeliest != HeaderSearch.None)
        {
            TableLayout layout = Under(likeliest, rows, survey, options);
            bool hasNames =
                options.Columns is { Count: > 0 } named && named.All(name => Words.IsAmong(name, layout.Names));
            if (layout.IsStacked && (hasNames || SpansColumns(rows[header], wanted, layout.Names)))
            {
                return layout;
            }
        }

        return Under(header, rows, survey, options);
    }

    /// <summary>Where the header is and which rows were passed over, unless the table simply starts the file.</summary>
    public Message? Describe(List<Row> rows, string rowNoun, ReadOptions options)
    {
        string noun = rowNoun.ToLowerInvariant();
        var below = new PassedRows();
        rows[(HeaderEnd + 1)..FirstData].FindAll(row => row.Width > 0).ForEach(below.Add);
        if (HeaderRow is null)
        {
            return below.Describe(rowNoun, "above data that has no header");
        }

        bool hasTitles = rows[..rows.IndexOf(HeaderRow)].Exists(row => row.Width > 0);
        bool wasChosen = options.HeaderRow is null && (hasTitles || below.Any);
        string stack = IsStacked ? ", completed from those next to it" : "";
        return ReadingChoices.Join(
            wasChosen ? Invariant($"the header is {noun} {HeaderRow.Number}{stack}") : (Message?)null,
            below.Describe(rowNoun, "between the header and the data")
        );
    }

    private static TableLayout Under(int header, List<Row> rows, CellSurvey survey, ReadOptions options)
    {
        if (header == HeaderSearch.None)
        {
            int first = FirstBelowTitles(rows, survey, mayHaveTitles: options.HeaderRow is null);
            return new TableLayout(ColumnNaming.Names(null, rows[first..]), first, null) { Kinds = survey.Columns };
        }

        int firstData = FirstBelowHeader(rows, survey, header);
        string[] own = ColumnNaming.Names(rows[header], rows[firstData..]);
        bool mayBeStacked = options.HeaderRow is null && own.Length == rows[header].Count;
        string[] names = mayBeStacked ? StackedHeader.Complete(own, rows, header, firstData) : own;

        // A column that is asked for by its place keeps that name.
        string[] wanted = HeaderSearch.WantedNames(options);
        for (int column = 0; mayBeStacked && column < own.Length; column++)
        {
            if (own[column] == "" && Words.IsAmong(Data.ColumnLookup.DefaultName(column), wanted))
            {
                names[column] = "";
            }
        }

        return new TableLayout(names, firstData, rows[header])
        {
            Kinds = survey.Columns,
            HeaderEnd = header,
            IsStacked = !names.SequenceEqual(own),
        };
    }

    /// <summary>Whether a name that was asked for heads several columns, and so names none of them.</summary>
    private static bool SpansColumns(Row row, string[] wanted, string[] names)
    {
        for (int column = 0; column + 1 < names.Length; column++)
        {
            if (
                Words.IsAmong(row[column], wanted)
                && names[column + 1].StartsWith($"{row[column]} ", StringComparison.Ordinal)
            )
            {
                return true;
            }
        }

        return false;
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
        bool IsSkipped(int row) =>
            rows[row].Width == 0 || RowCells.IsComment(rows[row]) || (mayHaveTitles && IsTitle(rows, survey, row));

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

        bool IsSkipped(int row) =>
            rows[row].Width == 0
            || RowCells.IsComment(rows[row])
            || IsRowOfUnits(rows, survey, row)
            || IsUntimed(rows, survey, row);

        while (index < survey.DataStart && IsSkipped(index))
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

    /// <summary>
    /// Whether a row under the header has something else in place of its time: the name of a property such as the
    /// source, nothing beside text, or the time of day of a quote that is not yet final.
    /// </summary>
    private static bool IsUntimed(List<Row> rows, CellSurvey survey, int index)
    {
        if (survey.DataStart >= survey.Cells.Length)
        {
            return false;
        }

        bool startsWithYears = RowCells.Year(rows[survey.DataStart][0]) > 0;
        if (survey.Columns[0] != CellKind.Date && !startsWithYears && !IsSixOrEightDigits(rows[survey.DataStart][0]))
        {
            return false;
        }

        ReadOnlySpan<char> label = rows[index][0];
        bool hasNumbers = RowCells.CountNumbers(rows[index], 0, rows[index].Count) > 0;
        if (label.IsEmpty || char.IsLetter(label[0]))
        {
            bool isWords = label.Length > LongestTypo || (!label.IsEmpty && !label.ContainsAnyInRange('0', '9'));
            return (isWords || !hasNumbers) && survey.Cells[index][0] != CellKind.Date;
        }

        return label is [_, ':', _, _, ..] or [_, _, ':', _, _, ..] && survey.Cells[index][0] == CellKind.Text;
    }

    private static bool IsSixOrEightDigits(ReadOnlySpan<char> cell) =>
        cell.Length is 6 or 8 && RowCells.Year(cell[..4]) > 0;
}
