using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>Lists of holidays, in the library and in the tool.</summary>
public sealed class HolidayListTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_country_lists_a_holiday_on_its_date_and_where_it_is_observed()
    {
        IReadOnlyList<Holiday> american = HolidayList.OfCountry("US", 2022, 2022);

        Assert.Contains(new Holiday(new DateOnly(2022, 12, 25), "Christmas"), american);
        Assert.Contains(new Holiday(new DateOnly(2022, 12, 26), "Christmas"), american);
        Assert.NotEmpty(HolidayList.OfCountry("TR", 2070, 2090));
    }

    [Theory]
    [InlineData("date,name\n2024-12-25,Christmas\n2024-02-03,\"Fair, day 1\"\n")]
    [InlineData("Feiertag;Datum\nChristmas;25/12/2024\nFair, day 1;03/02/2024\n")]
    [InlineData("country,ds,holiday\nUS,12/25/2024,Christmas\n\nUS,2/3/2024,\"Fair, day 1\"\n")]
    public void A_file_is_read_as_people_write_it(string text)
    {
        Holiday[] expected =
        [
            new(new DateOnly(2024, 2, 3), "Fair, day 1"),
            new(new DateOnly(2024, 12, 25), "Christmas"),
        ];

        Assert.Equal(expected, HolidayList.Read(scratch.File("days.csv", text)));
    }

    [Theory]
    [InlineData("date,name\n2024-01-01,a\n2024-02-30,b\n", "3 has '2024-02-30'")]
    [InlineData("2024-13-01,a\n2024-02-01,b\n", "1 has '2024-13-01'")]
    [InlineData("01/02/2024,a\n03/04/2024,b\n", "day first")]
    [InlineData("date,name\n", "no dates")]
    public void A_bad_file_is_refused_by_name(string text, string cause) =>
        Tool.Refuses(cause, "forecast", Sales(), "--holidays", scratch.File("days.csv", text));

    [Fact]
    public void Bad_values_of_the_option_are_refused()
    {
        Tool.Refuses("'XX'", "forecast", Sales(), "--holidays", "XX");
        Tool.Refuses("absent.csv", "forecast", Sales(), "--holidays", "absent.csv");
        Tool.Refuses("not both", "forecast", Sales(), "--holidays", "auto", "--holidays", "none");
        Tool.Refuses("--holidays", "backtest", Sales(), "--using", "arima", "--holidays", "US");
    }

    [Fact]
    public void The_tool_forecasts_and_backtests_with_a_file()
    {
        string fairs = scratch.File(
            "fairs.csv",
            "2024-01-21,Fair\n2024-02-27,Fair\n2024-04-04,Fair\n2024-05-11,Fair\n"
        );
        JsonNode result = Tool.Json("forecast", Sales(), "--holidays", fairs, "--horizon", "12");
        string[] backtest = ["backtest", Sales(), "--horizon", "14", "--format", "json"];

        Assert.Equal("Fair", (string?)result["calendar"]![0]!["name"]);
        Assert.InRange((double)result["forecast"]![11]!["value"]!, 185, 215);
        Assert.NotEqual(Tool.Run(backtest).Output, Tool.Run([.. backtest, "--holidays", fairs]).Output);
    }

    /// <summary>Days to 29 April 2024, of which every 37th is twice the rest.</summary>
    private string Sales()
    {
        string Line(double noise, int t) =>
            Invariant($"{new DateOnly(2024, 1, 1).AddDays(t):O},{(t % 37 == 20 ? 200 : 100) + (3 * noise):F1}\n");

        return scratch.File("sales.csv", "day,sales\n" + string.Concat(new SeededRandom(2).Normals(120).Select(Line)));
    }
}
