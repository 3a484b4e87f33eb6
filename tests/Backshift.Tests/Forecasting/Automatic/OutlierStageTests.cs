using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public class OutlierStageTests
{
    private static readonly double[] Lockdown = [0.4, 0.05, 0.1, 0.3, 0.6];

    [Theory]
    [InlineData(24, 0)]
    [InlineData(48, 10)]
    [InlineData(150, 0)]
    [InlineData(150, 10)]
    public void At_most_one_clean_series_in_twenty_gets_an_outlier(int length, double season)
    {
        bool HasOutlier(int seed)
        {
            double[] noise = Samples.Arma(length, seed, [seed % 3 * 0.45], [], mean: 30);
            Series series = Monthly([.. noise.Select((value, t) => value + (season * double.SinPi(t / 6.0)))]);
            Design design = Design.Build(formula: null, series, "forecast", DesignFeatures.None);
            return OutlierStage.Find(design, default)?.Stage is OutlierStage { Outliers.Count: > 0 };
        }

        Assert.InRange(Enumerable.Range(1, 300).Count(HasOutlier), 0, 15);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(0)]
    public void A_spike_or_a_stray_zero_hardly_moves_the_forecast(double factor)
    {
        MixtureFit fit = Fit(Scaled(Sales(), 78, factor));

        Outlier spike = Assert.Single(fit.Outliers);
        Assert.Equal(("2021-07", null, OutlierKind.Spike), (spike.Time, spike.Until, spike.Kind));
        Assert.Equal(factor * Sales()[78], spike.Value);
        Expect.Close(Sales()[78], spike.Expected, 0.06);
        Assert.Contains(fit.Components, component => component.InLogs);
        Assert.Contains(fit.Findings, sentence => sentence.Contains("2021-07", StringComparison.Ordinal));
        ExpectMedians(Fit(Sales()), fit, 0.02);
    }

    [Fact]
    public void An_episode_is_bridged()
    {
        MixtureFit fit = Fit(Scaled(Sales(), 62, Lockdown));

        Outlier episode = Assert.Single(fit.Outliers);
        Assert.Equal(("2020-03", "2020-07", OutlierKind.Episode), (episode.Time, episode.Until, episode.Kind));
        ExpectMedians(Fit(Sales()), fit, 0.02);
    }

    [Fact]
    public void A_fall_with_a_slow_recovery_is_no_new_level()
    {
        double[] recovery = [.. Enumerable.Range(0, 24).Select(t => Math.Pow(0.2, 1 - (t / 24.0)))];

        MixtureFit fit = Fit(Scaled(Sales(120), 62, recovery));

        Assert.Equal(OutlierKind.Episode, Assert.Single(fit.Outliers).Kind);
        ExpectMedians(Fit(Sales(120)), fit, 0.03);
    }

    [Fact]
    public void Data_before_a_shift_moves_to_the_latest_level()
    {
        MixtureFit fit = Fit(Scaled(Sales(), 0, [.. Enumerable.Repeat(3.0, 70)]));

        Outlier shift = Assert.Single(fit.Outliers);
        Assert.Equal(("2020-11", OutlierKind.Shift), (shift.Time, shift.Kind));
        Expect.Close(3, shift.Expected / shift.Value, 0.06);
        ExpectMedians(Fit(Sales()), fit, 0.03);
    }

    [Fact]
    public void A_shock_stays_in_the_tails_and_out_of_the_middle()
    {
        var options = new ForecastOptions { Levels = [80, 99.5] };
        ForecastPoint clean = Fit(Sales()).Forecast(1, options)[0];
        ForecastPoint shocked = Fit(Scaled(Sales(), 40, 3)).Forecast(1, options)[0];

        Expect.Close(clean.Intervals[0].Upper, shocked.Intervals[0].Upper, 0.01);
        Assert.True(shocked.Intervals[1].Upper > 1.5 * clean.Intervals[1].Upper);
    }

    [Fact]
    public void An_odd_last_value_may_be_a_spike_or_a_new_level_but_no_trend()
    {
        double usual = Fit(Sales()).Forecast(12)[11].Value;

        Interval limits = Fit(Scaled(Sales(), 95, 3)).Forecast(12)[11].Intervals[1];

        Assert.InRange(limits.Lower, 0.8 * usual, usual);
        Assert.InRange(limits.Upper, 2.8 * usual, 3.6 * usual);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(96)]
    public void A_December_peak_is_no_outlier(int length)
    {
        double[] values = [.. Samples.Arma(length, 3, [], [], mean: 50).Select((v, t) => t % 12 == 11 ? 3 * v : v)];

        Assert.Empty(Fit(values).Outliers);
    }

    [Fact]
    public void A_yearly_holiday_in_daily_data_is_no_outlier_but_a_single_outage_is()
    {
        var time = TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2021, 1, 1), 1100);
        double[] values = Samples.Arma(time.Length, 6, [0.5], [], mean: 100);
        for (int t = 0; t < values.Length; t++)
        {
            values[t] -= time.DateAt(t) is { Month: 12, Day: 25 } || time.Label(t) == "2023-05-09" ? 40 : 0;
        }

        Assert.Equal("2023-05-09", Assert.Single(new Forecaster().Fit(new Series(values, time)).Outliers).Time);
    }

    [Fact]
    public void What_a_regressor_explains_is_no_outlier()
    {
        double[] promotion = [.. Enumerable.Range(0, 96).Select(t => t is 20 or 47 or 81 ? 1.0 : 0)];
        double[] values = [.. Scaled(Sales(), 60, 2).Zip(promotion, (value, flag) => value * (1 + flag))];
        var data = new Table(Monthly(values).Time, ("y", values), ("promotion", promotion));

        MixtureFit fit = new Forecaster { Formula = Formula.Parse("y ~ promotion") }.Fit(data);

        Assert.Equal("2020-01", Assert.Single(fit.Outliers).Time);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(201)]
    [InlineData(204)]
    public void The_days_of_the_week_do_not_undo_a_shift(int first)
    {
        double[] values =
        [
            .. Samples.Arma(300, 5, [], []).Select((noise, t) => 100 + (10 * (t % 5)) + noise + (t < first ? 0 : 40)),
        ];
        TimeIndex days = TimeIndex.Weekdays(new DateOnly(2023, 1, 2), values.Length);

        Outlier shift = Assert.Single(new Forecaster().Fit(new Series(values, days)).Outliers);

        Assert.Equal((days.Label(first), OutlierKind.Shift), (shift.Time, shift.Kind));
    }

    [Fact]
    public void A_regressor_does_not_undo_a_shift()
    {
        double[] closed = [.. Enumerable.Range(0, 96).Select(t => t is (>= 20 and < 24) or (>= 65 and < 70) ? 1.0 : 0)];
        double[] values = [.. Sales().Select((value, t) => value * (t < 60 ? 1 : 2) / (1 + (1.2 * closed[t])))];
        var data = new Table(Monthly(values).Time, ("y", values), ("closed", closed));

        Outlier shift = Assert.Single(
            new Forecaster { Formula = Formula.Parse("y ~ closed") }
                .Fit(data)
                .Outliers
        );

        Assert.Equal(("2020-01", OutlierKind.Shift), (shift.Time, shift.Kind));
    }

    [Fact]
    public void New_rows_can_take_a_positive_series_below_zero()
    {
        ForecastPoint next = Fit(Sales()).Append([-500, -500, -500, -500, -500, -500]).Forecast(1)[0];

        Assert.InRange(next.Value, -900, -300);
    }

    [Fact]
    public void Screening_can_be_turned_off()
    {
        MixtureFit fit = new Forecaster { Outliers = OutlierHandling.None }.Fit(Monthly(Scaled(Sales(), 78, 8)));

        Assert.Empty(fit.Outliers);
        Assert.Empty(fit.Append([1e6]).Outliers);
    }

    [Fact]
    public void The_units_do_not_matter()
    {
        double[] values = Scaled(Scaled(Sales(), 62, Lockdown), 30, 2);

        MixtureFit large = Fit(Array.ConvertAll(values, value => value * 1e9));

        Assert.Equal(Fit(values).Outliers.Select(found => found.Time), large.Outliers.Select(found => found.Time));
    }

    [Fact]
    public void A_saved_model_screens_new_rows_alike_one_at_a_time_or_all_at_once()
    {
        double[] values = Scaled(Scaled(Scaled(Sales(), 75, 0), 80, 5), 88, [.. Enumerable.Repeat(2.0, 8)]);
        MixtureFit atOnce = Fit(values[..72]).Append(values.AsSpan(72));
        MixtureFit singly = Fit(values[..72]);
        foreach (double value in values[72..])
        {
            singly = ((MixtureFit)SavedModel.FromJson(SavedModel.ToJson(singly))).Append([value]);
        }

        Assert.Equal(
            [("2021-04", OutlierKind.Spike), ("2021-09", OutlierKind.Spike), ("2022-05", OutlierKind.Shift)],
            atOnce.Outliers.Select(found => (found.Time, found.Kind))
        );
        Assert.Equal(atOnce.Outliers, singly.Outliers);
        Assert.Contains(singly.Components, component => component.InLogs);
        ExpectMedians(atOnce, singly, 1e-10);
        ExpectMedians(Fit(Array.ConvertAll(Sales(), value => 2 * value)), atOnce, 0.05);
    }

    [Fact]
    public void An_odd_last_value_of_the_fit_is_settled_by_new_rows()
    {
        double[] values = Scaled(Sales(), 89, [.. Enumerable.Repeat(0.5, 7)]);
        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(Fit(values[..90])));

        Assert.Equal(OutlierKind.Spike, Assert.Single(loaded.Append(Sales().AsSpan(90)).Outliers).Kind);
        Outlier shift = Assert.Single(loaded.Append(values.AsSpan(90)).Outliers);
        Assert.Equal(("2022-06", OutlierKind.Shift), (shift.Time, shift.Kind));
    }

    /// <summary>Each later history would change what some stage finds, were the stage to see it.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void No_stage_lets_a_later_value_into_a_backtest(int refitEvery)
    {
        const int Known = 80;
        double[] shocked = Scaled(Scaled(Sales(), 0, new double[14]), Known - 1, 3);
        double[] total = Samples.Cumulate(Samples.Arma(96, 7, [], []).Select(step => Math.Max(0, 50 * step)));
        double[] demand = [.. Samples.Arma(96, 8, [], []).Select(draw => Math.Max(0, Math.Round((2 * draw) - 1)))];
        Func<double, double>[] futures = [value => 3 * value, _ => 0, value => -value - 0.5];
        var backtest = new Backtest
        {
            Model = new Forecaster(),
            Horizon = 2,
            Origins = 18,
            RefitEvery = refitEvery,
        };
        double[] EarlyForecasts(double[] values) =>
            [
                .. backtest
                    .Run(Monthly(values))
                    .Points.Where(point => string.CompareOrdinal(point.Origin, "2021-08") <= 0)
                    .Select(point => point.Forecast)
                    .SelectMany(point =>
                        new[] { point.Value, point.Mean, point.Intervals[1].Lower, point.Intervals[1].Upper }
                    ),
            ];

        foreach (double[] history in new[] { shocked, total, demand })
        {
            double[] expected = EarlyForecasts(history);
            Assert.NotEmpty(expected);
            Assert.All(futures, future =>
                Assert.Equal(expected, EarlyForecasts([.. history[..Known], .. history[Known..].Select(future)]))
            );
        }
    }

    /// <summary>Months from 2015 with growth, a season in proportion and 2% of noise.</summary>
    private static double[] Sales(int length = 96) =>
        [
            .. Samples
                .Arma(length, 11, [], [])
                .Select((noise, t) => 1000 * Math.Exp((0.004 * t) + (0.3 * double.SinPi(t / 6.0)) + (0.02 * noise))),
        ];

    private static double[] Scaled(double[] values, int first, params double[] factors) =>
        [.. values.Select((value, t) => t >= first && t < first + factors.Length ? value * factors[t - first] : value)];

    private static Series Monthly(double[] values) => new(values, TimeIndex.Monthly(2015, 1, values.Length));

    private static MixtureFit Fit(double[] values) => new Forecaster().Fit(Monthly(values));

    private static void ExpectMedians(MixtureFit expected, MixtureFit actual, double relative)
    {
        foreach ((ForecastPoint wanted, ForecastPoint got) in expected.Forecast(12).Zip(actual.Forecast(12)))
        {
            Expect.Close(wanted.Value, got.Value, relative);
        }
    }
}
