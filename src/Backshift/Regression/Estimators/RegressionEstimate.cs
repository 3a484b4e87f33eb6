using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// What each estimator returns. The coefficients are the constant, the regressors' and then the errors'.
/// </summary>
/// <param name="Method">The estimator.</param>
/// <param name="Estimation">The estimates, for the inference layer.</param>
/// <param name="Rows">The design's rows that have a residual.</param>
/// <param name="Whitened">
/// The residuals of the transformed regression, which are white noise if the model is right.
/// </param>
/// <param name="Variance">Their variance.</param>
/// <param name="Jacobian">
/// The derivatives of those residuals by the estimated coefficients, up to sign: the regressors of a Gauss-Newton
/// regression.
/// </param>
internal sealed record RegressionEstimate(
    EstimationMethod Method,
    Estimation Estimation,
    RowIndex Rows,
    double[] Whitened,
    double Variance,
    Func<double[][]> Jacobian
)
{
    /// <summary>The source of the Jacobian's last columns, where the errors' coefficients have their own.</summary>
    public ErrorJacobian? ErrorJacobian { get; init; }

    /// <summary>
    /// The one-step errors in the response's units, which differ from the whitened ones at the start and after a gap.
    /// </summary>
    public double[] OneStepErrors
    {
        get => field ?? Whitened;
        init;
    }

    public double? LogLikelihood { get; init; }

    public bool Converged { get; init; } = true;

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The choices that were made, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<FirstStage> FirstStages { get; init; } = [];

    /// <summary>Hansen's test under a given covariance, where there are instruments.</summary>
    public Func<Covariance, CancellationToken, TestResult>? Overidentification { get; init; }

    /// <summary>The ARIMA fit that made the estimates, where one did.</summary>
    public ArimaFit? UnderlyingArima { get; init; }

    /// <summary>A regression whose errors, perhaps after a known transform, are taken for white noise.</summary>
    public static RegressionEstimate WithLikelihood(LinearFit fit, EstimationMethod method) =>
        Of(fit, method, fit.ToLikelihoodEstimation(LinearFit.CovarianceKinds)) with
        {
            LogLikelihood = fit.LogLikelihood,
        };

    /// <summary>An estimate whose residuals and Jacobian are those of its last least-squares regression.</summary>
    public static RegressionEstimate Of(LinearFit fit, EstimationMethod method, Estimation estimation)
    {
        bool isExact = fit.IsExact;
        double variance = isExact ? 0 : fit.Variance;
        return new RegressionEstimate(method, estimation, fit.Rows, fit.Residuals, variance, FreeColumns)
        {
            IsExact = isExact,
        };

        double[][] FreeColumns() => [.. fit.Columns.Where((_, i) => !estimation.IsFixed(i))];
    }

    /// <summary>
    /// The estimate with what only its data can add: clusters, wherever least squares made it, and the undoing of any
    /// weights.
    /// </summary>
    public RegressionEstimate OnRowsOf(RegressionData data)
    {
        // Only linear least squares offers HC3. A known covariance's transform mixes the rows of all clusters.
        bool canCluster = Estimation.Offered.Contains(CovarianceKind.HC3) && Method != EstimationMethod.Gls;
        CovarianceKind[] offered = canCluster ? [.. Estimation.Offered, CovarianceKind.Cluster] : Estimation.Offered;
        RegressionEstimate estimate = this with
        {
            Estimation = Estimation with { Offered = offered, Clustering = data.Clustering },
        };
        if (data.Weights is not { } weights)
        {
            return estimate;
        }

        return estimate with
        {
            Method = Method == EstimationMethod.Ols ? EstimationMethod.Wls : Method,
            OneStepErrors = weights.Undo(Whitened),
            LogLikelihood = LogLikelihood + weights.LogJacobian,
            Notes = [.. Notes, weights.Note],
        };
    }

    /// <summary>The refusal of an estimator that needs errors to model.</summary>
    public static InputException NoErrorsToModel() =>
        new("The regressors fit the response exactly, which leaves no errors to model. Use least squares.");
}
