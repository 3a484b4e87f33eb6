using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>One rate of demand, and one distribution about it. All quantities are in the member's units.</summary>
/// <param name="Weight">Its share of the member.</param>
/// <param name="Level">The filter of the rate, at the forecast origin.</param>
/// <param name="Shape">The family of the distribution.</param>
/// <param name="Noise">The variance of a period's demand over its mean.</param>
internal sealed record DemandModel(double Weight, DemandLevel Level, DemandShape Shape, double Noise)
{
    /// <summary>A negative binomial with this dispersion is as good as Poisson's, its limit.</summary>
    private const double PoissonDispersion = 1.01;

    /// <summary>Sizes that have never varied are given this variance over their mean, a spread of about 1%.</summary>
    private const double LeastAmountDispersion = 1e-4;

    /// <summary>No sale is ever quite impossible, and none quite certain.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The demand that one order brings. A period has a sale if a Poisson number of orders is not 0.</summary>
    public double Order { get; init; } = 1;

    /// <summary>The variance of a sale's draw over its mean.</summary>
    public double SizeDispersion { get; init; } = 1;

    public static DemandModel Load(DocumentNode saved)
    {
        double Positive(string key)
        {
            double value = saved.Number(key);
            if (value <= 0)
            {
                throw DocumentNode.Damaged(key);
            }

            return value;
        }

        DemandShape shape = saved.Choice<DemandShape>("shape");
        return new DemandModel(Positive("weight"), DemandLevel.Load(saved), shape, Positive("noise"))
        {
            Order = Positive("order"),
            SizeDispersion = Positive("size_dispersion"),
        };
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "weight", Weight },
            { "shape", Wording.Kebab(Shape) },
            { "noise", Noise },
            { "order", Order },
            { "size_dispersion", SizeDispersion },
        };
        Level.Save(saved);
        return saved;
    }

    /// <summary>The distribution of a period with a given mean.</summary>
    /// <param name="mean">The expected demand.</param>
    /// <param name="doubt">The variance of that expectation, as a multiple of the period's own noise.</param>
    public DemandDistribution Distribution(double mean, double doubt = 0)
    {
        mean = Math.Max(Negligible, mean);
        if (Shape == DemandShape.Counts)
        {
            return new DemandDistribution(Shape, Chance: 1, mean, Math.Max(PoissonDispersion, Noise) * (1 + doubt));
        }

        bool isWhole = Shape == DemandShape.Lots;
        double chance = Math.Min(1 - Negligible, -double.ExpM1(-mean / Order));
        chance = isWhole ? Math.Min(chance, mean) : chance;
        double drawMean = Math.Max(Negligible, (mean / chance) - (isWhole ? 1 : 0));
        double least = isWhole ? PoissonDispersion : LeastAmountDispersion;

        // The doubt widens the sizes in the same proportion as it widens the whole.
        return new DemandDistribution(Shape, chance, drawMean, Math.Max(least, SizeDispersion) * (1 + doubt));
    }

    /// <summary>
    /// The distribution of each period ahead. To the error of today's rate, each period on the way adds the step that
    /// the filter would take on its noise, and the earlier steps fade.
    /// </summary>
    public DemandDistribution[] Forecast(double[] exposures)
    {
        var distributions = new DemandDistribution[exposures.Length];
        double fading = Level.Persistence * Level.Persistence;
        double wandered = 0;
        for (int h = 0; h < exposures.Length; h++)
        {
            // The noise was measured about forecasts one step ahead, so it already holds the error of today's rate.
            distributions[h] = Distribution(exposures[h] * Level.Rate(h + 1), exposures[h] * wandered);
            wandered = fading * (wandered + (Level.Gain * Level.Gain * exposures[h]));
        }

        return distributions;
    }

    /// <summary>The same model after later periods.</summary>
    public DemandModel After(double[] sales, double[] exposures)
    {
        DemandLevel level = Level;
        for (int t = 0; t < sales.Length; t++)
        {
            level = level.After(sales[t], exposures[t]);
        }

        return this with
        {
            Level = level,
        };
    }
}
