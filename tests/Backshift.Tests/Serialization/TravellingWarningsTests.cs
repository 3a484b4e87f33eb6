using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Serialization;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Serialization;

public class TravellingWarningsTests
{
    [Fact]
    public void A_forecast_has_the_warnings_of_its_fit_once_in_every_family_and_after_loading()
    {
        // A revised value gets a warning whatever the model.
        Table data = ResultSamples.Data;
        double[] revised = [.. data["y"].SkipLast(1), 99, 20];
        var later = new Table(TimeIndex.Monthly(2010, 1, 121), ("y", revised), ("x", [.. data["x"], 0]));
        foreach (FittedModel fit in ResultSamples.FitsOn(data).Select(fit => fit.Append(later)))
        {
            AssertCarried(fit);
            AssertCarried(ModelSerializer.FromJson(ModelSerializer.ToJson(fit)));
        }
    }

    [Fact]
    public void The_forecast_of_a_panels_unit_has_them_too()
    {
        string[] units = [.. Enumerable.Range(0, 18).Select(row => $"unit{row / 6}")];
        int[] times = [.. Enumerable.Range(0, 18).Select(row => 1 + (row % 6))];
        Table panel = Table.FromPanel(units, times, ("y", Samples.Arma(18, seed: 1, [0.5], [])));

        AssertCarried(
            new PanelModel { Formula = "y ~ lag(y,1)" }
                .Fit(panel)
                .ForUnit("unit0")
        );
    }

    [Fact]
    public void The_one_line_forecast_keeps_them()
    {
        double[] constant = [.. Enumerable.Repeat(5.0, 30)];

        Forecast forecast = new Forecaster().Forecast(constant, horizon: 2);

        Assert.Equal(WarningCode.ExactFit, Assert.Single(forecast.Warnings).Code);
        Assert.Equal(forecast.Warnings, forecast.ToSummary().Warnings);
        Assert.Contains(forecast.Warnings[0].Message[..30], forecast.ToString());
    }

    [Fact]
    public void Totals_paths_and_forecasts_of_risk_have_them()
    {
        ArimaFit overDifferenced = new ArimaModel(0, 2, 1).Fit(ResultSamples.Data["z"]);
        GarchFit garch = new GarchModel { Paths = 200 }.Fit(ResultSamples.Data["z"]);
        FuturePaths paths = overDifferenced.Simulate(2);

        AssertStartsWith(overDifferenced, overDifferenced.ForecastTotal(2).Warnings);
        AssertStartsWith(overDifferenced, paths.Forecast.Warnings);
        AssertStartsWith(overDifferenced, paths.Total.Warnings);
        AssertStartsWith(garch, garch.ForecastRisk().Warnings);
        AssertStartsWith(garch, garch.ForecastVolatility(2).Warnings);
    }

    private static void AssertCarried(FittedModel fit)
    {
        Forecast forecast = fit.Forecast(2);
        AssertStartsWith(fit, forecast.Warnings);
        Assert.Equal(forecast.Warnings, fit.Describe().With(forecast).Warnings);
    }

    private static void AssertStartsWith(FittedModel fit, IReadOnlyList<Warning> warnings)
    {
        Assert.True(fit.Warnings.Count > 0, $"{fit.ModelName} has no warning.");
        Assert.Equal(fit.Warnings, warnings.Take(fit.Warnings.Count));
        Assert.Distinct(warnings);
    }
}
