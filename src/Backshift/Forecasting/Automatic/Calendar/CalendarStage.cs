using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Takes calendar effects out of the history before outliers are looked for, and puts them back into the forecasts,
/// whose limits widen by what is not known of them. Appended rows lose the same effects, and do not revise them.
/// </summary>
/// <param name="Pattern">The effects.</param>
/// <param name="IsCounts">Whether the data is small counts, which no factor would leave whole.</param>
internal sealed record CalendarStage(CalendarPattern Pattern, bool IsCounts = false) : Stage
{
    public const string SavedKind = "calendar";

    public override string Kind => SavedKind;

    /// <summary>The warning for a value on a day that was always zero, among the rows last appended.</summary>
    public Warning[] Warnings { get; private init; } = [];

    public static CalendarStage Load(DocumentNode saved, FormulaState data) =>
        new(CalendarPattern.Load(saved, data.Next), saved.Has("counts") && saved.Flag("counts"));

    public override IEnumerable<string> Sentences() => Pattern.Sentences();

    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        CalendarShift[] shifts = Pattern.Over(rows.Time);
        double[] ordinary = IsCounts
            ? [.. shifts.Zip(rows.Response, (shift, count) => shift == default ? count : double.NaN)]
            : Pattern.Remove(rows, shifts);
        Warning[] warnings = ClosedStage.WarnOfSales(rows, Array.ConvertAll(shifts, shift => shift.IsClosed));
        return new StageResult(this with { Warnings = warnings }, rows.WithResponse(ordinary));
    }

    /// <summary>The count member's distribution of an ordinary period, with the period's effect put back.</summary>
    public DemandMixture PutBack(DemandMixture counts, TimeIndex time, int period)
    {
        CalendarShift shift = Pattern.Over(time.Slice(period, 1))[0];
        return Pattern.InLogs && shift != default ? counts.Times(Math.Exp(shift.Effect)) : counts;
    }

    public override void PutBack(List<MixturePart> parts, TimeIndex time, int period)
    {
        CalendarShift shift = Pattern.Over(time.Slice(period, 1))[0];
        for (int i = 0; i < parts.Count && shift != default; i++)
        {
            parts[i] = shift.Apply(parts[i], Pattern.InLogs);
        }
    }

    /// <summary>An effect changes no rank among paths, but the doubt about it is each period's own.</summary>
    public override PathDisturbance Disturbance(TimeIndex time, double[] centers)
    {
        double[] doubts = Array.ConvertAll(Pattern.Over(time), shift => Math.Sqrt(shift.Variance));
        return (path, random) =>
        {
            for (int h = 0; h < path.Length; h++)
            {
                if (doubts[h] > 0)
                {
                    path[h] = LevelChange.Of(doubts[h] * random.Normal(), Pattern.InLogs).Apply(path[h]);
                }
            }
        };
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
        saved.Add("counts", IsCounts);
        if (Pattern.ListEnd is { } end)
        {
            saved.Add("list_end", end);
        }

        Pattern.Save(saved);
    }
}
