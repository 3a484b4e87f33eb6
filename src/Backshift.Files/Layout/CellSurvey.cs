using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>What a cell holds, or what most cells of a column hold.</summary>
internal enum CellKind
{
    Missing,
    Text,
    Number,
    Date,
}

/// <summary>What a row seems to be, going by the first cell that it has in a column of values.</summary>
internal enum RowAppearance
{
    /// <summary>It has no such cell.</summary>
    Unknown,

    /// <summary>The cell is of its column's kind.</summary>
    Data,

    /// <summary>The cell is of another kind, as a name or a unit would be.</summary>
    NotData,
}

/// <summary>
/// The kinds of the cells in a file's first rows, and from them the kinds of its columns. A value is a number or a
/// date.
/// </summary>
internal sealed class CellSurvey
{
    /// <summary>Enough rows with values to tell the columns of numbers and dates from those of text.</summary>
    private const int RowsSurveyed = 200;

    /// <summary>A title may hold a number or a date, but hardly this many titles in a row.</summary>
    private const int ConvincingRun = 3;

    public CellSurvey(List<Row> rows)
    {
        Cells = Classify(rows);
        Columns = ColumnKinds(Cells);

        // Titles may have values too, and more cells than the table, so its columns are judged again without them.
        int start = FindDataStart();
        if (start > 0 && Cells.Length - start >= ConvincingRun)
        {
            Columns = ColumnKinds(Cells[start..]);
        }

        foreach (CellKind column in Columns)
        {
            FilledColumnCount += column == CellKind.Missing ? 0 : 1;
            ValueColumnCount += IsValue(column) ? 1 : 0;
        }

        DataStart = FindDataStart();
    }

    /// <summary>For each row that was surveyed, the kinds of its cells up to the last that is not empty.</summary>
    public CellKind[][] Cells { get; }

    /// <summary>What each column mostly holds, in the rows that have any value. Empty where no row has.</summary>
    public CellKind[] Columns { get; }

    /// <summary>The number of columns that hold values or text.</summary>
    public int FilledColumnCount { get; }

    public int ValueColumnCount { get; }

    /// <summary>
    /// The first row of three that look like data, or of as many as there are; past the surveyed rows if none does.
    /// </summary>
    public int DataStart { get; }

    public static bool IsValue(CellKind kind) => kind is CellKind.Number or CellKind.Date;

    public RowAppearance AppearanceOf(int row)
    {
        CellKind[] cells = Cells[row];
        for (int column = 0; column < Math.Min(cells.Length, Columns.Length); column++)
        {
            if (IsValue(Columns[column]) && cells[column] != CellKind.Missing)
            {
                return cells[column] == Columns[column] ? RowAppearance.Data : RowAppearance.NotData;
            }
        }

        return RowAppearance.Unknown;
    }

    public bool HasText(int row) => Count(Cells[row], CellKind.Text) > 0;

    /// <summary>Whether every cell of a row is empty or the mark of a missing value.</summary>
    public bool IsAllMissing(int row) => Count(Cells[row], CellKind.Missing) == Cells[row].Length;

    private static CellKind[][] Classify(List<Row> rows)
    {
        List<CellKind[]> classified = [];
        int rowsWithValues = 0;
        for (int i = 0; i < rows.Count && rowsWithValues < RowsSurveyed; i++)
        {
            Row row = rows[i];
            var cells = new CellKind[row.Width];
            bool isComment = RowCells.IsComment(row);
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = isComment && !row[column].IsEmpty ? CellKind.Text : KindOf(row[column]);
            }

            classified.Add(cells);
            rowsWithValues += HasValue(cells) ? 1 : 0;
        }

        return [.. classified];
    }

    public static CellKind KindOf(ReadOnlySpan<char> cell)
    {
        if (NumberText.IsMissing(cell))
        {
            return CellKind.Missing;
        }

        if (DateText.ReadSpelled(cell).IsTime)
        {
            return CellKind.Date;
        }

        return NumberText.IsNumber(cell) ? CellKind.Number : CellKind.Text;
    }

    private static CellKind[] ColumnKinds(CellKind[][] rows)
    {
        List<ColumnTally> tallies = [];
        foreach (CellKind[] cells in Array.FindAll(rows, HasValue))
        {
            for (int column = 0; column < cells.Length; column++)
            {
                if (column == tallies.Count)
                {
                    tallies.Add(new ColumnTally());
                }

                tallies[column].Add(cells[column]);
            }
        }

        var kinds = new CellKind[tallies.Count];
        for (int column = 0; column < kinds.Length; column++)
        {
            kinds[column] = tallies[column].PrevailingKind();
        }

        return kinds;
    }

    private static bool HasValue(CellKind[] cells) => Count(cells, CellKind.Number) + Count(cells, CellKind.Date) > 0;

    private static int Count(CellKind[] cells, CellKind kind)
    {
        int count = 0;
        foreach (CellKind cell in cells)
        {
            count += cell == kind ? 1 : 0;
        }

        return count;
    }

    /// <summary>A row that shows nothing either way neither lengthens a run of data nor ends it.</summary>
    private int FindDataStart()
    {
        int longestStart = Cells.Length;
        int longestLength = 0;
        int start = 0;
        int length = 0;
        for (int row = 0; row < Cells.Length && longestLength < ConvincingRun; row++)
        {
            RowAppearance appearance = AppearanceOf(row);
            if (appearance == RowAppearance.NotData)
            {
                length = 0;
            }
            else if (appearance == RowAppearance.Data)
            {
                if (length == 0)
                {
                    start = row;
                }

                length++;
            }

            if (length > longestLength)
            {
                longestStart = start;
                longestLength = length;
            }
        }

        return longestStart;
    }

    /// <summary>How many cells of each kind a column has.</summary>
    private sealed class ColumnTally
    {
        /// <summary>Titles and names stand in columns of values too, so text must outnumber the values well.</summary>
        private const int TextsPerValue = 2;

        private int texts;
        private int numbers;
        private int dates;

        public void Add(CellKind cell)
        {
            texts += cell == CellKind.Text ? 1 : 0;
            numbers += cell == CellKind.Number ? 1 : 0;
            dates += cell == CellKind.Date ? 1 : 0;
        }

        public CellKind PrevailingKind()
        {
            int values = numbers + dates;
            if (texts + values == 0)
            {
                return CellKind.Missing;
            }

            if (texts > TextsPerValue * values)
            {
                return CellKind.Text;
            }

            return dates > numbers ? CellKind.Date : CellKind.Number;
        }
    }
}
