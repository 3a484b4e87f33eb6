using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Finds the calendar effects of days, or of shorter periods. The ordinary days and the events are estimated in turns:
/// each search runs on a baseline that leaves out what the one before it found.
/// </summary>
internal sealed class DayFinder
{
    /// <summary>With fewer days than this, no weekday has a usual value.</summary>
    public const int FewestDays = 28;

    /// <summary>
    /// Events are cheap enough that noise buys one now and then. So yearly events, and monthly ones, are kept only if
    /// together they gain this much more than their prices, which noise does in under one series in a hundred.
    /// </summary>
    private const double LeastSurplus = 5;

    /// <summary>A holiday that was seen once leaves the shared estimate if its own gains this much more.</summary>
    private const double DissentPrice = 5;

    /// <summary>A holiday that goes this far towards the day of rest may have a bridge to the weekend.</summary>
    private const double DayOffShare = 0.5;

    /// <summary>
    /// The first search finds the large events, the second those that they hid, and the third settles.
    /// </summary>
    private const int Rounds = 3;

    private readonly DayTable table;
    private readonly DayProfile profile;
    private readonly DayCatalog catalog;
    private readonly DayCandidate[] given;

    /// <summary>
    /// Ramadan, if its edges show. It is too long to stand out from a level that has not left it out.
    /// </summary>
    private readonly DayCandidate[] fast;

    private readonly bool learns;
    private readonly CancellationToken cancellation;

    private DayFinder(DayTable table, Forecaster settings, CancellationToken cancellation)
    {
        this.table = table;
        this.cancellation = cancellation;
        profile = new DayProfile(table);
        catalog = new DayCatalog(table, profile.Levels);
        learns = settings.Calendar == CalendarHandling.Auto;
        IEnumerable<Holiday> since = settings.Holidays.Where(holiday => holiday.Date.DayNumber >= table.FirstDay);
        given = Array.ConvertAll(ListedDays.Of(since), rule => catalog.Of(rule, DayCatalog.BasePrice));
        DayCandidate ramadan = catalog.Of(DayCatalog.Ramadan, DayCatalog.BasePrice);
        bool showsFast =
            learns && StretchEdges.Gain(profile.Levels, ramadan.Days) > DayCatalog.BasePrice + LeastSurplus;
        fast = showsFast && DayCatalog.Recurs(ramadan) ? [ramadan] : [];
    }

    /// <summary>Whether periods are days or parts of them.</summary>
    public static bool Suits(TimeIndex time) =>
        time.Frequency is Frequency.Daily or Frequency.Weekday or Frequency.Hourly or Frequency.Subhourly;

    /// <summary>The pattern; null if there is none, and no holidays were given.</summary>
    public static DayPattern? Find(Design rows, Forecaster settings, CancellationToken cancellation)
    {
        bool hasList = settings.Holidays.Count > 0;
        DayPattern? none = hasList ? DayPattern.Empty : null;
        long last = rows.Time.KeyAt(rows.Length - 1);
        long span = last - rows.Time.KeyAt(0);
        bool isWanted = settings.Calendar == CalendarHandling.Auto || hasList;
        if (!isWanted || span < FewestDays * TimeSpan.TicksPerDay)
        {
            return none;
        }

        var finder = new DayFinder(new DayTable(rows, cancellation), settings, cancellation);
        return finder.InTurns(rows.Transform) is { } found ? found with { LastFitted = last } : none;
    }

    /// <summary>
    /// Whether the calendar as a whole has proved itself. If not, a given event must stand out among the others of its
    /// list, since noise would pay the price of one in ten.
    /// </summary>
    private bool IsKept(AcceptedDay day, List<AcceptedDay> all)
    {
        bool IsEvidence(AcceptedDay other) =>
            other.Candidate.IsMonthly == day.Candidate.IsMonthly && !other.Candidate.IsFollower;

        if (all.Where(IsEvidence).Sum(other => other.Surplus) > LeastSurplus)
        {
            return true;
        }

        int rivals = given.Count(candidate => candidate.Days.Length > 0);
        return day.Candidate.Rule is ListedDays && (day.Pool is not null || day.Surplus > Math.Log(rivals));
    }

