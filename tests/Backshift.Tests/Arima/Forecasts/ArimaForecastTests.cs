using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ArimaForecastTests
{
    [Fact]
    public void Forecasts_follow_the_last_observed_value()
    {
        double[] y = [double.NaN, .. Arma11[..100], double.NaN, double.NaN, double.NaN];

        ArimaFit fit = new ArimaModel(1, 0, 1).Fit(y);

        Assert.Equal(100, fit.ObservationCount);
        Assert.Equal("102", fit.Forecast(1)[0].Time);
    }

    [Fact]
    public void Future_regressors_are_matched_by_name_and_time()
    {
        double[] a = Noise(120, seed: 9);
        double[] b = Noise(120, seed: 10);
        double[] y = [.. Arma11.Select((error, t) => (0.01 * error) + (5 * a[t]) - (5 * b[t]))];
        var past = new Table(TimeIndex.Monthly(2000, 1, 120), ("y", y), ("a", a), ("b", b));
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = "y ~ a + b" }.Fit(past);
        Forecast Given(Table future) => fit.Forecast(2, new() { Future = future });

        var earlyAndReordered = new Table(TimeIndex.Monthly(2009, 12, 3), ("B", [9, 1, 1]), ("a", [9, 2, 3]));
        var lackingColumn = new Table(TimeIndex.Monthly(2010, 1, 2), ("a", [2, 3]));
        var lackingMonth = new Table(TimeIndex.Monthly(2010, 1, 1), ("a", [2]), ("b", [1]));

        Expect.Close([5.1, 10.1], Given(earlyAndReordered).Select(point => point.Value), 0.01);
        Expect.Refused(() => Given(lackingColumn), "'b'", "future");
        Expect.Refused(() => Given(lackingMonth), "2010-02");
    }

    [Fact]
    public void A_lagged_response_is_forecast_dynamically_with_no_look_at_later_values()
    {
        const int RowOf1960 = 85;
        Table lake = Samples.Read("lake-huron").Between(null, "1960");
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = "level ~ lag(level,1)" }.Fit(lake);
        double constant = fit.Coefficients[0].Estimate;
        double slope = fit.Coefficients[1].Estimate;
        double first = constant + (slope * lake["level"][RowOf1960]);

        ForecastPoint second = fit.Forecast(2)[1];

        Expect.Close(constant + (slope * first), second.Value, 1e-12);
        Expect.Close(Math.Sqrt(fit.InnovationVariance * (1 + (slope * slope))), second.ModelledStandardError, 1e-12);
    }

    [Theory]
    [InlineData("log(consumption) ~ lag(log(dpi),0:2) + fourier(1)")]
    [InlineData("consumption")]
    public void Saving_and_appending_equal_filtering_the_whole_series(string formula)
    {
        Table macro = Samples.Read("us-macro");
        Table upTo1998 = macro.Between(null, "1998-Q4");
        var model = new ArimaModel(1, 1, 1)
        {
            Formula = formula,
            Seasons = [new(0, 0, 1)],
            Drift = true,
        };
        ArimaFit early = model.Fit(macro.Between(null, "1990-Q4"));
        ArimaFit whole = FixedAt(model, early).Fit(upTo1998);

        FittedModel loaded = SavedAndLoaded(early);
        FittedModel yearByYear = loaded;
        for (int year = 1991; year <= 1998; year++)
        {
            yearByYear = SavedAndLoaded(yearByYear.Append(macro.Between(null, Invariant($"{year}"))));
        }

        Expect.Close(UpperLimits(early), UpperLimits(loaded), 1e-12);
        Expect.Close(Means(whole), Means(yearByYear), 1e-9);
        Expect.Close(Means(whole), Means(early.Append(upTo1998)), 1e-9);
        Assert.Equal("1999-Q1", yearByYear.Forecast(1)[0].Time);
    }

    [Fact]
    public void Parameter_uncertainty_of_an_AR1_is_the_delta_method_also_after_appending()
    {
        double[] y = Samples.Arma(40, seed: 2, ar: [0.7], ma: [], mean: 5);
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(y).Append([6.0]).Append([9.0]);
        double fromCoefficients = fit.Derive("const + ar1^3 * (9 - const)")[0].StandardError;
        double fromShocks = fit.Forecast(3)[2].ModelledStandardError;

        Forecast forecast = fit.Forecast(3, new() { ParameterUncertainty = true });

        Expect.Close(double.Hypot(fromShocks, fromCoefficients), forecast[2].ModelledStandardError, 1e-7);
    }

    private static FittedModel SavedAndLoaded(FittedModel fit) => SavedModel.FromJson(SavedModel.ToJson(fit));

    private static IEnumerable<double> Means(FittedModel fit) => fit.Forecast(8).Select(point => point.ModelledMean);

    private static IEnumerable<double> UpperLimits(FittedModel fit) =>
        fit.Forecast(8).Select(point => point.Intervals[1].Upper);
}
