using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Finds the seasons of a series on one scale, and plans the groups of models that suit them.</summary>
internal static class GroupPlanner
{
    /// <summary>A season longer than this has too few cycles in most data for seasonal ARMA terms alone, and is smooth enough for harmonics.</summary>
    private const int LongestShortSeason = 48;

    /// <summary>From this length on, a series can support higher orders.</summary>
    private const int LongSeries = 200;

    public static List<GroupPlan> Plan(Design design, double[] response, bool inLogs, CancellationToken cancellation)
    {
        TimeIndex time = design.Time;
        double[] errors = RegressionErrors(design, response), cycles = time.Cycles;
        int n = Vectors.Observed(errors);

        // A first cycle is short if it is whole and either brief or nested in a second, as the day is in the week.
        int period = cycles is [var first, ..] && double.IsInteger(first) && (first <= LongestShortSeason || cycles.Length > 1) && first < Limits.StateSize / 4 ? (int)first : 1;
        double longCycle = cycles.Length > (period > 1 ? 1 : 0) ? cycles[^1] : 0;
        bool nested = period > 1 && longCycle > 0 && longCycle % period == 0;
        SeasonalDecomposition? decomposition = SeasonalDecomposition.Of(errors, period);
        SeasonalPattern[] indices = Listed(SeasonFinder.Indices(decomposition, time));
        double[] Without(SeasonalPattern[] patterns) => SeasonalPattern.Add(errors, patterns, time, -1);

        SeasonalPattern[] harmonics = longCycle > 0 && !nested ? Listed(SeasonFinder.Harmonics(Without(indices), time, longCycle, cancellation)) : [];
        int whole = (int)Math.Round(longCycle);
        SeasonalDecomposition? remainder = longCycle > 0 && (nested || period == 1) ? SeasonalDecomposition.Of(Without(indices), whole) : null;
        SeasonalPattern[] longIndices = remainder is { PValue: < 0.01 } ? Listed(SeasonFinder.Indices(remainder, time, Tuning.Get("LF", 10) / 10.0)) : [];

        int seasonal = Differencing.SeasonalOrder(decomposition);
        int[] periods = period > 1 && n > period + 4 + (seasonal * period) ? [1, period] : [1];
        List<GroupPlan> plans =
        [
            Searched("searched", harmonics, Without(harmonics), seasonal == 1 ? [period] : [], periods, n, inLogs),
        ];
        if (!nested || Tuning.Get("HS", 0) == 1 || n < 2 * longCycle)
        {
            plans.Add(Steady("steady", [.. indices, .. Tuning.Get("WS", 0) == 1 && period == 1 ? longIndices : harmonics]));
        }

        if (nested && n >= 2 * longCycle)
        {
            int[] both = [1, period, whole];
            SeasonalPattern[] patterns = [.. indices, .. longIndices];
            plans.Add(Searched("searched, with a weekly term", [], errors, seasonal == 1 ? [period] : [], both, n, inLogs));
            plans.Add(Searched("searched, after both seasons", patterns, Without(patterns), seasonal == 1 && Tuning.Get("HD", 1) == 1 ? [period] : [], periods, n, inLogs));
            if (whole < Limits.StateSize / 2)
            {
                plans.Add(Searched("searched, differenced weekly", [], errors, [whole], both, n, inLogs));
            }
        }
        else if (longCycle > 0 && period == 1 && n >= 2 * longCycle && whole < Limits.StateSize / 4)
        {
            if (Tuning.Get("W1", 1) == 1)
            {
                plans.Add(Searched("searched, with seasonal terms", [], errors, Differencing.SeasonalOrder(remainder) == 1 && Tuning.Get("WD", 1) == 1 ? [whole] : [], [1, whole], n, inLogs));
            }

            if (Tuning.Get("W2", 1) == 1)
            {
                plans.Add(Steady("steady, after indices", longIndices));
            }
        }

        return plans;
    }

    /// <summary>The residuals of the regression in levels, from which seasons and differences are judged.</summary>
    private static double[] RegressionErrors(Design design, double[] response)
    {
        if (design.Regressors.Length == 0)
        {
            return response;
        }

        var levels = new ArimaProblem(response, [Vectors.Filled(design.Length, 1), .. design.Regressors.Select(column => column.Values)], []);
        return levels.Errors(levels.Coefficients([]));
    }

    private static SeasonalPattern[] Listed(SeasonalPattern? pattern) => pattern is null ? [] : [pattern];

    /// <summary>Exponential smoothing with and without a drift, half each: it gives up some fit for not being misled.</summary>
    private static GroupPlan Steady(string name, SeasonalPattern[] patterns) => new(name, patterns, [1], [new ArmaStructure([0, 1], [1])]) { EqualWeights = true };

    private static GroupPlan Searched(string name, SeasonalPattern[] patterns, double[] errors, int[] seasonal, int[] periods, int n, bool inLogs)
    {
        int d = Differencing.Order(ArimaDynamics.Difference(errors, seasonal), Math.Min(inLogs ? Tuning.Get("ML", 1) : 2, 2 - seasonal.Length + Tuning.Get("XD", 0)));
        bool heavy = periods[^1] > LongestShortSeason;
        (int P, int Q)[] orders = heavy ? [(1, 0), (0, 1), (1, 1), (2, 1)] : [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1)];
        if (n >= LongSeries && !heavy)
        {
            orders = [.. orders, (2, 2), .. periods.Length == 1 ? Enumerable.Range(3, 8).Select(p => (p, 0)) : [(3, 0), (3, 1)]];
        }

        int[][] seasons = periods.Length switch
        {
            1 => [[]],
            2 => [[0, 0], [0, 1], [1, 0], [1, 1]],
            _ => seasonal is [var lag] && lag == periods[2] ? [[1, 0, 0, 1], [1, 1, 0, 1]] : [[1, 1, 1, 0], [1, 1, 1, 1]],
        };
        ArmaStructure[] structures = [.. seasons.SelectMany(season => orders.Select(order => new ArmaStructure([order.P, order.Q, .. season], periods)))];
        return new GroupPlan(name, patterns, [.. Enumerable.Repeat(1, d), .. seasonal], structures);
    }
}
