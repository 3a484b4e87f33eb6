namespace Backshift.Forecasting;

/// <summary>
/// A forecast whose shocks have heavy tails. It has a narrow part, for futures with no wide shock, and a wide part that
/// makes up the variance. An error that sums many shocks is nearer the normal: with each shock's share of the variance
/// as w, it counts as 1 / sum(w^2) of them.
/// </summary>
internal sealed record HeavyTailedForecast : MemberForecast
{
    private readonly HeavyTails tails;
    private readonly double largestWideVariance;
    private readonly double[] wideShares;

    /// <param name="normal">The means and variances.</param>
    /// <param name="tails">The distribution of one shock.</param>
    /// <param name="largestWideVariance">The wide part is widened no further than this.</param>
    public HeavyTailedForecast(MemberForecast normal, HeavyTails tails, double largestWideVariance)
        : base(normal)
    {
        this.tails = tails;
        this.largestWideVariance = largestWideVariance;
        wideShares = Array.ConvertAll(EffectiveShocks(normal.Variances), tails.ChanceOfWide);
    }

    public override void AddParts(List<MixturePart> parts, int period, double weight, bool inLogs)
    {
        double variance = Variances[period];
        double share = wideShares[period];
        double narrow = variance * tails.NarrowVariance;
        double wide = Math.Min(variance * tails.WideVarianceAt(share), Math.Max(variance, largestWideVariance));
        parts.Add(new MixturePart(weight * share, Means[period], Math.Sqrt(wide), inLogs));
        if (share < 1)
        {
            parts.Add(new MixturePart(weight * (1 - share), Means[period], Math.Sqrt(narrow), inLogs));
        }
    }

    /// <summary>Each period adds a shock, whose part of the variance is the variance's rise.</summary>
    private static double[] EffectiveShocks(double[] variances)
    {
        var shocks = new double[variances.Length];
        double reached = 0;
        double concentration = 1;
        for (int h = 0; h < shocks.Length; h++)
        {
            if (variances[h] > reached)
            {
                double earlier = reached / variances[h];
                concentration = (concentration * earlier * earlier) + ((1 - earlier) * (1 - earlier));
                reached = variances[h];
            }

            shocks[h] = 1 / concentration;
        }

        return shocks;
    }
}
