using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The calendar effects of one series, as a finder estimated them. It gives the effect on any period, past or future.
/// A new kind derives from this, and is listed in <see cref="Find"/> and <see cref="Load"/>.
/// </summary>
/// <param name="InLogs">Whether the effects are on the logarithm of the response, and so multiply it.</param>
internal abstract record CalendarPattern(bool InLogs)
{
    /// <summary>The effects as they are reported.</summary>
    public abstract IReadOnlyList<CalendarEffect> Effects { get; }

    /// <summary>The word by which a saved model tells this kind of pattern from the others.</summary>
    public abstract string Kind { get; }

    /// <summary>The last day of the given holidays; null if none were given.</summary>
    public int? ListEnd { get; init; }

    /// <summary>The pattern of a history, by the finder that suits its periods; null where it has none.</summary>
    public static CalendarPattern? Find(Design rows, Forecaster settings, CancellationToken cancellation)
    {
        CalendarPattern? found = null;
        if (PeriodDays.Suits(rows.Time))
        {
            found = PeriodFinder.Find(rows, settings, cancellation);
        }
        else if (DayFinder.Suits(rows.Time))
        {
            found = DayFinder.Find(rows, settings, cancellation);
        }

        int? listEnd = settings.Holidays.Max(holiday => (int?)holiday.Date.DayNumber);
        return found is null ? null : found with { ListEnd = listEnd };
    }

    /// <summary>Loads a pattern of any kind, for a model whose next periods are given.</summary>
    public static CalendarPattern Load(DocumentNode saved, TimeIndex next)
    {
        CalendarPattern pattern = saved.Text("pattern") switch
        {
            PeriodPattern.SavedKind => PeriodPattern.Read(saved, next),
            DayPattern.SavedKind => DayPattern.Read(saved, next),
            _ => throw DocumentNode.Damaged("pattern"),
        };
        int? listEnd = saved.Has("list_end") ? saved.Integer("list_end", 0, DayRule.LastDay) : null;
        return pattern with { ListEnd = listEnd };
    }

    /// <summary>What the calendar does to each of some periods.</summary>
    public abstract CalendarShift[] Over(TimeIndex time);

    /// <summary>The response of some rows, fitted or appended, less the shifts <see cref="Over"/> them.</summary>
    public virtual double[] Remove(Design rows, CalendarShift[] shifts) =>
        [.. shifts.Zip(rows.Response, (shift, value) => shift.Undo(value, InLogs))];

    /// <summary>What was found, in a sentence or two.</summary>
    public abstract IEnumerable<string> Sentences();

    /// <summary>What a forecast of some periods should be warned of.</summary>
    public virtual IEnumerable<Warning> Warnings(TimeIndex time) => [];

    /// <summary>Adds its fields to a node that already has its kind, its scale and the end of its list.</summary>
    public abstract void Save(DocumentNode saved);
}
