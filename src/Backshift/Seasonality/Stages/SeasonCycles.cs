using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>A cycle that is too long, or not whole enough, for a state of its own, and so has harmonics.</summary>
/// <param name="Length">Its periods.</param>
/// <param name="Harmonics">The highest harmonic.</param>
internal sealed record LongCycle(double Length, int Harmonics);

/// <summary>The cycles that a series is adjusted for.</summary>
/// <param name="Period">The short season, which is part of the state; 1 for none.</param>
/// <param name="LongCycles">The others, shortest first.</param>
internal sealed record SeasonCycles(int Period, LongCycle[] LongCycles)
{
    /// <summary>The filter's cost grows with the square of the season in its state. A day of hours fits.</summary>
    private const int LongestStateSeason = 24;

    /// <summary>With two values at a place in the season, either could be the odd one.</summary>
    private const int LeastCycles = 3;

    /// <summary>Harmonics pool neighbouring periods, so two long cycles will do.</summary>
    private const int LeastLongCycles = 2;

    /// <summary>The trend and the season have five variances between them.</summary>
    private const int LeastObservations = 12;

    /// <summary>A cycle up to a week of hours has every harmonic, and so can take any shape.</summary>
    private const int LongestFreeCycle = 168;

    /// <summary>A longer cycle resolves this many waves, which in a year are a fortnight each.</summary>
    private const int MostHarmonics = 26;

    /// <summary>A year of hours resolves two months, since each column is long.</summary>
    private const int HourlyHarmonics = 6;

    /// <summary>A long cycle's shape may change once there are this many of it.</summary>
    private const int CyclesForDrift = 6;

    /// <summary>The share of an average year that 52 weeks are, rounded down.</summary>
    private const double ShortYear = 0.995;

    /// <summary>The most periods, which is over eleven years of hours. Each has up to 300 regressors.</summary>
    private const int MostPeriods = 100_000;

    /// <summary>Cycles of the calendar that the data is too short to show.</summary>
    public double[] Unseen { get; private init; } = [];

    /// <summary>The length of every cycle, shortest first.</summary>
    public double[] Lengths
    {
        get
        {
            IEnumerable<double> longer = LongCycles.Select(cycle => cycle.Length);
            return Period > 1 ? [Period, .. longer] : [.. longer];
        }
    }

    /// <summary>The cycles of a calendar that some values can show.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static SeasonCycles Of(TimeIndex time, double[] values)
    {
        RequireAdjustable(time);
        double[] lengths = CalendarLengths(time);
        bool hasShort = double.IsInteger(lengths[0]) && lengths[0] <= LongestStateSeason;
        int observations = Vectors.CountObserved(values);
        int cyclesNeeded = hasShort ? LeastCycles : LeastLongCycles;
        int needed = (int)Math.Max(LeastObservations, cyclesNeeded * Math.Floor(lengths[0]));
        if (observations < needed)
        {
            throw new InputException(
                $"Adjusting for a season of {Wording.Number(lengths[0], digits: 4)} periods "
                    + Invariant($"needs at least {needed} observations, and there are {observations}.")
            );
        }

        double[] longer = hasShort ? lengths[1..] : lengths;
        double[] seen = Array.FindAll(longer, length => values.Length >= LeastLongCycles * Shortest(length));
        LongCycle[] cycles = Array.ConvertAll(seen, length => new LongCycle(length, HarmonicsOf(length, time)));
        return new SeasonCycles(hasShort ? (int)lengths[0] : 1, cycles) { Unseen = [.. longer.Except(seen)] };
    }

    /// <summary>The cosine and sine of some harmonics of a cycle. The fastest wave of all has no sine.</summary>
    public static double[][] Waves(double cycle, IEnumerable<int> harmonics, int rows)
    {
        List<double[]> columns = [];
        foreach (int harmonic in harmonics)
        {
            double[] angles =
            [
                .. Enumerable.Range(0, rows).Select(t => Math.Tau * (t * (double)harmonic % cycle) / cycle),
            ];
            columns.Add(Array.ConvertAll(angles, Math.Cos));
            if (2 * harmonic != cycle)
            {
                columns.Add(Array.ConvertAll(angles, Math.Sin));
            }
        }

        return [.. columns];
    }

    /// <summary>
    /// The harmonics of the long cycles by octaves (1, 2, 3 to 4, 5 to 8 and so on), so that a smooth season loses its
    /// fast waves and a jagged one keeps them.
    /// </summary>
    public IEnumerable<ColumnGroup> Groups(int rows)
    {
        foreach (LongCycle cycle in LongCycles)
        {
            bool mayDrift = rows >= CyclesForDrift * cycle.Length && cycle.Harmonics <= MostHarmonics;
            for (int top = 1; top / 2 < cycle.Harmonics; top *= 2)
            {
                IEnumerable<int> octave = Enumerable.Range(1, Math.Min(top, cycle.Harmonics)).Skip(top / 2);
                double[][] waves = Waves(cycle.Length, octave.Where(each => !IsInShort(cycle, each)), rows);
                if (waves.Length == 0)
                {
                    continue;
                }

                var group = new ColumnGroup(ColumnRole.Season, waves) { Cycle = cycle.Length };
                yield return group;
                if (mayDrift)
                {
                    yield return group.Drifting(waves: 1);
                }
            }
        }
    }

    /// <summary>The periods that must be there for a cycle to count as seen.</summary>
    private static double Shortest(double cycle) => cycle <= LongestFreeCycle ? Math.Floor(cycle) : ShortYear * cycle;

    private static void RequireAdjustable(TimeIndex time)
    {
        if (time.Cycles.Length == 0)
        {
            string cause = time.GivenPeriod is null
                ? $"Periods that are {time.Grid.Spacing} have no season of their own."
                : "A season of one period leaves nothing to adjust.";
            throw new InputException(Message.Of($"{cause} Give the season's length with {Setting.Period}."));
        }

        if (time.GivenPeriod is null && time.Grid.ClockStep < TimeSpan.TicksPerHour)
        {
            throw new InputException(
                "Periods shorter than an hour have too many places in their week to adjust. "
                    + Message.Of($"Gather them into hours with {Setting.Aggregation}, ")
                    + Message.Of($"or name one season with {Setting.Period}.")
            );
        }

        Limits.Check("The number of periods to adjust", time.Length, 1, MostPeriods);
    }

    /// <summary>The calendar's cycles, and the year where it leaves that out, as for weekdays and hours.</summary>
    private static double[] CalendarLengths(TimeIndex time)
    {
        bool lacksYear = time.HasWeekdaySeason || (time.GivenPeriod is null && time.Grid.IsFinerThanDays);
        if (!lacksYear || time.PeriodsInWeek is not { } week)
        {
            return [.. time.Cycles.Where(cycle => cycle > 1)];
        }

        double year = week * ClockGrid.DaysInYear / WeekSchedule.DaysInWeek;
        return [.. time.Cycles.Where(cycle => cycle > 1), year];
    }

    private static int HarmonicsOf(double length, TimeIndex time)
    {
        if (length <= LongestFreeCycle)
        {
            return (int)(length / 2);
        }

        return time.GivenPeriod is null && time.Grid.IsFinerThanDays ? HourlyHarmonics : MostHarmonics;
    }

    /// <summary>Whether a harmonic belongs to the short season, as the seventh of a week does to the day.</summary>
    private bool IsInShort(LongCycle cycle, int harmonic) => Period > 1 && harmonic * Period % cycle.Length == 0;
}
