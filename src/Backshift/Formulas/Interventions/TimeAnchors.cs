using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>
/// The positions of a formula's past times on a calendar of weekdays. A ramp counts the open days since its time, but a
/// model that is saved or appended to forgets the holidays before its last rows. So it remembers the position.
/// </summary>
internal static class TimeAnchors
{
    private const string Key = "anchors";

    /// <summary>The formula with an anchor for each time that has none, and starts in the first rows.</summary>
    public static Formula Set(Formula formula, TimeIndex time, int pastRows)
    {
        if (time.Frequency != Frequency.Weekday)
        {
            return formula;
        }

        return WithAnchors(formula, literal =>
        {
            long first = literal.PositionsOn(time.Grid).First;
            return literal.Anchor ?? (first < time.Start + pastRows ? first : null);
        });
    }

    /// <summary>The formula with no anchors, since they belong to the calendar that it was last fitted on.</summary>
    public static Formula Clear(Formula formula) => WithAnchors(formula, _ => null);

    /// <summary>Adds the formula's anchors, if it has any, to a saved state.</summary>
    public static void Save(Formula formula, DocumentNode saved)
    {
        static DocumentNode SaveOne(TimeLiteral literal) =>
            new() { { "time", literal.Label }, { "position", literal.Anchor!.Value } };

        TimeLiteral[] anchored = [.. formula.Times.Where(literal => literal.Anchor is not null).Distinct()];
        if (anchored.Length > 0)
        {
            saved.Add(Key, anchored.Select(SaveOne));
        }
    }

    public static Formula Load(Formula formula, DocumentNode saved)
    {
        DocumentNode[] anchors = saved.Has(Key) ? saved.Children(Key) : [];
        return WithAnchors(formula, literal =>
        {
            DocumentNode? anchor = Array.Find(anchors, node => node.Text("time") == literal.Label);
            return anchor?.Long("position", int.MinValue, int.MaxValue);
        });
    }

    private static Formula WithAnchors(Formula formula, Func<TimeLiteral, long?> anchorOf)
    {
        Expression Anchored(Expression expression) =>
            expression switch
            {
                TimeLiteral literal => literal with { Anchor = anchorOf(literal) },
                Call call => call with { Arguments = Array.ConvertAll(call.Arguments, Anchored) },
                _ => expression,
            };

        return formula.Times.Any() ? formula.Rewrite(Anchored) : formula;
    }
}
