using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>
/// The history that a sum is fitted to: what its present members would have added up to, had each been there all along.
/// In the plain sum a launch reads as growth, and a hole or a late report as a slump.
/// </summary>
/// <remarks>
/// The values are taken as y[i,t] = size[i] index[t], fitted to those that were observed by iterative proportional
/// fitting (Deming and Stephan 1940). A member's gap is filled by the index, at the member's ratio to it beside the
/// gap.
/// </remarks>
internal static class LikeForLike
{
    /// <summary>
    /// A period is missing if those who report are less than this share of the sum: the rest is guesswork.
    /// </summary>
    private const double LeastCoverage = 0.25;

    /// <summary>
    /// Each round leaves at most the missing share of the error, so this many leave a few thousandths.
    /// </summary>
    private const int Rounds = 20;

    /// <summary>
    /// Beyond this share of all values by size, negative ones are no mere returns, and ratios mean nothing.
    /// </summary>
    private const double MostNegativeShare = 0.05;

    /// <summary>A ratio is taken over a season on each side of a gap, within these numbers of values.</summary>
    private const int FewestBesideGap = 4;
    private const int MostBesideGap = 24;

    /// <summary>A sum needs two seasons, and this many values, unless its members have little more.</summary>
    private const int FewestToFit = 12;

    /// <summary>The history; null where too little of it is known to be worth fitting.</summary>
    public static MemberHistory? Of(MemberHistory[] members, TimeIndex calendar)
    {
        MemberHistory sum = MemberHistory.Sum(members);
        bool HasGap(MemberHistory member) => member.Values.Length < sum.Values.Length || member.LongestHole > 0;
        if (!Array.Exists(members, HasGap))
        {
            return sum;
        }

        Reporter[] reporters = Array.ConvertAll(members, member => new Reporter(member, calendar));
        double[] index = Index(reporters, sum);
        var reported = new double[index.Length];
        var absent = new double[index.Length];
        double[] values = [.. sum.Values];
        int window = Math.Clamp(calendar.Period, FewestBesideGap, MostBesideGap);
        foreach (Reporter reporter in reporters)
        {
            Array.ForEach(reporter.Periods, t => reported[t - sum.Start] += reporter.Size);
            foreach ((int t, double value) in reporter.Gaps(index, sum.Start, window))
            {
                values[t - sum.Start] += value;
                absent[t - sum.Start] += reporter.Size;
            }
        }

        for (int t = 0; t < values.Length; t++)
        {
            if (reported[t] < LeastCoverage * (reported[t] + absent[t]))
            {
                values[t] = double.NaN;
            }
        }

        int longest = reporters.Max(reporter => reporter.Periods.Length);
        return WorthFitting(new MemberHistory(sum.Start, values), longest, calendar.Period);
    }

    private static MemberHistory? WorthFitting(MemberHistory sum, int longestMember, int period)
    {
        int[] known = sum.Observed();
        double needed = Math.Min(Math.Max(FewestToFit, 2 * period), longestMember / 2.0);
        if (known.Length < needed)
        {
            return null;
        }

        return new MemberHistory(known[0], sum.Values[(known[0] - sum.Start)..(known[^1] + 1 - sum.Start)]);
    }

    /// <summary>The movement that the members share in each of the sum's periods. It also sets their sizes.</summary>
    private static double[] Index(Reporter[] reporters, MemberHistory sum)
    {
        var index = new double[sum.Values.Length];
        Array.Fill(index, 1);
        double magnitude = reporters.Sum(reporter => reporter.Magnitude);
        double negative = (magnitude - sum.Values.Where(double.IsFinite).Sum()) / 2;
        int rounds = negative > MostNegativeShare * magnitude ? 0 : Rounds;
        Array.ForEach(reporters, reporter => reporter.FitSize(index, sum.Start));
        var sizes = new double[index.Length];
        for (int round = 0; round < rounds; round++)
        {
            Array.Clear(sizes);
            foreach (Reporter reporter in reporters)
            {
                foreach (int t in reporter.Periods)
                {
                    sizes[t - sum.Start] += reporter.Size;
                }
            }

            for (int t = 0; t < index.Length; t++)
            {
                index[t] = sizes[t] > 0 ? Math.Max(0, sum.Values[t]) / sizes[t] : 0;
            }

            Array.ForEach(reporters, reporter => reporter.FitSize(index, sum.Start));
        }

        return index;
    }

    /// <summary>A member, and the periods for which it has reported.</summary>
    private sealed class Reporter(MemberHistory history, TimeIndex calendar)
    {
        public int[] Periods { get; } = history.Observed();

        /// <summary>The sum of its values, whatever their signs.</summary>
        public double Magnitude { get; } = history.Values.Where(double.IsFinite).Sum(Math.Abs);

        public double Size { get; private set; }

        public void FitSize(double[] index, int start)
        {
            double exposure = 0;
            foreach (int t in Periods)
            {
                exposure += index[t - start];
            }

            Size = exposure > 0 ? Magnitude / exposure : 0;
        }

        /// <summary>A value for each period of the index in which the member was open, but has none.</summary>
        public IEnumerable<(int Period, double Value)> Gaps(double[] index, int start, int window)
        {
            Func<int, bool> isOpen = history.OpenTimes(calendar);
            for (int next = 0; next <= Periods.Length; next++)
            {
                int first = next == 0 ? start : Periods[next - 1] + 1;
                int end = next == Periods.Length ? start + index.Length : Periods[next];
                if (first == end)
                {
                    continue;
                }

                int[] beside = Periods[Math.Max(0, next - window)..Math.Min(Periods.Length, next + window)];
                double exposure = beside.Sum(t => index[t - start]);
                double ratio = exposure > 0 ? beside.Sum(t => history[t]) / exposure : 0;
                for (int t = first; t < end; t++)
                {
                    if (isOpen(t))
                    {
                        yield return (t, ratio * index[t - start]);
                    }
                }
            }
        }
    }
}
