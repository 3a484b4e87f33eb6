using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Formulas;

/// <summary>Which series have multipliers, and which of those have a long run.</summary>
public sealed class LaggedInputTests
{
    private const int Horizon = 8;

    private static readonly Table Sample = LaggedSeries.Draw(1).Between("2010", LaggedSeries.Origin);

    [Theory]
    [InlineData("y ~ diff(x) + lag(x,1)", "x")]
    [InlineData("y ~ lag(diff(x),0:2)", "diff(x)")]
    [InlineData("y ~ pdl(lag(x,1),3,1)", "lag(x,1)")]
    [InlineData("y ~ log(lag(x,1)) + log(lag(x,2))", "log(x)")]
    [InlineData("y ~ diff(log(x/w)) + lag(log(x/w),1)", "log(x/w)")]
    [InlineData("y ~ lag(y,1) + log(x/w) + log(w/trend)", "log(x/w) log(w/trend)")]
    [InlineData("diff(y) ~ lag(y-2*x,1) + w", "x w")]
    public void A_multiplier_is_named_for_the_series_that_its_terms_share(string formula, string names)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Sample);
        Assert.Equal(names.Split(' '), fit.Multipliers.Select(effect => effect.Name));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(-2.1)]
    public void A_level_that_is_not_corrected_has_no_long_run(double adjustment)
    {
        var held = new Dictionary<string, double> { ["lag(y,1)"] = adjustment };
        RegressionFit fit = new RegressionModel("diff(y) ~ lag(y,1) + x") { Fixed = held }.Fit(Sample);
        Multiplier x = Assert.Single(fit.Multipliers);
        Assert.Null(x.LongRun);
        bool warnsOfExplosion = fit.Forecast(Horizon)
            .Warnings.Any(warning => warning.Code == WarningCode.Nonstationary);
        Assert.Equal(adjustment != 0, warnsOfExplosion);
        Expect.Close(fit.Coefficients["x"].Estimate * Math.Pow(1 + adjustment, 5), x.ByLag[5].Estimate, 1e-10);
    }

    [Fact]
    public void Differences_alone_have_a_long_run_of_zero_and_no_mean_lag()
    {
        RegressionFit fit = new RegressionModel("y ~ diff(x) + diff(x,3) + diff(x,4)").Fit(Sample);
        Multiplier x = Assert.Single(fit.Multipliers);
        Assert.Equal(0, x.LongRun!.Estimate);
        Assert.Null(x.MeanLag);
    }
}
