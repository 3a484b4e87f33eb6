using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The cycles that the direct regression reads, in periods.</summary>
/// <param name="Day">The short cycle of data finer than days; 1 for days.</param>
/// <param name="Week">The cycle whose pattern is followed: a whole number of <paramref name="Day"/>s.</param>
/// <param name="Year">The year, which need not be whole; 0 where a given period takes the calendar's place.</param>
internal sealed record DirectCycles(int Day, int Week, double Year)
{
    private const double WeeksInYear = 365.25 / 7;

    /// <summary>Three years give each time of day enough examples, and each time of year three.</summary>
    private const int MostDays = 1100;

    /// <summary>Days are cheap, so they are kept for eight years.</summary>
    private const int MostDailyRows = 3000;

    /// <summary>This bounds the memory of a fit, and keeps a saved one to about a megabyte a column.</summary>
    private const int MostFineRows = 60_000;

    /// <summary>The regressions need this many short cycles, and this many rows, to learn and be tested.</summary>
    private const int FewestCycles = 10;

    /// <inheritdoc cref="FewestCycles"/>
    private const int FewestRows = 200;

    /// <summary>With fewer weeks of fine data than this, one week's pattern is mostly noise.</summary>
    private const int FewestWeeks = 4;

    public bool IsFinerThanDays => Day > 1;

    /// <summary>The shortest cycle.</summary>
    public int Shortest => IsFinerThanDays ? Day : Week;

    /// <summary>The most rows of history that are kept.</summary>
    public int MostRows => IsFinerThanDays ? (int)Math.Min(MostFineRows, (long)MostDays * Day) : MostDailyRows;

    /// <summary>The fewest values that the regression can be made from.</summary>
    public int FewestValues => Math.Max(FewestRows, Math.Max(FewestCycles * Shortest, 2 * Week));

    /// <summary>The cycles of a history of days or finer periods; null for any other, and for no season.</summary>
    public static DirectCycles? Of(TimeIndex time)
    {
        if (time.Cycles is not [var shortest, ..] || !double.IsInteger(shortest))
        {
            return null;
        }

        double year = time.GivenPeriod is null ? WeeksInYear * (time.PeriodsInWeek ?? time.Cycles[0]) : 0;
        if (time.Frequency is Frequency.Daily or Frequency.Weekday)
        {
            bool isWeek = time.GivenPeriod is not null || shortest == time.PeriodsInWeek || time.HasWeekdaySeason;
            return isWeek ? new DirectCycles(Day: 1, (int)shortest, year) : null;
        }

        if (time.Frequency is not (Frequency.Hourly or Frequency.Subhourly))
        {
            return null;
        }

        double longest = time.Cycles[^1];
        bool followsWeek = longest % shortest == 0 && FewestWeeks * longest <= Math.Min(time.Length, MostFineRows);
        return new DirectCycles((int)shortest, (int)(followsWeek ? longest : shortest), year);
    }

    public static DirectCycles Load(DocumentNode saved)
    {
        int day = saved.Integer("day", 1, MostFineRows);
        var cycles = new DirectCycles(day, saved.Integer("week", 2, MostFineRows), saved.Number("year"));
        if (cycles.Week % day != 0 || (cycles.Year != 0 && cycles.Year < (int)WeeksInYear * cycles.Week))
        {
            throw DocumentNode.Damaged("week");
        }

        return cycles;
    }

    public void Save(DocumentNode saved)
    {
        saved.Add("day", Day);
        saved.Add("week", Week);
        saved.Add("year", Year);
    }
}
