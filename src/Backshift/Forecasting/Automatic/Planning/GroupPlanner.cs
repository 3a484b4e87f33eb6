using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Plans the groups of models that suit the seasons of a series on one scale.</summary>
internal sealed class GroupPlanner
{
    /// <summary>Seasonal ARMA terms need more observations than this beyond one season and its difference.</summary>
    private const int SpareObservations = 4;

    /// <summary>The most differences of any lags that a model of the data itself takes.</summary>
    private const int MostDifferences = 2;

    /// <summary>The response less its regressors.</summary>
    private readonly double[] errors;

    private readonly TimeIndex time;
    private readonly bool inLogs;

    private GroupPlanner(double[] errors, TimeIndex time, bool inLogs)
    {
        this.errors = errors;
        this.time = time;
        this.inLogs = inLogs;
    }

    /// <summary>The groups for a series whose seasons can be counted in periods.</summary>
    public static List<GroupPlan> Plan(Design design, ResponseScale scale, CancellationToken cancellation)
    {
        double[] errors = LevelRegression.Residuals(scale.Values, design.Regressors, cancellation);
        SeriesSeasons seasons = SeasonFinder.Find(errors, design.Time, cancellation);
        var planner = new GroupPlanner(errors, design.Time, scale.IsLogarithm(design));
        return planner.Plan(planner.WithHiddenCycle(seasons)).ConvertAll(planner.WithoutStaleDrift);
    }

    /// <summary>The groups for the open days of weekday data, whose only season is an index for each weekday.</summary>
    public static List<GroupPlan> PlanOpenDays(Design design, ResponseScale scale, CancellationToken cancellation)
    {
        WeekdayIndices indices = WeekdaySeason.Estimate(design, scale.Values, cancellation);
        SeasonalPattern[] significant = indices.AreSignificant ? indices.Patterns : [];
        var planner = new GroupPlanner(indices.Errors, design.Time, scale.IsLogarithm(design));
        GroupPlan searched = planner.Searched("searched", significant, differences: [], seasons: []);
        return [planner.WithoutStaleDrift(searched), planner.WithoutStaleDrift(Steady(indices.Patterns))];
    }

    /// <summary>
    /// ARIMA(0,1,1), which is exponential smoothing, with and without a drift and half each. It gives up some fit for
    /// not being misled.
    /// </summary>
    private static GroupPlan Steady(SeasonalPattern[] patterns) =>
        new("steady", patterns, Differences: [1], [CandidateStructures.ExponentialSmoothing()]) { EqualWeights = true };

    /// <summary>Where the calendar has no long cycle, one of the series' own may take its place.</summary>
    private SeriesSeasons WithHiddenCycle(SeriesSeasons found)
    {
        if (found.Cycles.HasLong)
        {
            return found;
        }

        double[] adjusted = SeasonalPattern.Remove(errors, found.Indices, time);
        SeasonalPattern? cycle = HiddenCycle.Find(adjusted, time, found.Cycles.ShortPeriod);
        return cycle is null ? found : found with { Harmonics = [cycle] };
    }

    private GroupPlan WithoutStaleDrift(GroupPlan plan)
    {
        if (!plan.TriesDrift)
        {
            return plan;
        }

        double[] changes = Vectors.Difference(SeasonalPattern.Remove(errors, plan.Patterns, time), plan.Differences[0]);
        return plan with { HasLevelledOff = TrendEvidence.HasLevelledOff(changes) };
    }

    private List<GroupPlan> Plan(SeriesSeasons found)
    {
        CalendarCycles cycles = found.Cycles;
        int observations = Vectors.CountObserved(errors);
        int tooFewForTerms = cycles.ShortPeriod + found.Differences.Sum() + SpareObservations;
        int[] shortSeason = cycles.HasShort && observations > tooFewForTerms ? [cycles.ShortPeriod] : [];
        bool seesLongTwice = cycles.HasLong && observations >= 2 * cycles.LongCycle;
        bool canModelLong = seesLongTwice && cycles.LongPeriod <= CalendarCycles.LongestModelledSeason;

        List<GroupPlan> plans = [Searched("searched", found.Harmonics, found.Differences, shortSeason)];
        if (cycles.AreNested && seesLongTwice)
        {
            plans.Add(WithFixedSeasons(found, shortSeason));
            if (canModelLong)
            {
                int[] both = [cycles.ShortPeriod, cycles.LongPeriod];
                plans.Add(Searched("searched, both seasons", patterns: [], found.Differences, both));
                plans.Add(Searched("searched, long difference", patterns: [], differences: [cycles.LongPeriod], both));
            }
        }
        else
        {
            plans.Add(Steady([.. found.Indices, .. found.Harmonics]));
            if (canModelLong && !cycles.HasShort)
            {
                plans.Add(WithLongSeasonalTerms(cycles.LongPeriod));
            }
        }

        return plans;
    }

    /// <summary>A search after indices of both nested seasons are taken out.</summary>
    private GroupPlan WithFixedSeasons(SeriesSeasons found, int[] shortSeason)
    {
        double[] lessShort = SeasonalPattern.Remove(errors, found.Indices, time);
        SeasonalPattern[] longIndices = SeasonFinder.LongIndices(lessShort, time, found.Cycles.LongPeriod);
        return Searched("searched, fixed seasons", [.. found.Indices, .. longIndices], differences: [], shortSeason);
    }

    /// <summary>
    /// A search in which a long cycle has ARMA terms, and perhaps a difference, in place of harmonics.
    /// </summary>
    private GroupPlan WithLongSeasonalTerms(int period)
    {
        int[] differences = Differencing.SeasonalOrder(errors, period) == 1 ? [period] : [];
        return Searched("searched, seasonal terms", patterns: [], differences, seasons: [period]);
    }

    /// <summary>A search over ARMA orders, with as many ordinary differences as the adjusted series needs.</summary>
    /// <param name="name">The kind of group.</param>
    /// <param name="patterns">The fixed seasons to take out first.</param>
    /// <param name="differences">The lags of the seasonal differences.</param>
    /// <param name="seasons">The periods that get seasonal ARMA terms, shortest first.</param>
    private GroupPlan Searched(string name, SeasonalPattern[] patterns, int[] differences, int[] seasons)
    {
        double[] adjusted = SeasonalPattern.Remove(errors, patterns, time);

        // Twice differenced, a logarithm's growth rate wanders without bound, and its limits explode.
        int mostOrdinary = inLogs ? 1 : MostDifferences - differences.Length;
        int ordinary = Differencing.Order(ArimaDynamics.Difference(adjusted, differences), mostOrdinary);
        if (ordinary == 0 && differences.Length == 0 && TrendEvidence.IsShortAndSloping(adjusted))
        {
            ordinary = 1;
        }

        ArmaStructure[] structures = CandidateStructures.For(seasons, differences, Vectors.CountObserved(adjusted));
        return new GroupPlan(name, patterns, [.. Enumerable.Repeat(1, ordinary), .. differences], structures);
    }
}
