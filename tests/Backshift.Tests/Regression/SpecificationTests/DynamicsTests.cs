using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

/// <summary>The tests of a regression against one with further lags or leads.</summary>
public sealed class DynamicsTests
{
    [Fact]
    public void The_common_factor_test_compares_the_two_regressions()
    {
        const int Restrictions = 2;
        const int ResidualDegrees = 59 - 7;
        Table table = Artificial(length: 60);
        var model = new RegressionModel("y ~ x + z + trend") { Method = RegressionMethod.CochraneOrcutt };
        RegressionFit restricted = model.Fit(table);
        RegressionFit free = new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + lag(z,0:1) + trend").Fit(table);

        TestResult test = restricted.Test(new CommonFactor());

        double excess = SumOfSquares(restricted.Residuals.Skip(1)) - (ResidualDegrees * free.InnovationVariance);
        Assert.Equal(Restrictions, test.DegreesOfFreedom);
        Assert.Equal(ResidualDegrees, test.DenominatorDegreesOfFreedom);
        Expect.Close(excess / Restrictions / free.InnovationVariance, test.Statistic, 1e-8);
    }

    [Theory]
    [InlineData(CovarianceKind.Classical, null)]
    [InlineData(CovarianceKind.Hac, 4)]
    public void Sims_test_is_the_F_test_of_the_leads_under_the_fits_covariance(CovarianceKind kind, int? lags)
    {
        Table table = Artificial(length: 150);
        var covariance = new Covariance(kind) { Lags = lags };
        var withLeads = new RegressionModel("y ~ lag(x,0:2) + z + lead(x,1:2)") { Covariance = covariance };
        TestResult expected = withLeads.Fit(table).Restrict("lead(x,1) = lead(x,2) = 0").WaldF!;

        RegressionFit fit = new RegressionModel("y ~ lag(x,0:2) + z").Fit(table).WithCovariance(covariance);

        Expect.Close(expected.PValue!.Value, fit.Test(new Sims(Leads: 2)).PValue, 1e-9);
    }
}