    private DayPattern? InTurns(ResponseTransform transform)
    {
        if (Vectors.CountObserved(profile.Levels) < FewestDays / 2)
        {
            return null;
        }

        DayCandidate[] candidates = [.. given.Where(DayCatalog.Recurs), .. fast, .. learns ? catalog.Learnable() : []];
        DayEstimates? estimates = null;
        for (int round = 0; round < Rounds; round++)
        {
            DayEvidence evidence = Evidence(estimates);
            List<AcceptedDay> accepted = Search(evidence, candidates);
            if (accepted.Count == 0)
            {
                return null;
            }

            estimates = new DayEstimates(table, profile, evidence, accepted);
        }

        return estimates!.Pattern(transform);
    }

    /// <summary>
    /// The evidence against a baseline that leaves out the events so far, or at first the given ones.
    /// </summary>
    private DayEvidence Evidence(DayEstimates? estimates)
    {
        if (estimates is not null)
        {
            return new DayEvidence(table, profile, estimates.Monthly, estimates.IsOutstanding);
        }

        var isGiven = new bool[table.Days];
        foreach (int d in given.Concat(fast).SelectMany(candidate => candidate.Days))
        {
            isGiven[d] = true;
        }

        return new DayEvidence(table, profile, new double[table.Days], isGiven);
    }

    private List<AcceptedDay> Search(DayEvidence evidence, DayCandidate[] candidates)
    {
        var search = new DaySearch(evidence, catalog, followsUp: learns);
        AcceptRarelySeen(search, evidence);

        // In a busy stretch any weekday of the month gains something, so those take only what the dates leave.
        ILookup<bool, DayCandidate> byWeekday = candidates.ToLookup(candidate => candidate.Rule is NthWeekday);
        search.Run(byWeekday[false], cancellation);
        search.Run(byWeekday[true], cancellation);
        if (learns)
        {
            FollowDaysOff(search, evidence);
        }

        return search.Accepted.FindAll(day => IsKept(day, search.Accepted));
    }

    /// <summary>A date that is a day off may be observed on another, and may have a bridge to the weekend.</summary>
    private void FollowDaysOff(DaySearch search, DayEvidence evidence)
    {
        AcceptedDay[] dates =
        [
            .. search
                .Accepted.Where(day => day.Candidate.Rule is FixedDate or ListedDays && evidence.StandsOut(day.Effect))
                .OrderByDescending(day => evidence.Strength(day.Effect)),
        ];
        Array.ForEach(dates, search.AcceptDayInLieu);
        IEnumerable<AcceptedDay> daysOff = dates.Where(day => day.Effect.RestShare > DayOffShare);
        DayCandidate bridge = catalog.Follower(new BridgeDay([.. daysOff.Select(day => day.Candidate.Rule)]));
        search.Run(DayCatalog.Recurs(bridge) ? [bridge] : [], cancellation);
    }

    /// <summary>
    /// Given events that were seen once or never share the estimate of all the given days, if those confirm one. An
    /// event whose one occurrence plainly disagrees has an estimate of its own, or none.
    /// </summary>
    private void AcceptRarelySeen(DaySearch search, DayEvidence evidence)
    {
        int[] pool = [.. given.SelectMany(candidate => candidate.Days).Distinct().Order()];
        if (pool.Length == 0)
        {
            return;
        }

        AcceptedDay shared = search.Judge(given[0] with { Days = pool });
        DayEffect usual = shared.Surplus > 0 ? shared.Effect : default;
        List<AcceptedDay> accepted = [];
        foreach (DayCandidate rare in given.Where(candidate => !DayCatalog.Recurs(candidate)))
        {
            AcceptedDay? own = rare.Days.Length > 0 ? search.Judge(rare with { Price = DissentPrice }) : null;
            double Loss(DayEffect effect) => rare.Days.Sum(d => evidence.Loss(d, evidence.Departures[d], effect));
            if (own is not null && Loss(usual) - Loss(own.Effect) > DissentPrice * evidence.Inflation(rare.Days))
            {
                accepted.AddRange(own.Surplus > 0 ? [own] : []);
            }
            else if (shared.Surplus > 0)
            {
                accepted.Add(new AcceptedDay(rare, usual, shared.Surplus) { Pool = pool });
            }
        }

        accepted.ForEach(search.Accept);
    }
}
