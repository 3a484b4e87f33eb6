using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>Finds the seasons of a series on one scale, and plans the groups of models that suit them.</summary>
internal static class GroupPlanner
{
    /// <summary>A season longer than this has too few cycles in most data for seasonal ARMA terms alone, and is smooth enough for harmonics.</summary>
    public const int LongestShortSeason = 48;

    /// <summary>From this length on, a series can support higher orders.</summary>
    private const int LongSeries = 200;

    /// <summary>The longest season that gets ARMA terms or a difference of its own, which cost time in proportion to it.</summary>
    private const int LongestModelledSeason = 400;

    public static List<GroupPlan> Plan(Design design, double[] response, bool inLogs, CancellationToken cancellation)
    {
        TimeIndex time = design.Time;
        double[] errors = LevelRegression.Residuals(response, design.Regressors, cancellation), cycles = time.Cycles;
        int n = Numerics.Vectors.Observed(errors);

        // The first cycle is the short season if it is brief, or if it lies inside a second, as the day does in the week.
        int period = cycles is [var first, ..] && double.IsInteger(first) && first <= (cycles.Length > 1 ? LongestModelledSeason : LongestShortSeason) ? (int)first : 1;
        double longCycle = cycles.Length == 0 || (period > 1 && cycles.Length == 1) ? 0 : cycles[period > 1 ? 1 : 0];
        int whole = (int)Math.Round(longCycle);
        bool nested = period > 1 && longCycle % period == 0, twoCycles = longCycle > 0 && n >= 2 * longCycle;

        SeasonalDecomposition? decomposition = SeasonalDecomposition.Of(errors, period);
        SeasonalPattern[] indices = SeasonFinder.Indices(decomposition, time);
        double[] Without(SeasonalPattern[] patterns) => SeasonalPattern.Add(errors, patterns, time, -1);
        SeasonalPattern[] harmonics = longCycle > 0 && !nested ? SeasonFinder.Harmonics(Without(indices), time, longCycle, cancellation) : [];
        int[] difference = Differencing.SeasonalOrder(decomposition) == 1 ? [period] : [];
        int[] periods = period > 1 && n > period + 4 + difference.Sum() ? [1, period] : [1];

        GroupPlan Searched(string name, SeasonalPattern[] patterns, int[] seasonal, int[] factors) =>
            SearchedPlan(name, patterns, Without(patterns), seasonal, factors, inLogs);

        List<GroupPlan> plans = [Searched("searched", harmonics, difference, periods)];
        if (nested && twoCycles)
        {
            plans.Add(Searched("searched, fixed seasons", [.. indices, .. SeasonFinder.LongIndices(Without(indices), time, whole)], [], periods));
            plans.AddRange(whole > LongestModelledSeason ? [] : [Searched("searched, both seasons", [], difference, [1, period, whole]), Searched("searched, long difference", [], [whole], [1, period, whole])]);
            return plans;
        }

        plans.Add(SteadyPlan([.. indices, .. harmonics]));
        if (period == 1 && twoCycles && whole <= LongestModelledSeason)
        {
            plans.Add(Searched("searched, seasonal terms", [], Differencing.SeasonalOrder(errors, whole) == 1 ? [whole] : [], [1, whole]));
        }

        return plans;
    }

    /// <summary>The groups for the open days of weekday data, whose only season is an index for each weekday.</summary>
    public static List<GroupPlan> PlanOpenDays(
        Design design,
        double[] response,
        bool inLogs,
        CancellationToken cancellation
    )
    {
        WeekdayIndices indices = WeekdaySeason.Estimate(design, response, cancellation);
        SeasonalPattern[] sure = indices.AreSignificant ? indices.Patterns : [];
        double[] adjusted = SeasonalPattern.Add(indices.Errors, sure, design.Time, -1);
        return [SearchedPlan("searched", sure, adjusted, [], [1], inLogs), SteadyPlan(indices.Patterns)];
    }

    /// <summary>A search, differenced as often as the series needs once it is <paramref name="adjusted"/> for its patterns.</summary>
    private static GroupPlan SearchedPlan(
        string name,
        SeasonalPattern[] patterns,
        double[] adjusted,
        int[] seasonalDifferences,
        int[] periods,
        bool inLogs
    )
    {
        // Twice differenced, a logarithm's growth rate wanders without bound, and its limits explode.
        int most = inLogs ? 1 : 2 - seasonalDifferences.Length;
        int d = Differencing.Order(ArimaDynamics.Difference(adjusted, seasonalDifferences), most);
        ArmaStructure[] structures = Structures(periods, seasonalDifferences, Numerics.Vectors.Observed(adjusted));
        return new GroupPlan(name, patterns, [.. Enumerable.Repeat(1, d), .. seasonalDifferences], structures);
    }

    /// <summary>Exponential smoothing with and without a drift, half each: it gives up some fit for not being misled.</summary>
    private static GroupPlan SteadyPlan(SeasonalPattern[] patterns) =>
        new("steady", patterns, [1], [new ArmaStructure([0, 1], [1])]) { EqualWeights = true };

    /// <summary>The candidates at the given periods. A long season makes each fit slow, and gets fewer.</summary>
    private static ArmaStructure[] Structures(int[] periods, int[] seasonalDifferences, int n)
    {
        bool slow = periods[^1] > LongestShortSeason;
        (int P, int Q)[] orders = slow ? [(1, 0), (0, 1), (1, 1), (2, 1)] : [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1)];
        if (n >= LongSeries && !slow)
        {
            orders = [.. orders, (2, 2), .. periods.Length == 1 ? Enumerable.Range(3, 8).Select(p => (p, 0)) : [(3, 0), (3, 1)]];
        }

        int[][] seasons = periods.Length switch
        {
            1 => [[]],
            2 => [[0, 0], [0, 1], [1, 0], [1, 1]],
            _ => seasonalDifferences.Contains(periods[2]) ? [[1, 0, 0, 1], [1, 1, 0, 1]] : [[1, 1, 1, 0], [1, 1, 1, 1]],
        };
        return [.. seasons.SelectMany(season => orders.Select(order => new ArmaStructure([order.P, order.Q, .. season], periods)))];
    }
}
