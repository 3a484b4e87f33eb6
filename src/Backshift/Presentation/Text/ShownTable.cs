using System.Globalization;

namespace Backshift.Presentation;

/// <summary>
/// A table as every format for people shows it: without the columns that are empty or for programs, and without the
/// middle of a very long one.
/// </summary>
internal sealed class ShownTable
{
    /// <summary>A table with more rows than this is shown by its ends.</summary>
    private const int MostRows = 200;

    private const int RowsAtEachEnd = 12;

    /// <summary>Stands among the row numbers for the rows that are left out.</summary>
    private const int Ellipsis = -1;

    private const int SignificantDigits = 6;

    /// <summary>Numbers outside this range read better with an exponent.</summary>
    private const double LeastFixedPoint = 1e-3;

    private const double MostFixedPoint = 1e15;

    /// <summary>A number this many times smaller than the largest keeps three of that one's six digits.</summary>
    private const double WidestRatio = 1000;

    public ShownTable(TableSection table)
    {
        bool isWhole = table.IsShownWhole || table.RowCount <= MostRows;
        int[] rows = isWhole ? [.. Enumerable.Range(0, table.RowCount)] : Ends(table.RowCount);
        RowCount = rows.Length;
        Note = isWhole ? null : OmissionNote(table);

        // Named estimates each have units of their own, so they keep their own digits.
        bool sharesDecimals = !table.Columns.Any(column => column.NamesRows);
        IEnumerable<TableColumn> forPeople = table.Columns.Where(column => column.Label != "");
        Columns = [.. forPeople.Select(column => Show(column, rows, sharesDecimals)).OfType<ShownColumn>()];
    }

    public ShownColumn[] Columns { get; }

    public int RowCount { get; }

    /// <summary>Says which rows were left out; null where none were.</summary>
    public string? Note { get; }

    /// <summary>The fields that people see.</summary>
    public static Field[] Fields(FieldSection section) =>
        [.. section.Fields.Where(field => field.Label != "" && field.Value.Value is not null)];

    /// <summary>A row with nothing in it stands for a rule across the table.</summary>
    public bool IsRule(int row) => Array.TrueForAll(Columns, column => column.Cells[row] == "");

    private static int[] Ends(int rowCount)
    {
        IEnumerable<int> first = Enumerable.Range(0, RowsAtEachEnd);
        IEnumerable<int> last = Enumerable.Range(rowCount - RowsAtEachEnd, RowsAtEachEnd);
        return [.. first, Ellipsis, .. last];
    }

    private static string OmissionNote(TableSection table)
    {
        string omitted = Wording.Count(table.RowCount - (2 * RowsAtEachEnd), "row");
        string elsewhere = table.Key == "" ? "" : $"; JSON and CSV have all, in the table {table.Key}";
        return $"{omitted} are not shown{elsewhere}.";
    }

    /// <summary>The column's text in the given rows; null where it is empty in all of them.</summary>
    private static ShownColumn? Show(TableColumn column, int[] rows, bool sharesDecimals)
    {
        Cell[] cells = Array.ConvertAll(rows, row => row == Ellipsis ? default : column.At(row));
        if (Array.TrueForAll(cells, cell => cell.ToString() == ""))
        {
            return null;
        }

        string? format = sharesDecimals ? CommonFormat(cells) : null;
        string TextOf(Cell cell) =>
            column.Spell is { } spell && cell.Value is double number ? spell(number) : Spell(cell, format);
        string[] texts = [.. cells.Select((cell, i) => rows[i] == Ellipsis ? "..." : TextOf(cell))];
        bool[] isNumber = Array.ConvertAll(cells, cell => cell.IsNumber);
        return new ShownColumn(Wording.Printable(column.Label), texts, isNumber);
    }

    private static string Spell(Cell cell, string? format)
    {
        if (format is not null && cell is { Value: double number, IsProbability: false })
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        return cell.ToString();
    }

    /// <summary>
    /// The decimals that give the largest number six digits, where they leave the median one at least three; else null.
    /// </summary>
    private static string? CommonFormat(Cell[] cells)
    {
        IEnumerable<double> numbers = cells
            .Where(cell => !cell.IsProbability)
            .Select(cell => cell.Value)
            .OfType<double>();
        double[] sizes = [.. numbers.Select(Math.Abs)];
        if (sizes.Length == 0)
        {
            return null;
        }

        Array.Sort(sizes);
        double largest = sizes[^1];
        double median = sizes[(sizes.Length - 1) / 2];
        bool suitsFixedPoint = largest is >= LeastFixedPoint and < MostFixedPoint;
        bool spansTooMuch = median > 0 && median < largest / WidestRatio;
        if (!suitsFixedPoint || spansTooMuch)
        {
            return null;
        }

        int decimals = Math.Max(0, SignificantDigits - 1 - (int)Math.Floor(Math.Log10(largest)));
        while (decimals > 0 && AllEndInZero(sizes, decimals))
        {
            decimals--;
        }

        return "F" + Wording.Integer(decimals);
    }

    private static bool AllEndInZero(double[] numbers, int decimals) =>
        Array.TrueForAll(numbers, number => Math.Round(number, decimals - 1) == Math.Round(number, decimals));
}
