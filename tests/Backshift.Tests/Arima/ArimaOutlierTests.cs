using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

public sealed class ArimaOutlierTests
{
    private static readonly ArimaModel Screened = new(1, 0, 0) { Outliers = OutlierHandling.Auto };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData]
    [InlineData("--order", "1,0,0")]
    [InlineData("--order", "0,1,1")]
    [InlineData("--order", "1,0,0", "--method", "css")]
    public void The_Nile_falls_in_1899(params string[] options)
    {
        JsonNode json = Tool.Json(["arima", Samples.Classic("nile"), "--outliers", "auto", .. options]);

        JsonNode outlier = Assert.Single(json["outliers"]!.AsArray())!;
        Assert.Equal(("1899", "shift"), ((string?)outlier["time"], (string?)outlier["kind"]));
        Assert.InRange((double)outlier["value"]! - (double)outlier["expected"]!, -260, -240);
    }

    [Fact]
    public void A_spike_a_shift_and_an_episode_become_the_terms_that_a_user_would_write()
    {
        const string Written = "y ~ pulse(30) + step(60) + pulse(100) + pulse(101) + pulse(102)";

        ArimaFit found = Screened.Fit(Damaged(), Cancellation);
        ArimaFit byHand = new ArimaModel(1, 0, 0) { Formula = Written }.Fit(Damaged(), Cancellation);

        Assert.Equal(Written, found.Formula.ToString());
        Assert.Equal(
            [(OutlierKind.Spike, "30", null), (OutlierKind.Shift, "60", null), (OutlierKind.Episode, "100", "102")],
            found.Outliers.Select(outlier => (outlier.Kind, outlier.Time, outlier.Until))
        );
        Expect.Close([10, 8, -12], found.Outliers.Select(outlier => outlier.Value - outlier.Expected), 0.25);
        Assert.Equal(byHand.Forecast(3).ToString(), found.Forecast(3).ToString());
        Assert.Contains("ignore the search", string.Join(' ', found.ToString().Split().Where(word => word != "")));
    }

    [Fact]
    public void The_search_finds_the_same_and_needs_no_difference()
    {
        ArimaFit fit = new ArimaSearch { Outliers = OutlierHandling.Auto }.Fit(Damaged(), Cancellation);

        Assert.Equal(["30", "60", "100"], fit.Outliers.Select(outlier => outlier.Time));
        Assert.Empty(fit.Specification.Differences);
        Assert.Equal(fit.ModelName, fit.Search!.Candidates[0].ModelName);
    }

    [Fact]
    public void Clean_series_seldom_have_any()
    {
        bool HasAny(int seed) => Screened.Fit(Samples.Arma(120, seed, [0.6], []), Cancellation).Outliers.Count > 0;

        Assert.InRange(Enumerable.Range(1, 60).Count(HasAny), 0, 3);
    }

    [Fact]
    public void Values_are_on_the_scale_of_forecasts_and_an_episode_may_lack_one()
    {
        double[] y = Array.ConvertAll(Damaged(), value => Math.Exp(value / 10));
        y[100] = double.NaN;

        ArimaFit fit = (Screened with { Formula = "log(y)" }).Fit(y, Cancellation);

        Expect.Close(y[29], fit.Outliers[0].Value, 1e-12);
        Expect.Close(y[29] / Math.E, fit.Outliers[0].Expected, 0.25);
        Assert.DoesNotContain("pulse(101)", fit.Formula.ToString());
    }

    [Fact]
    public void What_a_rational_lag_explains_is_no_outlier()
    {
        double[] y = Samples.Arma(120, seed: 3, [0.3], []);
        for (int t = 39; t < y.Length; t++)
        {
            y[t] += (40 * Math.Pow(0.8, t - 39)) + (t == 89 ? 10 : 0);
        }

        ArimaFit fit = (Screened with { Formula = "y ~ rational(pulse(40),0,1)" }).Fit(y, Cancellation);

        Assert.Equal("90", Assert.Single(fit.Outliers).Time);
    }

    [Theory]
    [InlineData("y")]
    [InlineData("a `quoted` name")]
    public void A_saved_model_keeps_them_and_takes_new_rows(string name)
    {
        Table whole = new Series(Damaged(), TimeIndex.Monthly(2010, 1, 140), name);
        ArimaFit fit = Screened.Fit(whole.Between(null, "2019"), Cancellation);

        var loaded = (ArimaFit)SavedModel.FromJson(SavedModel.ToJson(fit));

        Assert.Equal(3, loaded.Outliers.Count);
        Assert.Equal(fit.Outliers, loaded.Outliers);
        Expect.Close(fit.Append(whole).Forecast(2)[1].Value, loaded.Append(whole).Forecast(2)[1].Value, 1e-12);
    }

    [Fact]
    public void A_backtest_finds_them_from_the_past_alone()
    {
        const int Changed = 104;
        double[] y = Damaged();
        double[] otherFuture = [.. y[..Changed], .. Vectors.Filled(y.Length - Changed, -50)];
        var backtest = new Backtest
        {
            Model = Screened,
            Horizon = 1,
            Origins = 45,
        };
        double[] Forecasts(double[] values) =>
            [
                .. backtest
                    .Run(new Series(values), progress: null, Cancellation)
                    .Points.Where(point => point.Row <= Changed)
                    .Select(point => point.Forecast.Value),
            ];

        double[] forecasts = Forecasts(y);

        Assert.Equal(forecasts, Forecasts(otherFuture));
        Assert.Equal(Screened.Fit(y.AsSpan(..Changed), Cancellation).Forecast(1)[0].Value, forecasts[^1]);
    }

    /// <summary>An AR(1) with a spike at 30, a shift at 60 and a dip from 100 to 102.</summary>
    private static double[] Damaged()
    {
        double[] y = Samples.Arma(140, seed: 1, [0.5], [], mean: 20);
        for (int t = 1; t <= y.Length; t++)
        {
            y[t - 1] += (t == 30 ? 10 : 0) + (t >= 60 ? 8 : 0) + (t is >= 100 and <= 102 ? -12 : 0);
        }

        return y;
    }
}
