using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Decides which of the search's findings to set aside. The screening model is simple, and takes for outliers some
/// things that the members know better: a peak that recurs each year, and a jump that fades as such jumps do.
/// </summary>
internal sealed class ShockReview
{
    /// <summary>A shift is undone when no more than this share of its depth is left.</summary>
    private const double UndoneShare = 0.1;

    /// <summary>A series that passes its old path by more than this share has shifted again, not come back.</summary>
    private const double MostOvershoot = 1;

    /// <summary>What has happened this many times besides is in a series' nature, as floods are in a river's.</summary>
    private const int UsualEpisodes = 10;

    private readonly Screening screening;
    private readonly FormerPath path;
    private readonly double[] response;
    private readonly double[] cycles;
    private readonly OutlierSearch search;

    /// <summary>The searched values less their spikes and episodes, with the shifts still in.</summary>
    private readonly double[] levels;

    private ShockReview(Screening screening, Design rows)
    {
        this.screening = screening;
        response = rows.Response;
        cycles = rows.Time.Cycles;
        search = screening.Detection.Search;
        path = new FormerPath(screening, rows);
        levels = path.Levels;
    }

    /// <summary>The shocks to take out, by first row.</summary>
    public static Shock[] Confirmed(Screening screening, Design rows)
    {
        var review = new ShockReview(screening, rows);
        List<Shock> shocks = [.. review.search.Shocks.Where(shock => !review.IsSeasonal(shock))];
        foreach (Shock shift in shocks.FindAll(shock => shock.IsShift))
        {
            if (shocks.Contains(shift))
            {
                review.ReplaceIfUndone(shift, shocks);
            }
        }

        CalendarCycles calendar = CalendarCycles.Of(rows.Time);
        shocks.RemoveAll(shock => review.MayBeAnOddDay(shock, calendar));
        Shock[] episodes = [.. shocks.Where(shock => shock.Kind == OutlierKind.Episode)];
        shocks.RemoveAll(shock => IsUsual(shock, episodes));
        return [.. shocks.Select(review.ShiftIfLasting).OrderBy(shock => shock.First)];
    }

    /// <summary>
    /// Whether an episode or a shift is one of many surges as large. The search takes the steep start of each and
    /// leaves its slow end, which would mislead the members more than the whole does.
    /// </summary>
    private static bool IsUsual(Shock shock, Shock[] episodes) =>
        shock.Kind != OutlierKind.Spike
        && episodes.Count(other => other != shock && Recurrence.Matches(shock.Size, other.Size)) >= UsualEpisodes;

    /// <summary>
    /// Within a day, a holiday or a quiet Friday moves many periods at once, and looks like a new level until the
    /// usual days are back. So a run that is still under way is left to the members until it has lasted a week.
    /// </summary>
    private bool MayBeAnOddDay(Shock shock, CalendarCycles calendar)
    {
        bool isUnfinishedRun = shock.Last == response.Length - 1 && shock.Effects.Length > 1;
        bool isRecent = response.Length - shock.First < calendar.LongPeriod;
        return calendar.AreNested && isRecent && (shock.IsShift || isUnfinishedRun);
    }

    /// <summary>An episode that is still under way, after longer than one is looked for, is a new level.</summary>
    private Shock ShiftIfLasting(Shock shock)
    {
        bool hasLasted =
            shock.Last == response.Length - 1 && shock.Effects.Length > InterventionRegression.LongestBlock;
        bool hasZero = response.AsSpan(shock.First, shock.Effects.Length).Contains(0);
        return hasLasted && !hasZero ? new(OutlierKind.Shift, shock.First, [NoiseScale.Median(shock.Effects)]) : shock;
    }

    private bool IsSeasonal(Shock shock)
    {
        bool isStrayZero = !shock.IsShift && response[shock.Peak] == 0 && screening.Scale.Values[shock.Peak] != 0;
        if (isStrayZero)
        {
            return false;
        }

        if (!shock.IsShift && Recurrence.IsSeenOnce(shock.Peak, response.Length, cycles))
        {
            return true;
        }

        if (shock.Kind != OutlierKind.Spike && Array.Exists(cycles, cycle => MovedAlike(shock, cycle)))
        {
            return true;
        }

        return Recurrence
            .SamePlaces(shock.Peak, cycles, shock.Effects.Length)
            .Where(row => row >= 0 && row < response.Length)
            .Any(row => Recurrence.Matches(shock.Size, search.EffectAt(new Intervention(row, shock.IsShift))));
    }

