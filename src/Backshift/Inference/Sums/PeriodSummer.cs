using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>
/// Sums the paths of any model by week, month, quarter or year. Each period of the data counts, whole, in the sum that
/// holds the date on its label.
/// </summary>
/// <param name="origin">The model's calendar and last rows.</param>
/// <param name="period">What to sum by.</param>
/// <param name="options">Those of the forecast.</param>
internal sealed class PeriodSummer(FormulaState origin, SumPeriod period, ForecastOptions options)
{
    private readonly List<Warning> warnings = [];

    /// <summary>The times of a forecast with a given horizon.</summary>
    public required Func<int, TimeIndex> TimeOf { get; init; }

    /// <summary>Draws the paths of a given horizon.</summary>
    public required Func<int, PathSample> Draw { get; init; }

    /// <summary>The past values that the model has.</summary>
    public required RecentActuals? Kept { get; init; }

    /// <summary>A table that may have the past values too.</summary>
    public Table? History { get; init; }

    public ForecastSums Sums(int horizon)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        period.RequireFinerData(origin.Next);
        TimeIndex asked = TimeOf(horizon);
        int lastStart = period.FirstDayOfSum(asked, horizon - 1);
        DayTotal soFar = SoFar(asked);
        int? whole = HorizonToEnd(horizon, lastStart);

        PathSample paths = Draw(whole ?? horizon);
        TimeIndex time = paths.Forecast.Time;
        Range[] ranges = [.. period.Ranges(time)];
        var sums = new PeriodSum[ranges.Length];
        for (int k = 0; k < sums.Length; k++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            int start = period.FirstDayOfSum(time, ranges[k].Start.Value);
            DayTotal past = k == 0 ? soFar : new DayTotal(start, Sum: 0, Missing: 0);
            bool isCutShort = whole is null && k == sums.Length - 1;
            sums[k] = Sum(past, paths.Sum(ranges[k]), isCutShort) with { Offset = time.SourceOffset };
        }

        return new ForecastSums(
            period,
            sums,
            time.Length,
            [.. Notes(paths, horizon)],
            [.. paths.Warnings, .. warnings]
        );
    }

    private string Label(int start) => period.Label(DateOnly.FromDayNumber(start));

    /// <summary>What has happened of the first sum, with a warning for any part of it that has no values.</summary>
    private DayTotal SoFar(TimeIndex ahead)
    {
        int start = period.FirstDayOfSum(ahead, 0);
        if (!(RecentActuals.DayOf(origin.Next, -1) >= start))
        {
            return new DayTotal(start, Sum: 0, Missing: 0);
        }

        RecentActuals actuals = ActualsSince(start);
        if (actuals.DayBefore >= start)
        {
            DateOnly first = DateOnly.FromDayNumber(actuals.Days[0].Day);
            string text =
                Invariant($"The series starts at {first:yyyy-MM-dd}, within the {period.Noun} {Label(start)}, ")
                + "so that sum has nothing for the time before.";
            warnings.Add(new Warning(WarningCode.PartialPeriod, text));
        }

        DayTotal total = actuals.Since(start);
        if (total.Missing > 0)
        {
            string text =
                $"The sum for {Label(start)} leaves out {Wording.Count(total.Missing, "missing value")}, "
                + $"so it is not that of the whole {period.Noun}.";
            warnings.Add(new Warning(WarningCode.MissingValues, text));
        }

        return total;
    }

    /// <summary>
    /// The history is preferred, since it may have been revised; but not where it has more holes than the model's own
    /// values, as it does at times that the model knows to be closed.
    /// </summary>
    private RecentActuals ActualsSince(int start)
    {
        RecentActuals? given = History is null ? null : origin.ActualsFrom(History);
        if (Kept is not null && Kept.Reaches(start))
        {
            bool isAsFull = given?.DayBefore < start && given.Since(start).Missing <= Kept.Since(start).Missing;
            return isAsFull ? given! : Kept;
        }

        if (given is not null && given.Reaches(start))
        {
            return given;
        }

        throw new InputException(
            $"The sum for {Label(start)} needs what has happened of it, which this model does not keep. "
                + Invariant($"Give it the rows from {DateOnly.FromDayNumber(start):yyyy-MM-dd} on.")
        );
    }

    /// <summary>The horizon that reaches the end of the last sum; null, with a warning, where none can.</summary>
    private int? HorizonToEnd(int horizon, int start)
    {
        int? whole = period.HorizonToEnd(horizon, TimeOf);
        if (whole is { } needed && (needed == horizon || origin.KnownPeriods(needed, options.Future) == needed))
        {
            return needed;
        }

        Message cause = whole is null
            ? Message.Of($"it ends more than {Wording.Integer(Limits.Horizon)} periods ahead.")
            : Message.Of($"the regressors are not known to its end. Give their values with {Setting.Future}.");
        Message text = Message.Of($"The sum for {Label(start)} is left empty, since ") + cause;
        warnings.Add(new Warning(WarningCode.PartialPeriod, text));
        return null;
    }

    private PeriodSum Sum(DayTotal past, ForecastPoint rest, bool isCutShort)
    {
        double Whole(double ofRest) => isCutShort ? double.NaN : past.Sum + ofRest;
        return new PeriodSum(Label(past.Day), DateOnly.FromDayNumber(past.Day))
        {
            Actual = past.Sum,
            Missing = past.Missing,
            Value = Whole(rest.Value),
            Mean = Whole(rest.Mean),
            Intervals = [.. rest.Intervals.Select(own => new Interval(own.Level, Whole(own.Lower), Whole(own.Upper)))],
        };
    }

    private IEnumerable<string> Notes(PathSample paths, int horizon)
    {
        TimeIndex time = paths.Forecast.Time;
        string summed = ResponseTransform.Inside(origin.Formula.Response).Text;
        yield return $"Each sum of {summed} is what has happened so far, plus the forecast of the rest. "
            + $"Means add up; medians and limits come from {paths.Method}, and do not.";
        if (time.Length > horizon)
        {
            string end = time.Label(time.Length - 1);
            yield return $"The last {period.Noun} is forecast past the horizon, to its end at {end}.";
        }

        if (time.Grid.ClockStep > TimeSpan.TicksPerDay && period.Unit != CalendarUnit.Week)
        {
            string own = time.Frequency == Frequency.Weekly ? "week" : "period";
            yield return $"Each {own} counts whole in the {period.Noun} of its date, "
                + $"so some {period.Noun}s have one more than others.";
        }
    }
}
