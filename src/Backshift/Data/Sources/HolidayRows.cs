namespace Backshift.Data;

/// <summary>Leaves out the rows of weekday data that have no values, so that their dates are holidays.</summary>
/// <param name="Named">The columns that a formula names, whose values count even if they are only flags.</param>
/// <param name="Lenient">Whether data on another calendar is left as it is, and not refused.</param>
internal sealed record HolidayRows(IReadOnlyList<string> Named, bool Lenient)
{
    /// <summary>A few rows, such as those given to a saved model, need not have two days in succession.</summary>
    private const int FewDaysSpan = 7;

    /// <summary>The rows that are no holidays; <paramref name="unitOfRow"/> is null for one series.</summary>
    public (Column[] Columns, TimeColumn Times, int[]? UnitOfRow) Remove(
        Column[] columns,
        TimeColumn times,
        int[]? unitOfRow,
        bool areTransactions
    )
    {
        Column[] variables = Array.FindAll(columns, IsVariable);
        int[] all = [.. Enumerable.Range(0, times.Keys.Length)];
        int[] kept = Array.FindAll(all, row => Array.Exists(variables, column => IsFilled(column, row)));
        if (kept.Length == 0)
        {
            // Dates alone still say which days are open.
            return (columns, times, unitOfRow);
        }

        if (areTransactions && unitOfRow is not null)
        {
            // Aggregation needs a row of every unit, even of one that has no values at all.
            int[] filledUnits = Pick(unitOfRow, kept);
            kept = [.. kept.Concat(all.ExceptBy(filledUnits, row => unitOfRow[row])).Order()];
        }

        TimeColumn open = times with { Keys = Pick(times.Keys, kept) };
        if (AreWeekdays(times, open, areTransactions))
        {
            Column[] shortened = Array.ConvertAll(columns, column => Pick(column, kept));
            return (shortened, open, unitOfRow is null ? null : Pick(unitOfRow, kept));
        }

        if (Lenient)
        {
            return (columns, times, unitOfRow);
        }

        throw new InputException(
            Message.Of($"{Setting.EmptyRows.Worded("Skipping empty rows", "skip")} has no effect on these times. ")
                + "It makes holidays of empty rows in data of one row a day from Monday to Friday; "
                + "on any other calendar an absent period is a missing value."
        );
    }

    /// <summary>A cell that is no number is not empty: its row must stay, to be named in the refusal.</summary>
    private static bool IsFilled(Column column, int row) =>
        !column.IsEmptyAt(row) || (column.BadText is not null && column.BadRow == row);

    private static bool AreWeekdays(TimeColumn all, TimeColumn open, bool areTransactions)
    {
        if (all.Precision != TimePrecision.Date)
        {
            return false;
        }

        long[] days = [.. all.Keys.Select(key => key / TimeSpan.TicksPerDay).Distinct().Order()];
        bool oneTimeADay = areTransactions || days.Length == all.Keys.Distinct().Count();
        bool areFewDays = days[^1] - days[0] < FewDaysSpan;
        bool hasSuccessiveDays = days.Zip(days.Skip(1)).Any(pair => pair.Second == pair.First + 1);
        bool opensOnWeekend = open.Keys.Any(key => WeekdayGrid.IsWeekend(key / TimeSpan.TicksPerDay));
        return oneTimeADay && (areFewDays || hasSuccessiveDays) && !opensOnWeekend;
    }

    private static T[] Pick<T>(T[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    /// <summary>A column of text stays one, even if the cell that showed it was in a holiday's row.</summary>
    private static Column Pick(Column column, int[] rows) => column.Select(rows) with { BadText = column.BadText };

    private bool IsVariable(Column column) =>
        column.Role == ColumnRole.Series || Named.Contains(column.Name, StringComparer.OrdinalIgnoreCase);
}
