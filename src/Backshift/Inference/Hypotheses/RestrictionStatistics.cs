using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The Wald, likelihood-ratio and Lagrange-multiplier tests of restrictions g(theta) = 0, whose Jacobian is G. Each is
/// chi-square, with one degree of freedom for each restriction.
/// </summary>
internal sealed class RestrictionStatistics(Fit fit, Constraints constraints)
{
    public const string RatioName = "lr";
    public const string ScoreName = "lm";

    private const string WaldName = "wald";
    private const string Alternative = "restrictions rejected";

    private const string TooManyRestrictions =
        "a robust covariance needs more clusters or periods than there are restrictions";

    /// <summary>A likelihood ratio may fall this far below zero through the searches' tolerance alone.</summary>
    private const double SearchTolerance = 1e-4;

    /// <summary>The restrictions' covariance is then singular, though rounding may let it be inverted.</summary>
    private bool ExceedsRank => constraints.Count > fit.CovarianceRank;

    private string CovarianceName => Wording.Kebab(fit.Covariance.Kind);

    /// <summary>g' (G V G')^-1 g, at the unrestricted estimates.</summary>
    public TestResult Wald()
    {
        if (ExceedsRank)
        {
            return TestResult.Undefined(WaldName, TooManyRestrictions);
        }

        double[,]? weights = Matrices.Inverse(fit.CovarianceOf(constraints.Functions));
        if (weights is null)
        {
            return TestResult.Undefined(WaldName, "the restrictions have no covariance that can be inverted");
        }

        double statistic = Matrices.Quadratic(weights, constraints.Gaps(fit.Estimation.Values));
        return ChiSquare(WaldName, statistic, $"{CovarianceName} covariance", CaveatWarnings());
    }

    /// <summary>The Wald statistic over the number of restrictions; null where ratios are normal, and not t.</summary>
    public TestResult? AsF(TestResult wald)
    {
        double? degrees = fit.DegreesOfFreedomOf(constraints.Arguments);
        if (wald.Statistic is null || degrees is null)
        {
            return null;
        }

        int count = constraints.Count;
        double statistic = wald.Statistic.Value / count;
        return TestResult.F("wald-f", statistic, count, (int)degrees.Value, Alternative, wald.Settings);
    }

    /// <param name="statistic">Twice the fall in the log-likelihood.</param>
    public TestResult LikelihoodRatio(double statistic)
    {
        if (statistic < -SearchTolerance)
        {
            const string Reason =
                "the restricted fit is the likelier, so the unrestricted estimates are not the maximum";
            return TestResult.Undefined(RatioName, Reason);
        }

        Warning[] warnings = [];
        if (fit.IsRobust)
        {
            string text =
                $"The lr test holds only if the likelihood is right, which {CovarianceName} standard errors do not "
                + "assume. Rely on wald and lm, which are robust here.";
            warnings = [new Warning(WarningCode.InvalidTest, text)];
        }

        return ChiSquare(RatioName, Math.Max(0, statistic), settings: "", warnings);
    }

    /// <summary>
    /// The Wald form of one scoring step from the restricted estimates, G I^-1 s. With V = I^-1 it is s' I^-1 s.
    /// </summary>
    public TestResult LagrangeMultiplier(RestrictedEstimator estimator, ConstrainedMaximum maximum)
    {
        if (ExceedsRank)
        {
            return TestResult.Undefined(ScoreName, TooManyRestrictions);
        }

        ILikelihood likelihood = estimator.Likelihood!;
        double[,] jacobian = constraints.Jacobian(maximum.Point);
        double[,]? bread = Matrices.Inverse(likelihood.ExpectedInformation(maximum.Point), maximum.Held);
        double[,]? covariance = bread is null ? null : estimator.CovarianceFrom(bread, maximum);
        double[,]? weights = covariance is null ? null : Matrices.Inverse(Matrices.Sandwich(jacobian, covariance));
        if (bread is null || weights is null)
        {
            const string Reason =
                "some coefficient is not identified under the restrictions, "
                + "and then none of their tests has a chi-square distribution";
            return TestResult.Undefined(ScoreName, Reason);
        }

        double[] score = [.. likelihood.Scores(maximum.Point).Select((terms, i) => maximum.Held[i] ? 0 : terms.Sum())];
        double[] scoringStep = Matrices.Multiply(bread, score);
        double statistic = Matrices.Quadratic(weights, Matrices.Multiply(jacobian, scoringStep));
        string settings = fit.IsRobust ? $"robust ({CovarianceName})" : "expected information";
        return ChiSquare(ScoreName, statistic, settings, warnings: []);
    }

    private TestResult ChiSquare(string name, double statistic, string settings, Warning[] warnings) =>
        TestResult.ChiSquare(name, statistic, constraints.Count, Alternative, settings, warnings);

    /// <summary>The warning of the first restricted coefficient whose standard error cannot be trusted.</summary>
    private Warning[] CaveatWarnings()
    {
        foreach (CoefficientFunction function in constraints.Functions)
        {
            Coefficient? coefficient = fit.FirstWithCaveat(function.Arguments);
            if (coefficient is not null)
            {
                string text =
                    $"The restrictions involve {coefficient.Name} ({coefficient.Caveat}), "
                    + "so the chi-square distribution of their tests cannot be trusted.";
                return [new Warning(WarningCode.InvalidTest, text)];
            }
        }

        return [];
    }
}
