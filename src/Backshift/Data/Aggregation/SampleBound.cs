namespace Backshift.Data;

/// <summary>One end of the sample of aggregated rows, which may fall inside a period.</summary>
/// <param name="Edge">Which end it is.</param>
/// <param name="Label">The time as it was given.</param>
/// <param name="Ticks">The sample's first tick, or its last.</param>
/// <param name="Period">The period that holds that tick.</param>
internal sealed record SampleBound(PeriodEdge Edge, string Label, long Ticks, long Period)
{
    /// <summary>Whether the bound leaves out a part of its period in which there are, or could be, rows.</summary>
    public bool Splits { get; private init; }

    /// <summary>The bound that a label sets on some series.</summary>
    public static SampleBound Of(PeriodEdge edge, LabelledSpan label, CalendarPeriods periods, Transactions[] series)
    {
        long ticks = edge == PeriodEdge.Start ? label.Start : periods.EndOf(label) - 1;
        var bound = new SampleBound(edge, label.Label, ticks, periods.Of(ticks));
        (long start, long end) = bound.Outside(periods);
        if (start == end)
        {
            return bound;
        }

        bool cutsRows = series.Any(rows => rows.HasRowsBetween(start, end));
        return bound with { Splits = cutsRows || !series.All(rows => rows.Coverage.IsAlwaysEmpty(edge, ticks)) };
    }

    /// <summary>Whether a row lies in the bound's own period, but outside the sample.</summary>
    public bool Cuts(long period, long ticks) =>
        period == Period && (Edge == PeriodEdge.Start ? ticks < Ticks : ticks > Ticks);

    public Notice LeftOut(CalendarPeriods periods)
    {
        string verb = Edge == PeriodEdge.Start ? "starts" : "ends";
        Message cause = $"The sample {verb} at {Wording.Printable(Label)}, inside the {periods.Noun}";
        return SeriesExtent.LeftOut(cause + $" {periods.Label(Period)}");
    }

    private (long Start, long End) Outside(CalendarPeriods periods) =>
        Edge == PeriodEdge.Start ? (periods.Start(Period), Ticks) : (Ticks + 1, periods.Start(Period + 1));
}
