using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>The one or two cycles of a calendar that the automatic forecast looks for.</summary>
/// <param name="ShortPeriod">The season that gets indices, ARMA terms or a difference; 1 for none.</param>
/// <param name="LongCycle">The longer cycle, which need not be whole; 0 for none.</param>
internal sealed record CalendarCycles(int ShortPeriod, double LongCycle)
{
    /// <summary>
    /// A season longer than this has too few cycles in most data for seasonal ARMA terms alone, and is smooth enough
    /// for harmonics.
    /// </summary>
    public const int LongestShortSeason = 48;

    /// <summary>
    /// The longest season that gets ARMA terms or a difference of its own, which cost time in proportion to it.
    /// </summary>
    public const int LongestModelledSeason = 400;

    /// <summary>A fit takes no more periods than this, unless so few would not show the cycle that it models.</summary>
    public const int MostPeriods = 25_000;

    /// <summary>
    /// Older data says little about next season, and costs time, so a fit takes this many cycles of a long season.
    /// </summary>
    private const int MostCycles = 10;

    /// <summary>The periods that a fit takes where there is no long season.</summary>
    private const int PeriodsWithoutSeason = 5000;

    /// <summary>However fine the data, a fit takes this many of the long cycle that it models.</summary>
    private const int FewestCycles = 3;

    public bool HasShort => ShortPeriod > 1;

    public bool HasLong => LongCycle > 0;

    /// <summary>The long cycle to the nearest whole period.</summary>
    public int LongPeriod => (int)Math.Round(LongCycle);

    /// <summary>Whether the long cycle is a whole number of short ones, as a week of hours is of days.</summary>
    public bool AreNested => HasShort && HasLong && LongCycle % ShortPeriod == 0;

    /// <summary>The number of latest periods to which the models are fitted.</summary>
    public static int RowsToFit(TimeIndex time)
    {
        double longest = time.Cycles.LastOrDefault();
        if (longest <= LongestShortSeason)
        {
            return PeriodsWithoutSeason;
        }

        double affordable = Math.Max(MostPeriods, FewestCycles * Of(time).LongCycle);
        return (int)Math.Min(MostCycles * longest, affordable);
    }

    public static CalendarCycles Of(TimeIndex time)
    {
        double[] cycles = time.Cycles;
        if (cycles.Length == 0)
        {
            return new CalendarCycles(ShortPeriod: 1, LongCycle: 0);
        }

        // The first cycle is the short season if it is brief, or if it lies inside a second, as a day does in a week.
        double first = cycles[0];
        bool hasSecond = cycles.Length > 1;
        int longest = hasSecond ? LongestModelledSeason : LongestShortSeason;
        if (double.IsInteger(first) && first > 1 && first <= longest)
        {
            return new CalendarCycles((int)first, LongCycle: hasSecond ? cycles[1] : 0);
        }

        return new CalendarCycles(ShortPeriod: 1, LongCycle: first);
    }
}
