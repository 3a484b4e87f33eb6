namespace Backshift.Data;

/// <summary>One end of a period.</summary>
internal enum PeriodEdge
{
    Start,
    End,
}

/// <summary>
/// The longest stretches with no rows, at the start and at the end of a period, that a series' history makes plausible.
/// A model keeps them, since a file of a few new rows has no other periods to be judged by.
/// </summary>
/// <param name="InMonths">Whether the rows come once a month at most, and the lengths are months, not ticks.</param>
/// <param name="AtStart">The stretch before a period's first row.</param>
/// <param name="AtEnd">The stretch after its last row.</param>
internal sealed record EdgeAllowance(bool InMonths, long AtStart, long AtEnd)
{
    public long At(PeriodEdge edge) => edge == PeriodEdge.Start ? AtStart : AtEnd;
}
