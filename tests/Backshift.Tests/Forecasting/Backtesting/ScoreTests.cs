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
    [InlineData(2)]
    [InlineData(4)]
    public void Forecasts_of_weeks_are_not_scored_against_days(int weeks)
    {
        var start = new DateTime(2024, 1, 1);
        var forecast = new Series(new double[weeks], TimeIndex.Every(TimeSpan.FromDays(7), start, weeks), "value");
        var days = new Series(new double[40], TimeIndex.Every(TimeSpan.FromDays(1), start, 40));

        Expect.Refused(() => ForecastScore.Of(forecast, days), "another calendar");
    }
}
