using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public class ForecasterTests
{
    private static readonly Forecaster Automatic = new(), Monthly = new() { Period = 12 };

    [Fact]
    public void The_airline_forecast_covers_what_happened_in_1960()
    {
        Table airline = Samples.Read("airline");
        MixtureFit fit = Automatic.Fit(airline.Between(null, "1959-12"));
        Forecast forecast = fit.Forecast(12);
        Assert.Equal([12.0], fit.Seasons);
        Expect.Close(1, fit.Components.Sum(component => component.Weight), 1e-12);
        Expect.Close(airline["passengers"].Skip(132), forecast.Select(point => point.Value), 0.12);
        Assert.True(forecast.Where((point, h) => airline["passengers"][132 + h] is var y && y >= point.Intervals[1].Lower && y <= point.Intervals[1].Upper).Count() >= 11);
        Assert.Equal(("1961-01", 12), (Automatic.Forecast(airline)[0].Time, Automatic.Forecast(airline).Count));
    }

    [Fact]
    public void A_real_cycle_is_kept()
    {
        // Sunspots fell from 106 in 1968 to 34 in 1974.
        Expect.Close(30, Automatic.Forecast(Samples.Read("sunspots").Between(null, "1968"), 6)[5].Value, 0, 20);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e10)]
    public void The_forecast_scales_with_the_data(double scale)
    {
        double[] passengers = [.. Samples.Read("airline")["passengers"].Take(60)];
        Expect.Close(Monthly.Forecast(passengers).Select(point => scale * point.Intervals[1].Upper), Monthly.Forecast(Vectors.Scaled(passengers, scale)).Select(point => point.Intervals[1].Upper), 1e-4);
    }

    [Fact]
    public void Exact_series_are_continued()
    {
        Func<int, double>[] rules = [_ => 7, _ => 0, t => 3 + (0.1 * t), t => t % 12, t => (t % 12) - (0.5 * t), t => Math.Pow(1.1, t), t => t * t];
        foreach (Func<int, double> rule in rules)
        {
            MixtureFit fit = Monthly.Fit([.. Enumerable.Range(0, 30).Select(rule)]);
            Expect.Close(Enumerable.Range(30, 14).Select(rule), fit.Forecast(14).Select(point => point.Value), 1e-9, 1e-12);
            Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.ExactFit);
        }
    }

    [Fact]
    public void Every_length_gives_finite_ordered_limits_that_are_not_zero_wide()
    {
        double[] passengers = [.. Samples.Read("airline")["passengers"]];
        double[][] awkward = [[0], [5, 5, 5], [1, 2, 3], [.. new double[15], 9, .. new double[14]], [.. Vectors.Filled(15, 1), .. Vectors.Filled(15, 4)], [3, double.NaN, 4, double.NaN, 8]];
        foreach (double[] values in Enumerable.Range(1, 30).Select(n => passengers[..n]).Concat(awkward))
        {
            Assert.All(Monthly.Forecast(values, 13), point => Assert.True(
                point.Intervals is [var inner, var outer] && outer.Lower >= 0 && outer.Lower <= inner.Lower && inner.Lower <= point.Value && point.Value < inner.Upper && inner.Upper < outer.Upper && outer.Upper < 1e4,
                Invariant($"{values.Length} values")));
        }

        Expect.Refused(() => Monthly.Forecast([]), "no observations");
    }

    [Fact]
    public void Holes_move_the_forecast_little()
    {
        double[] passengers = [.. Samples.Read("airline")["passengers"]], holed = [.. passengers.Select((value, t) => t % 17 == 3 ? double.NaN : value)];
        Expect.Close(Monthly.Forecast(passengers).Select(point => point.Value), Monthly.Forecast(holed).Select(point => point.Value), 0.04);
    }

    [Fact]
    public void Regressors_are_used_and_a_collinear_one_is_dropped_openly()
    {
        double[] x = new SeededRandom(1).Normals(103), noise = Samples.Arma(103, 2, [0.5], []);
        var table = new Table(TimeIndex.Count(103), ("y", [.. x.Select((value, t) => t < 100 ? (20 * value) + noise[t] : double.NaN)]), ("x", x));
        Forecaster forecaster = new() { Formula = "y ~ x + I(2*x)" };
        Expect.Close(x[100..].Select(value => 20 * value), forecaster.Forecast(table).Select(point => point.Value), 0, 2.5);
        Assert.Contains(forecaster.Fit(table).Warnings, warning => warning.Code == WarningCode.DroppedTerm && warning.Message.Contains("I(2*x)", StringComparison.Ordinal));
        Expect.Refused(() => forecaster.Forecast(table, 4), "'x'", "future");
    }

    [Theory]
    [InlineData(24, 1100, 7, 365.25)]
    [InlineData(1, 800, 24, 168)]
    [InlineData(168, 260, 365.25 / 7, 365.25 / 7)]
    public void Long_and_double_seasons_are_found(int hours, int n, double first, double second)
    {
        const int Horizon = 60;
        double Truth(int t) => 50 + (5 * double.SinPi(2 * t / first)) + (8 * double.CosPi(2 * t / second));
        double[] noise = Samples.Arma(n, 3, [0.4], []);
        MixtureFit fit = Automatic.Fit(new Series([.. noise.Select((e, t) => Truth(t) + e)], TimeIndex.Every(TimeSpan.FromHours(hours), new DateTime(2020, 1, 6), n)));
        Expect.Close(((double[])[first, second]).Distinct(), fit.Seasons, 1e-12);
        Assert.True(fit.Forecast(Horizon).Select((point, h) => Math.Abs(point.Value - Truth(n + h))).Average() < 1);
    }

    [Fact]
    public void Daily_data_with_two_seasons_is_forecast_better_than_by_the_seasonal_naive_method()
    {
        double[] week = [0, 2, 3, 4, 9, 15, -20];
        double[] sales = [.. Samples.Arma(1200, 5, [0.5], []).Select((e, t) => 100 + week[t % 7] + (20 * double.SinPi(2 * t / 365.25)) + (3 * e))];
        BacktestResult result = new Backtest { Horizon = 28, Origins = 6, Step = 28 }.Run(new Series(sales, TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 6), 1200)));
        Assert.True(result.AccuracyOf().Mae < 0.8 * result.AccuracyOf(ForecastMethod.SeasonalNaive).Mae);
    }

    [Fact]
    public void No_season_is_found_in_noise()
    {
        var days = new Series(Samples.Arma(1100, 4, [0.7], [], mean: 30), TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 6), 1100));
        Assert.Empty(Automatic.Fit(days).Seasons);
    }

    [Fact]
    public void The_intervals_cover_about_as_often_as_they_say()
    {
        int covered = Enumerable.Range(0, 300).Count(seed =>
        {
            double[] y = Samples.Cumulate(Samples.Arma(63, seed, [], [-0.3]));
            Interval interval = Automatic.Forecast(y.AsSpan(0, 60), 3, new() { Levels = [0.9] })[2].Intervals[0];
            return y[62] >= interval.Lower && y[62] <= interval.Upper;
        });
        Assert.InRange(covered, 252, 288);
    }

    [Fact]
    public void Quantiles_invert_the_distribution_of_the_mixture()
    {
        MixturePart[] parts = [new(0.5, 10, 2, InLogs: false), new(0.3, 2.5, 0.4, InLogs: true), new(0.2, 3, 30, InLogs: true)];
        foreach (double z in (double[])[-1.96, 0, 1, 2.5])
        {
            double x = new NormalMixture(parts).Quantile(z);
            Expect.Close(Tails.Normal(-z), parts.Sum(part => part.Weight * MathNet.Numerics.Distributions.Normal.CDF(part.Mean, part.Deviation, part.InLogs ? Math.Log(x) : x)), 1e-8);
        }
    }

    [Fact]
    public void A_saved_mixture_takes_new_rows_as_the_fitted_one_does()
    {
        using var scratch = new Scratch();
        Table airline = Samples.Read("airline");
        string path = scratch.File("model.json");
        Tool.Json("forecast", Samples.Classic("airline"), "--to", "1958-12", "--save", path);
        MixtureFit fit = Automatic.Fit(airline.Between(null, "1958-12"));
        Forecast expected = airline["passengers"].Skip(120).Aggregate(fit, (model, value) => model.Append([value])).Forecast(12);
        Expect.Close(expected.Select(point => point.Value), SavedModel.Load(path).Append(airline).Forecast(12).Select(point => point.Value), 1e-9);
        Assert.Equal("1961-01", (string?)Tool.Json("forecast", Samples.Classic("airline"), "--model", path)["forecast"]![0]!["time"]);
        Assert.Contains(fit.Append([0]).Warnings, warning => warning.Code == WarningCode.DroppedTerm);
    }
}
