namespace Backshift.Diagnostics;

/// <summary>The orders of an AR and an MA polynomial.</summary>
internal sealed record TentativeOrders(int Ar, int Ma)
{
    public int Total => Ar + Ma;
}

/// <summary>The orders of a multiplicative seasonal ARMA model.</summary>
internal sealed record TentativeModel(TentativeOrders Plain, TentativeOrders Seasonal);

/// <summary>
/// Reads tentative ARMA orders from the correlogram of a stationary series, as Box and Jenkins do by eye: the
/// autocorrelations of an MA(q) cut off after lag q, and the partial autocorrelations of an AR(p) after lag p.
/// </summary>
internal sealed class CorrelogramReading
{
    /// <summary>A correlogram that is still significant at this lag tails off.</summary>
    private const int TailLag = 5;

    /// <summary>The 1% point, which a value must pass to count where the one before it is not significant.</summary>
    private const double IsolatedCriticalValue = 2.576;

    private readonly Correlogram correlogram;
    private readonly int period;
    private readonly bool isDifferenced;

    /// <summary>
    /// The last significant lag of the partial autocorrelations, as Ar, and of the autocorrelations, as Ma.
    /// </summary>
    private readonly TentativeOrders cutOffs;

    public CorrelogramReading(Correlogram correlogram, int period, bool isDifferenced)
    {
        this.correlogram = correlogram;
        this.period = period;
        this.isDifferenced = isDifferenced;

        // The lags beside the first seasonal one belong to the season.
        int lastPlainLag = period > 1 ? Math.Clamp(period - 2, 1, TailLag) : TailLag;
        cutOffs = new TentativeOrders(
            Ar: CutOff(correlogram.PartialRatio, lastPlainLag),
            Ma: CutOff(correlogram.Ratio, lastPlainLag)
        );
    }

    /// <summary>The lags of the correlogram that are read.</summary>
    public static int LagsNeeded(int period) => Math.Max(TailLag, period);

    /// <summary>The models that the correlogram suggests, the likeliest first.</summary>
    public List<TentativeModel> Models()
    {
        List<TentativeOrders> plain = PlainOrders();
        List<TentativeOrders> seasonal = SeasonalOrders();
        return
        [
            .. plain.Select(orders => new TentativeModel(orders, seasonal[0])),
            .. seasonal.Skip(1).Select(orders => new TentativeModel(plain[0], orders)),
        ];
    }

    /// <summary>What the correlogram shows, as a clause.</summary>
    public string InWords()
    {
        string plain =
            cutOffs.Total == 0
                ? "no autocorrelation at the first lags is significant"
                : $"the autocorrelations {Pattern(cutOffs.Ma)} and the partial autocorrelations {Pattern(cutOffs.Ar)}";
        if (period == 1)
        {
            return plain;
        }

        string seasonal = HasSeasonalSpike() ? "stands out" : "does not stand out";
        return Invariant($"{plain}; lag {period} {seasonal}");
    }

    /// <summary>The last lag whose ratio to its standard error is significant, or zero.</summary>
    private static int CutOff(Func<int, double> ratio, int lastLag)
    {
        int lastSignificant = 0;
        for (int lag = 1; lag <= lastLag; lag++)
        {
            double criticalValue = lastSignificant == lag - 1 ? SignificanceBand.HalfWidth : IsolatedCriticalValue;
            if (Math.Abs(ratio(lag)) > criticalValue)
            {
                lastSignificant = lag;
            }
        }

        return lastSignificant;
    }

    private static string Pattern(int cutOff) =>
        cutOff switch
        {
            0 => "are not significant",
            < TailLag => Invariant($"cut off after lag {cutOff}"),
            _ => "tail off",
        };

    private List<TentativeOrders> PlainOrders()
    {
        if (cutOffs.Total == 0)
        {
            return SimplestFirst([new(Ar: 0, Ma: 0), new(Ar: 0, Ma: 1), new(Ar: 1, Ma: 0)]);
        }

        TentativeOrders[] pure = [new(Ar: 0, cutOffs.Ma), new(cutOffs.Ar, Ma: 0)];
        TentativeOrders[] cuttingOff = Array.FindAll(pure, orders => orders.Total is > 0 and < TailLag);
        if (cuttingOff.Length == 0)
        {
            return [new(Ar: 1, Ma: 1), new(Ar: 2, Ma: 1), new(Ar: 2, Ma: 2)];
        }

        return [.. SimplestFirst(cuttingOff), new(Ar: 1, Ma: 1)];
    }

    /// <summary>Of two models as simple, the MA comes first after differencing, and the AR otherwise.</summary>
    private List<TentativeOrders> SimplestFirst(TentativeOrders[] candidates) =>
        [.. candidates.OrderBy(orders => orders.Total).ThenBy(orders => isDifferenced ? orders.Ar : orders.Ma)];

    /// <summary>
    /// A seasonal MA has one spike and a seasonal AR a geometric tail. After a seasonal difference, a negative spike is
    /// nearly always the former.
    /// </summary>
    private List<TentativeOrders> SeasonalOrders()
    {
        if (!HasSeasonalSpike())
        {
            return [new(Ar: 0, Ma: 0)];
        }

        TentativeOrders likeliest = correlogram.Ratio(period) < 0 ? new(Ar: 0, Ma: 1) : new(Ar: 1, Ma: 0);
        return [likeliest, new(Ar: 1, Ma: 1)];
    }

    private bool HasSeasonalSpike()
    {
        if (period <= 1)
        {
            return false;
        }

        // A positive autocorrelation there may be only the tail of a plain AR, so it counts through the partial one.
        double evidence = Math.Max(-correlogram.Ratio(period), Math.Abs(correlogram.PartialRatio(period)));
        return evidence > SignificanceBand.HalfWidth;
    }
}
