using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

// What the stage puts back, as it runs through whole paths.
internal sealed partial record OutlierStage
{
    /// <summary>
    /// A path keeps to one pace of recovery and to one reading of the odd last values, and meets shocks of its own.
    /// </summary>
    public override PathDisturbance Disturbance(TimeIndex time, double[] centers)
    {
        LevelChange sinceFit = SinceFit;
        double[] moved = Array.ConvertAll(centers, sinceFit.Apply);
        List<MixturePart>[] scenarios = [.. moved.Select(Scenarios)];
        double[] chances = [.. scenarios[0].Select(scenario => scenario.Weight)];
        PathDisturbance shocks = ShockTails.Disturbance(Findings, Periods, InLogs);
        var draws = new EvenDraws();
        return (path, random) =>
        {
            int chosen = SeededRandom.Choose(chances, draws.Next(random));
            for (int h = 0; h < path.Length; h++)
            {
                MixturePart scenario = scenarios[h][chosen];
                path[h] = scenario.Mean + (scenario.Deviation * (sinceFit.Apply(path[h]) - moved[h]));
            }

            shocks(path, random);
        };
    }

    /// <summary>Where each scenario takes a centre, and how it stretches errors. All periods list the same.</summary>
    private List<MixturePart> Scenarios(double center, int period)
    {
        List<MixturePart> parts = [new(Weight: 1, center, Deviation: 1, InLogs: false)];
        Recovery?.PutBack(parts, period, InLogs);
        if (Unsettled.Length > 0)
        {
            AllowForNewLevel(parts, period);
        }

        return parts;
    }
}
