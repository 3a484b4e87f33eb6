namespace Backshift.Data;

/// <summary>A way of numbering periods whose meaning only a long run of rows can show.</summary>
internal enum PeriodNumbering
{
    /// <summary>Each time has one meaning.</summary>
    Plain,

    /// <summary>Months or quarters stand beside a year, which may be a fiscal one.</summary>
    BesideYear,

    /// <summary>Numbered weeks were taken for those of ISO 8601, though they may be epidemic weeks.</summary>
    IsoWeeks,
}

/// <summary>
/// Guards against future or appended rows that are too few to show the fiscal year or the epidemic weeks of their data,
/// and so would be placed a year or a week off.
/// </summary>
internal static class NumberedRows
{
    /// <param name="time">The times of the data.</param>
    /// <param name="kept">The number of its periods that are past.</param>
    /// <param name="later">The new rows.</param>
    /// <param name="rows">Those of them that have values.</param>
    public static void RequireSameNumbering(TimeIndex time, int kept, Table later, int[] rows)
    {
        if (later.Numbering == PeriodNumbering.IsoWeeks && rows.Length > 0 && AreWeeksOfSundays(time))
        {
            throw new InputException(
                "The new rows number their weeks, and so start on Mondays, but the data's weeks are dated by Sundays. "
                    + "Give each week its date or, if they are epidemic weeks, call their column epiweek."
            );
        }

        if (later.Numbering == PeriodNumbering.BesideYear && AreOffByYear(time, kept, later.Time, rows))
        {
            throw new InputException(
                $"The new rows ({later.Time}) lack {time.Label(kept)}, which follows the data, but have that period of "
                    + "another year. They are too few to show a fiscal year, so give each its date."
            );
        }
    }

    private static bool AreWeeksOfSundays(TimeIndex time) =>
        time.Frequency == Frequency.Weekly && new DateTime(time.KeyAt(0)).DayOfWeek == DayOfWeek.Sunday;

    private static bool AreOffByYear(TimeIndex time, int kept, TimeIndex later, int[] rows)
    {
        int periodsInYear = Months.InYear / (time.Grid.MonthStep ?? Months.InYear);
        if (periodsInYear <= 1 || rows.Length >= periodsInYear)
        {
            return false;
        }

        long?[] fromNext = Array.ConvertAll(rows, row => time.Locate(later, row)?.Position - kept);
        return !fromNext.Contains(0) && (fromNext.Contains(periodsInYear) || fromNext.Contains(-periodsInYear));
    }
}
