using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>How the first lines of a file read under one separator. A value is a number or a date.</summary>
internal sealed class SeparatorTrial
{
    /// <summary>
    /// A title may hold a number or two, so words count as a header until this many rows of values have gone by.
    /// </summary>
    private const int ValueRowsAboveHeader = 5;

    /// <summary>Rows are ragged if more than one in this many has an unusual number of cells.</summary>
    private const int RowsPerOddWidth = 10;

    /// <summary>
    /// The share of the steps between first cells that must be one, for those cells to count the rows.
    /// </summary>
    private const double LeastShareOfUnitSteps = 0.75;

    /// <summary>For each row with values, its number of cells.</summary>
    private readonly List<int> widths = [];

    /// <summary>For each row with values, its first cell as a number, or NaN.</summary>
    private readonly List<double> firstCells = [];

    /// <summary>The most cells in any row of words so far that may be the header.</summary>
    private int widestWords;

    public SeparatorTrial(string text, char separator)
    {
        Separator = separator;
        var tokenizer = new Tokenizer(new StringReader(text), capacity: text.Length + 1) { Separator = separator };
        try
        {
            for (Row? row = tokenizer.Next(); row is not null; row = tokenizer.Next())
            {
                Add(row);
            }
        }
        catch (InputException)
        {
            // A quote that is cut off by the end of the sample, or misplaced under this separator, only ends the trial.
        }
    }

    public char Separator { get; }

    /// <summary>The number of characters that stand in values.</summary>
    public int Score { get; private set; }

    /// <summary>The number of rows that have values.</summary>
    public int ValueRows => widths.Count;

    public bool HasDates { get; private set; }

    /// <summary>The most cells in a row of words above the values; 0 if there is none.</summary>
    public int HeaderWidth { get; private set; }

    /// <summary>The first cell of the first row with values.</summary>
    public string Example { get; private set; } = "";

    public bool SplitsHeader => HeaderWidth > 1;

    /// <summary>
    /// Whether most rows with values have several cells. Under a header that the separator splits, one such row is
    /// enough, or none in a file with no values; but spaces split any title, and get no such credit.
    /// </summary>
    public bool SplitsRows
    {
        get
        {
            int splitRows = widths.FindAll(width => width > 1).Count;
            if (2 * splitRows > widths.Count)
            {
                return true;
            }

            return SplitsHeader && Separator != ' ' && (splitRows > 0 || widths.Count == 0);
        }
    }

    /// <summary>Whether more than a few rows with values differ in their number of cells from the middle one.</summary>
    public bool IsRagged
    {
        get
        {
            int oddRows = widths.FindAll(width => width != widths[widths.Count / 2]).Count;
            return RowsPerOddWidth * oddRows > widths.Count;
        }
    }

    /// <summary>Whether the first cell mostly goes up by one.</summary>
    public bool FirstCellCountsRows
    {
        get
        {
            int unitSteps = 0;
            for (int i = 1; i < firstCells.Count; i++)
            {
                unitSteps += firstCells[i] - firstCells[i - 1] == 1 ? 1 : 0;
            }

            int steps = firstCells.Count - 1;
            return steps > 1 && unitSteps >= LeastShareOfUnitSteps * steps;
        }
    }

    /// <summary>Whether a row is a header of times, after a label.</summary>
    private static bool NamesTimes(Row row) =>
        row.Count > TimeHeader.FewestTimes && TimeHeader.Read(TimeHeader.CellsOf(row)) is [{ Column: > 0 }, ..];

    private void Add(Row row)
    {
        if (RowCells.IsComment(row) || row[0] is "#" && Separator == ' ')
        {
            return;
        }

        int valueCharacters = 0;
        for (int column = 0; column < row.Count; column++)
        {
            ReadOnlySpan<char> cell = row[column];

            // A comma at the end of a number is a separator.
            bool isNumber = NumberText.IsNumber(cell) && !cell.EndsWith(',');
            bool isDate = !isNumber && DateText.ReadSpelled(cell).IsTime;
            valueCharacters += isNumber || isDate ? cell.Length : 0;
            HasDates |= isDate;
        }

        if (valueCharacters == 0 || (widths.Count == 0 && NamesTimes(row)))
        {
            AddRowOfWords(row);
        }
        else
        {
            Score += valueCharacters;
            AddRowWithValues(row);
        }
    }

    private void AddRowOfWords(Row row)
    {
        if (widths.Count < ValueRowsAboveHeader && row.Width > 0)
        {
            widestWords = Math.Max(widestWords, row.Count);
        }

        // Below values, words are a header only if more values follow them.
        if (widths.Count == 0)
        {
            HeaderWidth = widestWords;
        }
    }

    private void AddRowWithValues(Row row)
    {
        HeaderWidth = widestWords;
        if (widths.Count == 0)
        {
            Example = row[0].ToString();
        }

        widths.Add(row.Count);
        firstCells.Add(NumberText.TryPlain(row[0], '.', out double number) ? number : double.NaN);
    }
}
