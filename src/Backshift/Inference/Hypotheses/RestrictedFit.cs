using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The tests of restrictions g(theta) = 0, and the estimates under them. G is the derivative of g.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<RestrictedFit>))]
public sealed class RestrictedFit : IDescribable
{
    private const string NoSolution = "no admissible coefficients that satisfy the restrictions were found";

    private readonly Fit fit;
    private readonly Constraints constraints;
    private readonly Warning[] searchWarnings;

    internal RestrictedFit(Fit fit, Constraints constraints, CancellationToken cancellation)
    {
        this.fit = fit;
        this.constraints = constraints;
        RequireIndependent();
        var statistics = new RestrictionStatistics(fit, constraints);
        Wald = statistics.Wald();
        WaldF = statistics.AsF(Wald);

        var estimator = new RestrictedEstimator(fit, constraints, cancellation);
        ConstrainedMaximum? maximum = estimator.Maximize();
        searchWarnings = [.. SearchWarnings(estimator, maximum)];
        Coefficients = maximum is null ? null : estimator.Tabulate(maximum);
        if (estimator.Likelihood is not { } likelihood)
        {
            return;
        }

        if (maximum is null)
        {
            LikelihoodRatio = TestResult.Undefined(RestrictionStatistics.RatioName, NoSolution);
            LagrangeMultiplier = TestResult.Undefined(RestrictionStatistics.ScoreName, NoSolution);
            return;
        }

        double fall = likelihood.Value(fit.Estimation.Values) - maximum.Value;
        LogLikelihood = fit.LogLikelihood - fall;
        LikelihoodRatio = statistics.LikelihoodRatio(2 * fall);
        LagrangeMultiplier = statistics.LagrangeMultiplier(estimator, maximum);
    }

    /// <summary>
    /// g' (G V G')^-1 g at the estimates, with the fit's own covariance V, so robust where that is. Chi-square.
    /// </summary>
    public TestResult Wald { get; }

    /// <summary>
    /// The Wald statistic over the number of restrictions, as an F test; null except after least squares.
    /// </summary>
    public TestResult? WaldF { get; }

    /// <summary>Twice the fall in the log-likelihood; null where the estimator maximises none.</summary>
    public TestResult? LikelihoodRatio { get; }

    /// <summary>
    /// s' I^-1 s for the score and expected information at the restricted estimates, in its robust form under a robust
    /// covariance; null where there is no likelihood.
    /// </summary>
    public TestResult? LagrangeMultiplier { get; }

    /// <summary>
    /// The estimates under the restrictions: by maximum likelihood, or by minimum distance where there is no
    /// likelihood. Null, with a warning, where none exist.
    /// </summary>
    public IReadOnlyList<Coefficient>? Coefficients { get; }

    /// <summary>The log-likelihood under the restrictions.</summary>
    public double? LogLikelihood { get; }

    /// <summary>Reasons to doubt the restricted estimates or any of the tests.</summary>
    public IReadOnlyList<Warning> Warnings => [.. searchWarnings, .. Tests.SelectMany(test => test.Warnings)];

    /// <summary>The restrictions, between commas.</summary>
    internal string Equations => string.Join(", ", constraints.Functions.Select(function => function.Text));

    internal TestResult[] Tests => [.. new[] { Wald, WaldF, LikelihoodRatio, LagrangeMultiplier }.OfType<TestResult>()];

    /// <inheritdoc/>
    public Description Describe() => new("Restrictions", [TestResult.Section(Tests), EstimatesSection()], Warnings);

    /// <summary>The tests and the restricted estimates as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The doubts about the restricted estimates, if one of the tests rests on those.</summary>
    internal Warning[] SearchWarningsOf(TestResult test) => test == Wald || test == WaldF ? [] : searchWarnings;

    private static IEnumerable<Warning> SearchWarnings(RestrictedEstimator estimator, ConstrainedMaximum? maximum)
    {
        if (maximum is null)
        {
            const string Text =
                $"There is no restricted fit: {NoSolution}. A restriction to the edge of the parameter space, "
                + "such as a unit root, needs a test of its own.";
            yield return new Warning(WarningCode.Undefined, Text);
            yield break;
        }

        if (!maximum.Converged)
        {
            const string Text =
                "The search under the restrictions stopped short of a maximum, "
                + "so the restricted estimates and the tests that use them may be wrong.";
            yield return new Warning(WarningCode.NotConverged, Text);
        }

        string? name = estimator.CoefficientOnBoundary(maximum);
        if (name is not null)
        {
            string text =
                $"Under the restrictions {Wording.Quote(name)} is on the edge of its range, "
                + "so their tests do not have the chi-square distribution that the p-values assume.";
            yield return new Warning(WarningCode.Boundary, text);
        }
    }

    private void RequireIndependent()
    {
        foreach (CoefficientFunction function in constraints.Functions)
        {
            fit.RequireEstimable(function);
        }

        // Fixed coefficients and nuisance parameters keep a scale of zero, so that no equation is solved for them.
        var scales = new double[fit.Estimation.Values.Length];
        for (int i = 0; i < fit.Coefficients.Count; i++)
        {
            Coefficient coefficient = fit.Coefficients[i];
            double size = coefficient.StandardError > 0 ? coefficient.StandardError : coefficient.Estimate;
            scales[i] = coefficient.IsFixed ? 0 : Vectors.Unit([size]);
        }

        int rank = constraints.Pivots(fit.Estimation.Values, scales).Count;
        if (rank < constraints.Count)
        {
            throw new InputException(
                $"The restriction {Wording.Quote(constraints.Functions[rank].Text)} restricts nothing, "
                    + "or repeats or contradicts those before it. Leave it out."
            );
        }
    }

    private GroupSection? EstimatesSection()
    {
        if (Coefficients is null)
        {
            return null;
        }

        string method = fit.Estimation.Likelihood is null ? "minimum-distance" : fit.Method;
        List<Section> sections =
        [
            new FieldSection("", "", [new("restrictions", "", Equations), new("method", "method", method)]),
            CoefficientTable.MainSection("Restricted coefficients", Coefficients),
        ];
        if (LogLikelihood is not null)
        {
            sections.Add(new FieldSection("statistics", "", [new("loglik", "log-likelihood", LogLikelihood)]));
        }

        var estimates = new Description($"Under {Equations}", sections);
        return new GroupSection("restricted", "Restricted fit", [estimates], IsList: false);
    }
}
