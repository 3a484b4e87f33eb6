using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Fills in a year that is written only beside the first of its months or quarters.</summary>
internal sealed class CarriedYears : RowTransform
{
    /// <summary>The year is one of this many leading columns.</summary>
    private const int ColumnsTried = 3;

    private readonly int column;
    private readonly Row filled = new();
    private string year = "";
    private int lastPeriod;

    private CarriedYears(TableRows input, int column)
        : base(input) => this.column = column;

    public override Message? Choice => $"carried each year down column {Wording.Quote(Input.NameOf(column))}";

    public static CarriedYears? For(TableRows table)
    {
        for (int column = 0; column < Math.Min(ColumnsTried, table.Names.Length - 2); column++)
        {
            if (HasSparseYears(table.Sample, column))
            {
                return new CarriedYears(table, column);
            }
        }

        return null;
    }

    public override Row? Next()
    {
        Row? row = Input.Next();
        if (row is null)
        {
            return null;
        }

        int period = PeriodOfYear.Read(row[column + 1]).Number;
        if (!row[column].IsEmpty)
        {
            year = row[column].ToString();
            lastPeriod = period;
            return row;
        }

        // A period that does not follow the last belongs to a year that was not written, and is refused for that.
        if (period <= lastPeriod)
        {
            return row;
        }

        lastPeriod = period;
        return WithYear(row);
    }

    public override void Select(bool[] needed) => SelectWith(needed, column, column + 1);

    /// <summary>Whether the first named period has a year beside it, and the next has none.</summary>
    private static bool HasSparseYears(List<Row> sample, int column)
    {
        int firstYear = sample.FindIndex(row => RowCells.Year(row[column]) > 0);
        if (firstYear < 0)
        {
            return false;
        }

        List<Row> blank = sample.FindAll(row => row[column].IsEmpty && PeriodOfYear.Read(row[column + 1]).Exists);
        return blank.Count > 1 && blank[0].Number > sample[firstYear].Number && 4 * blank.Count > sample.Count;
    }

    private Row WithYear(Row row)
    {
        filled.Clear(row.Number);
        for (int cell = 0; cell < row.Count; cell++)
        {
            if (cell == column)
            {
                filled.Add(year);
            }
            else
            {
                filled.AddFrom(row, cell);
            }
        }

        return filled;
    }
}
