using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

// Times that are always zero.
internal sealed partial class MixtureBuilder
{
    /// <summary>Whether a regressor has more than one value where the response is observed.</summary>
    private static bool Varies(Design rows, int regressor)
    {
        IEnumerable<double> values = rows.Regressors[regressor].Values.Where((_, t) => !double.IsNaN(rows.Response[t]));
        return values.Distinct().Skip(1).Any();
    }

    /// <summary>The rows on the calendar that the models run on, and the same with closed times missing.</summary>
    private (Design Whole, Design Open) TakeOutClosedTimes(Design whole)
    {
        if (!ClosedStage.Suits(whole))
        {
            return (whole, whole);
        }

        Design all = ClosedFlag.WithOpenBaseLevels(whole);
        ClosedFlag[] flags = ClosedFlag.Find(all);

        // A flag may open a day that was always closed, so its days stay on the calendar. Its nights are too many.
        Design rows = flags.Length == 0 || all.Time.Grid.IsFinerThanDays ? ZeroCalendar.Of(all) : all;
        if (ClosedStage.Find(rows, flags, cancellation) is not (ClosedStage found, Design open))
        {
            return (whole, whole);
        }

        if (Vectors.CountObserved(open.Response) < rows.Regressors.Length + SpareObservations)
        {
            return (whole, whole);
        }

        int[] idle = [.. Enumerable.Range(0, all.Regressors.Length).Where(j => Varies(all, j) && !Varies(open, j))];
        string[] names = [.. idle.Where(j => !found.Explains(j)).Select(j => Wording.Quote(all.Regressors[j].Name))];
        if (names.Length > 0)
        {
            notes.Add($"Left out for varying at closed times alone: {Wording.List(names)}.");
        }

        stages = stages.Then(found with { IdleColumns = idle });
        return (rows, open);
    }

    private bool IsClosingFlag(int regressor) => stages.Find<ClosedStage>()?.Explains(regressor) ?? false;
}
