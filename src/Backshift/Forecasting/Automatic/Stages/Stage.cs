using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A stage as it stands after some rows, and those rows with what it found taken out.</summary>
internal readonly record struct StageResult(Stage Stage, Design Rows);

/// <summary>
/// Something that is found in the history, taken out before the members are fitted, and put back into their forecasts.
/// It is immutable, and knows only the past. Each kind has a static <c>Find</c>, which gives a
/// <see cref="StageResult"/>, or null where there is nothing to find.
/// </summary>
internal abstract record Stage
{
    /// <summary>The name under which it is saved, and by which <see cref="Pipeline"/> loads it.</summary>
    public abstract string Kind { get; }

    /// <summary>What was found, in plain sentences.</summary>
    public virtual IEnumerable<string> Sentences() => [];

    /// <summary>Takes the rows that follow the origin, and passes them on as the members are to see them.</summary>
    public virtual StageResult Append(Design rows, CancellationToken cancellation) => new(this, rows);

    /// <summary>Puts what was taken out back into one period's mixture, whose weights still sum to 1 after.</summary>
    /// <param name="parts">The mixture, which is changed in place.</param>
    /// <param name="time">The periods that are forecast.</param>
    /// <param name="period">The one in hand, from 0.</param>
    public virtual void PutBack(List<MixturePart> parts, TimeIndex time, int period) { }

    /// <summary>What the uncertainty that it puts back does to a whole path; null if it puts back none.</summary>
    /// <param name="time">The periods that are forecast.</param>
    /// <param name="centers">About where the members put each of them.</param>
    public virtual PathDisturbance? Disturbance(TimeIndex time, double[] centers) => null;

    /// <summary>Adds its fields to a node that already names its kind.</summary>
    public abstract void Save(DocumentNode saved);
}
