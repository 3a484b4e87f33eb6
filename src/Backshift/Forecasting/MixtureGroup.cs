using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What one group of the mixture is fitted to, and the models that it tries, each after those nested in it.</summary>
/// <param name="Name">The kind of group, for people.</param>
/// <param name="Patterns">The fixed seasons to take out first.</param>
/// <param name="Differences">The lag of each difference.</param>
/// <param name="Structures">The candidates, which share their periods.</param>
internal sealed record GroupPlan(string Name, SeasonalPattern[] Patterns, int[] Differences, IReadOnlyList<ArmaStructure> Structures)
{
    /// <summary>Whether the models share the group's weight equally, whatever their fit; otherwise they get Akaike weights.</summary>
    public bool EqualWeights { get; init; }

    /// <summary>Which of "no drift" and "drift" to try; by default both, where there is one difference.</summary>
    public bool[] Drifts { get; init; } = Differences.Length == 1 ? [false, true] : [false];
}

/// <summary>
/// Models of one kind whose weights sum to 1. The <paramref name="Record"/> has, for each period, the log density that the best of them gave
/// the observation one step ahead, on the scale of the data and less its share of the parameters; NaN where there is none.
/// </summary>
internal sealed record MixtureGroup(MixtureMember[] Members, double[] Record)
{
    /// <summary>A member with less than this share of the best one's weight would not move a quantile.</summary>
    private const double LeastWeight = 0.05;

    /// <summary>A log-likelihood this far from its maximum changes an Akaike weight by half of one per cent.</summary>
    private const double Tolerance = 5e-3;

    /// <summary>This many errors give a standard deviation to about 6%.</summary>
    private const int RecentErrors = 150;

    /// <summary>Fits a plan to the response or its logarithm. Null where no model of it can be fitted.</summary>
    public static MixtureGroup? Fit(GroupPlan plan, Design design, double[] response, bool inLogs, CancellationToken cancellation)
    {
        response = SeasonalPattern.Add(response, plan.Patterns, design.Time, -1);
        var largest = new ArmaStructure([.. plan.Structures[0].Orders.Select((_, f) => plan.Structures.Max(structure => structure.Orders[f]))], plan.Structures[0].Periods);
        List<Entry> entries = [];
        ArmaOptimum?[] earlier = [];
        int rank = -1;
        foreach (bool drift in plan.Drifts)
        {
            var specification = new ArimaSpecification(largest, plan.Differences, plan.Differences.Length == 0 && design.HasConstant, drift);
            var problem = new ArimaProblem(response, specification.LinearColumns(design.Time, design.Regressors), plan.Differences, cancellation);
            if (problem.Rank > rank && !problem.IsExact)
            {
                earlier = Search(plan, specification, problem, earlier, entries, cancellation);
            }

            rank = problem.Rank;
        }

        double best = entries.Count == 0 ? 0 : entries.Min(entry => entry.Score), spent = plan.Patterns.Sum(pattern => pattern.Parameters);
        double Weight(Entry entry) => plan.EqualWeights ? 1 : Math.Exp((best - entry.Score) / 2);
        List<MixtureMember> members = [];
        double[] record = [];
        foreach (Entry entry in entries.Where(entry => Weight(entry) >= LeastWeight).OrderBy(entry => entry.Score))
        {
            ArimaEstimate estimate = ArimaEstimate.At(entry.Problem, largest, entry.Likelihood, entry.Optimum);
            if (new ArimaDynamics(entry.Optimum.Structure, estimate.Arma, plan.Differences).Filter(entry.Problem.Errors(estimate.Linear), cancellation) is var (errors, variances, state) && estimate.Variance > 0)
            {
                double n = entry.Problem.Observations, parameters = estimate.Arma.Length + entry.Problem.Rank + spent;
                double variance = RecentVariance(errors, variances, estimate.Variance) * n / Math.Max(1, n - parameters);
                members.Add(new MixtureMember(plan.Name, Weight(entry), inLogs, plan.Patterns, new ArimaPredictor(entry.Specification, estimate.Linear, variance, state)));
                record = record.Length > 0 ? record : [.. errors.Select((error, t) =>
                    (-0.5 * (Math.Log(variances[t] * estimate.Variance) + (error * error / (variances[t] * estimate.Variance)))) - (inLogs ? Math.Log(design.Response[t]) : 0) - (parameters / n))];
            }
        }

        double total = members.Sum(member => member.Weight);
        return members.Count == 0 ? null : new MixtureGroup([.. members.Select(member => member with { Weight = member.Weight / total })], record);
    }

