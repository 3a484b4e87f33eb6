using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>An odd value and what was expected in its place, on the scale of the formula's left side.</summary>
internal sealed record OddValue(string Time, double Value, double Expected)
{
    public static OddValue Load(DocumentNode saved) =>
        new(saved.Text("time"), saved.Number("value"), saved.Number("expected"));

    /// <summary>
    /// The odd value of a row, with any calendar effect back in both numbers, so that it is told as the data has it.
    /// Its size on the searched scale stays the same.
    /// </summary>
    public static OddValue At(Design rows, int row, double value, double expected, bool inLogs)
    {
        double adjusted = rows.Response[row];
        double seen = rows.Unadjusted?[row] ?? adjusted;
        LevelChange effect =
            seen == adjusted ? LevelChange.None : LevelChange.Between(adjusted, seen, inLogs && adjusted > 0);
        return new OddValue(
            rows.Time.Label(row),
            value == adjusted ? seen : effect.Apply(value),
            effect.Apply(expected)
        );
    }

    /// <summary>How far off it is on the searched scale. A zero counts as a hundredth of the expected.</summary>
    public double Size(bool inLogs) => inLogs ? Math.Log(Math.Max(0.01, Value / Expected)) : Value - Expected;

    public DocumentNode Save() =>
        new()
        {
            { "time", Time },
            { "value", Value },
            { "expected", Expected },
        };
}

/// <summary>An outlier that was set aside.</summary>
/// <param name="Outlier">How it is reported.</param>
/// <param name="Length">The number of its values; 1 for a shift.</param>
/// <param name="Size">Its mean absolute effect on the searched scale.</param>
internal sealed record Finding(Outlier Outlier, int Length, double Size)
{
    /// <summary>The spike or episode that some odd values in a row make.</summary>
    public static Finding Passing(OddValue[] run, bool inLogs, ResponseTransform transform)
    {
        double value = run.Average(odd => transform.Undo(odd.Value));
        double expected = run.Average(odd => transform.Undo(odd.Expected));
        Outlier outlier =
            run.Length == 1
                ? new Outlier(run[0].Time, until: null, OutlierKind.Spike, value, expected)
                : new Outlier(run[0].Time, run[^1].Time, OutlierKind.Episode, value, expected);
        return new Finding(outlier, run.Length, run.Average(odd => Math.Abs(odd.Size(inLogs))));
    }

    /// <summary>The shift that starts with a value.</summary>
    public static Finding Shift(OddValue first, bool inLogs, ResponseTransform transform)
    {
        double value = transform.Undo(first.Value);
        var outlier = new Outlier(first.Time, until: null, OutlierKind.Shift, value, transform.Undo(first.Expected));
        return new Finding(outlier, Length: 1, Math.Abs(first.Size(inLogs)));
    }

    public static Finding Load(DocumentNode saved) =>
        new(OutlierFormat.Load(saved), saved.Integer("length", 1, Limits.Horizon), saved.Number("size"));

    public DocumentNode Save()
    {
        DocumentNode saved = OutlierFormat.Save(Outlier);
        saved.Add("length", Length);
        saved.Add("size", Size);
        return saved;
    }
}
