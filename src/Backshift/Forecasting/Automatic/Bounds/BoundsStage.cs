using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>Bounds that the user gives. They change no row, and refuse any that lies outside them.</summary>
internal sealed record BoundsStage(double? Lower, double? Upper) : Stage
{
    public const string SavedKind = "bounds";

    public override string Kind => SavedKind;

    /// <summary>The stage of the given bounds; null where there are none.</summary>
    /// <exception cref="InputException">The bounds leave no room, or a value lies outside them.</exception>
    public static StageResult? Find(Design rows, double? lower, double? upper)
    {
        if (!double.IsFinite(lower ?? 0) || !double.IsFinite(upper ?? 0))
        {
            throw new InputException(Message.Of($"A bound must be a finite number. Check {Setting.Bounds}."));
        }

        if (lower >= upper)
        {
            throw new InputException(
                Invariant($"The lower bound, {lower}, must be below the upper bound, {upper}. ")
                    + Message.Of($"Check {Setting.Bounds}.")
            );
        }

        return lower is null && upper is null ? null : new BoundsStage(lower, upper).Append(rows, default);
    }

    public static BoundsStage Load(DocumentNode saved)
    {
        double? lower = saved.Has("lower") ? saved.Number("lower") : null;
        double? upper = saved.Has("upper") ? saved.Number("upper") : null;
        if (lower >= upper || (lower ?? upper) is null)
        {
            throw DocumentNode.Damaged("upper");
        }

        return new BoundsStage(lower, upper);
    }

    public override IEnumerable<string> Sentences() =>
        (Lower, Upper) switch
        {
            (_, null) => [Invariant($"No forecast or limit goes below the given bound of {Lower}.")],
            (null, _) => [Invariant($"No forecast or limit goes above the given bound of {Upper}.")],
            _ => [Invariant($"Every forecast and limit lies within the given bounds of {Lower} and {Upper}.")],
        };

    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        // The bounds are transformed, not the values undone, so that one on a bound is not rounded over it. No
        // transform takes a negative number.
        ResponseTransform transform = rows.Transform;
        double Modelled(double bound) =>
            transform == ResponseTransform.None ? bound : transform.Apply(Math.Max(0, bound));

        double lowest = Lower is { } lower ? Modelled(lower) : double.NegativeInfinity;
        double highest = Upper is { } upper ? Modelled(upper) : double.PositiveInfinity;
        int row = Array.FindIndex(rows.Response, value => value < lowest || value > highest);
        if (row < 0)
        {
            return new StageResult(this, rows);
        }

        double outside = transform.Undo(rows.Response[row]);
        string side =
            rows.Response[row] < lowest
                ? Invariant($"below the lower bound of {Lower}")
                : Invariant($"above the upper bound of {Upper}");
        throw new InputException(
            Invariant($"The value at {rows.Where(row)}, {outside:G12}, is {side}. ")
                + Message.Of($"Correct it, or fit with wider {Setting.Bounds}.")
        );
    }

    public override void Save(DocumentNode saved)
    {
        if (Lower is { } lower)
        {
            saved.Add("lower", lower);
        }

        if (Upper is { } upper)
        {
            saved.Add("upper", upper);
        }
    }
}
