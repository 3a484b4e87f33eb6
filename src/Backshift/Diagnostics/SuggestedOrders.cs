namespace Backshift.Diagnostics;

/// <summary>Reads tentative ARMA orders from the correlogram of a stationary series, as Box and Jenkins do by eye.</summary>
internal sealed class SuggestedOrders
{
    /// <summary>A correlogram that is still significant at this lag tails off.</summary>
    private const int Tail = 5;

    /// <summary>The 1% point, which a value must pass to count where the one before it is not significant.</summary>
    private const double Isolated = 2.576;

    public SuggestedOrders(Correlogram correlogram, int period, bool differenced)
    {
        // The lags beside the first seasonal one belong to the season.
        int most = period > 2 ? Math.Min(Tail, period - 2) : period == 2 ? 1 : Tail, q = CutOff(correlogram.Ratio, most), p = CutOff(correlogram.PartialRatio, most);
        List<(int P, int Q)> plain = p + q == 0 ? [(0, 0), (0, 1), (1, 0)] : [.. new[] { (0, q), (p, 0) }.Where(order => order.Item1 + order.Item2 is > 0 and < Tail)];
        plain = [.. plain.OrderBy(order => order.P + order.Q).ThenBy(order => differenced ? order.P : order.Q)];
        plain.AddRange(p + q == 0 ? [] : plain.Count == 0 ? [(1, 1), (2, 1), (2, 2)] : [(1, 1)]);

        // A seasonal MA has one spike and a seasonal AR a geometric tail. After a seasonal difference, a negative spike is nearly always the former.
        // A positive autocorrelation there may be only the tail of a plain AR, so it counts through the partial one.
        bool spike = period > 1 && Math.Max(-correlogram.Ratio(period), Math.Abs(correlogram.PartialRatio(period))) > Correlogram.Band;
        (int P, int Q)[] seasonal = !spike ? [(0, 0)] : correlogram.Ratio(period) < 0 ? [(0, 1), (1, 1)] : [(1, 0), (1, 1)];
        Orders = [.. plain.Select(order => (order.P, order.Q, seasonal[0].P, seasonal[0].Q)), .. seasonal.Skip(1).Select(other => (plain[0].P, plain[0].Q, other.P, other.Q))];
        Reading = (p + q == 0 ? "no autocorrelation at the first lags is significant" : $"the autocorrelations {InWords(q)} and the partial autocorrelations {InWords(p)}")
            + (period == 1 ? "" : Invariant($"; lag {period} {(spike ? "stands out" : "does not stand out")}"));
    }

    /// <summary>The orders, the likeliest first.</summary>
    public IReadOnlyList<(int P, int Q, int SeasonalP, int SeasonalQ)> Orders { get; }

    /// <summary>What the correlogram shows, as a clause.</summary>
    public string Reading { get; }

    /// <summary>The lags of the correlogram that are read.</summary>
    public static int LagsNeeded(int period) => Math.Max(Tail, period);

    private static int CutOff(Func<int, double> ratio, int most)
    {
        int last = 0;
        for (int lag = 1; lag <= most; lag++)
        {
            last = Math.Abs(ratio(lag)) > (last == lag - 1 ? Correlogram.Band : Isolated) ? lag : last;
        }

        return last;
    }

    private static string InWords(int cutOff) => cutOff == 0 ? "are not significant" : cutOff < Tail ? Invariant($"cut off after lag {cutOff}") : "tail off";
}