    /// <summary>One climb for each structure: from its own optimum with no drift where there is one, else from the best optimum nested in it.</summary>
    private static ArmaOptimum?[] Search(GroupPlan plan, ArimaSpecification specification, ArimaProblem problem, ArmaOptimum?[] earlier, List<Entry> entries, CancellationToken cancellation)
    {
        var optimizer = new ArmaOptimizer(problem, specification.Structure, cancellation);
        var optima = new ArmaOptimum?[plan.Structures.Count];
        List<double[]> starts = [];
        for (int i = 0; i < optima.Length; i++)
        {
            ArmaStructure structure = plan.Structures[i];
            int parameters = structure.Count + problem.Rank + 1, n = problem.Observations;
            if (n < parameters + 2 || Array.Exists(structure.Factors, factor => factor.Order * factor.Period >= n))
            {
                continue;
            }

            starts.Clear();
            if (earlier.ElementAtOrDefault(i) is { } same)
            {
                starts.Add(same.Coefficients);
            }
            else
            {
                foreach (ArmaOptimum? nested in optima.AsSpan(0, i))
                {
                    if (nested is not null && nested.Structure.Count == structure.Count - 1 && IsNested(nested.Structure, structure))
                    {
                        starts.Add(structure.Embed(nested.Structure, nested.Coefficients));
                    }
                }
            }

            optima[i] = optimizer.ClimbOnce(structure, starts.Count > 0 ? starts : ArmaStarts.FromMoments(structure, problem.Standardized), Tolerance);
            if (optima[i] is { } optimum && (plan.EqualWeights || !IsAtBoundary(optimum)))
            {
                double score = ModelSearch.Score(InformationCriterion.Aicc, problem.LogLikelihood(optimum.Value, specification.Structure), parameters, n);
                entries.Add(new Entry(specification with { Structure = structure }, problem, optimizer.Likelihood, optimum, score));
            }
        }

        return optima;
    }

    /// <summary>Volatility drifts, so in a long series the limits follow the latest errors. A stretch with none to speak of says nothing, and leaves the overall variance.</summary>
    private static double RecentVariance(double[] errors, double[] variances, double overall)
    {
        double sum = 0;
        int count = 0;
        for (int t = errors.Length - 1; t >= 0 && count < RecentErrors; t--)
        {
            (sum, count) = double.IsNaN(errors[t]) ? (sum, count) : (sum + (errors[t] * errors[t] / variances[t]), count + 1);
        }

        return sum / count > overall / 100 ? sum / count : overall;
    }

    private static bool IsNested(ArmaStructure inner, ArmaStructure outer)
    {
        for (int f = 0; f < inner.Orders.Length; f++)
        {
            if (inner.Orders[f] > outer.Orders[f])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A seasonal MA root on the circle is only a season that does not change, and may stay. Any other makes for brittle forecasts.</summary>
    private static bool IsAtBoundary(ArmaOptimum optimum) => Array.Exists(optimum.Structure.Factors, factor =>
        (factor.IsAr || factor.Period == 1) && ArmaStructure.LargestPartial(factor, optimum.Coefficients) > ArimaRoots.Boundary);

    private sealed record Entry(ArimaSpecification Specification, ArimaProblem Problem, ConcentratedLikelihood Likelihood, ArmaOptimum Optimum, double Score);
}
