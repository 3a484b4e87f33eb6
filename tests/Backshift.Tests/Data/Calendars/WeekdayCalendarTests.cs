using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Data;

public sealed class WeekdayCalendarTests
{
    private static readonly ReadOptions Skip = new() { EmptyRowsAreMissing = false };
    private static readonly int[] Holidays = [20, 47, 48, 104];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(10, 0)]
    [InlineData(11, 11)]
    [InlineData(90, 90)]
    public void More_than_ten_absent_weekdays_are_missing_values(int absent, int missing)
    {
        DateOnly[] days = OpenDays.Days(60 + absent, [.. Enumerable.Range(33, absent)]);
        Table series = OpenDays.Sales(days);
        Assert.Equal((60 + missing, missing), (series.RowCount, series["y"].Count(double.IsNaN)));
        Assert.Equal(OpenDays.Label(days[33]), series.Time.Label(33 + missing));

        DateTime[] times = Array.ConvertAll(days, day => day.ToDateTime(TimeOnly.MinValue));
        Table panel = Table.FromPanel(Array.ConvertAll(days, _ => "a"), times, ("y", OpenDays.Values(days)));
        Assert.Equal(60 + missing, panel.RowCount);
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(11, 11)]
    public void So_are_those_before_appended_rows(int absent, int missing)
    {
        DateOnly[] days = OpenDays.Days(51 + absent, [.. Enumerable.Range(50, absent)]);
        double[] values = OpenDays.Values(days);
        var model = new ArimaModel(0, 0, 2);
        ArimaFit dated = model.Fit(OpenDays.Sales(days[..50]), Token).Append(OpenDays.Sales(days[50..]));
        ArimaFit numbered = model
            .Fit(values.AsSpan(0, 50), Token)
            .Append([.. Enumerable.Repeat(double.NaN, missing), values[50]]);
        Assert.Equal(OpenDays.Label(OpenDays.Day(51 + absent)), dated.Forecast(1)[0].Time);
        Expect.Close(numbered.Forecast(1)[0].Value, dated.Forecast(1)[0].Value, 1e-12);
    }

    [Fact]
    public void Skipped_empty_rows_are_absent_rows()
    {
        string absent = Text.Describe(Text.Read(Prices(emptyOnHolidays: false)));
        Assert.Equal(absent, Text.Describe(Text.Read(Prices(emptyOnHolidays: true), Skip)));

        const string Weekends = "date,y / 2024-01-04,1 / 2024-01-05,2 / 2024-01-06, / 2024-01-07, / 2024-01-08,3";
        Assert.Equal("weekdays, 2024-01-04 to 2024-01-08: 1 2 3", Text.Describe(Text.Read(Weekends, Skip)));

        const string Months = "date,y / 2024-01-30,1 / 2024-01-31,. / 2024-02-01,2 / 2024-02-02,3";
        Table sums = Text.Read(Months, Skip with { Aggregation = Aggregation.Sum(CalendarUnit.Day) });
        Assert.Equal([1, 0, 2, 3], Text.Only(sums));
    }

    [Fact]
    public void Skipping_serves_batches_and_panels()
    {
        const string Shops =
            "id,date,y / a,2024-01-05,1 / a,2024-01-08, / a,2024-01-09,2 / "
            + "b,2024-01-05,3 / b,2024-01-08, / b,2024-01-09,4";
        ReadOptions options = Skip with { IdColumn = "id" };
        Assert.Equal([1, 2, 3, 4], Text.Read(Shops, options).Numbers("y"));
        Assert.Equal(
            ["a weekdays, 2024-01-05 to 2024-01-09: 1 2", "b weekdays, 2024-01-05 to 2024-01-09: 3 4"],
            Text.Each(new MemoryStream(Text.Bytes(Shops)), options)
        );
    }

    [Fact]
    public void Skipping_hides_no_slip_and_is_refused_on_other_calendars()
    {
        const string Slip = "date,y / 2024-01-04,1 / 2024-01-05, / 2024-01-08,2x / 2024-01-09,3 / 2024-01-10,4";
        Expect.Refused(() => Text.Only(Text.Read(Slip, Skip)), "'2x'", "2024-01-08");
        Expect.Refused(() => Text.Read("date,y / 2024-01,1 / 2024-02, / 2024-03,3", Skip), "Monday to Friday");
        Expect.Refused(() => Text.Read("date,y / 2024-01-05,1 / 2024-01-12, / 2024-01-19,3", Skip), "Monday to Friday");
        Expect.Refused(() => Text.Read("date,y / 2024-01-05,1 / 2024-01-06,2 / 2024-01-07,", Skip), "Monday to Friday");
    }

    [Theory]
    [InlineData("forecast", "diff(y)")]
    [InlineData("identify", "diff(y)")]
    [InlineData("arima", "diff(y)", "--order", "1,0,0")]
    [InlineData("arfima", "diff(y)", "--order", "0,0")]
    [InlineData("statespace", "diff(y)", "--system", "local-level")]
    [InlineData("regress", "y ~ lag(y,1)")]
    [InlineData("garch", "100*diff(log(y))")]
    [InlineData("backtest", "diff(y)", "--origins", "2")]
    public void Every_family_says_what_empty_holidays_cost(string command, params string[] arguments)
    {
        using var scratch = new Scratch();
        string[] call = [command, scratch.File("prices.csv", Prices(emptyOnHolidays: true)), .. arguments];
        string warning = Assert.Single(Warnings(Tool.Json(call)), text => text.Contains("--empty-rows skip"));
        Assert.Contains("as at 2021-02-01, also costs the next day's return", warning, StringComparison.Ordinal);
        Assert.Contains("3 rows", warning, StringComparison.Ordinal);
        Assert.DoesNotContain(Warnings(Tool.Json([.. call, "--empty-rows", "skip"])), text => text.Contains("empty"));
    }

    [Fact]
    public void So_do_a_panel_a_refusal_and_a_saved_model()
    {
        using var scratch = new Scratch();
        string prices = scratch.File("prices.csv", Prices(emptyOnHolidays: true));
        string[] rows = File.ReadAllLines(prices)[1..];
        string units = string.Concat(rows.Select(row => $"a,{row}\nb,{row}\n"));
        string panel = scratch.File("panel.csv", "id,date,y\n" + units);
        Assert.Contains("--empty-rows skip", Warnings(Tool.Json("panel", panel, "y ~ lag(y,1)", "--id", "id"))[0]);

        Tool.Refuses("--empty-rows skip", "fracdiff", prices);

        string saved = scratch.File("model.json");
        JsonNode early = Tool.Json("regress", prices, "y ~ lag(y,1)", "--to", "2021-01-29", "--save", saved);
        Assert.DoesNotContain(Warnings(early), text => text.Contains("empty"));
        Assert.Contains("--empty-rows skip", Warnings(Tool.Json("forecast", prices, "--model", saved))[0]);
    }

    [Fact]
    public void Empty_rows_that_cost_no_other_row_and_closures_get_no_such_warning()
    {
        ArimaFit levels = new ArimaModel(0, 1, 0).Fit(Text.Read(Prices(emptyOnHolidays: true)), Token);
        Assert.DoesNotContain(levels.Warnings, warning => warning.Message.Contains("empty"));

        Table closed = OpenDays.Sales(OpenDays.Days(90, [.. Enumerable.Range(30, 20)]));
        ArimaFit changes = new ArimaModel(0, 0, 0) { Formula = "diff(y)" }.Fit(closed, Token);
        Assert.Equal(68, changes.ObservationCount);
        Assert.DoesNotContain(changes.Warnings, warning => warning.Message.Contains("empty"));
    }

    private static string[] Warnings(JsonNode result) =>
        [.. result["warnings"]!.AsArray().Select(warning => (string)warning!["message"]!)];

    private static string Prices(bool emptyOnHolidays)
    {
        double[] prices = [.. Samples.Cumulate(Samples.Arma(150, 3, [], [])).Select(change => 100 + change)];
        Array.ForEach(Holidays, holiday => prices[holiday] = double.NaN);
        return emptyOnHolidays
            ? OpenDays.Csv(OpenDays.Days(150), prices)
            : OpenDays.Csv(OpenDays.Days(150, Holidays), Array.FindAll(prices, double.IsFinite));
    }
}
