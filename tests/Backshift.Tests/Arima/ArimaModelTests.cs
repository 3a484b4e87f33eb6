using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

/// <summary>What the parts of a model mean, and which models are refused.</summary>
public sealed class ArimaModelTests
{
    private static readonly double[] RisingWalk = Samples.Cumulate(Shifted(Noise(100, seed: 6), 1));

    [Fact]
    public void The_constant_is_the_mean()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Arma11);

        Expect.Close(Arma11.Average(), fit.Coefficients["const"].Estimate, 0.01);
        Assert.Contains("implied intercept", fit.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_drift_is_the_slope()
    {
        double slope = (RisingWalk[^1] - RisingWalk[0]) / (RisingWalk.Length - 1);

        ArimaFit fit = new ArimaModel(0, 1, 0) { Drift = true }.Fit(RisingWalk);

        Expect.Close(RisingWalk[^1] + slope, fit.Forecast(1)[0].Value, 1e-12);
    }

    [Fact]
    public void A_term_that_differencing_removes_is_refused()
    {
        Expect.Refused(() => new ArimaModel(0, 2, 0) { Drift = true }.Fit(RisingWalk), "drift");
        Expect.Refused(() => new ArimaModel(0, 1, 0) { Formula = "y ~ 1" }.Fit(RisingWalk), "constant");
    }

    [Fact]
    public void A_period_of_365_works_and_a_hopeless_one_is_refused()
    {
        const int Year = 365;
        double[] shocks = Noise(1500, seed: 7);
        double[] y = [.. shocks];
        for (int t = Year; t < y.Length; t++)
        {
            y[t] += y[t - Year] - (0.5 * shocks[t - Year]);
        }

        var daily = new ArimaModel(0, 0, 0) { Seasons = [new(0, 1, 1, Year)] };
        var hourly = new ArimaModel(0, 0, 0) { Seasons = [new(0, 1, 1, 24 * Year)] };

        Expect.Close(-0.5, daily.Fit(y).Coefficients["sma1"].Estimate, 0, 0.12);
        Expect.Refused(() => hourly.Fit(y), "fourier");
        Assert.Throws<OperationCanceledException>(() => daily.Fit(y, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Two_seasons_are_recovered()
    {
        double[] shorter = Polynomials.Factor([0.5], sign: 1, step: 4);
        double[] longer = Polynomials.Factor([-0.4], sign: 1, step: 28);
        double[] y = Samples.Arma(3000, seed: 8, ar: [], ma: Polynomials.Multiply(shorter, longer)[1..]);

        ArimaFit fit = new ArimaModel(0, 0, 0) { Seasons = [new(0, 0, 1, 4), new(0, 0, 1, 28)] }.Fit(y);

        Expect.Close(0.5, fit.Coefficients["sma1"].Estimate, 0, 0.05);
        Expect.Close(-0.4, fit.Coefficients["sma1[28]"].Estimate, 0, 0.05);
    }

    [Fact]
    public void A_constant_series_is_forecast_with_a_warning()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Vectors.Filled(30, 7));

        Expect.Close(7, fit.Forecast(3)[2].Value, 1e-14);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.ExactFit);
    }

    [Fact]
    public void A_short_or_empty_series_is_refused()
    {
        Table fourteenMonths = Samples.Read("airline").Between(null, "1950-02");

        Expect.Refused(() => AirlineModel.Fit(fourteenMonths), "at least 26 observations", "there are 14");
        Expect.Refused(() => new ArimaModel(1, 0, 0).Fit([double.NaN, double.NaN]), "no observations");
    }

    [Theory]
    [InlineData("gdp ~ cpi + m1 + I(cpi+m1)", 0, false, "I(cpi+m1)")]
    [InlineData("gdp ~ I(0*cpi)", 0, false, "I(0*cpi)")]
    [InlineData("gdp ~ I(0*cpi+0.1)", 1, false, "I(0*cpi+0.1)")]
    [InlineData("gdp ~ trend", 1, true, "trend")]
    [InlineData("gdp ~ I(2*gdp)", 0, false, "I(2*gdp)")]
    public void A_collinear_term_is_named(string formula, int differences, bool drift, string term)
    {
        var model = new ArimaModel(1, differences, 0) { Formula = formula, Drift = drift };

        Expect.Refused(() => model.Fit(Samples.Read("us-macro")), term, "collinear");
    }

    [Fact]
    public void A_chosen_Box_Cox_transform_is_the_fit_of_its_formula()
    {
        Table airline = Samples.Read("airline");
        var model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)] };

        ArimaFit chosen = (model with { ChooseBoxCox = true }).Fit(airline);
        ArimaFit named = (model with { Formula = chosen.Formula }).Fit(airline);

        Assert.Equal("boxcox(passengers,-0.295)", chosen.Formula.ToString());
        Assert.Equal(named.Forecast(3)[2].Value, chosen.Forecast(3)[2].Value);
        Expect.Refused(() => (AirlineModel with { ChooseBoxCox = true }).Fit(airline), "not yet transformed");
    }
}
