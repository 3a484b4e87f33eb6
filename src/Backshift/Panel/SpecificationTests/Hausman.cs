using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Hausman's (1978) test of random against fixed effects: q' (V(fixed) - V(random))^-1 q, for the difference q of their
/// slopes. Where that matrix is not positive definite, a term varies only within or only between units, or the fit's
/// standard errors are robust, it takes Mundlak's regression form: the Wald test, under the fit's covariance, of the
/// deviations from unit means added to the random-effects regression.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Hausman>))]
public sealed record Hausman : PanelTest
{
    private const string Alternative = "effects correlated with the regressors";

    /// <summary>A difference of covariances loses digits, so it is judged singular sooner than others.</summary>
    private const double PivotTolerance = 1e-10;

    /// <summary>Whether the regression form is used even where the contrast exists.</summary>
    public bool RegressionForm { get; init; }

    internal override Finding Finding => Finding.CorrelatedEffects;

    private protected override string Name => "hausman";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        if (fit.Formula.Instruments is not null)
        {
            return TestResult.Undefined(Name, "it compares two fits by least squares, and this one has instruments");
        }

        PanelRows random = rows.QuasiDemeaned(VarianceComponents.Of(rows, cancellation).Thetas, cancellation);
        double[][] augmented = [.. random.Columns, .. rows.Within(cancellation).Regressors];
        List<int> collinear = LeastSquares.Fit(augmented, random.Response, cancellation).Collinear;
        int[] kept = [.. Enumerable.Range(0, augmented.Length).Except(collinear)];
        int firstDeviation = random.Columns.Length;
        int deviations = kept.Count(column => column >= firstDeviation);
        if (deviations == 0)
        {
            return TestResult.Undefined(Name, "no regressor varies both within and between units");
        }

        bool prefersContrast = !RegressionForm && !fit.IsRobust && collinear.Count == 0;
        double? contrast = prefersContrast ? Contrast(rows, random, cancellation) : null;
        if (contrast is not null)
        {
            return TestResult.ChiSquare(Name, contrast.Value, deviations, Alternative, settings: "contrast");
        }

        string[] names = Array.ConvertAll(kept, column => column < firstDeviation ? random.ColumnNames[column] : "");
        var mundlak = new LinearFit(
            names,
            augmented.At(kept),
            random.Response,
            random.Index,
            absorbed: random.AbsorbedPeriods,
            cancellation: cancellation
        );
        Clustering clustering = fit.Estimation.Clustering! with
        {
            UnitEffects = 0,
            PeriodEffects = random.AbsorbedPeriods,
        };
        return TestLastCoefficients(mundlak, deviations, fit.Covariance, clustering, cancellation);
    }

    /// <summary>The statistic of the contrast; null where its covariance is not positive definite.</summary>
    private static double? Contrast(PanelRows rows, PanelRows quasiDemeaned, CancellationToken cancellation)
    {
        var within = new WithinRegression(rows, cancellation);
        var random = new LinearFit(
            quasiDemeaned.ColumnNames,
            quasiDemeaned.Columns,
            quasiDemeaned.Response,
            quasiDemeaned.Index,
            absorbed: quasiDemeaned.AbsorbedPeriods,
            cancellation: cancellation
        );
        int k = rows.Names.Length;
        int[] slopes = [.. Enumerable.Range(quasiDemeaned.FirstRegressor, k)];
        double[,] ofFixed = Matrices.Scale(within.InverseCrossProducts, within.Variance);
        double[,] ofRandom = Matrices.Scale(Matrices.Select(random.InverseCrossProducts, slopes), random.Variance);
        double[,] covariance = Matrices.Create(k, k, (i, j) => ofFixed[i, j] - ofRandom[i, j]);
        double[] difference = [.. within.Coefficients.Zip(random.Coefficients.At(slopes), (a, b) => a - b)];
        double[,]? weight = Matrices.Inverse(covariance, PivotTolerance);
        return weight is null ? null : Matrices.Quadratic(weight, difference);
    }

    /// <summary>The Wald test that a regression's last <paramref name="count"/> coefficients are zero.</summary>
    private TestResult TestLastCoefficients(
        LinearFit regression,
        int count,
        Covariance choice,
        Clustering clustering,
        CancellationToken cancellation
    )
    {
        int[] tested = [.. Enumerable.Range(regression.Names.Length - count, count)];
        Estimation estimation = regression.ToEstimation([choice.Kind]) with { Clustering = clustering };
        CovarianceResult covariance = Covariances.Compute(estimation, choice, cancellation);

        // A clustered covariance has no more rank than degrees of freedom.
        bool lacksRank = count > covariance.DegreesOfFreedom;
        double[,]? weight = lacksRank
            ? null
            : Matrices.Inverse(Matrices.Select(covariance.Matrix!, tested), PivotTolerance);
        if (weight is null)
        {
            return TestResult.Undefined(
                Name,
                "there are too few units, clusters or periods for a robust covariance of so many terms"
            );
        }

        double statistic = Matrices.Quadratic(weight, regression.Coefficients.At(tested));
        string settings = $"regression form, {Wording.Kebab(choice.Kind)}";
        return TestResult.ChiSquare(Name, statistic, count, Alternative, settings);
    }
}
