using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// The Lagrange multiplier test of AR or MA errors (Breusch 1978; Godfrey 1978): n R^2 of the auxiliary regression.
/// </summary>
/// <param name="Lags">The number of lagged residuals.</param>
[JsonConverter(typeof(BackshiftJsonConverter<BreuschGodfrey>))]
public sealed record BreuschGodfrey(int Lags = 4) : AuxiliaryRegressionTest
{
    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "breusch-godfrey";

    private protected override int LagCount => Lags;

    private protected override TestResult Judge(AuxiliaryRegression regression, RegressionFit fit, string settings)
    {
        // After estimators other than least squares, the regressors explain some of the residuals by themselves, which
        // is no evidence of correlation.
        double rSquared =
            fit.Estimate.Method == EstimationMethod.Ols ? regression.RSquared : regression.PartialRSquared;
        double statistic = regression.Observations * rSquared;
        return TestResult.ChiSquare(Name, statistic, regression.Restrictions, SerialCorrelation, settings);
    }
}
