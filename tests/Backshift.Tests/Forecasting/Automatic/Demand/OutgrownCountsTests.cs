using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Tests.Forecasting;

public sealed class OutgrownCountsTests
{
    private static readonly double[] Sales =
    [
        .. "010200130010021001200031010021000120".Select(digit => (double)(digit - '0')),
    ];

    [Fact]
    public void New_rows_far_above_the_counts_get_a_warning()
    {
        MixtureFit moved = new Forecaster().Fit(Sales).Append([500, 480, 510]);

        Warning warning = Assert.Single(moved.Warnings);
        Assert.Equal(WarningCode.SuspectData, warning.Code);
        Assert.Contains("far above the small counts", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_warning_goes_when_the_counts_are_small_again() =>
        Assert.Empty(new Forecaster().Fit(Sales).Append([500, 480, 510]).Append(Sales).Warnings);

    [Fact]
    public void A_good_month_gets_none() => Assert.Empty(new Forecaster().Fit(Sales).Append([0, 1, 6]).Warnings);
}
