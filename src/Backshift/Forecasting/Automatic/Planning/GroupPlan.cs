using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>What one group of the mixture is fitted to, and the models that it tries.</summary>
/// <param name="Name">The kind of group, for people.</param>
/// <param name="Patterns">The fixed seasons to take out first.</param>
/// <param name="Differences">The lag of each difference.</param>
/// <param name="Structures">The candidates, which share their periods, each after those nested in it.</param>
internal sealed record GroupPlan(string Name, SeasonalPattern[] Patterns, int[] Differences, ArmaStructure[] Structures)
{
    /// <summary>Whether the models weigh equally, whatever their fit; otherwise they get Akaike weights.</summary>
    public bool EqualWeights { get; init; }

    /// <summary>Whether the series' mean change belongs to its past, and is not to be carried on.</summary>
    public bool HasLevelledOff { get; init; }

    /// <summary>Whether each candidate is also tried with a drift, which needs exactly one difference.</summary>
    public bool TriesDrift => Differences.Length == 1 && !HasLevelledOff;

    /// <summary>The smallest structure in which every candidate is nested.</summary>
    public ArmaStructure LargestStructure()
    {
        var orders = new int[Structures[0].Orders.Length];
        foreach (ArmaStructure structure in Structures)
        {
            for (int factor = 0; factor < orders.Length; factor++)
            {
                orders[factor] = Math.Max(orders[factor], structure.Orders[factor]);
            }
        }

        return new ArmaStructure(orders, Structures[0].Periods);
    }
}
