using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Tests.Support;
using static Backshift.Tests.Support.Openings;

namespace Backshift.Tests.Forecasting;

public sealed class ClosedStageTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(69, null)]
    [InlineData(70, null)]
    [InlineData(70, 7)]
    public void A_day_that_is_always_zero_gets_a_row_of_zero(int past, int? period)
    {
        DateTime[] days = Days(14, _ => true)[..(past + 14)];
        FittedModel fit = Reloaded(new Forecaster { Period = period }.Fit(Sales(days[..past], IsNoSunday), Token));
        Forecast forecast = fit.Forecast(Forecaster.DefaultHorizon(fit));
        ExpectForecast(days[past..], forecast, IsNoSunday);
        Assert.Contains(((MixtureFit)fit).Findings, sentence => sentence.Contains("Sunday", StringComparison.Ordinal));
        Assert.Equal(14, fit.HorizonThrough(forecast[^1].Time));
        foreach ((ForecastParts parts, ForecastPoint point) in forecast.Parts.Zip(forecast))
        {
            Expect.Close(point.Value, parts.Level + parts.Season + parts.Calendar + parts.Regressors, 1e-12);
        }
    }

    [Fact]
    public void Nights_of_zero_leave_logarithms_possible_and_are_no_sparse_demand()
    {
        static bool IsDaytime(DateTime time) => time.Hour is >= 8 and < 18;

        DateTime[] hours = Hours(5, _ => true);
        MixtureFit fit = new Forecaster().Fit(Sales(hours[..^45], IsDaytime), Token);
        ExpectForecast(hours[^45..], fit.Forecast(45), IsDaytime);
        Assert.Contains(fit.Components, component => component.InLogs);
        Series history = fit.Forecast(1).History!();
        Assert.Equal(Sales(hours[8..^45], IsDaytime)["y"], history);
    }

    [Fact]
    public void New_rows_move_the_origin_even_if_they_are_zero_or_have_no_times()
    {
        DateTime[] days = Days(12, _ => true);
        MixtureFit fit = new Forecaster().Fit(Sales(days[..69], IsNoSunday), Token);
        ExpectForecast(days[70..77], Reloaded(fit.Append(Sales([days[69]], IsNoSunday))).Forecast(7), IsNoSunday);
        ExpectForecast(days[75..], fit.Append(Sales(days[69..75], IsNoSunday)["y"].Values).Forecast(9), IsNoSunday);
        Assert.Contains(fit.Append(Sales(days[69..71])).Warnings, warning => warning.Code == WarningCode.SuspectData);
    }

    [Fact]
    public void A_backtest_scores_the_zeros_too()
    {
        var backtest = new Backtest
        {
            Horizon = 7,
            Origins = 8,
            RefitEvery = 4,
        };
        BacktestResult result = backtest.Run(Sales(Days(12, _ => true), IsNoSunday), cancellation: Token);
        Assert.Equal(56, result.Points.Count);
        Assert.All(result.Points, point => Expect.Close(point.Actual, point.Forecast.Value, 0.05));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void Months_out_of_season_are_zero(int years)
    {
        double[] season = [0, 0, 0, 0, 200, 600, 1500, 1400, 400, 0, 0, 0];
        double[] noise = Samples.Arma(12 * years, seed: 3, [], []);
        double[] values = [.. noise.Select((shock, t) => season[t % 12] * (1 + (0.03 * shock)))];
        MixtureFit fit = new Forecaster().Fit(new Series(values, TimeIndex.Monthly(2015, 1, values.Length)), Token);
        foreach ((double mean, ForecastPoint point) in season.Zip(Reloaded(fit).Forecast(12)))
        {
            Expect.Close(mean, point.Value, 0.12);
            Assert.InRange(point.Intervals[0].Upper, 0, 2 * mean);
        }
    }

    [Fact]
    public void A_flag_closes_any_day_and_opens_any_day()
    {
        DateTime[] days = Days(21, _ => true);
        double[] open = Array.ConvertAll(days, day => IsNoSunday(day) ? 1.0 : 0);
        (open[^5], open[^1]) = (0, 1);
        double[] values = [.. days.Select((day, t) => t < 140 ? open[t] * Value(day) : double.NaN)];
        MixtureFit fit = new Forecaster { Formula = "y ~ open" }.Fit(
            Table.FromDates(days, ("y", values), ("open", open)),
            Token
        );
        Assert.Empty(fit.Warnings);
        Assert.Equal(
            open[140..],
            Reloaded(fit).Forecast(7).Select(point => point.Value > 50 ? 1 : point.Intervals[1].Upper)
        );
    }

    [Fact]
    public void Nothing_is_told_of_a_day_or_a_regressor_that_only_closed_days_have_shown()
    {
        DateTime[] days = Days(21, _ => true);
        double[] holiday = [.. days.Select((_, t) => t is 30 or 73 ? 1.0 : 0)];
        double[] open = [.. days.Select((day, t) => IsNoSunday(day) ? 1 - holiday[t] : 0)];
        double[] values = [.. days.Select((day, t) => open[t] * Value(day) * (1 + (0.2 * (t % 7))))];
        Table data = Table.FromDates(days, ("y", values), ("holiday", holiday), ("open", open));
        MixtureFit fit = new Forecaster { Formula = "y ~ holiday + open" }.Fit(data, Token);

        Assert.Empty(fit.Warnings);
        Assert.Empty(fit.RegressorEffects);
        Assert.Contains("closed times alone: 'holiday'", fit.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(fit.Findings, sentence => sentence.Contains("Sunday", StringComparison.Ordinal));
        Assert.Equal(fit.Findings, ((MixtureFit)Reloaded(fit)).Findings);
    }

    [Fact]
    public void A_closed_level_of_a_factor_is_not_its_base()
    {
        DateTime[] days = Days(21, _ => true);
        double[] levels = [.. days.Select((_, t) => (double)(t * t % 11 % 3))];
        double[] means = [.. days.Select((day, t) => levels[t] * Mean(day))];
        double[] values = [.. days.Select((day, t) => t < 136 ? levels[t] * Value(day) : double.NaN)];
        Table data = Table.FromDates(days, ("y", values), ("shifts", levels));
        MixtureFit fit = new Forecaster { Formula = "y ~ factor(shifts)" }.Fit(data, Token);
        Assert.Empty(fit.Warnings);
        Assert.Contains(fit.Findings, text => text.Contains("'factor(shifts)' is '0'", StringComparison.Ordinal));
        Expect.Close(means[136..], [.. Reloaded(fit).Forecast(11).Select(point => point.Value)], 0.05);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    [InlineData(0.8)]
    public void Zeros_at_random_close_nothing(double share)
    {
        var random = new Random(5);
        bool FindsClosure(int draw)
        {
            TimeIndex time =
                draw % 2 == 0 ? TimeIndex.Monthly(2020, 1, 36) : TimeIndex.Every(TimeSpan.FromDays(1), Monday, 36);
            double[] values = [.. Enumerable.Range(0, 36).Select(_ => random.NextDouble() < share ? 0 : 1.0)];
            Design rows = Design.Build(formula: null, new Series(values, time), "forecast", DesignFeatures.Regressors);
            return ClosedStage.Find(ZeroCalendar.Of(rows), flags: [], Token) is not null;
        }

        Assert.InRange(Enumerable.Range(0, 400).Count(FindsClosure), 0, 8);
    }

    private static bool IsNoSunday(DateTime day) => day.DayOfWeek != DayOfWeek.Sunday;
}
