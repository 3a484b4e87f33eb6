using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

// Times that are always zero.
internal sealed partial class MixtureBuilder
{
    /// <summary>The rows on the calendar that the models run on, and the same with closed times missing.</summary>
    private (Design Whole, Design Open) TakeOutClosedTimes(Design whole)
    {
        if (!ClosedStage.Suits(whole))
        {
            return (whole, whole);
        }

        Design rows = ClosedFlag.WithOpenBaseLevels(whole);
        ClosedFlag[] flags = ClosedFlag.Find(rows);

        // A flag may open a day that was always closed, so its days stay on the calendar. Its nights are too many.
        if (flags.Length == 0 || rows.Time.Grid.IsFinerThanDays)
        {
            rows = ZeroCalendar.Of(rows);
        }

        StageResult? found = ClosedStage.Find(rows, flags, cancellation);
        bool leavesEnough =
            found is { } stage
            && Vectors.CountObserved(stage.Rows.Response) >= rows.Regressors.Length + SpareObservations;
        return leavesEnough ? (rows, TakeOut(found, rows)) : (whole, whole);
    }

    private bool IsClosingFlag(int regressor) => stages.Find<ClosedStage>()?.Explains(regressor) ?? false;
}
