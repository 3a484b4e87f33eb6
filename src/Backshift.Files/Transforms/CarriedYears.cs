using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Fills in a year that is written only beside the first of its months or quarters.</summary>
internal sealed class CarriedYears : RowTransform
{
    /// <summary>The year is one of this many leading columns.</summary>
    private const int ColumnsTried = 3;

    /// <summary>Fewer rows with no year than this share have lost theirs by mistake.</summary>
    private const double LeastBlankShare = 0.25;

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
            if (HasSparseYears(table, column))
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

        int period = PeriodBeside(Input, row, column);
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

    /// <summary>The month or quarter after a year; else 0. A bare number needs a name that says which.</summary>
    private static int PeriodBeside(TableRows table, Row row, int yearColumn)
    {
        int number = TimePart.NumberIn(row[yearColumn + 1]);
        if (number == TimePart.NoNumber)
        {
            return PeriodOfYear.Read(row[yearColumn + 1]).Number;
        }

        return TimeNames.Of(table.Names[yearColumn + 1]) is TimeName.Month or TimeName.Quarter ? number : 0;
    }

    /// <summary>Whether many periods have no year beside them, though the first has one.</summary>
    private static bool HasSparseYears(TableRows table, int column)
    {
        List<Row> sample = table.Sample;
        int firstYear = sample.FindIndex(row => RowCells.Year(row[column]) > 0);
        if (firstYear < 0)
        {
            return false;
        }

        List<Row> blank = sample.FindAll(row => row[column].IsEmpty && PeriodBeside(table, row, column) > 0);
        bool areMany = blank.Count > Math.Max(1, LeastBlankShare * sample.Count);
        return areMany && blank[0].Number > sample[firstYear].Number;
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
