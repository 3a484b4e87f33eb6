using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A regressor that the calendar gives to weeks, months or quarters.</summary>
/// <param name="Name">Its name for people.</param>
internal abstract record PeriodTerm(string Name)
{
    public static PeriodTerm Load(DocumentNode saved) =>
        saved.Has("weekdays") ? WeekdayCount.Read(saved) : EventWindow.Read(saved);

    /// <summary>Its value in each period.</summary>
    public abstract double[] Column(PeriodDays periods);

    public abstract DocumentNode Save();
}

/// <summary>
/// The share of some days around an event that falls in each period, as X-13 has it for Easter. Its coefficient is
/// the effect of all those days together.
/// </summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Event">The event.</param>
/// <param name="Offset">The days from the event to the window's first day.</param>
/// <param name="Length">The days in the window.</param>
internal sealed record EventWindow(string Name, DayRule Event, int Offset = 0, int Length = 1) : PeriodTerm(Name)
{
    /// <summary>No window is longer than a month, or starts further from its event.</summary>
    private const int Reach = DayOfMonth.LongestMonth;

    /// <summary>A bend below the least changes nothing, and none goes beyond twenty-fold.</summary>
    private const double LeastBend = 1e-3;
    private const double LargestBend = 3;

    /// <summary>
    /// Under logarithms, the effect b of the whole window for which the column is bent; zero for no bend. Days add up,
    /// so a period with the share x of them gains log(1 + (exp(b) - 1) x), which is more than b x.
    /// </summary>
    public double Bend { get; init; }

    public static EventWindow Read(DocumentNode saved)
    {
        double bend = saved.Number("bend");
        if (Math.Abs(bend) > LargestBend)
        {
            throw DocumentNode.Damaged("bend");
        }

        int offset = saved.Integer("offset", -Reach, Reach);
        int length = saved.Integer("length", 1, Reach);
        return new(saved.Text("name"), DayRule.Load(saved.Child("event")), offset, length) { Bend = bend };
    }

    /// <summary>The window bent for an effect. One of a single day is never shared, and stays as it is.</summary>
    public EventWindow BentFor(double effect) =>
        Length == 1 ? this : this with { Bend = Math.Clamp(effect, -LargestBend, LargestBend) };

    public override double[] Column(PeriodDays periods)
    {
        double Bent(double share) => Math.Log(1 + ((Math.Exp(Bend) - 1) * Math.Min(1, share))) / Bend;
        return Math.Abs(Bend) < LeastBend ? Shares(periods) : Array.ConvertAll(Shares(periods), Bent);
    }

    /// <summary>The share of the window's days in each period.</summary>
    public double[] Shares(PeriodDays periods)
    {
        var shares = new double[periods.Count];
        int earliest = periods.Start(0) - Offset - (Length - 1);
        int latest = periods.Start(periods.Count) - 1 - Offset;
        foreach (int day in Event.Between(earliest, latest))
        {
            int first = day + Offset;
            int end = first + Length;
            for (int t = Math.Max(0, periods.PeriodOf(first)); t < shares.Length && periods.Start(t) < end; t++)
            {
                int held = Math.Min(end, periods.Start(t + 1)) - Math.Max(first, periods.Start(t));
                shares[t] += held / (double)Length;
            }
        }

        return shares;
    }

    public override DocumentNode Save() =>
        new()
        {
            { "name", Name },
            { "event", Event.Save() },
            { "offset", Offset },
            { "length", Length },
            { "bend", Bend },
        };
}

/// <summary>How many more of some days of the week each period has than their share of its length.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Weekdays">The days that are counted.</param>
internal sealed record WeekdayCount(string Name, DayOfWeek[] Weekdays) : PeriodTerm(Name)
{
    public static WeekdayCount Read(DocumentNode saved)
    {
        int[] weekdays = saved.Integers("weekdays", (int)DayOfWeek.Sunday, (int)DayOfWeek.Saturday);
        return new WeekdayCount(saved.Text("name"), Array.ConvertAll(weekdays, day => (DayOfWeek)day));
    }

    public override double[] Column(PeriodDays periods)
    {
        const int Week = DayRule.DaysInWeek;
        var excess = new double[periods.Count];
        for (int t = 0; t < excess.Length; t++)
        {
            // Whole weeks have their share of each day, so only the days left over count.
            int leftOver = (periods.Start(t + 1) - periods.Start(t)) % Week;
            DayOfWeek first = DayRule.WeekdayOf(periods.Start(t));
            int count = 0;
            foreach (DayOfWeek weekday in Weekdays)
            {
                count += (weekday - first + Week) % Week < leftOver ? 1 : 0;
            }

            excess[t] = count - (leftOver * Weekdays.Length / (double)Week);
        }

        return excess;
    }

    public override DocumentNode Save() =>
        new() { { "name", Name }, { "weekdays", Weekdays.Select(day => (double)day) } };
}
