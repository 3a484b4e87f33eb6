using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Durbin's (1970) alternative test: the F statistic of the lagged residuals in the auxiliary regression.
/// </summary>
/// <param name="Lags">The number of lagged residuals.</param>
[JsonConverter(typeof(BackshiftJsonConverter<DurbinF>))]
public sealed record DurbinF(int Lags = 4) : AuxiliaryRegressionTest
{
    private protected override string Name => "durbin-f";

    private protected override int LagCount => Lags;

    private protected override TestResult Judge(AuxiliaryRegression regression, RegressionFit fit, string settings) =>
        TestResult.F(
            Name,
            regression.F,
            regression.Restrictions,
            regression.DegreesOfFreedom,
            SerialCorrelation,
            settings
        );
}
