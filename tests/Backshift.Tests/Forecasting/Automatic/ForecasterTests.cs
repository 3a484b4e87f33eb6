using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class ForecasterTests
{
    private static readonly Forecaster Automatic = new();
    private static readonly Forecaster Monthly = new() { Period = 12 };
    private static readonly Table Airline = Samples.Read("airline");
    private static readonly double[] Passengers = [.. Airline["passengers"]];

    [Fact]
    public void The_airline_forecast_covers_what_happened_in_1960()
    {
        double[] actual = Passengers[132..];

        MixtureFit fit = Automatic.Fit(Airline.Between(null, "1959-12"));
        Forecast forecast = fit.Forecast(12);

        Assert.Equal([12.0], fit.Seasons);
        Expect.Close(1, fit.Components.Sum(component => component.Weight), 1e-12);
        Expect.Close(actual, Values(forecast), 0.12);
        int covered = forecast.Where((point, h) => Covers(point.Intervals[1], actual[h])).Count();
        Assert.InRange(covered, 11, 12);
    }

    [Fact]
    public void Monthly_data_is_forecast_for_the_next_year_by_default()
    {
        Forecast forecast = Automatic.Forecast(Airline);

        Assert.Equal("1961-01", forecast[0].Time);
        Assert.Equal(12, forecast.Count);
    }

    [Fact]
    public void A_real_cycle_is_kept()
    {
        // Sunspots fell from 106 in 1968 to 34 in 1974.
        Forecast forecast = Automatic.Forecast(Samples.Read("sunspots").Between(null, "1968"), horizon: 6);

        Expect.Close(30, forecast[5].Value, relative: 0, absolute: 20);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e10)]
    public void The_forecast_scales_with_the_data(double scale)
    {
        static double[] UpperLimits(double[] values) =>
            [.. Monthly.Forecast(values).Select(point => point.Intervals[1].Upper)];

        double[] history = Passengers[..60];

        Expect.Close(Vectors.Scaled(UpperLimits(history), scale), UpperLimits(Vectors.Scaled(history, scale)), 1e-4);
    }

    [Fact]
    public void Exact_series_are_continued()
    {
        Func<int, double>[] rules =
        [
            _ => 7,
            _ => 0,
            t => 3 + (0.1 * t),
            t => t % 12,
            t => (t % 12) - (0.5 * t),
            t => Math.Pow(1.1, t),
            t => t * t,
        ];
        foreach (Func<int, double> rule in rules)
        {
            MixtureFit fit = Monthly.Fit([.. Enumerable.Range(0, 30).Select(rule)]);

            Expect.Close(Enumerable.Range(30, 14).Select(rule), Values(fit.Forecast(14)), 1e-9, 1e-12);
            Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.ExactFit);
        }
    }

    [Fact]
    public void Every_length_gives_finite_ordered_limits_that_are_not_zero_wide()
    {
        double[][] awkward =
        [
            [0],
            [5, 5, 5],
            [1, 2, 3],
            [.. Vectors.Filled(15, 1), .. Vectors.Filled(15, 4)],
            [3, double.NaN, 4, double.NaN, 8],
        ];
        IEnumerable<double[]> beginnings = Enumerable.Range(1, 30).Select(length => Passengers[..length]);
        foreach (double[] values in beginnings.Concat(awkward))
        {
            string label = Invariant($"{values.Length} values");
            Assert.All(Monthly.Forecast(values, horizon: 13), point => Assert.True(HasOrderedLimits(point), label));
        }
    }

    [Fact]
    public void One_sale_among_zeros_shows_in_the_mean_and_the_outer_limit()
    {
        Forecast forecast = Monthly.Forecast([.. new double[15], 9, .. new double[14]], horizon: 13);

        Assert.All(forecast, point => Assert.Equal(0, point.Value));
        Assert.All(forecast, point => Assert.InRange(point.Mean, 0.1, 0.5));
        Assert.All(forecast, point => Assert.InRange(point.Intervals[1].Upper, 1, 9));
    }

    [Fact]
    public void No_values_are_refused() => Expect.Refused(() => Monthly.Forecast([]), "no observations");

    [Fact]
    public void Missing_values_move_the_forecast_little()
    {
        double[] withMissing = [.. Passengers.Select((value, t) => t % 17 == 3 ? double.NaN : value)];

        Expect.Close(Values(Monthly.Forecast(Passengers)), Values(Monthly.Forecast(withMissing)), 0.04);
    }

    [Fact]
    public void Regressors_are_used_and_a_collinear_one_is_dropped_openly()
    {
        const int Past = 100;
        double[] x = new SeededRandom(1).Normals(Past + 3);
        double[] noise = Samples.Arma(x.Length, 2, [0.5], []);
        double[] y = [.. x.Select((value, t) => t < Past ? (20 * value) + noise[t] : double.NaN)];
        var table = new Table(TimeIndex.Count(x.Length), ("y", y), ("x", x));
        var forecaster = new Forecaster { Formula = "y ~ x + I(2*x)" };

        Expect.Close(
            Vectors.Scaled(x.AsSpan(Past), 20),
            Values(forecaster.Forecast(table)),
            relative: 0,
            absolute: 2.5
        );
        Warning dropped = Assert.Single(forecaster.Fit(table).Warnings, warning =>
            warning.Code == WarningCode.DroppedTerm
        );
        Assert.Contains("I(2*x)", dropped.Message, StringComparison.Ordinal);
        Expect.Refused(() => forecaster.Forecast(table, horizon: 4), "'x'", "future");
    }

    [Fact]
    public void Parameter_uncertainty_is_refused_with_its_setting()
    {
        var options = new ForecastOptions { ParameterUncertainty = true };

        var error = Assert.Throws<InputException>(() => Automatic.Forecast(Passengers.AsSpan(0, 20), 1, options));

        Assert.Equal([new Advice(Setting.ParameterUncertainty)], error.Advice);
    }

    [Theory]
    [InlineData(24, 1100, 7, 365.25)]
    [InlineData(1, 800, 24, 168)]
    [InlineData(168, 260, 365.25 / 7, 365.25 / 7)]
    public void Long_and_double_seasons_are_found(int hours, int length, double first, double second)
    {
        double Truth(int t) => 50 + (5 * double.SinPi(2 * t / first)) + (8 * double.CosPi(2 * t / second));

        double[] values = [.. Samples.Arma(length, 3, [0.4], []).Select((noise, t) => Truth(t) + noise)];
        double[] cycles = [first, second];

        MixtureFit fit = Automatic.Fit(EveryFewHours(hours, values));

        Expect.Close(cycles.Distinct(), fit.Seasons, 1e-12);
        double meanError = fit.Forecast(60).Select((point, h) => Math.Abs(point.Value - Truth(length + h))).Average();
        Assert.True(meanError < 1);
    }

    [Fact]
    public void Daily_data_with_two_seasons_is_forecast_better_than_by_the_seasonal_naive_method()
    {
        double[] week = [0, 2, 3, 4, 9, 15, -20];
        double Level(int t) => 100 + week[t % 7] + (20 * double.SinPi(2 * t / 365.25));

        double[] sales = [.. Samples.Arma(1200, 5, [0.5], []).Select((noise, t) => Level(t) + (3 * noise))];
        var backtest = new Backtest
        {
            Horizon = 28,
            Origins = 6,
            Step = 28,
        };

        BacktestResult result = backtest.Run(EveryFewHours(24, sales));

        Assert.True(result.AccuracyOf().Mae < 0.8 * result.AccuracyOf(ForecastMethod.SeasonalNaive).Mae);
    }

    [Fact]
    public void No_season_is_found_in_noise()
    {
        Series days = EveryFewHours(24, Samples.Arma(1100, 4, [0.7], [], mean: 30));

        Assert.Empty(Automatic.Fit(days).Seasons);
    }

    [Fact]
    public void The_intervals_cover_about_as_often_as_they_say()
    {
        static bool IsCovered(int seed)
        {
            double[] y = Samples.Cumulate(Samples.Arma(63, seed, [], [-0.3]));
            Forecast forecast = Automatic.Forecast(y.AsSpan(0, 60), horizon: 3, new() { Levels = [0.9] });
            return Covers(forecast[2].Intervals[0], y[62]);
        }

        Assert.InRange(Enumerable.Range(0, 300).Count(IsCovered), 252, 288);
    }

    [Fact]
    public void A_saved_mixture_takes_new_rows_as_the_fitted_one_does()
    {
        using var scratch = new Scratch();
        string path = scratch.File("model.json");
        Tool.Json("forecast", Samples.Classic("airline"), "--to", "1958-12", "--save", path);
        MixtureFit fit = Automatic.Fit(Airline.Between(null, "1958-12"));
        foreach (double value in Passengers[120..])
        {
            fit = fit.Append([value]);
        }

        Forecast loaded = SavedModel.Load(path).Append(Airline).Forecast(12);
        var printed = Tool.Json("forecast", Samples.Classic("airline"), "--model", path);

        Expect.Close(Values(fit.Forecast(12)), Values(loaded), 1e-9);
        Assert.Equal("1961-01", (string?)printed["forecast"]![0]!["time"]);
    }

    [Fact]
    public void An_appended_zero_ends_the_models_of_the_logarithm()
    {
        Forecaster unscreened = Automatic with { Outliers = OutlierHandling.None };

        MixtureFit fit = unscreened.Fit(Airline.Between(null, "1958-12")).Append([0]);

        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.DroppedTerm);
        Assert.DoesNotContain(fit.Components, component => component.InLogs);
        Expect.Close(1, fit.Components.Sum(component => component.Weight), 1e-12);
    }

    private static IEnumerable<double> Values(Forecast forecast) => forecast.Select(point => point.Value);

    private static bool Covers(Interval interval, double value) => value >= interval.Lower && value <= interval.Upper;

    private static bool HasOrderedLimits(ForecastPoint point)
    {
        Assert.Equal(2, point.Intervals.Count);
        Interval inner = point.Intervals[0];
        Interval outer = point.Intervals[1];
        bool lowerAreOrdered = 0 <= outer.Lower && outer.Lower <= inner.Lower && inner.Lower <= point.Value;
        bool upperAreOrdered = point.Value < inner.Upper && inner.Upper < outer.Upper && outer.Upper < 1e4;
        return lowerAreOrdered && upperAreOrdered;
    }

    private static Series EveryFewHours(int hours, double[] values) =>
        new(values, TimeIndex.Every(TimeSpan.FromHours(hours), new DateTime(2020, 1, 6), values.Length));
}
