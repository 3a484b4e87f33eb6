using Backshift.Diagnostics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class ResidualTestTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Fact]
    public void Box_Pierce_is_that_of_R() =>
        Expect.Close(170.355265593, new BoxPierce(Lags: 8).Run(Lake).Statistic, 1e-10);

    [Fact]
    public void The_ARCH_test_has_the_published_value()
    {
        double[] returns = [.. Samples.Read("mark-pound")["return"]];
        Expect.Close(192.37, new ArchLm(Lags: 10).Run(returns).Statistic, 1e-4);
    }

    [Fact]
    public void Ljung_Box_loses_a_degree_of_freedom_for_each_ARMA_coefficient()
    {
        static int? DegreesOfFreedom(int lags) =>
            new LjungBox(lags).Run(Lake, armaCoefficients: 3, CancellationToken.None).DegreesOfFreedom;

        Assert.Equal(7, DegreesOfFreedom(lags: 10));
        Expect.Refused(() => DegreesOfFreedom(lags: 3), "no degrees of freedom");
    }
}