    /// <summary>
    /// Whether the level moved as much a long cycle before or after, if more gradually, as it does each December. The
    /// median of a twelfth of the cycle before the shock is compared with that of its own rows, or of as many after a
    /// shift. Where the members will model the cycle and no other year shows those rows, they may be its season.
    /// </summary>
    private bool MovedAlike(Shock shock, double cycle)
    {
        if (cycle <= CalendarCycles.LongestShortSeason)
        {
            return false;
        }

        int lag = (int)Math.Round(cycle);
        int width = lag / 12;
        int length = shock.IsShift ? Math.Min(width, levels.Length - shock.First) : shock.Effects.Length;
        double size = NoiseScale.Median(shock.Effects);
        double[] values = screening.Scale.Values;
        bool IsSeen(int row) => row >= width && row + Math.Max(width, length) <= levels.Length;
        double Move(int row) =>
            NoiseScale.Median(values.AsSpan(row, length)) - NoiseScale.Median(values.AsSpan(row - width, width));

        int[] others = Array.FindAll([shock.First - lag, shock.First + lag], IsSeen);
        return others.Length == 0
            ? levels.Length >= 2 * lag
            : Array.Exists(others, row => Recurrence.Matches(size, Move(row)));
    }

    /// <summary>
    /// A shift that the series came back from is no new level. If it came back from further than it wanders by itself
    /// in such a time, the whole excursion is one episode; otherwise it is left to the members.
    /// </summary>
    private void ReplaceIfUndone(Shock shift, List<Shock> shocks)
    {
        Shock? onset = shocks.Find(other =>
            !other.IsShift && other.First < shift.First && other.Last + 1 >= shift.First
        );
        int first = onset?.First ?? shift.First;
        double[] departures = path.Departures(first);
        if (Return(departures, shift.First - first, shift.Size) is not { } back)
        {
            return;
        }

        // A run that is still under way at the return belongs to the excursion.
        Shock? straddling = shocks.Find(other => other.First < first + back && other.Last >= first + back);
        int length = straddling is null ? back : Math.Min(straddling.Last + 1 - first, departures.Length - 1);
        bool IsInside(Shock other) => other.First >= first && other.First < first + length + (other.IsShift ? 1 : 0);
        if (IsEpisode(first, departures.AsSpan(0, length)))
        {
            shocks.RemoveAll(IsInside);
            shocks.Add(Bridge(first, length, departures));
        }
        else
        {
            shocks.RemoveAll(other => other.IsShift && IsInside(other));
        }
    }

    /// <summary>The first period after a shift from which a few values in a row are back on the old path.</summary>
    private static int? Return(double[] departures, int shifted, double size)
    {
        const int Few = OutlierSearch.ShortestLevel;
        for (int j = shifted + 1; j + Few <= departures.Length; j++)
        {
            ReadOnlySpan<double> next = departures.AsSpan(j, Few);
            double left = NoiseScale.Median(next) / size;
            bool isBack = departures[j] / size <= UndoneShare && left is <= UndoneShare and >= -MostOvershoot;
            if (isBack && Vectors.CountObserved(next) == Few)
            {
                return j;
            }
        }

        return null;
    }

    private bool IsEpisode(int first, ReadOnlySpan<double> departures)
    {
        int longest = FormerPath.Lasting(screening.Period);
        if (departures.Length > longest || Recurrence.IsSeenOnce(first, response.Length, cycles))
        {
            return false;
        }

        double depth = Vectors.Largest(departures) / search.Scales[first];
        return depth * depth > search.Price * path.Wandering(departures.Length);
    }

    /// <summary>The episode whose expected values run straight from its start to where the series came back.</summary>
    private Shock Bridge(int first, int length, double[] departures)
    {
        double gap = NoiseScale.Median(departures.AsSpan(length, Math.Min(3, departures.Length - length)));
        var effects = new double[length];
        for (int j = 0; j < length; j++)
        {
            double alreadyOut = screening.Scale.Values[first + j] - levels[first + j];
            double effect = alreadyOut + departures[j] - (gap * (j + 1) / (length + 1));
            effects[j] = double.IsNaN(effect) ? 0 : effect;
        }

        return Shock.Passing(first, effects);
    }
}
