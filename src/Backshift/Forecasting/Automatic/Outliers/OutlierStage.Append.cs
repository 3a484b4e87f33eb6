using Backshift.Arima;
using Backshift.Formulas;

namespace Backshift.Forecasting;

// Screening appended rows. Each is judged as it comes, so rows give the same model one at a time as all at once.
internal sealed partial record OutlierStage
{
    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        double[] regression = Screen.Value.Regression(rows);
        var cleaned = new double[rows.Length];
        OutlierStage stage = this;
        for (int t = 0; t < rows.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            (stage, cleaned[t]) = stage.Judge(rows, t, regression[t]);
            stage = stage.Advance(cleaned[t], regression[t]);
        }

        return new StageResult(stage, rows.WithResponse(cleaned));
    }

    /// <summary>The stage with a new row on its record, and the row's value as the members are to see it.</summary>
    private (OutlierStage Stage, double Cleaned) Judge(Design rows, int t, double regression)
    {
        double value = rows.Response[t];
        double predicted = Screen.Value.State.Means(1)[0] + regression;
        double limit = Screen.Value.LimitAfter(Unsettled.Length);
        double expected = InLogs ? Math.Exp(predicted) : predicted;
        if (!double.IsFinite(value + expected + limit))
        {
            return (this, SinceFit.Undo(value));
        }

        OddValue odd = OddValue.At(rows, t, value, SinceFit.Apply(expected), InLogs);
        double size = odd.Size(InLogs);
        bool hasNoLogarithm = InLogs && value <= 0;
        if (!hasNoLogarithm && Math.Abs(size) <= limit)
        {
            return (Settle(), SinceFit.Undo(value));
        }

        if (!hasNoLogarithm && Unsettled.Length == 0 && IsSeasonal(size, rows.Time.Cycles))
        {
            return (this with { Peaks = [.. Peaks, new Peak(Periods, Run: 1, size)] }, SinceFit.Undo(value));
        }

        OutlierStage longer = this with { Unsettled = [.. Unsettled, odd] };
        return (longer.ShiftIfSteady(), expected);
    }

    private OutlierStage Advance(double cleaned, double regression)
    {
        RowScreen screen = Screen.Value;
        double error = (InLogs ? Math.Log(cleaned) : cleaned) - regression;
        ArimaState next = screen.State.Append([double.IsFinite(error) ? error : double.NaN]);
        return this with
        {
            Periods = Periods + 1,
            Recovery = Recovery?.Advance(),
            Screen = new(screen with { State = next }),
        };
    }

    private bool IsSeasonal(double size, double[] cycles)
    {
        bool IsRepeated(Peak peak) =>
            Recurrence.Matches(size, peak.Effect)
            && Recurrence.SamePlaces(peak.Row, cycles, peak.Run).Contains(Periods);

        return Recurrence.IsSeenOnce(Periods, Periods + 1, cycles) || Array.Exists(Peaks, IsRepeated);
    }

    /// <summary>An ordinary value has come, so the odd ones before it were a spike or an episode.</summary>
    private OutlierStage Settle()
    {
        if (Unsettled.Length == 0)
        {
            return this;
        }

        var run = Shock.Passing(
            Math.Max(0, Periods - Unsettled.Length),
            Array.ConvertAll(Unsettled, odd => odd.Size(InLogs))
        );
        return this with { Findings = AllFindings, Unsettled = [], Peaks = [.. Peaks, .. Peak.Of(run)] };
    }

    /// <summary>
    /// The last few odd values are a new level if they agree with each other, or if the run has gone on for longer
    /// than an episode is looked for.
    /// </summary>
    private OutlierStage ShiftIfSteady()
    {
        const int Few = OutlierSearch.ShortestLevel;
        if (Unsettled.Length < Few || (InLogs && Array.Exists(Unsettled[^Few..], odd => odd.Value <= 0)))
        {
            return this;
        }

        double[] sizes = Array.ConvertAll(Unsettled[^Few..], odd =>
            InLogs ? Math.Log(odd.Value / odd.Expected) : odd.Size(InLogs)
        );
        bool agree = sizes.Max() - sizes.Min() <= Screen.Value.Limit;
        if (!agree && Unsettled.Length <= InterventionRegression.LongestBlock)
        {
            return this;
        }

        Finding[] before = Unsettled.Length > Few ? [Finding.Passing(Unsettled[..^Few], InLogs, Transform)] : [];
        return this with
        {
            Findings = [.. Findings, .. before, Finding.Shift(Unsettled[^Few], InLogs, Transform)],
            Unsettled = [],
            Recovery = null,
            Shifted = Shifted + (agree ? sizes.Average() : sizes[^1]),
        };
    }
}
