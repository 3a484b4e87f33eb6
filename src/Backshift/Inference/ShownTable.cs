using System.Globalization;

namespace Backshift.Inference;

/// <summary>A column as people see it. <paramref name="IsNumber"/> says which cells are numbers.</summary>
internal sealed record ShownColumn(string Label, string[] Cells, bool[] IsNumber)
{
    public bool IsNumeric { get; } = IsNumber.Contains(true);

    /// <summary>Whether the cells are sentences, which may be wrapped.</summary>
    public bool IsProse => !IsNumeric && Cells.Any(cell => cell.Length > 32);
}

/// <summary>A table as every format for people shows it: without the columns that are empty or for programs, and without the middle of a very long one.</summary>
internal sealed class ShownTable
{
    private const int MostRows = 200, EndRows = 12;

    public ShownTable(TableSection table)
    {
        // Whoever asks for a long horizon wants to see it.
        bool whole = table.RowCount <= MostRows || table.Key == "forecast";
        int[] rows = whole ? [.. Enumerable.Range(0, table.RowCount)] : [.. Enumerable.Range(0, EndRows), -1, .. Enumerable.Range(table.RowCount - EndRows, EndRows)];
        bool estimates = table.Columns.Any(column => column.Key == "name");
        RowCount = rows.Length;
        Note = whole ? null : $"{Wording.Count(table.RowCount - (2 * EndRows), "row")} are not shown{(table.Key == "" ? "" : $"; JSON and CSV have all, in the table {table.Key}")}.";
        Columns = [.. table.Columns.Where(column => column.Label != "").Select(column => Show(column, rows, estimates)).OfType<ShownColumn>()];
    }

    public ShownColumn[] Columns { get; }

    public int RowCount { get; }

    /// <summary>Says which rows were left out; null where none were.</summary>
    public string? Note { get; }

    /// <summary>The fields that people see.</summary>
    public static Field[] Fields(FieldSection section) => [.. section.Fields.Where(field => field.Label != "" && field.Value.Value is not null)];

    /// <summary>A row with nothing in it stands for a rule across the table.</summary>
    public bool IsRule(int row) => Array.TrueForAll(Columns, column => column.Cells[row] == "");

    private static ShownColumn? Show(TableColumn column, int[] rows, bool estimates)
    {
        Cell[] cells = Array.ConvertAll(rows, row => row < 0 ? default : column.At(row));
        if (Array.TrueForAll(cells, cell => cell.ToString() == ""))
        {
            return null;
        }

        // Named estimates each have units of their own, so they keep their own digits.
        string? format = estimates ? null : CommonFormat([.. cells.Where(cell => !cell.IsProbability).Select(cell => cell.Value).OfType<double>().Select(Math.Abs)]);
        string Spell(Cell cell) => format is not null && cell is { Value: double number, IsProbability: false } ? number.ToString(format, CultureInfo.InvariantCulture) : cell.ToString();
        return new ShownColumn(Wording.Printable(column.Label), [.. cells.Select((cell, i) => rows[i] < 0 ? "..." : Spell(cell))], Array.ConvertAll(cells, cell => cell.IsNumber));
    }

    /// <summary>The decimals that give the largest number six digits, where they leave the median one at least three; else null.</summary>
    private static string? CommonFormat(double[] sizes)
    {
        Array.Sort(sizes);
        if (sizes is not [.., >= 1e-3 and < 1e15 and var largest] || (sizes[(sizes.Length - 1) / 2] is > 0 and var median && median < largest / 1000))
        {
            return null;
        }

        int decimals = Math.Max(0, 5 - (int)Math.Floor(Math.Log10(largest)));
        while (decimals > 0 && Array.TrueForAll(sizes, size => Math.Round(size, decimals - 1) == Math.Round(size, decimals)))
        {
            decimals--;
        }

        return "F" + Wording.Integer(decimals);
    }
}
