using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Tests.Forecasting;

public sealed class CountForecastTests
{
    private readonly SeededRandom random = new(7);

    [Theory]
    [InlineData(0.2)]
    [InlineData(1.5)]
    [InlineData(6)]
    [InlineData(12)]
    public void Poisson_demand_gets_its_mean_and_cover_on_both_sides_of_the_border(double rate)
    {
        ForecastPoint[] points = [.. Enumerable.Range(0, 40).Select(_ => Fit(Counts(60, _ => rate)).Forecast(3)[2])];

        Assert.InRange(points.Average(point => point.Mean) / rate, 0.88, 1.12);
        double cover = points.Average(point =>
            MathNet.Numerics.Distributions.Poisson.CDF(rate, Math.Floor(point.Intervals[0].Upper))
        );
        Assert.InRange(cover, 0.87, 0.98);
    }

    [Fact]
    public void Sparse_counts_have_whole_quantiles_and_lead_with_their_mean()
    {
        MixtureFit fit = Fit(Counts(72, _ => 0.3));

        Assert.All(fit.Forecast(12), point => Assert.Equal(0, point.Value));
        Assert.All(fit.Forecast(12), point => Assert.True(double.IsInteger(point.Intervals[1].Upper)));
        Assert.StartsWith("The mean", fit.Findings[0], StringComparison.Ordinal);
        Assert.Empty(fit.Outliers);
    }

    [Fact]
    public void Sparse_amounts_are_mostly_zero_in_any_units()
    {
        double[] kilograms = Draw(96, _ => random.Uniform() < 0.25 ? 40 + (4 * random.Normal()) : 0);
        ForecastPoint point = Fit(kilograms).Forecast(1)[0];
        ForecastPoint tonnes = Fit(Vectors.Scaled(kilograms, 0.001)).Forecast(1)[0];

        Assert.Equal(0, point.Value);
        Assert.InRange(point.Mean, 6, 15);
        Assert.InRange(point.Intervals[1].Upper, 40, 56);
        Assert.Equal(point.Intervals[1].Upper, 1000 * tonnes.Intervals[1].Upper, 1e-6);
    }

    [Fact]
    public void Large_lots_are_nothing_or_a_lot()
    {
        double[] lots = Draw(96, _ => random.Uniform() < 0.3 ? 950 + random.Index(100) : 0);
        ForecastPoint point = Fit(lots).Forecast(1)[0];

        Assert.Equal(0, point.Value);
        Assert.InRange(point.Intervals[0].Upper, 900, 1200);
    }

    [Fact]
    public void Steady_sales_with_random_zeros_are_counts()
    {
        ForecastPoint point = Fit(Draw(200, _ => random.Uniform() < 0.78 ? 1 : 0)).Forecast(1)[0];

        Assert.Equal((0, 1, 1), (point.Intervals[0].Lower, point.Value, point.Intervals[0].Upper));
    }

    [Fact]
    public void Packs_are_forecast_in_packs()
    {
        ForecastPoint point = Fit(Vectors.Scaled(Counts(60, _ => 1), 12)).Forecast(1)[0];

        Assert.All(point.Intervals, interval => Assert.Equal(0, interval.Upper % 12));
    }

    [Fact]
    public void A_season_is_found_and_seldom_invented()
    {
        MixtureFit fit = Fit(Counts(96, t => t % 12 == 11 ? 6 : 0.6));
        Forecast forecast = fit.Forecast(12);

        Assert.Equal([12], fit.Seasons);
        Assert.InRange(forecast[11].Mean, 4, 8);
        Assert.InRange(forecast[4].Mean, 0.1, 1.4);
        Assert.InRange(Enumerable.Range(0, 100).Count(_ => Fit(Counts(48, _ => 0.4)).Seasons.Count > 0), 0, 5);
    }

