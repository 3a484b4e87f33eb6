using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The regression of a fit's squared residuals, whose n R^2 is chi-square under a constant variance, whether or not the
/// errors are normal (Koenker 1981). After weights or GLS the residuals are the transformed ones.
/// </summary>
internal sealed class SquaredResiduals
{
    /// <summary>Squares whose spread is below this share of their size differ only by rounding.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>With fewer observations than this to a column, n R^2 has little room to exceed its mean.</summary>
    private const int ObservationsPerColumn = 4;

    private readonly RegressionFit fit;

    public SquaredResiduals(RegressionFit fit, CancellationToken cancellation)
    {
        this.fit = fit;

        // The square of an error is correlated with an endogenous regressor even where its variance is constant.
        Design design = fit.Data.Design;
        Regressor[] variables = fit.HasInstruments ? design.Instruments : design.Regressors;
        int[] periods = fit.Estimate.Rows.Periods;
        IEnumerable<double[]> columns = variables.Select(variable => variable.Values.At(periods));
        Variables = new OrthonormalBasis(columns.Prepend(Vectors.Filled(periods.Length, 1)), cancellation);
    }

    /// <summary>A constant, and then the regressors or, where there are any, the instruments.</summary>
    public OrthonormalBasis Variables { get; }

    /// <summary>What the variables are, in a word.</summary>
    public string Source => fit.HasInstruments ? "instruments" : "regressors";

    /// <summary>The test on some columns, of which the first is the constant.</summary>
    public TestResult Test(string name, OrthonormalBasis columns, string settings)
    {
        double[] residuals = Vectors.Scaled(fit.Estimate.Whitened, 1 / Vectors.Unit(fit.Estimate.Whitened));
        int n = residuals.Length;
        if (columns.Count == 1)
        {
            return TestResult.Undefined(name, "there is no regressor that the variance could depend on");
        }

        if (columns.Count >= n)
        {
            return TestResult.Undefined(name, Invariant($"its regression has too many columns for {n} observations"));
        }

        double[] squares = residuals.WeightedBy(residuals);
        double[] centered = Vectors.Centered(squares);
        double spread = OrthonormalBasis.Length(centered);
        if (!(spread > RoundingShare * OrthonormalBasis.Length(squares)))
        {
            return TestResult.Undefined(name, "the squared residuals do not vary");
        }

        double explained = OrthonormalBasis.Length(Projection.InnerProducts(columns.Columns, centered));
        double rSquared = Math.Pow(explained / spread, 2);
        Warning[] warnings = [.. Warnings(name, columns.Count, n)];
        return TestResult
            .ChiSquare(name, n * rSquared, columns.Count - 1, "heteroskedasticity", settings, warnings)
            .Meaning(
                Message.Of($"The errors' variance depends on the {Source}. {Remedy()}"),
                $"There is no sign that the errors' variance depends on the {Source}."
            );
    }

    private Message Remedy()
    {
        if (fit.IsRobust)
        {
            return $"The {Wording.Kebab(fit.Covariance.Kind)} standard errors allow for that.";
        }

        bool offersHC3 = fit.Estimation.Offered.Contains(CovarianceKind.HC3);
        Message robust = Setting.Covariance.With(offersHC3 ? CovarianceKind.HC3 : CovarianceKind.Sandwich);
        if (!offersHC3 && !fit.Estimation.Offered.Contains(CovarianceKind.Sandwich))
        {
            robust = Setting.Covariance.With(CovarianceKind.HC1);
        }

        return Message.Of($"These standard errors are then wrong: use {robust}, or try a log.");
    }

    private IEnumerable<Warning> Warnings(string name, int columns, int observations)
    {
        if (fit.Covariance.Kind is CovarianceKind.Hac or CovarianceKind.Cluster)
        {
            yield return new Warning(
                WarningCode.InvalidTest,
                $"The {name} test is not robust as the {Wording.Kebab(fit.Covariance.Kind)} standard errors are: "
                    + "it takes the errors for independent, and rejects too often where they are not."
            );
        }

        if (observations < ObservationsPerColumn * columns)
        {
            yield return new Warning(
                WarningCode.SmallSample,
                Invariant($"The {name} test has {columns} columns for {observations} observations, ")
                    + "and so has little power."
            );
        }
    }
}
