using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Backshift.Tests.Forecasting;

public sealed class BoundsTests
{
    private static readonly Forecaster Percent = new() { LowerBound = 0, UpperBound = 100 };

    private static readonly double[] Share =
    [
        .. new SeededRandom(1).Normals(30).Select((noise, t) => 99 - (50 * Math.Pow(0.88, t)) + (0.4 * noise)),
    ];

    private static readonly double[] Total = Samples.Cumulate(
        new SeededRandom(2).Normals(60).Select(noise => Math.Max(0, Math.Round(3 + (4 * noise))))
    );

    [Theory]
    [InlineData(false, 1, false)]
    [InlineData(true, 1, false)]
    [InlineData(false, 0, true)]
    [InlineData(false, 0.5, false)]
    public void The_mean_within_a_range_is_that_of_the_clamped_quantiles(bool inLogs, double lambda, bool shifted)
    {
        const int Count = 20_000;
        var transform = new ResponseTransform(lambda, shifted);
        var part = new MixturePart(Weight: 1, Mean: 1.5, Deviation: 0.8, inLogs);
        IEnumerable<double> scores = Enumerable.Range(0, Count).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Count));

        double expected = scores.Average(z => Math.Clamp(transform.Undo(part.Quantile(z)), 1.2, 3));

        Expect.Close(expected, part.MeanWithin(new ValueRange(1.2, 3), transform), 1e-3);
    }

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    [InlineData("sqrt(y)")]
    public void A_share_that_levels_off_stays_within_its_bounds(string formula)
    {
        Forecast forecast = (Percent with { Formula = formula }).Forecast(Share, horizon: 24);

        Assert.All(forecast.SelectMany(Numbers), number => Assert.InRange(number, 0, 100));
        Assert.Equal(100, forecast[23].Intervals[1].Upper);
    }

    [Fact]
    public void A_share_that_levels_off_is_forecast_near_its_level() =>
        Assert.InRange(Percent.Forecast(Share, horizon: 12)[11].Value, 95, 100);

    [Fact]
    public void Bounds_hold_for_small_counts()
    {
        double[] counts = [.. new SeededRandom(3).Normals(80).Select(z => Math.Clamp(Math.Round(2 + z), 1, 3))];

        Forecast forecast = new Forecaster { LowerBound = 1, UpperBound = 3 }.Forecast(counts);

        Assert.All(forecast.SelectMany(Numbers), number => Assert.InRange(number, 1, 3));
    }

    [Fact]
    public void A_given_lower_bound_replaces_zero()
    {
        Forecast forecast = new Forecaster { LowerBound = -2 }.Forecast([9.5, 7, 8, 5, 6, 3, 4, 1, 2, 0.5], 10);

        Assert.Equal(-2, forecast[9].Intervals[1].Lower);
    }

    [Fact]
    public void Bounds_are_saved_and_refuse_appended_values_outside_them()
    {
        MixtureFit fit = Percent.Fit(Share);

        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));

        Assert.Equal(fit.Forecast(12).SelectMany(Numbers), loaded.Forecast(12).SelectMany(Numbers));
        Expect.Refused(() => loaded.Append([99, 101]), "32", "101", "upper bound of 100");
    }

    [Fact]
    public void Bounds_that_cannot_hold_are_refused()
    {
        Expect.Refused(() => Percent.Fit([5, -1, 7]), "-1", "lower bound of 0");
        Expect.Refused(() => (Percent with { LowerBound = 100 }).Fit(Share), "must be below");
        Expect.Refused(() => (Percent with { UpperBound = double.NaN }).Fit(Share), "finite");
    }

    [Theory]
    [InlineData("-5,630")]
    [InlineData(",630")]
    public void The_tool_takes_a_negative_or_empty_bound(string bounds)
    {
        JsonNode result = Tool.Json("forecast", Samples.Classic("airline"), "--bounds", bounds);

        Assert.Equal(630, (double)result["forecast"]![6]!["hi95"]!);
    }

    [Theory]
    [InlineData("forecast", "5,5", "LOW below HIGH")]
    [InlineData("forecast", "100", "LOW,HIGH")]
    [InlineData("forecast", ",", "LOW,HIGH")]
    [InlineData("forecast", "0,lots", "'lots'")]
    [InlineData("forecast", "0,600", "1960-07")]
    [InlineData("backtest", "110,", "1949-11")]
    public void The_tool_refuses_bad_bounds(string command, string bounds, string cause) =>
        Tool.Refuses(cause, command, Samples.Classic("airline"), "--bounds", bounds);

    [Fact]
    public void A_total_that_never_fell_does_not_fall()
    {
        MixtureFit fit = new Forecaster().Fit(Total);

        double[][] rows = [.. SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(20).Select(Numbers)];

        Assert.All(rows[0], number => Assert.True(number >= Total[^1]));
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.All(pair.First.Zip(pair.Second), Rises));

        static void Rises((double Before, double After) pair) => Assert.True(pair.After >= pair.Before);
    }

    [Fact]
    public void An_appended_rise_lifts_the_floor_and_a_fall_ends_it()
    {
        double last = Total[^1];
        MixtureFit fit = new Forecaster().Fit(Total);

        Assert.Equal(last + 2, fit.Append([last + 2]).Forecast(1)[0].Intervals[1].Lower);
        Assert.True(fit.Append([last - 1]).Append([last]).Forecast(1)[0].Intervals[1].Lower < last);
    }

    [Fact]
    public void A_short_or_fast_growing_series_is_no_total()
    {
        double[] noise = new SeededRandom(4).Normals(48);
        double[] growing = [.. noise.Select((z, t) => 100 * Math.Exp((0.1 * t) + (0.02 * z)))];
        double[] raisedTwice = [.. Enumerable.Range(0, 60).Select(t => 10.0 + (t / 20))];

        Assert.Equal(growing.Order(), growing);
        Assert.False(IsTotal(growing));
        Assert.False(IsTotal(raisedTwice));
        Assert.False(IsTotal(Total[..9]));
        Assert.True(IsTotal(Total));
    }

    private static bool IsTotal(double[] values)
    {
        Design design = Design.Build(formula: null, new Series(values), "forecast", DesignFeatures.Regressors);
        return RisingTotalStage.Find(design) is not null;
    }

    private static double[] Numbers(ForecastPoint point) =>
        [point.Value, point.Mean, .. point.Intervals.SelectMany(limits => new[] { limits.Lower, limits.Upper })];
}
