namespace Backshift.Forecasting;

/// <summary>
/// The past origins that the regressions learn from, oldest first. In data finer than days they are at the present
/// origin's time of day, since tonight depends on this morning in another way than noon does. A short history has too
/// few of those, and takes the times around it too. Older origins, and those at other times, weigh less.
/// </summary>
/// <param name="Rows">The origins' rows in the history.</param>
/// <param name="Factors">The square root of each one's weight.</param>
internal sealed record PastOrigins(int[] Rows, double[] Factors)
{
    /// <summary>Enough for some forty coefficients. A step's cost is in proportion.</summary>
    private const int MostRows = 1100;

    /// <summary>Days have fewer inputs, and can afford four years of origins.</summary>
    private const int MostDailyOrigins = 1500;

    /// <summary>Origins nearer than this share of a day to each other say much the same.</summary>
    private const int MostInDay = 48;

    /// <summary>The weight halves over this share of the origins' span, or of the longest span that is kept.</summary>
    private const double HalfLifeShare = 1.0 / 3;

    /// <summary>The weight halves with each sixth of a day between an origin's time and the present one's.</summary>
    private const double HalvingsInDay = 6;

    public static PastOrigins Of(double[] values, DirectCycles cycles)
    {
        int day = cycles.Day;
        int last = values.Length - 1;
        int first = Math.Max(cycles.Week + 1, cycles.IsFinerThanDays ? 0 : last - MostDailyOrigins);
        int days = (last - first) / day;
        int spacing = Math.Max(1, day / MostInDay);
        int eachSide = Math.Clamp(((MostRows / days) - 1) / 2, 0, (day - 1) / 2 / spacing);
        double halfLife = HalfLifeShare * cycles.MostRows;
        List<int> rows = [];
        List<double> factors = [];
        for (int sameTime = last - (days * day); sameTime <= last; sameTime += day)
        {
            for (int offset = -eachSide * spacing; offset <= eachSide * spacing; offset += spacing)
            {
                int row = sameTime + offset;
                if (row >= first && row < last && HasRecentValue(values, row, cycles.Shortest))
                {
                    double halvings = ((last - row) / halfLife) + (HalvingsInDay * Math.Abs(offset) / day);
                    rows.Add(row);
                    factors.Add(Math.Pow(2, -halvings / 2));
                }
            }
        }

        return new PastOrigins([.. rows], [.. factors]);
    }

    /// <summary>Those whose value so many steps later is known.</summary>
    public PastOrigins WithOutcomes(double[] values, int step)
    {
        int count = CountBefore(values.Length - step);
        int complete = 0;
        while (complete < count && !double.IsNaN(values[Rows[complete] + step]))
        {
            complete++;
        }

        if (complete == count)
        {
            return new PastOrigins(Rows[..count], Factors[..count]);
        }

        List<int> rows = new(count);
        List<double> factors = new(count);
        for (int i = 0; i < count; i++)
        {
            if (!double.IsNaN(values[Rows[i] + step]))
            {
                rows.Add(Rows[i]);
                factors.Add(Factors[i]);
            }
        }

        return new PastOrigins([.. rows], [.. factors]);
    }

    /// <summary>The number of origins before a row.</summary>
    public int CountBefore(int row)
    {
        int place = Array.BinarySearch(Rows, row);
        return place < 0 ? ~place : place;
    }

    /// <summary>An origin deep in a hole has only made-up inputs.</summary>
    private static bool HasRecentValue(double[] values, int row, int periods) =>
        values.AsSpan(row + 1 - periods, periods).LastIndexOfAnyExcept(double.NaN) >= 0;
}
