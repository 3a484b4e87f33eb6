using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class FindingsTests
{
    private static readonly Table Airline = Samples.Read("airline");
    private static readonly DateTime Monday = new(2021, 1, 4);

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    [InlineData("sqrt(y)")]
    public void A_known_level_trend_and_season_are_told_on_the_scale_of_the_data(string formula)
    {
        // The level is 1,000 in the first month ahead, and gains 60 a year.
        double Truth(int t) => (520 + (5 * t)) * (1 + (0.2 * double.CosPi((t - 6) / 6.0)));
        Series sales = Noisy(TimeIndex.Monthly(2012, 1, 96), Truth, deviation: 5);

        string text = Told(new Forecaster { Formula = formula }.Fit(sales));

        Assert.InRange(NumberAfter("level of y is about ", text), 970, 1030);
        Assert.InRange(NumberAfter("rising by about ", text), 35, 80);
        Assert.InRange(NumberAfter("highest in July (", text), 17, 22);
        Assert.InRange(NumberAfter("lowest in January (", text), 17, 22);
    }

    [Fact]
    public void Quarters_are_named_wherever_the_data_starts()
    {
        double[] season = [0, 30, -20, -10];
        Series sales = Noisy(TimeIndex.Quarterly(2010, 3, 41), t => 300 - (2 * t) + season[t % 4]);

        string text = Told(new Forecaster().Fit(sales));

        Assert.Matches("falling by .* highest in the fourth quarter .* lowest in the first quarter", text);
    }

    [Fact]
    public void Days_have_a_week_and_a_year()
    {
        double[] week = [0, -15, 0, 0, 0, 20, 0];
        double Year(int t) => 40 * double.CosPi(2 * (Monday.AddDays(t).DayOfYear - 196) / 365.25);
        Series sales = Noisy(TimeIndex.Every(TimeSpan.FromDays(1), Monday, 1200), t => 200 + week[t % 7] + Year(t));

        string text = Told(new Forecaster().Fit(sales));

        Assert.Contains("no clear trend", text, StringComparison.Ordinal);
        Assert.Matches("week it is highest on Saturdays .* lowest on Tuesdays", text);
        Assert.Matches("year it is highest in mid-July .* lowest in mid-January", text);
    }

    [Fact]
    public void Hours_have_a_day()
    {
        TimeIndex hours = TimeIndex.Every(TimeSpan.FromHours(1), Monday, 250);
        Series load = Noisy(hours, t => 500 + (200 * double.CosPi((t - 15) / 12.0)));

        Assert.Matches("day it is highest at 15:00 .* lowest at 03:00", Told(new Forecaster().Fit(load)));
    }

    [Fact]
    public void Weekdays_keep_their_names_across_holidays()
    {
        Table sales = OpenDays.Sales(OpenDays.Days(200, 17, 60, 61, 198));

        Assert.Contains("highest on Fridays", Told(new Forecaster().Fit(sales)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_rarely_gets_a_trend_or_a_season(bool cumulated)
    {
        const int Count = 60;
        string Findings(int seed)
        {
            double[] noise = new SeededRandom(seed).Normals(60);
            double[] values = [.. (cumulated ? Samples.Cumulate(noise) : noise).Select(value => 100 + value)];
            return Told(new Forecaster().Fit(new Series(values, TimeIndex.Monthly(2015, 1, values.Length))));
        }

        string[] texts = [.. Enumerable.Range(1, Count).Select(Findings)];

        Assert.InRange(texts.Count(text => !text.Contains("no clear trend", StringComparison.Ordinal)), 0, Count / 20);
        Assert.InRange(texts.Count(text => text.Contains("highest", StringComparison.Ordinal)), 0, Count / 20);
    }

    [Fact]
    public void The_range_is_that_of_the_forecast()
    {
        MixtureFit fit = new Forecaster().Fit(Airline);
        Interval first = fit.Forecast(1)[0].Intervals[0];

        Assert.Contains(
            $"between {first.Lower:0} and {first.Upper:0} for January 1961",
            Told(fit),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_trend_that_the_forecast_follows_on_little_evidence_is_told_as_doubtful()
    {
        var sales = new Series([310, 420, 500, 630], TimeIndex.Yearly(2020, 4));

        Assert.Contains("may be rising", Told(new Forecaster().Fit(sales)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bound_does_not_hide_the_trend_that_runs_into_it()
    {
        Series share = Noisy(TimeIndex.Monthly(2019, 1, 60), t => 20 + (1.25 * t), deviation: 0.5);

        string text = Told(new Forecaster { UpperBound = 100 }.Fit(share));

        Assert.InRange(NumberAfter("rising by about ", text), 8, 20);
    }

    [Fact]
    public void What_was_set_aside_is_told_in_round_numbers_and_marked_on_the_chart()
    {
        Series orders = Noisy(TimeIndex.Monthly(2017, 1, 84), t => t == 70 ? 48_012 : 1400 + (t >= 40 ? 500 : 0), 10);
        MixtureFit fit = new Forecaster().Fit(orders);

        string chart = fit.Forecast(12).ToSvg();

        Assert.Matches(@"spike at 2022-11 .*48,000 where about 1,\d\d0 .* 2020-05", Told(fit));
        Assert.Contains("spike to 48,000, off the scale", chart, StringComparison.Ordinal);
        Assert.Contains("level shift", chart, StringComparison.Ordinal);
    }

    [Fact]
    public void Sparse_demand_leads_with_its_mean_and_upper_quantiles()
    {
        var random = new SeededRandom(5);
        double[] sold = [.. Enumerable.Range(0, 96).Select(_ => random.Uniform() < 0.25 ? 2.0 : 0)];

        MixtureFit fit = new Forecaster().Fit(new Series(sold, TimeIndex.Monthly(2015, 1, sold.Length)));

        Expect.Close(fit.Forecast(1)[0].Mean, NumberAfter("The mean of y is about ", fit.Findings[0]), 0.05);
        Assert.Matches(@"95% chance of no more than \d\. The median is 0", fit.Findings[1]);
        Assert.All(fit.Forecast(12).Parts, parts => Assert.Equal((0, 0), (parts.Level, parts.Season)));
    }

    [Fact]
    public void A_saved_model_says_the_same_and_an_appended_one_moves_on()
    {
        MixtureFit fit = new Forecaster().Fit(Airline.Between(null, "1958-12"));
        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));

        Assert.Equal(fit.Findings, loaded.Findings);
        Assert.Matches("highest in (July|August) .* for January 1961", Told(loaded.Append(Airline)));
    }

    [Fact]
    public void A_model_of_format_version_1_has_findings_and_parts()
    {
        string path = Path.Combine(Samples.Root, "tests/Backshift.Tests/SavedModels/Fixtures/forecast.model.json");
        var fit = (MixtureFit)SavedModel.Load(path);
        Forecast forecast = fit.Forecast(1);

        Assert.Matches("level of .* 80% chance .* 2001-Q1", Told(fit));
        Expect.Close(forecast[0].Value, forecast.Parts[0].Level, 0.05);
    }

    [Fact]
    public void Regressors_need_no_future_values()
    {
        MixtureFit fit = new Forecaster { Formula = "consumption ~ dpi" }.Fit(Samples.Read("us-macro"));

        Assert.Matches("^With its regressors at their usual values.* within about", Told(fit));
    }

    [Fact]
    public void A_calendar_that_ends_still_has_a_summary()
    {
        MixtureFit fit = new Forecaster().Fit(Noisy(TimeIndex.Monthly(9995, 1, 58), _ => 100));

        Assert.Contains("9999-11", fit.Describe().With(fit.Forecast(1)).ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_format_for_people_has_the_findings_then_the_forecast_then_the_models()
    {
        MixtureFit fit = new Forecaster().Fit(Airline);
        Description whole = fit.Describe().With(fit.Forecast(3));
        using JsonDocument json = JsonDocument.Parse(whole.ToJson());

        string[] pages = [whole.ToString(), whole.ToMarkdown(), whole.ToLatex(), whole.ToHtml()];

        // LaTeX sets the headings on two lines, the second of which has the levels.
        const string Heading = @"lower( 80%| & upper[^\n]*\ntime & median & mean & 80\\%)";
        Assert.All(pages, page => Assert.Matches($"(?s)The level of passengers.*{Heading}.*Mixture of.*weight", page));
        Assert.Equal(
            fit.Findings,
            json.RootElement.GetProperty("findings").EnumerateArray().Select(s => s.GetString())
        );
    }

    [Theory]
    [InlineData(12345.6, 900, "12,300")]
    [InlineData(579.83, 1.9, "579.8")]
    [InlineData(0.4217, 2, "0.42")]
    [InlineData(-4_512_345, 80_000, "-4.51 million")]
    [InlineData(999_999.7, 5000, "1 million")]
    [InlineData(0, 3, "0")]
    [InlineData(1.234e-9, 1e-9, "1.2e-09")]
    public void Numbers_keep_the_digits_that_their_range_supports(double value, double width, string expected) =>
        Assert.Equal(expected, RoundNumbers.Within(value, width));

    private static string Told(MixtureFit fit) => string.Join(' ', fit.Findings);

    private static Series Noisy(TimeIndex time, Func<int, double> truth, double deviation = 1)
    {
        double[] noise = new SeededRandom(7).Normals(time.Length);
        return new Series([.. noise.Select((error, t) => truth(t) + (deviation * error))], time);
    }

    private static double NumberAfter(string words, string text)
    {
        Match match = Regex.Match(text, Regex.Escape(words) + @"([\d,.]*\d)");
        Assert.True(match.Success, text);
        return double.Parse(match.Groups[1].Value, NumberStyles.Number, CultureInfo.InvariantCulture);
    }
}
