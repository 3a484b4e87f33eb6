using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// A rule that names an event and dates it. Days are numbered as <see cref="DateOnly.DayNumber"/> does it.
/// </summary>
internal abstract record DayRule
{
    public const int DaysInWeek = 7;

    public static int LastDay => DateOnly.MaxValue.DayNumber;

    /// <summary>The event's name for people.</summary>
    public abstract string Name { get; }

    /// <summary>The day of the week of a numbered day. Day 0 is a Monday.</summary>
    public static DayOfWeek WeekdayOf(int day) => (DayOfWeek)((day + 1) % DaysInWeek);

    public static bool IsWeekend(int day) => WeekdayOf(day) is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public static DayRule Load(DocumentNode saved) =>
        saved.Text("rule") switch
        {
            FixedDate.SavedKind => FixedDate.Read(saved),
            DayInLieu.SavedKind => DayInLieu.Read(saved),
            NthWeekday.SavedKind => NthWeekday.Read(saved),
            MovableFeast.SavedKind => new MovableFeast(saved.Choice<Feast>("feast")),
            DayOfMonth.SavedKind => DayOfMonth.Read(saved),
            ListedDays.SavedKind => ListedDays.Read(saved),
            OffsetDay.SavedKind => OffsetDay.Read(saved),
            DayStretch.SavedKind => DayStretch.Read(saved),
            BridgeDay.SavedKind => BridgeDay.Read(saved),
            _ => throw DocumentNode.Damaged("rule"),
        };

    /// <summary>The event's days from the first to the last, inclusive and in order.</summary>
    public abstract IEnumerable<int> Between(int first, int last);

    /// <summary>The day that lies some days after this one, or before it.</summary>
    public DayRule Plus(int days) => days == 0 ? this : new OffsetDay(this, days);

    public abstract DocumentNode Save();
}
