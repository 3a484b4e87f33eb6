namespace Backshift.Data;

/// <summary>
/// Judges whether a series' rows cover their first and last periods. A period is partial where its stretch with no rows
/// would rarely be empty by chance, as the same stretch of other periods shows. So a closed night, a weekend, or a
/// quiet week of a slow seller is no gap.
/// </summary>
internal sealed class PeriodCoverage(CalendarPeriods periods, RowTimes times)
{
    /// <summary>The chance below which an empty stretch is no accident.</summary>
    private const double Rare = 0.01;

    /// <summary>A stretch that is empty in more of the other periods than this is not rarely so.</summary>
    private const double MostEmptyShare = 0.05;

    /// <summary>A stretch that is empty in more of the other months than this owes it to its place.</summary>
    private const double UsuallyEmptyShare = 0.5;

    /// <summary>Only the nearest periods are compared, since a series grows and its opening hours change.</summary>
    private const int MostCompared = 40;

    /// <summary>Fewer weeks than this tell less than the other periods do.</summary>
    private const int FewestWeeksCompared = 4;

    /// <summary>Fewer rows than this cannot show that the source is always closed in some stretch.</summary>
    private const int FewestRowsToShowClosing = 6;

    /// <summary>A stretch below this share of its period, such as a day's last minute, is as good as none.</summary>
    private const double NegligibleShare = 0.001;

    /// <summary>The relative precision to which bisection finds an allowance.</summary>
    private const double AllowancePrecision = 0.01;

    private const long Week = 7 * TimeSpan.TicksPerDay;
    private const long LongWeekend = 4 * TimeSpan.TicksPerDay;

    public bool InMonths => times.InMonths;

    private long FirstPeriod => PeriodAt(times.First);

    private long LastPeriod => PeriodAt(times.Last);

    /// <summary>Whether rows are lacking between one edge of a period and the time of the row nearest to it.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="nearestRow">The ticks of the period's first row, or of its last.</param>
    /// <param name="allowance">What a longer history showed, to be used in place of these rows' other periods.</param>
    public bool IsPartial(PeriodEdge edge, long nearestRow, EdgeAllowance? allowance)
    {
        Stretch empty = Beyond(edge, nearestRow);
        if (allowance is not null)
        {
            return empty.Length > allowance.At(edge);
        }

        if (empty.Length == 0)
        {
            return false;
        }

        int[] inOtherPeriods = CountsInOtherPeriods(empty);
        if (inOtherPeriods.Length == 0)
        {
            return IsPlainlyUnfinished(empty);
        }

        if (IsEmptyEveryYear(empty))
        {
            return false;
        }

        // The same hours of the same weekdays tell more, unless it is the place in the month that keeps them empty.
        int[] inOtherWeeks = CountsInOtherWeeks(empty);
        bool followsTheMonth = periods.AreMonths && EmptyShare(inOtherPeriods) > UsuallyEmptyShare;
        bool byWeeks = inOtherWeeks.Length >= FewestWeeksCompared && !followsTheMonth;
        return IsRarelyEmpty(byWeeks ? inOtherWeeks : inOtherPeriods, empty.Length);
    }

    /// <summary>Whether the series never has rows between one edge of a period and a time, as on a weekend.</summary>
    public bool IsAlwaysEmpty(PeriodEdge edge, long ticks)
    {
        if (times.Count < FewestRowsToShowClosing)
        {
            return false;
        }

        Stretch stretch = Beyond(edge, ticks);
        double share = stretch.Length / (double)LengthOf(stretch.Period);
        if (share < NegligibleShare)
        {
            return true;
        }

        int[] counts = CountsInOtherPeriods(stretch);
        double chanceThatAllMiss = Math.Pow(1 - share, times.Count);
        return counts.Length > 0 && counts.Max() == 0 && chanceThatAllMiss < Rare;
    }

    /// <summary>The longest empty stretches that would not make a period partial; null with only one period.</summary>
    public EdgeAllowance? Allowance()
    {
        if (FirstPeriod == LastPeriod)
        {
            return null;
        }

        long atStart = LongestPlausible(PeriodEdge.Start, FirstPeriod);
        long atEnd = LongestPlausible(PeriodEdge.End, LastPeriod);
        return new EdgeAllowance(times.InMonths, atStart, atEnd);
    }

    private static double EmptyShare(int[] counts) => counts.Count(count => count == 0) / (double)counts.Length;

    /// <summary>
    /// The chance of a zero, from the counts' mean m and variance v: Poisson's exp(-m), or where they vary more than
    /// that allows, the negative binomial's (m / v)^(m^2 / (v - m)).
    /// </summary>
    private static double ChanceOfNone(int[] counts)
    {
        double mean = counts.Average();
        double variance = counts.Average(count => (count - mean) * (count - mean));
        return variance > mean ? Math.Pow(mean / variance, mean * mean / (variance - mean)) : Math.Exp(-mean);
    }

