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

    /// <summary>A level that has held for this many cycles, or periods if that is more, has lasted.</summary>
    private const int LastingCycles = 3;
    private const int LastingPeriods = 12;

    private readonly Screening screening;
    private readonly double[] response;
    private readonly double[] cycles;
    private readonly OutlierSearch search;

    /// <summary>The searched values less their spikes and episodes, with the shifts still in.</summary>
    private readonly double[] levels;

    /// <summary>The levels less the weekdays and the regressors, whose moves are no return from a shift.</summary>
    private readonly Lazy<double[]> underlying;

    private ShockReview(Screening screening, Design rows)
    {
        this.screening = screening;
        response = rows.Response;
        cycles = rows.Time.Cycles;
        search = screening.Detection.Search;
        levels = Shock.Remove(screening.Scale.Values, search.Shocks.Where(shock => !shock.IsShift));
        underlying = new(() => WithoutRegressors(rows));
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
        return [.. shocks.Select(review.ShiftIfLasting).OrderBy(shock => shock.First)];
    }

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

        if (shock.IsShift && Array.Exists(cycles, cycle => MovedAlike(shock, cycle)))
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
    /// medians of a twelfth of the cycle on either side are compared.
    /// </summary>
    private bool MovedAlike(Shock shift, double cycle)
    {
        int lag = (int)Math.Round(cycle);
        int width = lag / 12;
        double[] values = screening.Scale.Values;
        bool Matches(int row)
        {
            if (row < width || row + width > levels.Length)
            {
                return false;
            }

            double after = NoiseScale.Median(values.AsSpan(row, Math.Min(width, levels.Length - shift.First)));
            return Recurrence.Matches(shift.Size, after - NoiseScale.Median(values.AsSpan(row - width, width)));
        }

        return cycle > CalendarCycles.LongestShortSeason && (Matches(shift.First - lag) || Matches(shift.First + lag));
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
        double[] departures = Departures(first);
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

    /// <summary>The levels less the effect of each of the model's columns but the first, which is the drift.</summary>
    private double[] WithoutRegressors(Design rows)
    {
        double[][] columns = Screening.Columns(rows.Time, rows.Regressors);
        if (columns.Length == 1)
        {
            return levels;
        }

        ArimaDynamics dynamics = screening.Detection.Model.Dynamics;
        double[] cleaned = Shock.Remove(screening.Scale.Values, search.Shocks);
        double[] linear = RowScreen.Coefficients(new ArimaProblem(cleaned, columns, dynamics.Differences), dynamics);
        return LinearCombination.Residuals(levels, columns.AsSpan(1), linear.AsSpan(1));
    }

    /// <summary>How far the levels from a row on are from the season before it, at the usual growth.</summary>
    private double[] Departures(int first)
    {
        int period = first >= screening.Period ? screening.Period : 1;
        double[] path = underlying.Value;
        double growth = NoiseScale.Median(Vectors.Difference(path, period));
        int lasting = Math.Max(LastingPeriods, (int)(LastingCycles * cycles.LastOrDefault()));
        var departures = new double[Math.Min(lasting, levels.Length - first)];
        for (int j = 0; j < departures.Length; j++)
        {
            int same = first - period + (j % period);
            double usual = same < 0 ? double.NaN : path[same] + (growth * (1 + (j / period)));
            departures[j] = path[first + j] - usual;
        }

        return departures;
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
        int longest = Math.Max(LastingPeriods, LastingCycles * screening.Period);
        if (departures.Length > longest || Recurrence.IsSeenOnce(first, response.Length, cycles))
        {
            return false;
        }

        ArimaDynamics model = screening.Detection.Model.Dynamics;
        double[] psi = Polynomials.Divide(model.Ma, model.Integrated, departures.Length);
        double depth = Vectors.Largest(departures) / search.Scales[first];
        return depth * depth > search.Price * Vectors.Dot(psi, psi);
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
