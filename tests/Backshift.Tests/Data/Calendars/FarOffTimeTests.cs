using System.Globalization;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Data;

public sealed class FarOffTimeTests
{
    /// <summary>Enough rows that a gap of 7,000 years is not irregular for its length alone.</summary>
    private const int Rows = 400;

    private static readonly string[] Calendars =
    [
        "years",
        "quarters",
        "months",
        "slashes",
        "weeks",
        "weekdays",
        "days",
        "hours",
    ];

    public static MatrixTheoryData<string, string> Slips => new(Calendars, ["9020", "0202"]);

    [Theory]
    [MemberData(nameof(Slips))]
    public void A_far_off_time_is_named_in_a_series_a_panel_and_a_batch(string calendar, string year)
    {
        string[] times = Times(calendar);
        Assert.Equal(Rows, Text.Read(Csv(times)).RowCount);

        times[^1] = WithYear(times[^1], year);
        string named = year.TrimStart('0');
        Expect.Refused(() => Text.Read(Csv(times)), named, "Correct its year");

        string units = "id,date,y,x\n" + Lines(Times(calendar), "a,") + Lines(times, "b,");
        var options = new ReadOptions { IdColumn = "id", Columns = ["y"] };
        Expect.Refused(() => Text.Read(units, options), named, "Correct its year");
        List<string> batch = Text.Each(new MemoryStream(Text.Bytes(units)), options);
        Assert.DoesNotContain("fails", batch[0], StringComparison.Ordinal);
        Assert.Contains("Correct its year", batch[1], StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Slips))]
    public void It_is_named_in_appended_and_future_rows(string calendar, string year)
    {
        string[] times = Times(calendar);
        var model = new ArimaModel(1, 0, 0) { Formula = "y ~ x" };
        ArimaFit fit = model.Fit(Text.Read(Csv(times[..^2])), TestContext.Current.CancellationToken);
        var options = new ReadOptions { DateOrder = calendar == "slashes" ? DateOrder.DayFirst : null };
        string slip = WithYear(times[^1], year);
        string[][] files =
        [
            [slip],
            [times[^2], slip],
        ];
        foreach (string[] rows in files)
        {
            Table Later() => Text.Read(Csv(rows), options);
            Expect.Refused(() => fit.Append(Later()), year.TrimStart('0'));
            Expect.Refused(() => fit.Forecast(1, new ForecastOptions { Future = Later() }), year.TrimStart('0'));
        }
    }

    [Theory]
    [InlineData(CalendarUnit.Week)]
    [InlineData(CalendarUnit.Month)]
    [InlineData(CalendarUnit.Year)]
    public void It_is_named_among_transactions(CalendarUnit unit)
    {
        var options = new ReadOptions { Aggregation = Aggregation.Sum(unit) };
        Expect.Refused(() => Text.Read(Csv([.. Times("days"), "9020-01-03"]), options), "9020-01-03");
    }

    [Fact]
    public void A_long_record_may_have_early_figures_centuries_apart()
    {
        string[] years = ["1000", "1500", "1600", "1700", .. Times("years")[^200..]];
        Assert.Equal(1021, Text.Read(Csv(years).Replace("date", "year", StringComparison.Ordinal)).RowCount);
    }

    private static string[] Times(string calendar) => [.. Enumerable.Range(0, Rows).Select(t => Time(calendar, t))];

    private static string Time(string calendar, int t)
    {
        var start = new DateTime(1990, 1, 1);
        return calendar switch
        {
            "years" => Invariant($"{2021 - Rows + t}"),
            "quarters" => Invariant($"{1920 + (t / 4)}-Q{1 + (t % 4)}"),
            "months" => Invariant($"{start.AddMonths(t):yyyy-MM}"),
            "slashes" => start.AddMonths(t).ToString("dd/MM/yyyy", CultureInfo.InvariantCulture),
            "weeks" => Invariant($"{start.AddDays(7 * t):yyyy-MM-dd}"),
            "weekdays" => OpenDays.Label(OpenDays.Day(t)),
            "days" => Invariant($"{start.AddDays(t):yyyy-MM-dd}"),
            _ => Invariant($"{start.AddHours(t):yyyy-MM-dd HH:mm}"),
        };
    }

    private static string WithYear(string time, string year) =>
        time.Contains('/', StringComparison.Ordinal) ? time[..^4] + year : year + time[4..];

    private static string Csv(string[] times) => "date,y,x\n" + Lines(times, id: "");

    private static string Lines(string[] times, string id) =>
        string.Concat(times.Select((time, t) => Invariant($"{id}{time},{t * 7 % 13},{t * 5 % 11}\n")));
}
