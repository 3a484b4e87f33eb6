using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class GedCuspTests
{
    private static readonly GarchModel Ged = new() { Distribution = Innovations.Ged };

    [Theory]
    [InlineData(3, 0)]
    [InlineData(5, 1)]
    [InlineData(10, 0)]
    public void Many_zero_returns_put_a_caveat_on_every_error(int oneIn, int ar)
    {
        double[] returns = [.. Returns.MarkPound.Take(600).Select((value, t) => t % oneIn == 1 ? 0 : value)];
        GarchFit fit = (Ged with { Ar = ar }).Fit(returns);
        Assert.All(fit.Coefficients, coefficient => Assert.NotNull(coefficient.Caveat));
        Warning warning = Assert.Single(fit.Warnings, warning => warning.Code == WarningCode.InvalidTest);
        Assert.Contains("residuals are zero", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Ordinary_returns_have_none()
    {
        GarchFit fit = Ged.Fit(Returns.MarkPound);
        Assert.All(fit.Coefficients, coefficient => Assert.Null(coefficient.Caveat));
        Assert.Empty(fit.Warnings);
    }
}
