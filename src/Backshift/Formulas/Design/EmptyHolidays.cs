using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// The rows of weekday data that are empty as holidays would be. Such a row is a missing value, so a difference or a
/// lag loses the next open day too, which it would not if the row were absent.
/// </summary>
internal sealed class EmptyHolidays
{
    private readonly Formula formula;
    private readonly Table table;
    private readonly Column[] columns;

    /// <summary>The periods, rising, at which no unit has a value, in runs short enough for holidays.</summary>
    private readonly List<int> periods = [];

    private EmptyHolidays(Formula formula, Table table)
    {
        this.formula = formula;
        this.table = table;
        columns = [.. formula.ColumnNames.Where(table.Has).Select(table.Find)];
        bool IsFull(Column column) => column.Levels is null && Vectors.CountObserved(column.Values) == table.RowCount;
        if (table.Units is null && Array.Exists(columns, IsFull))
        {
            return;
        }

        var isFilled = new bool[table.Time.Length];
        for (int row = 0; row < table.RowCount; row++)
        {
            isFilled[table.PeriodOf(row)] |= ValuesIn(row) > 0;
        }

        int lastFilled = -1;
        foreach (int period in Enumerable.Range(0, isFilled.Length).Where(period => isFilled[period]))
        {
            int run = period - lastFilled - 1;
            if (lastFilled >= 0 && run is > 0 and <= WeekdayGrid.LongestHoliday)
            {
                periods.AddRange(Enumerable.Range(lastFilled + 1, run));
            }

            lastFilled = period;
        }
    }

    public static Message Advice => Message.Of($"If the empty rows are holidays, leave them out, as {Skipping} does.");

    private static Message Skipping => Setting.EmptyRows.Worded("ReadOptions.EmptyRowsAreMissing = false", "skip");

    /// <summary>
    /// The empty rows among a formula's columns; null where there are none, or the data is not weekdays.
    /// </summary>
    public static EmptyHolidays? Find(Formula formula, Table table)
    {
        if (table.Time.Frequency != Frequency.Weekday)
        {
            return null;
        }

        var found = new EmptyHolidays(formula, table);
        return found.periods.Count > 0 ? found : null;
    }

    /// <summary>Says how many complete rows of the sample they cost; null where they cost none.</summary>
    /// <param name="response">The left side on every row, with NaN in those that the formula cannot use.</param>
    /// <param name="sample">The periods that are to be used.</param>
    public Notice? Cost(double[] response, (int Start, int End) sample)
    {
        int reach = formula.Reach;
        int lost = 0;
        int firstCause = int.MaxValue;
        for (int row = 0; row < response.Length; row++)
        {
            int period = table.PeriodOf(row);
            bool inSample = period >= sample.Start && period < sample.End;
            if (!inSample || !double.IsNaN(response[row]) || ValuesIn(row) < columns.Length)
            {
                continue;
            }

            // The row has values, so its period is not in the list, and the search gives the next one's place.
            int latest = ~periods.BinarySearch(period) - 1;
            if (latest >= 0 && period - periods[latest] <= reach)
            {
                lost++;
                firstCause = Math.Min(firstCause, periods[latest]);
            }
        }

        if (lost == 0)
        {
            return null;
        }

        Message cost =
            $"An empty row, as at {table.Time.Label(firstCause)}, also costs the next day's return or lagged value, "
            + $"which leaves out {Wording.Count(lost, "row")} with data. ";
        return new Notice(NoticeKind.MissingValues, cost + Advice);
    }

    private int ValuesIn(int row)
    {
        int count = 0;
        foreach (Column column in columns)
        {
            count += column.IsEmptyAt(row) ? 0 : 1;
        }

        return count;
    }
}
