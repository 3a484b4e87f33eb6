namespace Backshift.Data;

/// <summary>The stretch of a calendar that a label covers: 1999 is all of that year.</summary>
/// <param name="Label">The label as it was given.</param>
/// <param name="Start">The first key (see <see cref="TimeGrid.Key"/>) that it covers.</param>
/// <param name="End">The first key after it.</param>
internal sealed record LabelledSpan(string Label, long Start, long End);
