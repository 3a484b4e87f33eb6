using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Forecasts a series that follows a simple rule exactly, and so leaves nothing to estimate.</summary>
internal static class ExactRules
{
    /// <summary>
    /// A rule must hold for this many observations beyond those that fix it: three equal values may be chance.
    /// </summary>
    private const int Confirmations = 4;

    /// <summary>A rule is first tried on this many rows beyond those that fix it.</summary>
    private const int TrialRows = 200;

    /// <summary>A residual of this share of the data is far beyond rounding.</summary>
    private const double PlainShare = 1e-9;

    /// <summary>
    /// The model of the first rule that the series follows, with a warning; null where there is none.
    /// </summary>
    public static MixtureMember? Find(
        Design design,
        ResponseScale[] scales,
        List<Warning> warnings,
        CancellationToken cancellation
    )
    {
        List<Rule> rules = RulesFor(design.Time);
        foreach (ResponseScale scale in scales)
        {
            foreach (Rule rule in rules)
            {
                // In logarithms only steady growth is new; a series that repeats does so on either scale.
                bool applies = rule.HasDrift || !scale.InLogs;
                if (applies && Fit(rule, design, scale, cancellation) is { } member)
                {
                    warnings.Add(ExactFitWarning(rule, design, scale));
                    return member;
                }
            }
        }

        return null;
    }

    private static List<Rule> RulesFor(TimeIndex time)
    {
        List<Rule> rules =
        [
            new("constant", Differences: [], HasDrift: false),
            new("a straight line", Differences: [1], HasDrift: true),
            new("a parabola", Differences: [1, 1, 1], HasDrift: false),
        ];
        foreach (double cycle in time.Cycles)
        {
            int period = (int)Math.Round(cycle);
            if (period < Limits.StateSize)
            {
                rules.Add(new("a repeating season", Differences: [period], HasDrift: false));
                rules.Add(new("a repeating season on a straight line", Differences: [period], HasDrift: true));
            }
        }

        return rules;
    }

    private static ArimaMember? Fit(Rule rule, Design design, ResponseScale scale, CancellationToken cancellation)
    {
        int periodsLost = rule.Differences.Sum();
        if (Vectors.CountObserved(design.Response) < periodsLost + Confirmations)
        {
            return null;
        }

        int[] periods = [1, .. rule.Differences.Where(lag => lag > 1)];
        var whiteNoise = new ArmaStructure(orders: new int[2 * periods.Length], periods);
        bool hasConstant = rule.Differences.Length == 0 && design.HasConstant;
        var model = new ArimaSpecification(whiteNoise, rule.Differences, hasConstant, rule.HasDrift);
        double[][] columns = model.LinearColumns(design.Time, design.Regressors);
        if (design.Length > TrialRows && IsPlainlyBroken(scale.Values, columns, rule.Differences, cancellation))
        {
            return null;
        }

        var problem = new ArimaProblem(scale.Values, columns, rule.Differences, cancellation);

        // A season must be seen to repeat for at least half of its length.
        int confirmations = Math.Max(Confirmations, periodsLost / 2);
        if (!problem.IsExact || problem.Observations < problem.Rank + confirmations)
        {
            return null;
        }

        return ArimaMember.Alone("exact", model, problem, variance: 0, cancellation) with
        {
            InLogs = scale.InLogs,
        };
    }

    /// <summary>
    /// Whether the last few differences that were observed already break a rule. That spares nearly every series the
    /// whole regression, which is slow across missing values.
    /// </summary>
    private static bool IsPlainlyBroken(
        double[] values,
        double[][] columns,
        int[] differences,
        CancellationToken cancellation
    )
    {
        double[] changes = ArimaDynamics.Difference(values, differences);
        IEnumerable<int> observed = Enumerable.Range(0, changes.Length).Where(t => !double.IsNaN(changes[t]));
        int[] rows = [.. observed.TakeLast(columns.Length + TrialRows)];
        double[] InRows(double[] differenced) => Array.ConvertAll(rows, t => differenced[t]);

        double[][] regressors = Array.ConvertAll(columns, column =>
            InRows(ArimaDynamics.Difference(column, differences))
        );
        if (rows.Length <= columns.Length)
        {
            return false;
        }

        double[] residuals = LeastSquares.Fit(regressors, InRows(changes), cancellation).Residuals;
        return Vectors.Largest(residuals) > PlainShare * Vectors.Largest(values);
    }

    private static Warning ExactFitWarning(Rule rule, Design design, ResponseScale scale)
    {
        string subject = design.Regressors.Length > 0 ? "Less its regressors, the series" : "The series";
        string shape = scale.InLogs ? rule.Shape + " in logarithms" : rule.Shape;
        return new Warning(
            WarningCode.ExactFit,
            $"{subject} is exactly {shape}. "
                + "The forecast continues it, and the data shows no spread to give the limits."
        );
    }

    /// <summary>A shape, in words, and the differences and drift that leave nothing of it.</summary>
    private sealed record Rule(string Shape, int[] Differences, bool HasDrift);
}
