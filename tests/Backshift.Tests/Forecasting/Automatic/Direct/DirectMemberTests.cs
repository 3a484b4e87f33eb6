using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Tests.Support;
using static Backshift.Tests.Support.Openings;

namespace Backshift.Tests.Forecasting;

public sealed class DirectMemberTests
{
    private const int FittedDays = 150;
    private const int FittedHours = (24 * FittedDays) + 12;

    /// <summary>Hours in which each evening repeats that morning's surprise upside down.</summary>
    private static readonly double[] Mirrored = MirroredHours(FittedDays + 60);

    private static readonly Lazy<MixtureFit> MirroredFit = new(() => new Forecaster().Fit(Hourly(0, FittedHours)));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void It_learns_what_one_time_of_day_says_of_another_and_its_limits_hold()
    {
        MixtureFit fit = MirroredFit.Value;
        List<double> errors = [];
        int covered = 0;
        for (int origin = FittedHours; origin + 24 <= Mirrored.Length; origin += 24)
        {
            ForecastPoint evening = fit.Forecast(8)[7];
            double actual = Mirrored[origin + 7];
            errors.Add(actual - evening.Value);
            covered += evening.Intervals[1].Lower < actual && actual < evening.Intervals[1].Upper ? 1 : 0;
            fit = fit.Append(Hourly(origin, origin + 24), Token);
        }

        // The surprise has a deviation of 10, and the noise of 1.
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.8, 4);
        Assert.InRange(covered, 0.88 * errors.Count, errors.Count);
    }

    [Fact]
    public void It_is_listed_and_explained_and_the_weights_sum_to_one()
    {
        MixtureFit fit = MirroredFit.Value;
        Assert.StartsWith("Mixture of a direct regression and", fit.ModelName, StringComparison.Ordinal);
        Assert.Single(fit.Components, component => component.Group == "direct");
        Assert.Equal(1, fit.Components.Sum(component => component.Weight), 1e-12);
        Assert.Contains("The direct regression keeps", fit.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_is_the_same_at_any_horizon_on_any_thread_and_after_saving()
    {
        Forecast expected = MirroredFit.Value.Forecast(30);
        FittedModel loaded = Reloaded(MirroredFit.Value);
        Parallel.For(1, 7, k =>
            Assert.Equal(expected.Take(5 * k).Select(Numbers), loaded.Forecast(5 * k).Select(Numbers))
        );
        Assert.Equal(expected.Parts[3].Season, loaded.Forecast(4).Parts[3].Season, 1e-9);
    }

    [Fact]
    public void Rows_give_the_same_forecast_in_pieces_as_at_once()
    {
        const int Middle = FittedHours + 5;
        MixtureFit atOnce = MirroredFit.Value.Append(Hourly(FittedHours, Middle + 9), Token);
        FittedModel first = Reloaded(MirroredFit.Value.Append(Hourly(FittedHours, Middle), Token));
        Forecast inPieces = first.Append(Hourly(Middle, Middle + 9), Token).Forecast(6);
        Expect.Close([.. atOnce.Forecast(6).Select(Value)], [.. inPieces.Select(Value)], 1e-9);
    }

    [Fact]
    public void Missing_last_values_lengthen_the_step()
    {
        var holes = new Series([double.NaN, double.NaN, double.NaN], Hourly(FittedHours, FittedHours + 3).Time);
        ForecastPoint afterHoles = MirroredFit.Value.Append(holes, Token).Forecast(8)[^1];
        ForecastPoint expected = MirroredFit.Value.Forecast(11).Single(point => point.Time == afterHoles.Time);
        Expect.Close(expected.Value, afterHoles.Value, 1e-6);
    }

    [Fact]
    public void A_promotion_has_its_own_part_and_a_wild_value_is_left_to_the_others()
    {
        const int Days = 500;
        double[] noise = Samples.Arma(Days + 3, seed: 2, [0.5], []);
        double[] price = Samples.Arma(Days + 3, seed: 3, [], [], mean: 10);
        double[] promotion = [.. Enumerable.Range(0, Days + 3).Select(t => t % 11 == 6 ? 1.0 : 0)];
        price[Days + 2] = -40;
        double Mean(int t) => 200 + (5 * (t % 7)) + (30 * promotion[t]) - (4 * price[t]);
        double[] sales = [.. noise.Select((error, t) => t < Days ? Mean(t) + error : double.NaN)];
        TimeIndex time = TimeIndex.Every(TimeSpan.FromDays(1), Monday, Days + 3);
        var table = new Table(time, ("y", sales), ("promotion", promotion), ("price", price));
        MixtureFit fit = new Forecaster { Formula = Formula.Parse("y ~ promotion + price") }.Fit(table, Token);
        Forecast forecast = fit.Forecast(3);

        Assert.Contains(fit.Components, component => component.Group == "direct");
        Expect.Close([Mean(Days), Mean(Days + 1), Mean(Days + 2)], [.. forecast.Select(Value)], 0.02);
        Assert.Equal(30 - (4 * (price[Days + 1] - 10)), forecast.Parts[1].Regressors, 2.0);
        Assert.Equal(175, forecast.Parts[1].Level, 3.0);
    }

    [Fact]
    public void Weekdays_stay_in_step_over_holidays_and_beyond_the_reach()
    {
        static bool IsOpen(DateTime day) =>
            day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            && (day.Year > 2024 || day.DayOfYear % 45 > 0);

        DateTime[] days = Days(90, IsOpen);
        MixtureFit fit = new Forecaster().Fit(Sales(days[..250]), Token);
        Assert.Contains(fit.Components, component => component.Group == "direct");
        ExpectForecast(days[270..400], Reloaded(fit.Append(Sales(days[250..270]), Token)).Forecast(130));
    }

    [Fact]
    public void Months_and_numbered_periods_have_none()
    {
        double[] values = Mirrored[..400];
        Series[] series =
        [
            new(values, TimeIndex.Monthly(1980, 1, 400)),
            new(values, TimeIndex.Count(400).WithPeriod(12)),
        ];
        Assert.All(series, one => Assert.Null(DirectCycles.Of(one.Time)));
    }

    [Theory]
    [InlineData("shares", "[1.5]")]
    [InlineData("shares", "[]")]
    [InlineData("week", "100")]
    [InlineData("year", "3")]
    [InlineData("regressors", "[{}]")]
    public void A_damaged_field_is_refused(string field, string json)
    {
        JsonNode saved = JsonNode.Parse(MirroredFit.Value.Save().ToJson())!;
        saved["members"]!.AsArray()[^1]![field] = JsonNode.Parse(json);
        Assert.Throws<InputException>(() => MixtureFit.Load(DocumentNode.Parse(saved.ToJsonString())));
    }

    private static double Value(ForecastPoint point) => point.Value;

    private static (double, double, double) Numbers(ForecastPoint point) =>
        (point.Value, point.Mean, point.Intervals[1].Upper);

    private static Series Hourly(int first, int end) =>
        new(Mirrored.AsSpan(first..end), TimeIndex.Every(TimeSpan.FromHours(1), Monday.AddHours(first), end - first));

    private static double[] MirroredHours(int days)
    {
        double[] surprises = Samples.Arma(days, seed: 1, [], []);
        double[] noise = Samples.Arma(24 * days, seed: 2, [], []);
        return [.. noise.Select((error, t) => 200 + (10 * surprises[t / 24] * double.SinPi(t % 24 / 12.0)) + error)];
    }
}
