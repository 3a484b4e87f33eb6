using Backshift.Diagnostics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>
/// Peer values are from R 4.2.2: BoxCox.lambda of forecast 8.20, whose own search stops at about four digits.
/// </summary>
public class BoxCoxTests
{
    [Theory]
    [InlineData("airline", "passengers", 12, -0.2947155855593)]
    [InlineData("nile", "flow", 1, 0.9988893619925)]
    [InlineData("approval", "approval", 4, 1.6419636573454)]
    public void The_parameter_is_that_of_R_in_any_unit(string file, string column, int period, double expected)
    {
        double[] values = [.. Samples.Read(file)[column]];

        double lambda = BoxCox.Choose(values, period);

        Expect.Close(expected, lambda, 0, 1e-4);
        Expect.Close(lambda, BoxCox.Choose(Vectors.Scaled(values, 1e-200), period), 0, 1e-8);
    }

    [Fact]
    public void The_parameter_needs_positive_data_and_two_blocks()
    {
        double[] twentyMonths = [.. Samples.Read("airline")["passengers"].Take(20)];
        Expect.Refused(() => BoxCox.Choose([1, 2, 0, 4], period: 1), "positive", "value 3");
        Expect.Refused(() => BoxCox.Choose(twentyMonths, period: 12), "at least 24");
    }

    [Fact]
    public void A_constant_series_is_not_transformed() =>
        Assert.Equal(1, BoxCox.Choose(Vectors.Filled(30, 7), period: 1));
}
