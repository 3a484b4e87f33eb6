using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class ForecastPointBuilderTests
{
    /// <summary>The standard normal's quantile at 97.5%.</summary>
    private const double Z95 = 1.959963984540054;

    private static readonly ForecastPointBuilder Builder = new([95]);

    [Fact]
    public void A_normal_forecast_of_a_log_is_lognormal()
    {
        var prediction = new NormalPrediction(mean: 1, variance: 0.25, ResponseTransform.Log);

        ForecastPoint point = Builder.Build("1961", prediction);

        Interval interval = Assert.Single(point.Intervals);
        Expect.Close([Math.Exp(1), Math.Exp(1.125)], [point.Value, point.Mean], 1e-14);
        Expect.Close([Math.Exp(1 - (Z95 / 2)), Math.Exp(1 + (Z95 / 2))], [interval.Lower, interval.Upper], 1e-12);
        Assert.Equal((1, 0.5), (point.ModelledMean, point.ModelledStandardError));
    }

    [Fact]
    public void The_median_stands_where_the_variance_is_infinite()
    {
        var prediction = new NormalPrediction(mean: 3, double.PositiveInfinity, ResponseTransform.None);

        ForecastPoint point = Builder.Build("1961", prediction);

        Assert.Equal(3, point.Value);
        Assert.Equal(new Interval(95, double.NegativeInfinity, double.PositiveInfinity), point.Intervals[0]);
    }
}
