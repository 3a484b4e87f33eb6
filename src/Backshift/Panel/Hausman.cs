using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Hausman's test of random against fixed effects: q' (V(fixed) - V(random))^-1 q, for the difference q of their slopes. Where that matrix is not
/// positive definite, a term varies only within or only between units, or the fit's standard errors are robust, it takes Mundlak's regression form:
/// the Wald test, under the fit's covariance, of the deviations from unit means added to the random-effects regression.
/// </summary>
public sealed record Hausman : PanelTest
{
    private const string Alternative = "effects correlated with the regressors";

    /// <summary>Whether the regression form is used even where the contrast exists.</summary>
    public bool RegressionForm { get; init; }

    internal override Finding Finding => Finding.CorrelatedEffects;

    private protected override string Name => "hausman";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        PanelRows quasi = rows.QuasiDemeaned(VarianceComponents.Of(rows, cancellation).Thetas), within = rows.Within();
        double[][] columns = [.. quasi.Columns, .. within.Regressors];
        List<int> collinear = LeastSquares.Fit(columns, quasi.Response, cancellation).Collinear;
        int[] kept = [.. Enumerable.Range(0, columns.Length).Except(collinear)], tested = [.. Enumerable.Range(0, kept.Length).Where(i => kept[i] >= quasi.Columns.Length)];
        if (tested.Length == 0)
        {
            return TestResult.Undefined(Name, "no regressor varies both within and between units");
        }

        if (!RegressionForm && !fit.IsRobust && collinear.Count == 0 && Contrast(rows, quasi, cancellation) is { } contrast)
        {
            return TestResult.ChiSquare(Name, contrast, tested.Length, Alternative, "contrast");
        }

        var augmented = new LinearFit(Array.ConvertAll(kept, i => i < quasi.Columns.Length ? quasi.ColumnNames[i] : ""), Array.ConvertAll(kept, i => columns[i]), quasi.Response, quasi.Index, cancellation: cancellation);
        CovarianceResult covariance = Covariances.Compute(augmented.ToEstimation([fit.Covariance.Kind], []), fit.Covariance, cancellation);
        bool singular = tested.Length > covariance.DegreesOfFreedom;
        return !singular && Matrices.Inverse(Matrices.Select(covariance.Matrix!, tested), 1e-10) is { } inverse
            ? TestResult.ChiSquare(Name, Matrices.Quadratic(inverse, Array.ConvertAll(tested, i => augmented.Coefficients[i])), tested.Length, Alternative, $"regression form, {Wording.Kebab(fit.Covariance.Kind)}")
            : TestResult.Undefined(Name, "there are too few units or periods for a robust covariance of so many terms");
    }

    private static double? Contrast(PanelRows rows, PanelRows quasi, CancellationToken cancellation)
    {
        var swept = new WithinRegression(rows, cancellation);
        var random = new LinearFit(quasi.ColumnNames, quasi.Columns, quasi.Response, quasi.Index, cancellation: cancellation);
        int k = rows.Names.Length, offset = quasi.HasConstant ? 1 : 0;
        double[,] ofRandom = random.InverseCrossProducts;
        double[,]? inverse = Matrices.Inverse(Matrices.Create(k, k, (i, j) => (swept.Variance * swept.InverseCrossProducts[i, j]) - (random.Variance * ofRandom[offset + i, offset + j])), 1e-10);
        return inverse is null ? null : Matrices.Quadratic(inverse, [.. swept.Coefficients.Select((slope, i) => slope - random.Coefficients[offset + i])]);
    }
}
