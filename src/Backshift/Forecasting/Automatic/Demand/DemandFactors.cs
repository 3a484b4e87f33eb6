using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>What multiplies the rate of demand in a period. The product is that period's exposure.</summary>
/// <param name="Seasons">The seasons that passed their tests, shortest first.</param>
/// <param name="Effects">The effect of each regressor.</param>
internal sealed record DemandFactors(DemandSeason[] Seasons, DemandEffect[] Effects)
{
    /// <summary>A long cycle is first cut as a year is into months, which few sales can support.</summary>
    private const int CoarseParts = 12;

    /// <summary>What that leaves is cut as a year is into weeks.</summary>
    private const int FineParts = 52;

    /// <summary>Seasons and regressors can stand in for each other, so each is fitted beside the other.</summary>
    public static DemandFactors Fit(double[] sales, Design design, CancellationToken cancellation)
    {
        DemandSeason[] seasons = FindSeasons(sales, Vectors.Filled(sales.Length, 1), design.Time, cancellation);
        var factors = new DemandFactors(seasons, Effects: []);
        if (design.Regressors.Length == 0)
        {
            return factors;
        }

        factors = factors.WithEffects(sales, design, cancellation);
        seasons = FindSeasons(sales, factors.OfRegressors(design.Length, design.Regressors), design.Time, cancellation);
        return (factors with { Seasons = seasons }).WithEffects(sales, design, cancellation);
    }

    public double[] Exposures(TimeIndex time, Regressor[] regressors)
    {
        double[] exposures = OfRegressors(time.Length, regressors);
        Array.ForEach(Seasons, season => season.Apply(exposures, time));
        return exposures;
    }

    /// <summary>The product of the seasons alone.</summary>
    public double[] OfSeasons(TimeIndex time) => Exposures(time, regressors: []);

    /// <summary>Finds each season in what the earlier ones leave, and multiplies the exposures by it.</summary>
    private static DemandSeason[] FindSeasons(
        double[] sales,
        double[] exposures,
        TimeIndex time,
        CancellationToken cancellation
    )
    {
        List<DemandSeason> seasons = [];
        foreach (double cycle in time.Cycles.Where(cycle => cycle < sales.Length))
        {
            foreach (int parts in Cuts(cycle))
            {
                cancellation.ThrowIfCancellationRequested();
                if (DemandSeason.Find(sales, exposures, time, cycle, parts) is { } season)
                {
                    season.Apply(exposures, time);
                    seasons.Add(season);
                }
            }
        }

        return [.. seasons];
    }

    /// <summary>The numbers of parts into which a cycle is cut, from coarse to fine.</summary>
    private static int[] Cuts(double cycle)
    {
        int periods = (int)cycle;
        if (cycle <= CalendarCycles.LongestShortSeason)
        {
            return [periods];
        }

        return [CoarseParts, double.IsInteger(cycle) ? periods : Math.Min(periods, FineParts)];
    }

    private DemandFactors WithEffects(double[] sales, Design design, CancellationToken cancellation) =>
        this with
        {
            Effects = DemandRegression.Fit(sales, OfSeasons(design.Time), design.Regressors, cancellation),
        };

    /// <summary>The product of the regressors' factors alone.</summary>
    public double[] OfRegressors(int periods, Regressor[] regressors)
    {
        double[] exposures = Vectors.Filled(periods, 1);
        for (int j = 0; j < regressors.Length; j++)
        {
            Effects[j].Apply(exposures, regressors[j].Values);
        }

        return exposures;
    }
}
