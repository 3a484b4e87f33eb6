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

    /// <summary>The pattern of a history, by the finder that suits its periods; null where it has none.</summary>
    public static CalendarPattern? Find(Design rows, Forecaster settings, CancellationToken cancellation)
    {
        if (PeriodDays.Suits(rows.Time))
        {
            return PeriodFinder.Find(rows, settings, cancellation);
        }

        return DayFinder.Suits(rows.Time) ? DayFinder.Find(rows, settings, cancellation) : null;
    }

    /// <summary>Loads a pattern of any kind, for a model whose next periods are given.</summary>
    public static CalendarPattern Load(DocumentNode saved, TimeIndex next) =>
        saved.Text("pattern") switch
        {
            PeriodPattern.SavedKind => PeriodPattern.Read(saved, next),
            DayPattern.SavedKind => DayPattern.Read(saved, next),
            _ => throw DocumentNode.Damaged("pattern"),
        };

    /// <summary>What the calendar does to each of some periods.</summary>
    public abstract CalendarShift[] Over(TimeIndex time);

    /// <summary>The response of some rows, fitted or appended, as the members are to see it.</summary>
    public virtual double[] Remove(Design rows) =>
        [.. Over(rows.Time).Zip(rows.Response, (shift, value) => shift.Undo(value, InLogs))];

    /// <summary>What was found, in a sentence or two.</summary>
    public abstract IEnumerable<string> Sentences();

    /// <summary>What a forecast of some periods should be warned of.</summary>
    public virtual IEnumerable<Warning> Warnings(TimeIndex time) => [];

    /// <summary>Adds its fields to a node that already has its kind, and its scale as the flag "log".</summary>
    public abstract void Save(DocumentNode saved);
}