    private bool IsRarelyEmpty(int[] counts, long length) =>
        EmptyShare(counts) <= MostEmptyShare && (MissesARegularRow(length) || ChanceOfNone(counts) < Rare);

    private bool MissesARegularRow(long length) => length >= times.RegularGap;

    /// <summary>
    /// With no other period to go by, nights and long weekends may be closed, and only more can be judged.
    /// </summary>
    private bool IsPlainlyUnfinished(Stretch empty)
    {
        if (!times.InMonths && empty.Length <= LongWeekend)
        {
            return false;
        }

        double coveredShare = 1 - (empty.Length / (double)LengthOf(empty.Period));
        return MissesARegularRow(empty.Length) || Math.Pow(coveredShare, times.Count - 1) < Rare;
    }

    /// <summary>Whether the stretch is a yearly holiday, as 1 January is at the start of a month.</summary>
    private bool IsEmptyEveryYear(Stretch stretch)
    {
        if (!periods.AreMonths)
        {
            return false;
        }

        int[] counts = CountsInOtherPeriods(stretch, stride: Months.InYear / periods.Step);
        return counts.Length > 0 && counts.Max() == 0;
    }

    private long LongestPlausible(PeriodEdge edge, long period)
    {
        long plausible = 0;
        long implausible = LengthOf(period);
        while (implausible - plausible > Math.Max(1, AllowancePrecision * plausible))
        {
            long length = (plausible + implausible) / 2;
            if (IsRarelyEmpty(CountsInOtherPeriods(new Stretch(period, edge, length)), length))
            {
                implausible = length;
            }
            else
            {
                plausible = length;
            }
        }

        // Rows too sparse for any stretch to be rare allow every one, in a longer month too.
        return implausible == LengthOf(period) ? 2 * implausible : implausible - 1;
    }

    /// <summary>
    /// The occasions in the like stretch of the nearest periods that have any rows, as the judged one has.
    /// </summary>
    private int[] CountsInOtherPeriods(Stretch stretch, long stride = 1)
    {
        long step = stretch.Inward * stride;
        long first = Math.Min(FirstPeriod, stretch.Period);
        long last = Math.Max(LastPeriod, stretch.Period);
        List<int> counts = [];
        for (long period = stretch.Period + step; period >= first && period <= last; period += step)
        {
            if (times.CountBetween(Start(period), Start(period + 1)) > 0)
            {
                (long start, long end) = Bounds(stretch with { Period = period });
                counts.Add(times.CountOccasions(start, end));
            }

            if (counts.Count == MostCompared)
            {
                break;
            }
        }

        return [.. counts];
    }

    /// <summary>The occasions in a stretch shorter than a week, when it is moved by whole weeks.</summary>
    private int[] CountsInOtherWeeks(Stretch stretch)
    {
        if (times.InMonths || stretch.Length >= Week)
        {
            return [];
        }

        (long start, long end) = Bounds(stretch);
        long step = stretch.Inward * Week;
        List<int> counts = [];
        for (long shift = step; counts.Count < MostCompared; shift += step)
        {
            bool isPastTheRows = step < 0 ? start + shift < times.First : end + shift > times.Last;
            if (isPastTheRows)
            {
                break;
            }

            if (times.CountBetween(Start(stretch.Period) + shift, Start(stretch.Period + 1) + shift) > 0)
            {
                counts.Add(times.CountOccasions(start + shift, end + shift));
            }
        }

        return [.. counts];
    }

    /// <summary>The part of a time's period that lies between it and one edge.</summary>
    private Stretch Beyond(PeriodEdge edge, long ticks)
    {
        long period = periods.Of(ticks);
        long position = times.Position(ticks);
        long length = edge == PeriodEdge.Start ? position - Start(period) : Start(period + 1) - position - 1;
        return new Stretch(period, edge, length);
    }

    private (long Start, long End) Bounds(Stretch stretch)
    {
        long start = Start(stretch.Period);
        long end = Start(stretch.Period + 1);
        long length = Math.Min(stretch.Length, end - start);
        return stretch.Edge == PeriodEdge.Start ? (start, start + length) : (end - length, end);
    }

    private long PeriodAt(long position) => times.InMonths ? position / periods.Step : periods.Of(position);

    private long Start(long period) => times.InMonths ? period * periods.Step : periods.Start(period);

    private long LengthOf(long period) => Start(period + 1) - Start(period);

    /// <summary>The first or last <paramref name="Length"/> positions of a period.</summary>
    private readonly record struct Stretch(long Period, PeriodEdge Edge, long Length)
    {
        /// <summary>The direction in which the rest of the series lies.</summary>
        public int Inward => Edge == PeriodEdge.Start ? 1 : -1;
    }
}
