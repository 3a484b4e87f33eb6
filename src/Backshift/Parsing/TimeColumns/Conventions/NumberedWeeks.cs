using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Weeks that are given by their numbers. Week 1 holds 4 January; it starts on Monday under ISO 8601, and on Sunday in
/// the epidemic weeks of health agencies. The two have their weeks 53 in different years, which tells them apart.
/// </summary>
internal static class NumberedWeeks
{
    private const long Week = 7 * TimeSpan.TicksPerDay;
    private const int LastWeek = 53;

    /// <summary>The week's Monday under ISO 8601, until its column says otherwise; no time if neither has it.</summary>
    public static ParsedTime Read(int year, int week)
    {
        if (year is <= 1 or >= Months.LastYear || week is < 1 or > LastWeek)
        {
            return default;
        }

        const TimeHints Hints = TimeHints.StartOfPeriod | TimeHints.NumberedWeek;
        long monday = Start(year, week, DayOfWeek.Monday);
        var time = new ParsedTime(monday, TimeForm.Date, Hints, digits: (100 * year) + week);
        return Exists(time, DayOfWeek.Monday) || Exists(time, DayOfWeek.Sunday) ? time : default;
    }

    /// <summary>The column of times that are all numbered weeks.</summary>
    /// <exception cref="InputException">They fit neither numbering.</exception>
    public static TimeColumn Settle(ParsedTime[] weeks, string name)
    {
        // KW is a week in German and a quarter in Dutch.
        if (weeks.Max(WeekOf) == 4 && Array.Exists(weeks, week => YearOf(week) != YearOf(weeks[0])))
        {
            long[] months = Array.ConvertAll(weeks, week => ParsedTime.OfQuarter(YearOf(week), WeekOf(week)).Key);
            var quarters = new TimeColumn(TimePrecision.Quarter, months);
            return quarters.Noting(name, "numbers only four periods in each year, which are taken for quarters.");
        }

        bool fitIso = Array.TrueForAll(weeks, week => Exists(week, DayOfWeek.Monday));
        bool fitEpidemic = Array.TrueForAll(weeks, week => Exists(week, DayOfWeek.Sunday));
        if (!fitIso && !fitEpidemic)
        {
            int year = YearOf(Array.Find(weeks, week => !Exists(week, DayOfWeek.Monday)));
            throw new InputException(
                Invariant($"Column {Wording.Quote(name)} has a week 53 in {year}, so its weeks are not those of ISO ")
                    + "8601, and they are not epidemic weeks either. Give each week a date, "
                    + Message.Of($"or take the rows as consecutive with {TimeAdvice.NoTime}.")
            );
        }

        var mondays = new TimeColumn(TimePrecision.Date, Starts(weeks, DayOfWeek.Monday))
        {
            Numbering = PeriodNumbering.IsoWeeks,
        };
        var sundays = new TimeColumn(TimePrecision.Date, Starts(weeks, DayOfWeek.Sunday));
        if (fitEpidemic && NamesEpidemicWeeks(name))
        {
            return sundays;
        }

        // A week 53 that only ISO 8601 has would be a gap.
        bool areEpidemic = !fitIso || (fitEpidemic && Span(sundays) < Span(mondays));
        return areEpidemic
            ? sundays.Noting(
                name,
                "does not number its weeks as ISO 8601 does. They are read as epidemic weeks, from Sunday."
            )
            : mondays;
    }

    private static bool NamesEpidemicWeeks(string name) =>
        name.StartsWith("epi", StringComparison.OrdinalIgnoreCase)
        || name.Contains("mmwr", StringComparison.OrdinalIgnoreCase);

    private static long Span(TimeColumn column) => column.Keys.Max() - column.Keys.Min();

    private static int YearOf(ParsedTime week) => week.Digits / 100;

    private static int WeekOf(ParsedTime week) => week.Digits % 100;

    private static long[] Starts(ParsedTime[] weeks, DayOfWeek firstDay) =>
        Array.ConvertAll(weeks, week => Start(YearOf(week), WeekOf(week), firstDay));

    private static bool Exists(ParsedTime week, DayOfWeek firstDay) =>
        WeekOf(week) < LastWeek || Start(YearOf(week), LastWeek, firstDay) < Start(YearOf(week) + 1, week: 1, firstDay);

    private static long Start(int year, int week, DayOfWeek firstDay)
    {
        var fourth = new DateTime(year, 1, 4);
        int daysIntoWeek = (fourth.DayOfWeek - firstDay + 7) % 7;
        return fourth.AddDays(-daysIntoWeek).Ticks + ((week - 1) * Week);
    }
}
