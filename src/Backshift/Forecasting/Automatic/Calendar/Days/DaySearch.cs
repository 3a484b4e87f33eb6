namespace Backshift.Forecasting;

/// <summary>An event that a search has accepted.</summary>
/// <param name="Candidate">The event.</param>
/// <param name="Effect">Its estimate.</param>
/// <param name="Surplus">Its gain in log-likelihood, less its price.</param>
internal sealed record AcceptedDay(DayCandidate Candidate, DayEffect Effect, double Surplus)
{
    /// <summary>The days of all the given holidays, where it takes their shared estimate; otherwise null.</summary>
    public int[]? Pool { get; init; }
}

/// <summary>
/// Accepts events one at a time, the one whose gain in a t likelihood most exceeds its price first. A gain rarely
/// grows as others are accepted, so only the leading candidate is judged again (Minoux's lazy greedy search).
/// </summary>
internal sealed class DaySearch(DayEvidence evidence, DayCatalog catalog, bool followsUp)
{
    /// <summary>More would be a second yearly season, which the members model better.</summary>
    private const int MostEvents = 120;

    private readonly PriorityQueue<DayCandidate, (double, int)> queue = new();

    /// <summary>The departures less the accepted days of the month.</summary>
    private readonly double[] lessMonthly = [.. evidence.Departures];

    /// <summary>The departures less all accepted events.</summary>
    private readonly double[] unexplained = [.. evidence.Departures];

    /// <summary>The effect of the strongest yearly event on each day.</summary>
    private readonly DayEffect[] strongest = new DayEffect[evidence.Departures.Length];

    private readonly HashSet<DayRule> taken = [];
    private int offers;

    public List<AcceptedDay> Accepted { get; } = [];

    /// <summary>Offers some candidates, and accepts all that pay their price.</summary>
    public void Run(IEnumerable<DayCandidate> candidates, CancellationToken cancellation)
    {
        Offer(candidates);
        while (Accepted.Count < MostEvents && queue.TryDequeue(out DayCandidate? candidate, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            if (taken.Contains(candidate.Rule) || Judge(candidate) is not { Surplus: > 0 } judged)
            {
                continue;
            }

            if (queue.TryPeek(out _, out (double Deficit, int) next) && judged.Surplus < -next.Deficit)
            {
                queue.Enqueue(candidate, (-judged.Surplus, offers++));
                continue;
            }

            Accept(judged);
            if (followsUp && (candidate.IsMonthly || evidence.StandsOut(judged.Effect)))
            {
                Offer(catalog.Neighbors(candidate.Rule));
            }
        }
    }

    /// <summary>A candidate's estimate, and what it would gain beside the events so far.</summary>
    public AcceptedDay Judge(DayCandidate candidate)
    {
        double[] departures = candidate.IsMonthly ? unexplained : lessMonthly;
        DayEffect effect = evidence.Start(candidate.Days, departures, candidate.IsMonthly);
        double strength = evidence.Strength(effect);
        double gain = 0;
        foreach (int d in candidate.Days)
        {
            DayEffect before = candidate.IsMonthly ? default : strongest[d];
            if (before == default || strength > evidence.Strength(before))
            {
                gain += evidence.Loss(d, departures[d], before) - evidence.Loss(d, departures[d], effect);
            }
        }

        return new AcceptedDay(candidate, effect, (gain / evidence.Inflation(candidate.Days)) - candidate.Price);
    }

    public void Accept(AcceptedDay accepted)
    {
        Accepted.Add(accepted);
        taken.Add(accepted.Candidate.Rule);
        DayEffect effect = accepted.Effect;
        foreach (int d in accepted.Candidate.Days)
        {
            if (accepted.Candidate.IsMonthly)
            {
                lessMonthly[d] -= effect.Amount;
            }
            else if (evidence.Strength(effect) > evidence.Strength(strongest[d]))
            {
                strongest[d] = effect;
            }

            unexplained[d] = lessMonthly[d] - strongest[d].At(evidence.Gaps[d]);
        }
    }

    /// <summary>
    /// Accepts the likeliest way of observing a date, if it makes a weekday much like the date itself.
    /// </summary>
    public void AcceptDayInLieu(AcceptedDay holiday)
    {
        AcceptedDay? likeliest = catalog
            .DaysInLieu(holiday.Candidate)
            .Select(Judge)
            .Where(inLieu => evidence.Resembles(inLieu.Effect, holiday.Effect))
            .MaxBy(inLieu => inLieu.Surplus);
        if (likeliest is { Surplus: > 0 })
        {
            Accept(likeliest);
        }
    }

    private void Offer(IEnumerable<DayCandidate> candidates)
    {
        foreach (DayCandidate candidate in candidates)
        {
            if (Judge(candidate) is { Surplus: > 0 } judged)
            {
                queue.Enqueue(candidate, (-judged.Surplus, offers++));
            }
        }
    }
}
