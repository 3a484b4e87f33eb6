using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The forecasts of series that leave nothing to estimate: those that follow a rule exactly, and those too short for any model.</summary>
internal static class ObviousForecasts
{
    /// <summary>A rule must hold for this many observations beyond those that fix it: three equal values may be chance.</summary>
    private const int Confirmations = 4;

    /// <summary>The rule that the series follows exactly, if there is one.</summary>
    public static MixtureMember[]? Exact(Design design, double[]? logs, List<Warning> warnings, CancellationToken cancellation)
    {
        List<(string Rule, int[] Differences, bool Drift, bool InLogs)> rules = [("constant", [], false, false), ("a straight line", [1], true, false), ("a parabola", [1, 1, 1], false, false)];
        foreach (int period in design.Time.Cycles.Select(cycle => (int)Math.Round(cycle)).Where(period => period < Limits.StateSize))
        {
            rules.AddRange([("a repeating season", [period], false, false), ("a repeating season on a straight line", [period], true, false)]);
        }

        rules.AddRange(logs is null ? [] : rules.Where(rule => rule.Drift).Select(rule => (rule.Rule + " in logarithms", rule.Differences, true, true)).ToArray());
        foreach ((string rule, int[] differences, bool drift, bool inLogs) in rules)
        {
            if (Vectors.Observed(design.Response) < differences.Sum() + Confirmations)
            {
                continue;
            }

            int[] periods = [1, .. differences.Where(lag => lag > 1)];
            var specification = new ArimaSpecification(new ArmaStructure(new int[2 * periods.Length], periods), differences, differences.Length == 0 && design.HasConstant, drift);
            var problem = new ArimaProblem(inLogs ? logs! : design.Response, specification.LinearColumns(design.Time, design.Regressors), differences, cancellation);
            if (problem.IsExact && problem.Observations >= problem.Rank + Math.Max(Confirmations, differences.Sum() / 2))
            {
                string rest = design.Regressors.Length > 0 ? "Less its regressors, the series" : "The series";
                warnings.Add(new(WarningCode.ExactFit, $"{rest} is exactly {rule}. The forecast continues it, and the data shows no spread to give the limits."));
                return [Member("exact", specification, problem, 0, inLogs, cancellation)];
            }
        }

        return null;
    }

    /// <summary>The last value carried on, with limits widened as Student's t widens them. Where the data shows no change at all, a step is taken to be as large as the value itself.</summary>
    public static MixtureMember[] RandomWalk(Design design, List<Warning> warnings, CancellationToken cancellation)
    {
        var specification = new ArimaSpecification(new ArmaStructure([0, 0], [1]), [1], HasConstant: false, HasDrift: false);
        var problem = new ArimaProblem(design.Response, specification.LinearColumns(design.Time, design.Regressors), [1], cancellation);
        int degrees = problem.Observations - problem.Rank, n = Vectors.Observed(design.Response);
        bool measured = degrees > 0 && !problem.IsExact;
        double step = measured
            ? problem.Scale * Math.Sqrt(problem.Observations / (double)degrees) * Tails.StudentTQuantile(0.975, degrees) / Tails.NormalQuantile(0.975)
            : Vectors.Largest(design.Response) is > 0 and var size ? size : 1;
        string limits = measured ? "" : " The data shows no change to size the limits by, so they assume steps as large as the value itself.";
        warnings.Add(n < 12
            ? new(WarningCode.SmallSample, $"With {Wording.Count(n, "observation")} no model can be fitted, so the last value is carried on.{limits}")
            : new(WarningCode.Fallback, $"No model could be fitted, so the last value is carried on.{limits}"));
        return [Member("random walk", specification, problem, step * step, inLogs: false, cancellation)];
    }

    private static MixtureMember Member(string group, ArimaSpecification specification, ArimaProblem problem, double variance, bool inLogs, CancellationToken cancellation)
    {
        double[] linear = problem.Coefficients([]);
        ArimaState state = new ArimaDynamics(specification.Structure, [], specification.Differences).Filter(problem.Errors(linear), cancellation)!.State;
        return new MixtureMember(group, 1, inLogs, [], new ArimaPredictor(specification, linear, variance, state));
    }
}
