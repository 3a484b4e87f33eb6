using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>The values of a series on the <see cref="CommonCalendar"/>, from its first to its last.</summary>
/// <param name="Start">The period of the first.</param>
/// <param name="Values">One for each period; NaN is missing.</param>
internal sealed record MemberHistory(int Start, double[] Values)
{
    /// <summary>The period after the last value.</summary>
    public int End => Start + Values.Length;

    /// <summary>The most periods in a row that have no value.</summary>
    public int LongestHole
    {
        get
        {
            int longest = 0;
            int run = 0;
            foreach (double value in Values)
            {
                run = double.IsNaN(value) ? run + 1 : 0;
                longest = Math.Max(longest, run);
            }

            return longest;
        }
    }

    /// <summary>The value of any period; NaN where there is none.</summary>
    public double this[int period] => period >= Start && period < End ? Values[period - Start] : double.NaN;

    /// <summary>The periods that have a value.</summary>
    public int[] Observed() => [.. Enumerable.Range(Start, Values.Length).Where(t => !double.IsNaN(this[t]))];

    /// <summary>
    /// Tells whether a period is at a time of the week at which the series has ever had a value. Under two weeks of
    /// history cannot show that it is not.
    /// </summary>
    public Func<int, bool> OpenTimes(TimeIndex calendar)
    {
        if (!(Values.Length >= 2 * calendar.PeriodsInWeek) || LongestHole == 0)
        {
            return _ => true;
        }

        HashSet<int?> places = [.. Observed().Select(calendar.PlaceInWeekAt)];
        return period => places.Contains(calendar.PlaceInWeekAt(period));
    }

    /// <summary>The history from a later period on.</summary>
    public MemberHistory From(int period) => new(period, Values[(period - Start)..]);

    /// <summary>The sum of what was observed in each period; NaN where nothing was.</summary>
    public static MemberHistory Sum(IReadOnlyList<MemberHistory> members)
    {
        int start = members.Min(member => member.Start);
        var sums = new double[members.Max(member => member.End) - start];
        Array.Fill(sums, double.NaN);
        foreach (MemberHistory member in members)
        {
            Span<double> own = sums.AsSpan(member.Start - start);
            for (int t = 0; t < member.Values.Length; t++)
            {
                if (!double.IsNaN(member.Values[t]))
                {
                    own[t] = member.Values[t] + (double.IsNaN(own[t]) ? 0 : own[t]);
                }
            }
        }

        return new MemberHistory(start, sums);
    }
}
