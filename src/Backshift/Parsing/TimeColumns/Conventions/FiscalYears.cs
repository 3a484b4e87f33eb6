using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Months beside a year that does not turn in January, as in 2017 Apr ... 2017 Dec, 2017 Jan ... 2017 Mar, 2018 Apr.
/// Sorting them as they stand would put each winter before the spring that it follows.
/// </summary>
internal static class FiscalYears
{
    public const string OwnNumbers =
        "has fiscal years. Their periods keep the numbers that they have, which may not be the calendar's.";

    /// <summary>This share of the rows must follow their neighbours by one month, lest the order be chance.</summary>
    private const double LeastShareInOrder = 0.75;

    private const int July = 7;

    /// <summary>
    /// The months on the calendar, where the order of the rows shows a year that starts after January.
    /// </summary>
    /// <param name="column">The times, with the fiscal year taken for the calendar's.</param>
    /// <param name="name">The column of the year.</param>
    /// <param name="namesFirstYear">Whether the year was written as two, such as 2017/18.</param>
    public static TimeColumn Settle(TimeColumn column, string name, bool namesFirstYear)
    {
        bool areDates = column.Precision == TimePrecision.Date;
        long[] months = areDates ? Array.ConvertAll(column.Keys, Months.At) : column.Keys;
        long[] runs = [.. months.Where((month, row) => row == 0 || month != months[row - 1])];
        int step = column.Precision == TimePrecision.Quarter ? Months.InQuarter : 1;
        int start = column.Precision >= TimePrecision.Quarter ? FindFirstMonth(runs, step) : 1;
        column = column with { Numbering = PeriodNumbering.BesideYear };
        if (start == 1)
        {
            return namesFirstYear || IsFiscal(name) ? column.Noting(name, OwnNumbers) : column;
        }

        // By custom a year has the number of the calendar year that holds most of it, or else of that in which it ends.
        bool namesLastYear = !namesFirstYear && start >= July;
        long shift = namesLastYear ? -Months.InYear : 0;
        long Moved(long key, int row)
        {
            long month = Math.Clamp(
                FromStart(months[row], start) + shift,
                Months.InYear,
                Months.Of(Months.LastYear, Months.InYear)
            );
            return areDates ? new DateTime(key).AddMonths((int)(month - months[row])).Ticks : month;
        }

        string first = MonthNames.English(start, inFull: true);
        string numbered = namesLastYear ? "ends" : "starts";
        return (column with { Keys = [.. column.Keys.Select(Moved)] }).Noting(
            name,
            $"is read as a fiscal year from {first}, with the number of the calendar year in which it {numbered}."
        );
    }

    private static bool IsFiscal(string name) =>
        name.Contains("fiscal", StringComparison.OrdinalIgnoreCase)
        || name.Contains("financial", StringComparison.OrdinalIgnoreCase)
        || name.Equals("fy", StringComparison.OrdinalIgnoreCase);

    private static long FromStart(long month, int start) =>
        Months.MonthOfYear(month) < start ? month + Months.InYear : month;

    /// <summary>
    /// The start under which more rows follow each other than under January, and none cease to; else 1.
    /// </summary>
    /// <param name="months">The first month of each period.</param>
    /// <param name="step">The months in a period.</param>
    private static int FindFirstMonth(long[] months, int step)
    {
        bool Follows(int row, int start) =>
            Math.Abs(FromStart(months[row], start) - FromStart(months[row - 1], start)) == step;

        // A step to the next period that is off by a year.
        bool Leaps(int row) => Math.Abs(Math.Abs(months[row] - months[row - 1]) - Months.InYear) == step;

        IEnumerable<int> rows = Enumerable.Range(1, months.Length - 1);
        if (!rows.Any(Leaps))
        {
            return 1;
        }

        int inCalendarOrder = rows.Count(row => Follows(row, start: 1));
        for (int start = Months.InYear + 1 - step; start > 1; start -= step)
        {
            int inOrder = rows.Count(row => Follows(row, start));
            bool breaksNone = rows.All(row => Follows(row, start) || !Follows(row, start: 1));
            if (breaksNone && inOrder > inCalendarOrder && inOrder >= LeastShareInOrder * (months.Length - 1))
            {
                return start;
            }
        }

        return 1;
    }
}
