using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// The calendar of the automatic forecast: the times of the week at which its response is ever observed, by the local
/// clock. A named model keeps the evenly spaced calendar that the table was read on.
/// </summary>
internal static class OpenCalendar
{
    /// <summary>The table without its closed times; the same one if it has none, or was given a season.</summary>
    public static Table Of(Formula? formula, Table table)
    {
        if (table.Units is not null || table.Time.GivenPeriod is not null || table.Time.Grid.ClockStep is null)
        {
            return table;
        }

        // Products are gathered from single rows, on the calendar that those were aggregated to.
        (Formula bound, Table supplied) = RowProducts.Bind(formula ?? Formula.OfColumn(table.OnlySeries()), table);
        if (!bound.Response.Names.Any() || !bound.Response.Names.All(name => supplied.Has(name.Value)))
        {
            return table;
        }

        // A lag may read a regressor at a time when the response is closed.
        string response = bound.Response.MainColumn(supplied);
        IEnumerable<string> needed = bound.Reach > 0 ? bound.Variables.Where(supplied.Has) : [response];
        Column[] columns = [.. needed.Select(supplied.Find)];
        bool IsObserved(int row) => Array.Exists(columns, column => !column.IsEmptyAt(row));

        (int start, int end) = table.Sample;
        IEnumerable<int> observed = Enumerable.Range(start, end - start).Where(IsObserved);
        ScheduleGrid? open = ScheduleInference.OfObserved(table.Time, observed);
        if (open is null)
        {
            return table;
        }

        Table moved = OpenRows.Move(supplied, open, response);
        bool changesCounts = open.PeriodsInWeek != table.Time.PeriodsInWeek && CountsPeriods(bound);
        return changesCounts ? moved.WithNotices([CountsOpenPeriods(open, table.Time)]) : moved;
    }

    /// <summary>
    /// Whether a formula has a number of periods in it that may have been meant as a day, week or year.
    /// </summary>
    private static bool CountsPeriods(Formula formula) =>
        formula.Reach > 1 || formula.Parts.Any(term => term is Call { Definition: FourierTerm, Arguments.Length: > 1 });

    private static Notice CountsOpenPeriods(ScheduleGrid open, TimeIndex even) =>
        new(
            NoticeKind.SuspectData,
            Invariant($"The formula's lags and periods count open periods, {open.PeriodsInWeek} to a week. ")
                + Message.Of($"To count the closed ones too, give {Setting.Period} ({even.Period}).")
        );
}
