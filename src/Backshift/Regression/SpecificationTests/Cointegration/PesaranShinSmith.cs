using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Pesaran, Shin and Smith's (2001) bounds test of no relation in levels: the classical F of all the levels in the
/// error-correction form of a regression with lags of the response, however that is spelt. A constant and a trend are
/// unrestricted (their cases I, III and V).
/// </summary>
/// <remarks>
/// The asymptotic critical values lie between <see cref="TestResult.LowerBounds"/>, for stationary regressors, and
/// <see cref="TestResult.UpperBounds"/>, for regressors with unit roots. The p-value goes with the upper ones, so it is
/// the larger of the two. Between the bounds the test is inconclusive.
/// </remarks>
[JsonConverter(typeof(BackshiftJsonConverter<PesaranShinSmith>))]
public sealed record PesaranShinSmith : RegressionTest
{
    /// <summary>In a shorter sample the true critical values are well above the asymptotic ones.</summary>
    private const int AdequateSample = 100;

    private protected override string Name => TestSections.BoundsTest;

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        RegressionData data = fit.Data;
        int needed = data.Names.Length + UnbrokenSample.FewestDegrees;
        string? obstacle = LongRunTerms.EstimatorObstacle(fit)
            ?? UnbrokenSample.Obstacle(data.Rows, data.Design.Time, needed)
            ?? DynamicsObstacle(data);
        if (obstacle is not null)
        {
            return TestResult.Undefined(Name, obstacle);
        }

        var terms = new LongRunTerms(data, cancellation);
        var levels = new LevelRestrictions(data, terms);
        if ((terms.Obstacle() ?? LevelsObstacle(levels)) is string reason)
        {
            return TestResult.Undefined(Name, reason);
        }

        (double statistic, double responseRatio) = levels.Test(cancellation);
        int regressors = levels.Count - 1;
        var lower = new BoundsDistribution(regressors, terms.Terms, integrated: false);
        var upper = new BoundsDistribution(regressors, terms.Terms, integrated: true);
        bool rejects = statistic > upper.CriticalValues.FivePercent;
        var result = new TestResult(Name, statistic, upper.Tail(statistic))
        {
            DegreesOfFreedom = levels.Count,
            DenominatorDegreesOfFreedom = data.Rows.Count - data.Names.Length,
            Alternative = "a long-run relation",
            Settings = $"{Wording.Count(regressors, "regressor")}, {terms.TermsInWords}",
            LowerBounds = lower.CriticalValues,
            UpperBounds = upper.CriticalValues,
            Warnings =
            [
                .. SampleWarnings(data.Rows.Count),
                .. rejects ? AdjustmentWarnings(responseRatio, terms.Terms, data.Rows.Count) : [],
                .. fit.IsRobust ? [ClassicalWarning()] : Array.Empty<Warning>(),
            ],
        };
        return result.Meaning(Interpret(result, lower.CriticalValues, upper.CriticalValues));
    }

    private static string? DynamicsObstacle(RegressionData data)
    {
        if (data.LaggedResponse is null)
        {
            return "it needs lags of the response among the regressors. For a static regression, use engle-granger";
        }

        foreach (Regressor column in data.Design.Regressors)
        {
            if (column.Form.Reads.Any(read => read.First < 0))
            {
                return $"{Wording.Quote(column.Name)} is a lead, which an error-correction model cannot have";
            }

            if (column.HoldsResponse && column.Feedback is null)
            {
                return $"{Wording.Quote(column.Name)} is not linear in the response's past";
            }
        }

        return null;
    }

    private static string? LevelsObstacle(LevelRestrictions levels)
    {
        if (!levels.HasResponseLevel || !levels.CanHold)
        {
            return "it needs a lagged level of the response among the regressors, and not only its differences";
        }

        int regressors = levels.Count - 1;
        if (regressors == 0)
        {
            return "no other series has a level of its own in the formula, so there is no relation to test";
        }

        return regressors > BoundsDistribution.MostRegressors
            ? Invariant(
                $"its tables stop at {BoundsDistribution.MostRegressors} regressors, and there are {regressors}"
            )
            : LongRunTerms.NonlinearObstacle(levels.Bases);
    }

    private static string Interpret(TestResult result, CriticalValues lower, CriticalValues upper)
    {
        static string Pair(double low, double high) => $"{TestSections.Spell(low)} and {TestSections.Spell(high)}";

        string finding = result switch
        {
            { Rejects: true } => "F is above the upper bound at 5%: the levels are related, "
                + "whether or not the regressors have unit roots.",
            { IsInconclusive: true } => "F is between the bounds at 5%, so the test is inconclusive: "
                + "it finds a relation in levels if the regressors are stationary, "
                + "and none if they all have unit roots.",
            _ => "F is below the lower bound at 5%: there is no evidence of a relation in levels.",
        };
        return $"{finding} The bounds are {Pair(lower.FivePercent, upper.FivePercent)} at 5%, "
            + $"{Pair(lower.OnePercent, upper.OnePercent)} at 1%, "
            + $"and {Pair(lower.TenPercent, upper.TenPercent)} at 10%; "
            + "p goes with the upper ones.";
    }

    private Warning[] SampleWarnings(int observations)
    {
        string message =
            Invariant($"The critical values of the {Name} test are asymptotic. With only {observations} observations ")
            + "the true ones are higher, and it finds a relation too often.";
        return observations < AdequateSample ? [new Warning(WarningCode.SmallSample, message)] : [];
    }

    /// <summary>
    /// F also rejects where only a regressor's level matters. The lower bound of the authors' t test, which is Dickey
    /// and Fuller's critical value, tells that case.
    /// </summary>
    private Warning[] AdjustmentWarnings(double responseRatio, DeterministicTerms terms, int rows)
    {
        double bound = DickeyFullerDistribution.CriticalValues(terms, rows).FivePercent;
        string message =
            $"The {Name} test rejects, but the response does not clearly return to the relation: the t ratio of its "
            + $"lagged level is {TestSections.Spell(responseRatio)}, and not below {TestSections.Spell(bound)}.";
        return responseRatio > bound ? [new Warning(WarningCode.InvalidTest, message)] : [];
    }

    private Warning ClassicalWarning() =>
        new(
            WarningCode.Approximation,
            $"The {Name} test is the classical F, whatever the standard errors: "
                + "its tables need errors with no serial correlation and a constant variance."
        );
}
