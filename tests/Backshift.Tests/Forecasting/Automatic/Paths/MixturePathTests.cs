using System.Collections.Concurrent;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Backshift.Tests.Forecasting;

public sealed class MixturePathTests
{
    private const int Horizon = 8;

    private static readonly ConcurrentDictionary<string, MixtureFit> Fits = new();

    public static TheoryData<string> Kinds =>
        ["seasonal", "logs", "shocks", "bounded", "rising", "counts", "amounts", "stopped", "daily", "exact"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_paths_of_each_period_have_its_published_quantiles(string kind)
    {
        FuturePaths future = FitOf(kind).Simulate(Horizon, paths: new() { Paths = 1000 });

        foreach ((ForecastPoint point, int h) in future.Forecast.Select((point, h) => (point, h)))
        {
            void AssertQuantile(double published, double percent)
            {
                double rounding = 1e-9 * Math.Abs(published);
                Assert.InRange(future.Paths.Count(path => path[h] < published - rounding), 0, (10 * percent) + 4);
                Assert.InRange(future.Paths.Count(path => path[h] <= published + rounding), (10 * percent) - 4, 1000);
            }

            AssertQuantile(point.Value, 50);
            foreach (Interval interval in point.Intervals)
            {
                AssertQuantile(interval.Lower, 50 - (interval.Level / 2));
                AssertQuantile(interval.Upper, 50 + (interval.Level / 2));
            }
        }

        Assert.Equal(future.Forecast.Sum(point => point.Mean), future.Total.Mean);
        Assert.All(future.Paths, path => Assert.All(path, value => Assert.InRange(value, 0, double.MaxValue)));
    }

    [Theory]
    [InlineData("shocks")]
    [InlineData("counts")]
    [InlineData("daily")]
    public void A_loaded_model_draws_the_same_paths_and_more_of_them_add_to_fewer(string kind)
    {
        MixtureFit fit = FitOf(kind);
        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        double[] Values(MixtureFit model, int count, long seed) =>
            [.. model.Simulate(Horizon, paths: new() { Paths = count, Seed = seed }).Paths.Take(20).SelectMany(p => p)];

        Assert.Equal(Values(fit, 1200, seed: 7), Values(loaded, 20, seed: 7));
        Assert.NotEqual(Values(fit, 20, seed: 7), Values(fit, 20, seed: 8));
    }

    [Fact]
    public void Counts_and_their_sums_are_whole()
    {
        FuturePaths future = FitOf("counts").Simulate(Horizon);

        Assert.True(future.Paths.SelectMany(path => path).All(double.IsInteger));
        Assert.True(future.Total.Intervals.All(interval => double.IsInteger(interval.Upper)));
    }

    [Fact]
    public void No_path_of_a_running_total_falls()
    {
        FuturePaths future = FitOf("rising").Simulate(Horizon);

        Assert.True(future.Paths.All(path => path.SequenceEqual(path.Order())));
    }

    /// <summary>The sum of h periods has h times a shock's variance, or under a unit root 1 + 4 + ... + h^2.</summary>
    [Theory]
    [InlineData(false, 8)]
    [InlineData(true, 204)]
    public void The_sums_of_paths_have_the_variance_of_the_true_process(bool isIntegrated, double variance)
    {
        double[] shocks = new SeededRandom(3).Normals(600);
        double[] values = isIntegrated ? Samples.Cumulate(shocks) : shocks;

        FuturePaths future = new Forecaster().Fit(values).Simulate(Horizon);

        double deviation = future.Paths.Select(path => path.Sum()).StandardDeviation();
        Assert.InRange(deviation / Math.Sqrt(variance), 0.87, 1.15);
    }

    [Theory]
    [InlineData(0.4, 0.5, 0.8)]
    [InlineData(1, 0.85, 1.15)]
    [InlineData(2.5, 1.2, 1.7)]
    public void The_limits_of_a_sum_follow_the_latest_errors(double latestSpread, double least, double most)
    {
        double[] values = [.. new SeededRandom(6).Normals(140).Select((z, t) => t < 116 ? z : latestSpread * z)];
        MixtureFit fit = new Forecaster().Fit(values);

        FuturePaths future = fit.Simulate(Horizon);

        double[] sums = [.. future.Paths.Select(path => path.Sum()).Order()];
        Interval limits = future.Total.Intervals[0];
        Assert.InRange((limits.Upper - limits.Lower) / (sums[1800] - sums[200]), least, most);
        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        Assert.Equal(limits, loaded.ForecastTotal(Horizon).Intervals[0]);
    }

    [Fact]
    public void A_restless_spell_takes_no_limit_of_a_sum_below_zero()
    {
        double[] shocks = [.. new SeededRandom(7).Normals(120).Select((z, t) => t < 96 ? z : 4 * z)];
        double[] values = Samples.Cumulate(shocks);
        double floor = values.Min() - 0.5;

        ForecastTotal total = new Forecaster()
            .Fit([.. values.Select(y => y - floor)])
            .ForecastTotal(24, new() { Levels = [99] });

        Assert.InRange(total.Intervals[0].Lower, 0, total.Value);
    }

    [Fact]
    public void Demand_over_a_lead_time_has_the_quantiles_of_the_true_distribution()
    {
        double[] sales = Counts(600, mean: 0.5);

        ForecastTotal total = new Forecaster().Fit(sales).ForecastTotal(20, new() { Levels = [90] });

        // Poisson's distribution with a mean of 10 has its 5% and 95% quantiles at 5 and 15.
        Assert.InRange(total.Intervals[0].Lower, 3, 6);
        Assert.InRange(total.Intervals[0].Upper, 14, 18);
    }

    [Fact]
    public void A_new_level_that_is_in_doubt_is_kept_or_lost_for_a_whole_path()
    {
        double[] values = [.. Samples.Arma(80, seed: 4, [], [], mean: 100), 140];

        FuturePaths future = new Forecaster().Fit(values).Simulate(Horizon, paths: new() { Paths = 1000 });

        int high = future.Paths.Count(path => path[0] > 120);
        Assert.InRange(high, 100, 900);
        Assert.InRange(future.Paths.Count(path => path.All(value => value > 120)), 0.8 * high, high);
    }

    [Fact]
    public void The_total_of_one_period_is_its_forecast()
    {
        MixtureFit fit = FitOf("shocks");

        Assert.Equal(fit.Forecast(1)[0].Intervals, fit.ForecastTotal(1).Intervals);
    }

    [Fact]
    public void Paths_that_cannot_be_drawn_are_refused()
    {
        MixtureFit fit = FitOf("exact");

        Assert.Throws<InputException>(() => fit.Simulate(2, paths: new() { Bootstrap = true }));
        Assert.Throws<InputException>(() => fit.Simulate(2, paths: new() { Paths = 0 }));
        Assert.Throws<InputException>(() => fit.Simulate(100, paths: new() { Paths = 100_001 }));
        Assert.ThrowsAny<OperationCanceledException>(() => fit.Simulate(2, null, null, new CancellationToken(true)));
    }

    private static double[] Counts(int length, double mean)
    {
        var random = new SeededRandom(5);
        double Draw()
        {
            double chance = random.Uniform();
            return Enumerable.Range(0, 100).First(count => Poisson.CDF(mean, count) >= chance);
        }

        return [.. Enumerable.Range(0, length).Select(_ => Draw())];
    }

    private static MixtureFit FitOf(string kind) => Fits.GetOrAdd(kind, Fit);

    private static MixtureFit Fit(string kind)
    {
        double[] noise = Samples.Arma(60, seed: 1, [0.5], [], mean: 20);
        double[] Days() => [.. Samples.Arma(300, seed: 2, [0.6], [], mean: 30).Select((y, t) => t % 7 == 6 ? 0 : y)];
        var automatic = new Forecaster();
        return kind switch
        {
            "seasonal" => automatic.Fit(Samples.Read("airline")),
            "logs" => new Forecaster { Formula = "log(y) ~ trend" }.Fit(noise),
            "shocks" => automatic.Fit([.. noise.Select((y, t) => t is 11 or 37 or 59 ? y + 25 : y)]),
            "bounded" => new Forecaster { UpperBound = 21 }.Fit([.. noise.Select(y => Math.Min(21, y))]),
            "rising" => automatic.Fit(Samples.Cumulate(Counts(120, mean: 2))),
            "counts" => automatic.Fit(Counts(60, mean: 0.7)),
            "amounts" => automatic.Fit([.. Counts(60, mean: 0.4).Zip(noise, (count, size) => count * size)]),
            "stopped" => automatic.Fit([.. noise, .. new double[12]]),
            "daily" => automatic.Fit(new Series(Days(), TimeIndex.Every(TimeSpan.FromDays(1), new(2024, 1, 1), 300))),
            _ => automatic.Fit([1, 2, 3, 4, 5, 6, 7, 8]),
        };
    }
}
