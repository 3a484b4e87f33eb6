namespace Backshift.Parsing;

/// <summary>
/// The columns that could be the time, best first: times that are spelled out; numbers of the calendar under a time's
/// name; counts under such a name; and, only if there is nothing else, numbers under a name that says nothing. Of two
/// of a kind, the one further left is the better.
/// </summary>
internal sealed class TimeCandidates
{
    /// <summary>The search stops at this many that rank above a count, since a wide file may have thousands.</summary>
    private const int Enough = 20;

    private readonly List<Candidate> ranked = [];
    private TimeEvidence? lastResort;

    private enum Rank
    {
        Spelled,
        CalendarNumbers,
        Count,
    }

    public bool AreEnough => PlaceAfter(Rank.CalendarNumbers) >= Enough;

    /// <summary>Whether there is no candidate, or only a count that has no time's name.</summary>
    public bool AreUnconvincing => ranked.Count == 0 && WantsUnnamed;

    /// <summary>Whether numbers under a name that says nothing could still improve on those found so far.</summary>
    public bool WantsUnnamed => lastResort is null || lastResort.IsCount;

    /// <summary>The names of the columns whose times are spelled out.</summary>
    public List<string> SpelledNames =>
        ranked.GetRange(0, PlaceAfter(Rank.Spelled)).ConvertAll(candidate => candidate.Name);

    /// <summary>Adds spelled times. Under a time's name they go before those whose names are unknown.</summary>
    public void AddSpelled(TimeEvidence evidence, bool hasTimeName)
    {
        static bool IsSpelledUnderKnownName(Candidate other) =>
            other.Rank == Rank.Spelled && TimeNames.Of(other.Name) != TimeName.None;

        int place = hasTimeName ? ranked.FindLastIndex(IsSpelledUnderKnownName) + 1 : PlaceAfter(Rank.Spelled);
        ranked.Insert(place, new Candidate(Rank.Spelled, evidence));
    }

    public void AddNamedNumbers(TimeEvidence evidence)
    {
        Rank rank = evidence.IsCount ? Rank.Count : Rank.CalendarNumbers;
        ranked.Insert(PlaceAfter(rank), new Candidate(rank, evidence));
    }

    /// <summary>Keeps the first such column, unless that is a count and this one is of the calendar.</summary>
    public void AddUnnamedNumbers(TimeEvidence evidence)
    {
        if (lastResort is null || (lastResort.IsCount && !evidence.IsCount))
        {
            lastResort = evidence;
        }
    }

    /// <summary>The best candidate; null if there is none.</summary>
    /// <param name="expectsRepeats">
    /// Whether the rows are transactions. Otherwise a column whose times mostly repeat yields to one whose times do
    /// not.
    /// </param>
    public TimeEvidence? Best(bool expectsRepeats)
    {
        if (ranked.Count == 0)
        {
            return lastResort;
        }

        Candidate? distinct = expectsRepeats ? null : ranked.Find(candidate => !candidate.Evidence.MostlyRepeats);
        return (distinct ?? ranked[0]).Evidence;
    }

    private int PlaceAfter(Rank rank) => ranked.FindLastIndex(candidate => candidate.Rank <= rank) + 1;

    private sealed record Candidate(Rank Rank, TimeEvidence Evidence)
    {
        public string Name => Evidence.Reader.Name;
    }
}
