using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

// The sums over time, whose means add up over series as those of single periods do.
internal sealed partial class ReconciledForecast
{
    private string Method => own?.PathMethod ?? "the sums of its series, and their average correlation";

    /// <summary>The warnings for a first sum that lacks some of its past.</summary>
    private IEnumerable<Warning> WarningsOf(DayTotal? soFar)
    {
        if (soFar is not { } past || run.Plan.Subtotals.SumBy is not { } period)
        {
            yield break;
        }

        string label = period.Label(DateOnly.FromDayNumber(past.Day));
        TimeIndex calendar = run.Horizon.Calendar;
        bool ReachesBack(Member member) => member.Earlier?.DayBefore < past.Day;
        if (RecentActuals.DayOf(calendar, -1) >= past.Day && !Array.Exists(members, ReachesBack))
        {
            string text =
                $"The data starts within the {period.Noun} {label}, so that sum has nothing for the time before.";
            yield return new Warning(WarningCode.PartialPeriod, text);
        }

        if (past.Missing > 0)
        {
            string text = $"The sum for {label} leaves out {Wording.Count(past.Missing, "missing value")}";
            yield return new Warning(
                WarningCode.MissingValues,
                $"{text}, so it is not that of the whole {period.Noun}."
            );
        }
    }

    /// <summary>
    /// What all the members, discontinued or not, have had of the first sum; null if none is asked for.
    /// </summary>
    private DayTotal? SoFar()
    {
        if (Array.Find(run.Horizon.Windows, window => window.HasPast)?.FirstDay is not { } day)
        {
            return null;
        }

        TimeIndex calendar = run.Horizon.Calendar;
        int first = SumWindows.FirstSince(calendar, calendar.Length, day);
        double sum = 0;
        int missing = 0;
        foreach (Member member in members)
        {
            DayTotal earlier = member.Earlier?.Since(day) ?? default;
            sum += earlier.Sum;
            missing += earlier.Missing;
            MemberHistory history = member.History!;
            Func<int, bool> isOpen = history.OpenTimes(calendar);
            for (int t = Math.Max(first, history.Start); t < history.End; t++)
            {
                bool isObserved = !double.IsNaN(history[t]);
                sum += isObserved ? history[t] : 0;
                missing += !isObserved && isOpen(t) ? 1 : 0;
            }
        }

        return new DayTotal(day, sum, missing);
    }

    private ForecastTotal? Total(Warning[] warnings)
    {
        if (!run.Plan.Subtotals.IncludeTotal)
        {
            return null;
        }

        ForecastPoint sum = PointAt(run.Horizon.Reach.Length, ResponseTransform.None);
        return new ForecastTotal(run.Horizon.Time, Method)
        {
            Value = sum.Value,
            Mean = sum.Mean,
            StandardError = sum.ModelledStandardError,
            Intervals = sum.Intervals,
            Warnings = warnings,
        };
    }

    private ForecastSums? Sums(DayTotal? soFar, Warning[] warnings)
    {
        if (run.Plan.Subtotals.SumBy is not { } period)
        {
            return null;
        }

        (SumWindow[] windows, TimeIndex reach) = (run.Horizon.Windows, run.Horizon.Reach);
        PeriodSum SumOf(int place)
        {
            int day = windows[place].FirstDay!.Value;
            (_, double actual, int missing) = soFar?.Day == day ? soFar.Value : default;
            ForecastPoint rest = PointAt(reach.Length + place, ResponseTransform.None);
            return new PeriodSum(period.Label(DateOnly.FromDayNumber(day)), DateOnly.FromDayNumber(day))
            {
                Offset = reach.SourceOffset,
                Actual = actual,
                Missing = missing,
                Value = actual + rest.Value,
                Mean = actual + rest.Mean,
                Intervals =
                [
                    .. rest.Intervals.Select(of => new Interval(of.Level, actual + of.Lower, actual + of.Upper)),
                ],
            };
        }

        int[] places = [.. Enumerable.Range(0, windows.Length).Where(place => windows[place].FirstDay is not null)];
        int horizon = windows[places[^1]].Steps.End.Value;
        string note =
            $"Each sum is what has happened so far, plus the forecast of the rest, to {reach.Label(reach.Length - 1)}. "
            + $"Means add up, over time and over series; medians and limits come from {Method}, and do not.";
        return new ForecastSums(period, Array.ConvertAll(places, SumOf), horizon, [note], warnings);
    }
}
