using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class ScoreTests
{
    [Fact]
    public void A_written_forecast_scores_as_the_backtest_from_its_origin()
    {
        using var scratch = new Scratch();
        string airline = Samples.Classic("airline");
        string plan = scratch.File("plan.csv");
        string[] model = [airline, "log(passengers)", "--horizon", "12", "--level", "50,97.5"];
        Tool.Run(["arima", .. model, "--order", "1,1,0", "--to", "1959-12", "--output", plan]);

        JsonNode score = Tool.Json("score", plan, airline, "log(passengers)");
        JsonNode backtest = Tool.Json(["backtest", .. model, "--using", "arima --order 1,1,0", "--origins", "1"]);

        Assert.Equal(backtest["planning"]!.ToJsonString(), score["planning"]!.ToJsonString());
        Assert.Equal(backtest["accuracy"]!.ToJsonString(), score["accuracy"]!.ToJsonString());
    }

    [Fact]
    public void Ids_and_times_that_do_not_match_are_counted_and_named()
    {
        using var scratch = new Scratch();
        string plan = scratch.File("plan.csv", "id,time,value\na,2024-01,10\na,2024-02,10\nb,2024-01,5\n");
        string actuals = scratch.File("actuals.csv", "shop,month,y\nc,2024-01,1\na,2024-02,8\na,2024-03,9\n");

        JsonNode score = Tool.Json("score", plan, actuals, "y", "--id", "shop");

        string[] expected =
        [
            "series-without-actuals b ",
            "series-without-forecast c ",
            "time-without-actual a 2024-01",
            "time-without-forecast a 2024-03",
        ];
        Assert.Equal(
            expected,
            score["unmatched"]!.AsArray().Select(row => $"{row!["kind"]} {row["id"]} {row["time"]}")
        );
        Assert.Equal(4, score["warnings"]!.AsArray().Count);
        Assert.Equal(25, (double)score["planning"]![0]!["wape"]!);
        Assert.Equal(1, (int)score["planning"]![2]!["count"]!);
        Tool.Refuses("lacks the columns time and value", "score", actuals, plan);
    }

    [Theory]
    [InlineData("--where", "state=ALABAMA")]
    [InlineData("--id", "state")]
    public void A_forecast_in_json_scores_as_it_does_in_csv(string option, string value)
    {
        using var scratch = new Scratch();
        string[] data = [Samples.Classic("state-production"), "log(gsp)", option, value];
        string Scored(string name)
        {
            string plan = scratch.File(name);
            Tool.Run(["arima", .. data, "--order", "0,1,0", "--to", "1983", "--horizon", "3", "--output", plan]);
            return Tool.Json(["score", plan, .. data]).ToJsonString();
        }

        Assert.Equal(Scored("plan.csv"), Scored("plan.json"));
        Tool.Refuses("has a forecast", ["score", scratch.File("fit.json", "{\"schema\":1}"), .. data]);
        Tool.Refuses("not a whole result", ["score", scratch.File("cut.json", "{\"schema\":1,"), .. data]);
    }

    [Fact]
    public void Subtotals_are_told_from_series_that_have_no_actual_values()
    {
        using var scratch = new Scratch();
        string plan = scratch.File("plan.csv", "id,time,value\n/,2024,9\nN/,2024,9\nN/a,2024,4\nN/b,2024,5\n");
        string actuals = scratch.File("actuals.csv", "region,shop,year,y\nN,a,2023,1\nN,a,2024,5\n");

        JsonNode score = Tool.Json("score", plan, actuals, "y", "--id", "region,shop");

        Assert.Equal(2, (int)score["unmatched_counts"]!["subtotal"]!);
        Assert.Equal(1, (int)score["unmatched_counts"]!["series_without_actuals"]!);
        Assert.Equal(20, (double)score["planning"]![0]!["wape"]!);
    }

    [Fact]
    public void A_lone_date_is_scored_with_a_warning_and_two_days_are_not_scored_against_weeks()
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Enumerable.Range(1, 28).Select(day => Invariant($"2024-01-{day:00},{day}\n"));
        string days = scratch.File("days.csv", "day,y\n" + string.Concat(rows));
        string lone = scratch.File("lone.csv", "time,value\n2024-01-22,170\n");
        string pair = scratch.File("pair.csv", "time,value\n2024-01-22,22\n2024-01-23,23\n");

        Assert.Equal("suspect-data", (string?)Tool.Json("score", lone, days)["warnings"]![0]!["code"]);
        Assert.Equal(5, (double)Tool.Json("score", lone, days, "--aggregate", "week")["accuracy"]![0]!["mae"]!);
        Tool.Refuses("another calendar", "score", pair, days, "--aggregate", "week");
    }

    [Fact]
    public void A_models_own_forecast_of_one_week_is_not_scored_against_days()
    {
        var start = new DateTime(2024, 1, 1);
        var weeks = new Series([7.0, 9, 8, 6, 9, 7, 8, 9], TimeIndex.Every(TimeSpan.FromDays(7), start, 8), "y");
        var days = new Series(new double[70], TimeIndex.Every(TimeSpan.FromDays(1), start, 70), "y");
        var forecast = new Forecaster().Fit(weeks).Forecast(1);

        Expect.Refused(() => ForecastScore.Of(forecast, days), "another calendar");
    }

    [Fact]
    public void Limits_in_the_wrong_order_are_refused()
    {
        using var scratch = new Scratch();
        string plan = scratch.File("plan.csv", "time,value,lo95,hi95\n1960-01,400,450,350\n");

        Tool.Refuses("lower limit above its upper", "score", plan, Samples.Classic("airline"));
    }

    [Theory]
    [InlineData(2, 40)]
    [InlineData(4, 40)]
    [InlineData(4, 2)]
    public void Forecasts_of_weeks_are_not_scored_against_days(int weeks, int dayCount)
    {
        var start = new DateTime(2024, 1, 1);
        var forecast = new Series(new double[weeks], TimeIndex.Every(TimeSpan.FromDays(7), start, weeks), "value");
        var days = new Series(new double[dayCount], TimeIndex.Every(TimeSpan.FromDays(1), start, dayCount));

        Expect.Refused(() => ForecastScore.Of(forecast, days), "another calendar");
    }
}
