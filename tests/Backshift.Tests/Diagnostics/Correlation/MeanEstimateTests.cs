using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Processes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class MeanEstimateTests
{
    [Fact]
    public void The_long_run_variance_is_that_of_sandwich()
    {
        var mean = MeanEstimate.Of(Samples.Read("lake-huron")["level"].Values, lags: 4);
        Expect.Close(6.154422821613, mean.LongRunVariance, 1e-11);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.7)]
    [InlineData(-0.5)]
    public void The_interval_covers_under_serial_correlation(double rho)
    {
        var options = new SimulationOptions { Paths = 2000 };
        IReadOnlyList<Series> paths = new ArmaProcess([rho]).Simulate(100, options).Paths;

        double coverage = (double)paths.Count(CoversZero) / paths.Count;

        Assert.InRange(coverage, 0.925, 0.975);

        static bool CoversZero(Series path)
        {
            Interval interval = MeanEstimate.Of(path.Values).ConfidenceInterval();
            return interval.Lower < 0 && interval.Upper > 0;
        }
    }

    [Fact]
    public void With_no_lags_the_interval_is_Students()
    {
        const double QuantileOfFourDegrees = 2.776445105198;
        Interval interval = MeanEstimate.Of([1, 2, 3, 4, 5], lags: 0).ConfidenceInterval();
        Expect.Close(3 + (QuantileOfFourDegrees * Math.Sqrt(0.5)), interval.Upper, 1e-10);
    }
}