    [Fact]
    public void Daily_demand_follows_the_week_and_the_year()
    {
        static double Rate(int t) => (t % 7 == 5 ? 3 : 1) * Math.Exp(Math.Sin(2 * Math.PI * t / 365.25)) / 2;
        TimeIndex days = TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2019, 1, 1), 1461);
        Forecast forecast = new Forecaster().Forecast(new Series("y", days, Counts(1461, Rate)), horizon: 365);

        double error = Enumerable.Range(0, 365).Average(h => Math.Abs(Math.Log(forecast[h].Mean / Rate(1461 + h))));
        Assert.InRange(error, 0, 0.25);
    }

    [Fact]
    public void A_promotion_multiplies_demand_and_survives_saving()
    {
        double[] promotion = Draw(302, t => t == 301 || (t < 300 && random.Uniform() < 0.2) ? 1 : 0);
        double[] sales = [.. Counts(300, t => 0.5 + (1.5 * promotion[t])), double.NaN, double.NaN];
        var table = new Table(TimeIndex.Count(302), ("y", sales), ("x", promotion));
        MixtureFit fit = new Forecaster { Formula = "y ~ x" }.Fit(table);
        Forecast forecast = fit.Forecast(2);

        Assert.InRange(forecast[1].Mean / forecast[0].Mean, 3, 5.3);
        Assert.Equal(forecast[1].Mean, SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(2)[1].Mean);
    }

    [Fact]
    public void The_spread_grows_where_the_level_wanders()
    {
        Forecast forecast = new Forecaster().Forecast(Counts(200, t => 2 * Math.Exp(1.5 * Math.Sin(t / 7.0))), 12);
        static double Dispersion(ForecastPoint point) => Math.Pow(point.ModelledStandardError, 2) / point.Mean;

        Assert.True(Dispersion(forecast[11]) > 1.2 * Dispersion(forecast[0]));
    }

    [Fact]
    public void Bounds_hold_the_quantiles_and_lower_the_mean()
    {
        double[] rooms = Array.ConvertAll(Counts(60, _ => 1.5), count => Math.Min(3, count));
        ForecastPoint bounded = new Forecaster { UpperBound = 3 }.Forecast(rooms, 1)[0];

        Assert.Equal(3, bounded.Intervals[1].Upper);
        Assert.True(bounded.Mean < new Forecaster().Forecast(rooms, 1)[0].Mean);
    }

    [Fact]
    public void One_absurd_sale_is_set_aside_in_the_fit_or_in_new_rows()
    {
        double[] sales = Counts(60, _ => 2);
        MixtureFit appended = Fit(sales).Append([900, 2]);
        sales[50] = 900;

        Assert.All([Fit(sales), appended], fit => Assert.Equal(900, Assert.Single(fit.Outliers).Value));
        Assert.All([Fit(sales), appended], fit => Assert.InRange(fit.Forecast(1)[0].Mean, 1, 3));
        Assert.Single(((MixtureFit)SavedModel.FromJson(SavedModel.ToJson(appended))).Outliers);
        Assert.Empty(
            new Forecaster { Outliers = OutlierHandling.None }
                .Fit(sales)
                .Outliers
        );
    }

    [Fact]
    public void New_rows_move_the_rate_the_same_in_one_step_or_two()
    {
        MixtureFit fit = Fit(Counts(48, _ => 0.5));
        double once = fit.Append([3, 2, double.NaN, 4]).Forecast(1)[0].Mean;

        Assert.Equal(once, fit.Append([3, 2]).Append([double.NaN, 4]).Forecast(1)[0].Mean, 1e-12);
        Assert.True(once > fit.Forecast(1)[0].Mean);
        Assert.Contains("negative", Assert.Throws<InputException>(() => fit.Append([-1])).Message);
    }

    private static MixtureFit Fit(double[] values) => new Forecaster { Period = 12 }.Fit(values);

    private static double[] Draw(int length, Func<int, double> value) => [.. Enumerable.Range(0, length).Select(value)];

    private double[] Counts(int length, Func<int, double> rate) => Draw(length, t => Poisson(rate(t)));

    /// <summary>The arrivals in one period, whose waiting times are exponential.</summary>
    private int Poisson(double rate)
    {
        int count = 0;
        for (double time = -Math.Log(random.Uniform()); time < rate; time -= Math.Log(random.Uniform()))
        {
            count++;
        }

        return count;
    }
}
