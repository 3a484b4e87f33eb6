using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// How far each time of the week lies from the same time on the day of rest. A holiday closes some share of that gap,
/// and so changes a day's shape as well as its level, and does less at a weekend.
/// </summary>
/// <param name="Gaps">The day of rest less each slot of each day, from Monday; NaN where nothing ever happens.</param>
internal sealed record WeekShape(double[] Gaps)
{
    /// <summary>Half-hours, which are fine enough for the shape of a holiday.</summary>
    public const int MostSlots = 48;

    /// <summary>The equal parts into which a day is cut.</summary>
    public int Slots => Gaps.Length / DayRule.DaysInWeek;

    /// <summary>The day and the slot in which a period begins, on the local clock.</summary>
    public static (int Day, int Slot) Locate(TimeIndex time, int period, int slots)
    {
        (long day, long timeOfDay) = Math.DivRem(time.DateAt(period)!.Value.Ticks, TimeSpan.TicksPerDay);
        return ((int)day, (int)(timeOfDay * slots / TimeSpan.TicksPerDay));
    }

    /// <summary>The place in the week of a slot of a numbered day.</summary>
    public static int Place(int day, int slot, int slots) => (day % DayRule.DaysInWeek * slots) + slot;

    public static WeekShape Load(DocumentNode saved)
    {
        int slots = saved.Integer("slots", 1, MostSlots);
        return new WeekShape(saved.Numbers("gaps", slots * DayRule.DaysInWeek, missing: true));
    }

    public double Gap(int day, int slot) => Gaps[Place(day, slot, Slots)];

    public void Save(DocumentNode saved)
    {
        saved.Add("slots", Slots);
        saved.Add("gaps", Gaps);
    }
}
