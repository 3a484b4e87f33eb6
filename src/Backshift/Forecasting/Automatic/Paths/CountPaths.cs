using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Paths of the count member. A path follows one of its models, whose filter learns from each period's draw as it would
/// from a real sale. So the error of today's rate, and its later drift, are shared by the periods.
/// </summary>
internal sealed class CountPaths
{
    /// <summary>Equal counts are ranked at random, by adding up to this share of a unit.</summary>
    private const double TieBreak = 1e-9;

    private readonly CountMember member;
    private readonly double[] exposures;
    private readonly double[] weights;

    /// <summary>For each model, the expected rate in each period.</summary>
    private readonly double[][] rates;

    /// <summary>For each model, how far a surprise of one unit in each period moves its rate.</summary>
    private readonly double[][] gains;

    public CountPaths(CountMember member, PathFuture future)
    {
        this.member = member;
        exposures = member.Factors.Exposures(future.Time, future.Regressors);
        weights = Array.ConvertAll(member.Models, model => model.Weight);
        rates = Array.ConvertAll(member.Models, model => Rates(model.Level));
        gains = Array.ConvertAll(member.Models, model => Gains(model.Level));
    }

    /// <summary>Gives the member its share of a path.</summary>
    public void Blend(Span<double> path, SeededRandom random)
    {
        int chosen = random.Choose(weights);
        DemandModel model = member.Models[chosen];
        double kept = Math.Sqrt(Math.Max(0, 1 - member.Weight));
        double own = Math.Sqrt(member.Weight) * member.Unit;
        double departure = 0;
        for (int h = 0; h < path.Length; h++)
        {
            double mean = exposures[h] * Math.Max(0, rates[chosen][h] + departure);
            double sales = model.Distribution(mean).Draw(random);
            departure = model.Level.Persistence * (departure + (gains[chosen][h] * (sales - mean)));
            path[h] = (kept * path[h]) + (own * (sales + (TieBreak * random.Uniform())));
        }
    }

    private double[] Rates(DemandLevel level) => [.. Enumerable.Range(1, exposures.Length).Select(level.Rate)];

    /// <summary>A rate is sales over exposure, and the exposure does not depend on the sales.</summary>
    private double[] Gains(DemandLevel level)
    {
        var byPeriod = new double[exposures.Length];
        for (int h = 0; h < byPeriod.Length; h++)
        {
            level = level.After(sales: 0, exposures[h]);
            byPeriod[h] = 1 / level.Recent.Exposure;
        }

        return byPeriod;
    }
}
