using System.Collections;

namespace Backshift.Data;

/// <summary>The key of a series that was made of typed rows.</summary>
/// <param name="Value">The key itself.</param>
/// <param name="Id">Its text, with a number after it where an earlier key has the same.</param>
/// <param name="ReadsAsAnother">Whether another key has the same text, so that the order of rows chose the id.</param>
internal sealed record SeriesKey(object? Value, string Id, bool ReadsAsAnother)
{
    /// <summary>Whether a key of another collection, which has the same id, has it only by the order of rows.</summary>
    public bool IsMistakenFor(SeriesKey other) =>
        (ReadsAsAnother || other.ReadsAsAnother)
        && !StructuralComparisons.StructuralEqualityComparer.Equals(Value, other.Value);
}
