using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>The final estimates of the accepted events, each from the days on which no stronger one fell.</summary>
internal sealed class DayEstimates
{
    private const int Week = DayRule.DaysInWeek;

    /// <summary>A lognormal wider than this would own the mixture's mean.</summary>
    private const double LargestLogVariance = 0.5;

    private readonly DayTable table;
    private readonly DayProfile profile;
    private readonly DayEvidence evidence;
    private readonly List<(DayEvent Event, int[] Days)> events = [];

    /// <summary>What the events add to each day's level.</summary>
    private readonly double[] fitted;

    /// <summary>The variance of each day's effect about that.</summary>
    private readonly double[] excess;

    /// <summary>The share of zeros among the days on which no yearly event falls.</summary>
    private readonly double zeroShare;

    public DayEstimates(DayTable table, DayProfile profile, DayEvidence evidence, List<AcceptedDay> accepted)
    {
        this.table = table;
        this.profile = profile;
        this.evidence = evidence;
        fitted = new double[table.Days];
        excess = new double[table.Days];
        Monthly = new double[table.Days];
        IsOutstanding = new bool[table.Days];
        var isTaken = new bool[table.Days];
        List<AcceptedDay> monthly = accepted.FindAll(day => day.Candidate.IsMonthly);
        monthly.ForEach(day => AddMonthly(day.Candidate.Days, day.Effect.Amount));
        AcceptedDay[] yearly = [.. accepted.Except(monthly).OrderByDescending(day => evidence.Strength(day.Effect))];
        zeroShare = ZeroShareBeside(yearly);
        double[] lessMonthly = DaySmoother.Less(evidence.Departures, Monthly);
        foreach (AcceptedDay day in yearly)
        {
            int[] own = Array.FindAll(day.Candidate.Days, d => !isTaken[d]);
            Estimate(day, own, lessMonthly);
            bool isOutstanding = evidence.StandsOut(day.Effect) || day.Candidate.Rule is ListedDays or DayStretch;
            foreach (int d in own)
            {
                isTaken[d] = true;
                IsOutstanding[d] = isOutstanding;
            }
        }

        foreach (AcceptedDay day in monthly)
        {
            int[] days = day.Candidate.Days;
            AddMonthly(days, -day.Effect.Amount);
            double[] unexplained = DaySmoother.Less(DaySmoother.Less(evidence.Departures, Monthly), fitted);
            AddMonthly(days, Estimate(day, days, unexplained).Amount);
        }
    }

    /// <summary>What the days of the month add to each day.</summary>
    public double[] Monthly { get; }

    /// <summary>
    /// The days that the next baseline leaves out. Faint events stay in it, or a bend in the yearly season would turn
    /// into ever more of them.
    /// </summary>
    public bool[] IsOutstanding { get; }

    public DayPattern Pattern(ResponseTransform transform)
    {
        var shape = new WeekShape(Gaps());
        DayEvent[] described = [.. events.Select(found => Described(found.Event, found.Days, shape, transform))];
        double noise = evidence.Noise;
        return new DayPattern(table.InLogs, shape, described) { NoiseVariance = noise * noise, History = History() };
    }

    private double ZeroShareBeside(AcceptedDay[] yearly)
    {
        IEnumerable<int> observed = Enumerable.Range(0, table.Days).Where(d => !double.IsNaN(profile.Levels[d]));
        IEnumerable<int> ordinary = observed.Except(yearly.SelectMany(day => day.Candidate.Days));
        return ordinary.Select(d => table.IsZero[d] ? 1.0 : 0).DefaultIfEmpty().Average();
    }

    /// <summary>Whether some days were all zero, and are too many for that to be chance.</summary>
    private bool AreClosed(int[] days) =>
        Array.TrueForAll(days, d => table.IsZero[d]) && Math.Pow(zeroShare, days.Length) < ClosedTimes.ZeroSignificance;

    private void AddMonthly(int[] days, double amount) => Array.ForEach(days, d => Monthly[d] += amount);

