using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>Shocks that fade, and surges that are no shocks.</summary>
public class ShockCourseTests
{
    [Fact]
    public void A_recovery_that_is_under_way_goes_on()
    {
        double[] sales = Recovering();

        MixtureFit fit = Fit(sales[..118]);

        double stalled = Sales()[129] * sales[117] / Sales()[117];
        double forecast = fit.Forecast(12)[11].Value;
        Assert.True(Math.Abs(forecast - sales[129]) < 0.5 * Math.Abs(stalled - sales[129]));
        Assert.Contains(fit.Findings, sentence => sentence.Contains("half way back", StringComparison.Ordinal));
    }

    [Fact]
    public void A_saved_model_keeps_its_recovery_through_new_rows()
    {
        double[] sales = Recovering();
        MixtureFit fit = Fit(sales[..118]);

        MixtureFit loaded = ((MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit))).Append(sales.AsSpan(118, 6));

        Expect.Close(fit.Append(sales.AsSpan(118, 6)).Forecast(6)[5].Value, loaded.Forecast(6)[5].Value, 1e-10);
        Expect.Close(sales[129], loaded.Forecast(6)[5].Value, 0.1);
    }

    [Fact]
    public void A_level_that_has_held_does_not_fade()
    {
        double[] sales = [.. Sales().Select((value, t) => t < 100 ? value : 0.4 * value)];

        Expect.Close(sales[129], Fit(sales[..118]).Forecast(12)[11].Value, 0.06);
    }

    [Fact]
    public void A_wild_run_at_the_end_fades_but_may_stay()
    {
        double[] rate = [.. Samples.Cumulate(Samples.Arma(100, 2, [], [])).Select(level => 200 + level), 400, 800];

        Forecast forecast = Fit(rate).Forecast(12);

        Assert.InRange(forecast[11].Value, 220, 0.8 * forecast[0].Value);
        Assert.InRange(800, forecast[11].Intervals[1].Lower, forecast[11].Intervals[1].Upper);
    }

    [Fact]
    public void Floods_that_come_often_and_sink_slowly_are_no_shifts_or_episodes()
    {
        double[] rain = Samples.Arma(1500, 9, [], []);
        double[] noise = Samples.Arma(rain.Length, 10, [], []);
        var flow = new double[rain.Length];
        double excess = 0;
        for (int t = 2; t < flow.Length; t++)
        {
            int wetDays = rain.AsSpan(t - 2, 3).ToArray().Count(draw => draw > 2);
            excess = (0.9 * excess) + (0.4 * wetDays) + (0.02 * noise[t]);
            flow[t] = 20 * Math.Exp(excess);
        }

        MixtureFit fit = new Forecaster().Fit(new Series(flow.AsSpan(2), TimeIndex.Count(flow.Length - 2)));

        Assert.DoesNotContain(fit.Outliers, outlier => outlier.Kind == OutlierKind.Shift);
        Assert.InRange(fit.Forecast(60)[59].Value, 20, 35);
    }

    [Fact]
    public void A_step_that_no_other_year_can_confirm_is_left_to_the_season()
    {
        double[] sales = [.. Samples.Arma(104, 3, [], []).Select((noise, t) => noise + (t % 52 < 30 ? 100 : 60))];
        var weeks = TimeIndex.Every(TimeSpan.FromDays(7), new DateTime(2022, 2, 7), sales.Length);

        MixtureFit fit = new Forecaster().Fit(new Series(sales, weeks));

        Expect.Close(100, fit.Forecast(15)[14].Value, 0.1);
    }

    /// <summary>Months with growth, a season in proportion and 2% of noise.</summary>
    private static double[] Sales() =>
        [
            .. Samples
                .Arma(130, 11, [], [])
                .Select((noise, t) => 1000 * Math.Exp((0.004 * t) + (0.3 * double.SinPi(t / 6.0)) + (0.02 * noise))),
        ];

    /// <summary>The same with a fall to a tenth, which closes by 8% a month.</summary>
    private static double[] Recovering() =>
        [.. Sales().Select((value, t) => t < 100 ? value : value * Math.Pow(0.1, Math.Pow(0.92, t - 100)))];

    private static MixtureFit Fit(double[] values) =>
        new Forecaster().Fit(new Series(values, TimeIndex.Monthly(2012, 1, values.Length)));
}
