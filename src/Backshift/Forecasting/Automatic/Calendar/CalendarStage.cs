using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Takes calendar effects out of the history before outliers are looked for, and puts them back into the forecasts,
/// whose limits widen by what is not known of them. Appended rows lose the same effects, and do not revise them.
/// </summary>
internal sealed record CalendarStage(CalendarPattern Pattern) : Stage
{
    public const string SavedKind = "calendar";

    public override string Kind => SavedKind;

    /// <summary>
    /// The stage of a series that has calendar effects. Beside a lagged response there is none: the lags would keep the
    /// effects that the response had lost.
    /// </summary>
    /// <param name="history">The rows to learn from, which end with those in use and may begin long before.</param>
    /// <param name="rows">The rows in use.</param>
    /// <param name="settings">The forecaster.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static StageResult? Find(Design history, Design rows, Forecaster settings, CancellationToken cancellation)
    {
        bool hasLaggedResponse = Array.Exists(rows.Regressors, column => column.IsLaggedResponse);
        if (hasLaggedResponse || CalendarPattern.Find(history, settings, cancellation) is not { } pattern)
        {
            return null;
        }

        return new CalendarStage(pattern).Append(rows, cancellation);
    }

    public static CalendarStage Load(DocumentNode saved, FormulaState data) =>
        new(CalendarPattern.Load(saved, data.Next));

    public override IEnumerable<string> Sentences() => Pattern.Sentences();

    public override StageResult Append(Design rows, CancellationToken cancellation) =>
        new(this, rows.WithResponse(Pattern.Remove(rows)));

    public override void PutBack(List<MixturePart> parts, TimeIndex time, int period)
    {
        CalendarShift shift = Pattern.Over(time.Slice(period, 1))[0];
        for (int i = 0; i < parts.Count && shift != default; i++)
        {
            parts[i] = shift.Apply(parts[i], Pattern.InLogs);
        }
    }

    /// <summary>Gives each period's parts what the calendar adds to their sum, on the scale of forecasts.</summary>
    public void AddTo(MeanParts[] parts, TimeIndex time, ResponseTransform transform)
    {
        CalendarShift[] shifts = Pattern.Over(time);
        for (int h = 0; h < parts.Length; h++)
        {
            double ordinary = parts[h].Total;
            double whole = transform.Undo(shifts[h].Apply(transform.Apply(ordinary), Pattern.InLogs));
            if (shifts[h].Effect != 0 && double.IsFinite(whole))
            {
                parts[h] = parts[h] with { Calendar = whole - ordinary };
            }
        }
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("pattern", Pattern.Kind);
        saved.Add("log", Pattern.InLogs);
        Pattern.Save(saved);
    }
}