    private DayEffect Estimate(AcceptedDay accepted, int[] own, double[] departures)
    {
        DayCandidate candidate = accepted.Candidate;
        int[] days = accepted.Pool ?? (own.Length > 0 ? own : candidate.Days);
        DayEffect effect = evidence.Refine(days, departures, accepted.Effect, candidate.IsMonthly);
        (double ofDays, double ofEstimate) = evidence.Variances(days, departures, effect);
        double variance = ofDays + ofEstimate;
        var found = new DayEvent(candidate.Rule, effect)
        {
            Variance = table.InLogs ? Math.Min(LargestLogVariance, variance) : variance,
            IsClosed = AreClosed(days),
            IsPooled = accepted.Pool is not null,
            Report = new CalendarEffect(candidate.Rule.Name, Effect: 0, DayCandidate.Runs(candidate.Days)),
        };
        if (effect == default || (own.Length == 0 && candidate.Days.Length > 0 && accepted.Pool is null))
        {
            return default;
        }

        events.Add((found, days));
        foreach (int d in own)
        {
            fitted[d] += candidate.IsMonthly ? 0 : effect.At(evidence.Gaps[d]);
            excess[d] += ofDays;
        }

        return effect;
    }

    /// <summary>The place in the table of the last day that has the same day of the week as a numbered one.</summary>
    private int LatestLike(int day) => table.Days - 1 - ((table.LastDay + Week - (day % Week)) % Week);

    /// <summary>The gaps as they stand at the end of the history.</summary>
    private double[] Gaps()
    {
        var gaps = new double[Week * table.Slots];
        for (int place = 0; place < gaps.Length; place++)
        {
            (int weekday, int slot) = Math.DivRem(place, table.Slots);
            gaps[place] = evidence.Gaps[LatestLike(weekday)] + profile.ShapeGap(weekday, slot);
        }

        return gaps;
    }

    /// <summary>
    /// What each past day's level loses beyond the pattern. The weekdays may have lain otherwise then; and what an
    /// event's day missed by is shared between the event and the ordinary noise, in proportion to their variances.
    /// </summary>
    private Dictionary<int, double> History()
    {
        Dictionary<int, double> history = [];
        var isTaken = new bool[table.Days];
        foreach ((DayEvent found, _) in events)
        {
            foreach (int day in found.Rule.Between(table.FirstDay, table.LastDay))
            {
                int d = day - table.FirstDay;
                if (isTaken[d] || double.IsNaN(evidence.Departures[d]))
                {
                    continue;
                }

                isTaken[d] = true;
                double drift = found.Effect.RestShare * (evidence.Gaps[d] - evidence.Gaps[LatestLike(day)]);
                double miss = evidence.Departures[d] - Monthly[d] - fitted[d];
                double noise = evidence.Baseline.Scales[d] * evidence.Baseline.Scales[d];
                history[day] = drift + (excess[d] > 0 ? miss * excess[d] / (excess[d] + noise) : 0);
            }
        }

        return history;
    }

    /// <summary>The event with its mean effect on the weekdays on which it has fallen, at the latest level.</summary>
    private DayEvent Described(DayEvent found, int[] days, WeekShape shape, ResponseTransform transform)
    {
        ResponseTransform scale = table.InLogs ? ResponseTransform.Log : transform;
        double level = Array.FindLast(evidence.Baseline.Level, value => !double.IsNaN(value));
        List<double> ordinary = [];
        List<double> changes = [];
        foreach (int day in days.Select(d => table.FirstDay + d))
        {
            for (int slot = 0; slot < table.Slots; slot++)
            {
                double usual = level + evidence.Baseline.Pattern[LatestLike(day)] + profile.Shape(day, slot);
                double moved = found.IsClosed ? 0 : scale.Undo(usual + found.Effect.At(shape.Gap(day, slot)));
                if (double.IsFinite(scale.Undo(usual) + moved))
                {
                    ordinary.Add(scale.Undo(usual));
                    changes.Add(moved - ordinary[^1]);
                }
            }
        }

        double effect = changes.Count > 0 ? changes.Average() : 0;
        bool hasShare = scale != ResponseTransform.None && changes.Count > 0;
        double share = hasShare ? effect / ordinary.Average() : double.NaN;
        return found with { Report = found.Report with { Effect = effect }, Share = share };
    }
}
