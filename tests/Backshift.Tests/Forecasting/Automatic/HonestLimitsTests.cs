using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class HonestLimitsTests
{
    private static readonly Forecaster Plain = new() { Outliers = OutlierHandling.None };
    private static readonly Forecaster Monthly = new() { Period = 12 };

    [Fact]
    public void The_tails_of_a_contaminated_normal_are_recovered()
    {
        // One error in ten has 25 times the variance, so the whole has 3.4 times that of the rest.
        HeavyTails tails = HeavyTails.Fit([.. Contaminated(20_000, seed: 1).Select(error => error * error)])!;

        Expect.Close(0.1, tails.WideShare, 0.1);
        Expect.Close(1 / 3.4, tails.NarrowVariance, 0.1);
        Assert.Null(HeavyTails.Fit([.. new SeededRandom(1).Normals(2000).Select(error => error * error)]));
    }

    [Fact]
    public void Heavy_tails_keep_the_variance_and_fade_as_shocks_add_up()
    {
        var walk = new MemberForecast(Means: [0, 0, 0], Variances: [1, 2, 3]);
        var forecast = new HeavyTailedForecast(walk, new HeavyTails(0.1, 0.3), double.PositiveInfinity);
        List<MixturePart> parts = [];

        forecast.AddParts(parts, period: 2, weight: 1, inLogs: false);

        Expect.Close(Math.Sqrt(3), new NormalMixture([.. parts]).Spread(0), 1e-12);
        Expect.Close(0.9 * 0.9 * 0.9, parts[1].Weight, 1e-12);
    }

    [Fact]
    public void Limits_follow_heavy_tailed_errors_and_are_saved()
    {
        MixtureFit fit = Plain.Fit([.. Contaminated(300, seed: 2).Select(error => 100 + error)]);
        double[] future = [.. Contaminated(5000, seed: 3).Select(error => 100 + error)];

        Interval limits = fit.Forecast(1)[0].Intervals[0];

        // Normal limits with the same variance cover 92%.
        Assert.InRange(future.Count(value => value > limits.Lower && value < limits.Upper) / 5000.0, 0.74, 0.86);
        Assert.Equal(limits, SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(1)[0].Intervals[0]);
    }

    [Theory]
    [InlineData(16, 0.01)]
    [InlineData(20, 0.04)]
    [InlineData(30, 0.02)]
    [InlineData(60, 0.02)]
    public void A_launch_that_has_levelled_off_stays_level(int length, double noise)
    {
        double[] sales = Noisy(length, noise, t => 800 / (1 + Math.Exp(6 - (1.2 * t))));

        ForecastPoint last = Monthly.Forecast(sales, horizon: 12)[11];

        Assert.InRange(last.Value, 700, 950);
        Assert.InRange(last.Mean, 700, 950);
        Assert.InRange(last.Intervals[1].Upper, 800, 1600);
    }

    [Fact]
    public void The_climb_of_a_launch_is_reported_and_saved_and_a_straight_line_has_none()
    {
        MixtureFit launch = Plain.Fit(Noisy(30, 0.02, t => 800 / (1 + Math.Exp(6 - (1.2 * t)))));
        MixtureFit line = Plain.Fit(Noisy(100, 0.002, t => 1 + t));

        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(launch));

        Assert.Contains(loaded.Findings, IsOfRamp);
        Assert.DoesNotContain(line.Findings, IsOfRamp);

        static bool IsOfRamp(string sentence) => sentence.Contains("levelled off", StringComparison.Ordinal);
    }

    [Fact]
    public void Limits_forget_the_errors_from_before_a_series_settled()
    {
        double[] values = [.. new SeededRandom(5).Normals(100).Select((z, t) => t < 40 ? 10 * z : z)];

        Interval limits = Plain.Forecast(values, horizon: 1)[0].Intervals[1];

        Assert.InRange(limits.Upper - limits.Lower, 3, 7);
    }

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    public void A_burst_of_growth_is_not_compounded_without_end(string formula)
    {
        double[] stock = Noisy(120, 0.002, t => 1000 * Math.Exp((0.004 * t) + (0.4 * Math.Max(0, t - 116))));

        Forecast forecast = (Plain with { Formula = formula }).Forecast(stock, horizon: 24);

        Assert.All(forecast, point => Assert.InRange(point.Mean, 0, 10 * stock[^1]));
    }

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    public void A_median_that_the_ceiling_holds_down_is_warned_of(string formula)
    {
        // Growth of 8% a period is fourfold after 18 periods, and would be over twentyfold after 40.
        MixtureFit fit = (Plain with { Formula = formula }).Fit(Noisy(60, 0.01, t => Math.Exp(0.08 * t)));

        Assert.Empty(fit.Forecast(18).Warnings);
        Assert.Equal(WarningCode.Biased, Assert.Single(fit.Forecast(40).Warnings).Code);
    }

    [Fact]
    public void The_ceiling_neither_hides_a_trend_nor_makes_a_season()
    {
        MixtureFit fit = Monthly.Fit(Noisy(36, 0.02, t => 100 * Math.Pow(1.25, t)));

        Assert.Contains("rising", fit.Findings[0], StringComparison.Ordinal);
        ForecastParts first = fit.Forecast(12).Parts[0];
        Assert.InRange(first.Season / first.Level, -0.05, 0.05);
    }

    [Fact]
    public void Exact_doubling_has_no_outliers()
    {
        MixtureFit fit = Monthly.Fit([.. Enumerable.Range(0, 20).Select(t => 100 * Math.Pow(2, t))]);

        Assert.Empty(fit.Outliers);
        Expect.Close(100 * Math.Pow(2, 20), fit.Forecast(1)[0].Value, 1e-9);
    }

    [Fact]
    public void A_stop_in_appended_rows_is_not_also_told_as_odd_values()
    {
        MixtureFit stopped = Monthly.Fit(Noisy(40, 0.05, _ => 50)).Append(new double[8]);

        Assert.Contains("stopped", Assert.Single(stopped.Findings), StringComparison.Ordinal);
    }

    [Fact]
    public void Steady_growth_is_still_compounded()
    {
        Forecast forecast = Plain.Forecast(Noisy(60, 0.01, t => Math.Exp(0.08 * t)), horizon: 18);

        Expect.Close(Math.Exp(0.08 * 77), forecast[17].Value, 0.15);
    }

    [Theory]
    [InlineData(4, 30)]
    [InlineData(5, -30)]
    [InlineData(6, 30)]
    [InlineData(8, -30)]
    public void A_very_short_series_keeps_an_evident_trend(int length, double slope)
    {
        double[] values = Noisy(length, 0.005, t => 500 + (slope * t));

        Forecast forecast = new Forecaster().Forecast(values, horizon: 3);

        Assert.InRange((forecast[2].Value - values[^1]) / (3 * slope), 0.5, 1.2);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(17)]
    [InlineData(23)]
    public void Under_two_years_the_limits_allow_for_the_peak_to_come_again(int length)
    {
        double[] sales = Noisy(length, 0.03, t => 400 * Math.Max(1, (t % 12) - 8));

        Forecast forecast = (Plain with { Period = 12 }).Forecast(sales, horizon: 12);

        Interval december = forecast[23 - length].Intervals[1];
        Assert.InRange(sales[11], december.Lower, 1.03 * december.Upper);
    }

    [Theory]
    [InlineData(60, 7.3)]
    [InlineData(100, 11)]
    [InlineData(150, 26.5)]
    public void A_regular_cycle_keeps_its_size(int length, double period)
    {
        double Cycle(int t) => 100 + (20 * Math.Sin(2 * Math.PI * t / period));

        Forecast forecast = new Forecaster().Forecast(Noisy(length, 0.06, Cycle), horizon: 30);

        Assert.InRange(forecast.Select((point, h) => Math.Abs(point.Value - Cycle(length + h))).Average(), 0, 5);
    }

    [Fact]
    public void Wandering_series_have_no_regular_cycle()
    {
        IEnumerable<double[]> walks = Enumerable
            .Range(1, 100)
            .Select(seed => Samples.Cumulate(Samples.Arma(80, seed, [0.3], [])));

        Assert.InRange(walks.Count(walk => HiddenCycle.Find(walk, TimeIndex.Count(80), season: 1) is not null), 0, 2);
    }

    private static double[] Noisy(int length, double noise, Func<int, double> level) =>
        [.. new SeededRandom(length).Normals(length).Select((z, t) => level(t) * (1 + (noise * z)))];

    private static double[] Contaminated(int length, int seed)
    {
        double[] chances = new SeededRandom(seed + 100).Normals(length);
        double threshold = Tails.NormalQuantile(0.9);
        return [.. new SeededRandom(seed).Normals(length).Select((z, t) => chances[t] > threshold ? 5 * z : z)];
    }
}
