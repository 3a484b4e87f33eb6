using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The rate of demand: discounted sales over discounted exposure, as in the Poisson-gamma filter of Harvey and
/// Fernandes (1989). A period's exposure is the factor of its season and regressors, so one that is out of season says
/// little about the rate. Ahead, the rate drifts back to a usual one, which is smoothed more slowly.
/// </summary>
/// <param name="Gain">The share of the past that one period's exposure discounts.</param>
/// <param name="Recent">The sums under that discount.</param>
/// <param name="Usual">The sums under the slower discount.</param>
internal readonly record struct DemandLevel(double Gain, DiscountedRate Recent, DiscountedRate Usual)
{
    /// <summary>The usual rate remembers this many times as long as the recent one.</summary>
    private const double UsualMemory = 8;

    /// <summary>A departure from the usual rate lasts this many times as long as it takes to notice.</summary>
    private const double DepartureMemory = 4;

    /// <summary>The share of a departure from the usual rate that is left after one period.</summary>
    public double Persistence => 1 - (Gain / DepartureMemory);

    /// <summary>A filter that takes a rate for its prior, with the weight of one period.</summary>
    public static DemandLevel Start(double gain, double rate) => new(gain, new(rate, 1), new(rate, 1));

    public static DemandLevel Load(DocumentNode saved)
    {
        double gain = saved.Number("gain");
        if (gain is not (>= 0 and < 1))
        {
            throw DocumentNode.Damaged("gain");
        }

        return new DemandLevel(gain, DiscountedRate.Load(saved, "recent"), DiscountedRate.Load(saved, "usual"));
    }

    public void Save(DocumentNode saved)
    {
        saved.Add("gain", Gain);
        Recent.Save(saved, "recent");
        Usual.Save(saved, "usual");
    }

    /// <summary>The expected rate so many periods ahead, from 1.</summary>
    public double Rate(int steps) => Usual.Rate + (Math.Pow(Persistence, steps) * (Recent.Rate - Usual.Rate));

    /// <summary>The filter after one more period. A missing one leaves it as it is.</summary>
    public DemandLevel After(double sales, double exposure)
    {
        if (double.IsNaN(sales))
        {
            return this;
        }

        DiscountedRate recent = Recent.After(sales, exposure, Gain);
        return this with { Recent = recent, Usual = Usual.After(sales, exposure, Gain / UsualMemory) };
    }
}

/// <summary>Sales and their exposure, each summed with the same declining weights.</summary>
internal readonly record struct DiscountedRate(double Sales, double Exposure)
{
    public double Rate => Sales / Exposure;

    public static DiscountedRate Load(DocumentNode saved, string key)
    {
        double[] sums = saved.Numbers(key, count: 2);
        if (sums[0] < 0 || sums[1] <= 0)
        {
            throw DocumentNode.Damaged(key);
        }

        return new DiscountedRate(sums[0], sums[1]);
    }

    public void Save(DocumentNode saved, string key) => saved.Add(key, [Sales, Exposure]);

    /// <summary>The past fades with exposure and not with time, so that a closed season forgets nothing.</summary>
    public DiscountedRate After(double sales, double exposure, double gain)
    {
        double kept = Math.Pow(1 - gain, exposure);
        return new DiscountedRate((kept * Sales) + sales, (kept * Exposure) + exposure);
    }
}
