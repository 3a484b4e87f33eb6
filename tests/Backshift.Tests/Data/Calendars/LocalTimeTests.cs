using System.Globalization;
using System.Text;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;
using static Backshift.Tests.Support.Openings;

namespace Backshift.Tests.Data;

/// <summary>In 2024 Berlin's clocks went forward on 31 March and back on 27 October, each at 01:00 UTC.</summary>
public sealed class LocalTimeTests
{
    private const string Berlin = "Europe/Berlin";
    private const string WithOffset = "yyyy-MM-dd HH:mmzzz";
    private const string Bare = "yyyy-MM-dd HH:mm";
    private const string InUtc = "u";

    private static readonly DateTimeOffset Spring = new(2024, 3, 31, 1, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset Autumn = new(2024, 10, 27, 1, 0, 0, TimeSpan.Zero);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true, WithOffset, null)]
    [InlineData(false, WithOffset, null)]
    [InlineData(true, Bare, Berlin)]
    [InlineData(false, Bare, Berlin)]
    [InlineData(false, InUtc, Berlin)]
    public void The_day_keeps_its_shape_after_a_change(bool inSpring, string spelling, string? zone)
    {
        DateTimeOffset[] times = Around(inSpring, -500, 54);
        MixtureFit whole = new Forecaster().Fit(Read(times[..^24], spelling, zone), Token);
        ExpectTimes(times[^24..], whole.Forecast(24));

        FittedModel before = Reloaded(new Forecaster().Fit(Read(times[..490], spelling, zone), Token));
        ExpectTimes(times[^24..], Reloaded(before.Append(Read(times[490..^24], spelling, zone))).Forecast(24));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Forecasts_skip_and_repeat_the_hour_that_the_clock_does(bool inSpring)
    {
        DateTimeOffset[] times = Around(inSpring, -500, 14);
        Table history = Read(times[..490], Bare, Berlin);
        FittedModel automatic = Reloaded(new Forecaster().Fit(history, Token));
        ExpectTimes(times[490..], automatic.Forecast(24));
        Assert.Equal(Labels(times[490..]), automatic.Forecast(24).Parts.Select(parts => parts.Time));

        FittedModel named = Reloaded(new ArimaModel(0, 0, 0).Fit(history, Token));
        Assert.Equal(Labels(times[490..]), named.Forecast(24).Select(point => point.Time));
        string last = Spell(times[^1].DateTime);
        Assert.Equal((24, 24), (automatic.HorizonThrough(last), named.HorizonThrough(last)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Future_values_show_a_change_that_is_to_come(bool inSpring)
    {
        DateTimeOffset[] times = Around(inSpring, -500, 14);
        string Row(DateTimeOffset time, int t) =>
            FormattableString.Invariant($"{Labels([time])[0]},{(t < 490 ? Value(time.DateTime) : null)},{t * t % 7}\n");

        Table data = Read("time,y,x\n" + string.Concat(times.Select(Row)), zone: null);
        ExpectTimes(times[490..], new Forecaster { Formula = "y ~ x" }.Forecast(data));
    }

    [Fact]
    public void Opening_hours_stay_local_and_a_backtest_pairs_the_right_rows()
    {
        DateTimeOffset[] times = [.. Around(inSpring: false, -600, 100).Where(time => time.Hour is >= 9 and < 17)];
        ExpectTimes(times[^8..], new Forecaster().Forecast(Read(times[..^8], WithOffset, zone: null), 8));

        var backtest = new Backtest
        {
            Horizon = 24,
            Origins = 2,
            RefitEvery = 0,
        };
        BacktestResult result = backtest.Run(Read(Around(inSpring: true, -500, 14), Bare, Berlin), cancellation: Token);
        Assert.All(result.Points, point => Expect.Close(point.Actual, point.Forecast.Value, 0.05));
    }

    [Fact]
    public void The_repeated_hour_is_read_in_the_order_of_the_rows()
    {
        DateTimeOffset[] times = Around(inSpring: false, -20, 20);
        (string, double)[] rows = [.. times.Select((time, t) => (Spell(time.DateTime), (double)t))];
        double[] rising = [.. Enumerable.Range(0, 40).Select(t => (double)t)];
        Assert.Equal(rising, Read(Csv(rows), Berlin)["y"]);
        Assert.Equal(rising, Read(Csv(Enumerable.Reverse(rows)), Berlin)["y"]);
        Expect.Refused(() => Read(Csv(rows), zone: null), "2024-10-27 02:00 is repeated", "ReadOptions.TimeZone");
    }

    [Theory]
    [InlineData("europe/berlin", "2024-01-01 10:00", "'Europe/Berlin'")]
    [InlineData("new york", "2024-01-01 10:00", "'America/New_York'")]
    [InlineData("Europe/Berln", "2024-01-01 10:00", "'Europe/Berlin'")]
    [InlineData("Tokyo Standard Time", "2024-01-01 10:00", "'Asia/Tokyo'")]
    [InlineData("", "2024-01-01 10:00", "Give an IANA name")]
    [InlineData(Berlin, "2024-03-31 02:30", "skipped")]
    [InlineData(Berlin, "2024-03", "has no effect")]
    public void A_zone_that_does_not_fit_is_refused(string zone, string time, string cause) =>
        Expect.Refused(() => Read(Csv([(time, 1)]), zone), cause);

    private static DateTimeOffset[] Around(bool inSpring, int firstHour, int endHour)
    {
        DateTimeOffset Local(int hour) =>
            (inSpring ? Spring : Autumn).AddHours(hour).ToOffset(TimeSpan.FromHours(inSpring == (hour >= 0) ? 2 : 1));

        return [.. Enumerable.Range(firstHour, endHour - firstHour).Select(Local)];
    }

    private static string[] Labels(DateTimeOffset[] times, string spelling = WithOffset) =>
        Array.ConvertAll(times, time => time.ToString(spelling, CultureInfo.InvariantCulture));

    private static Table Read(DateTimeOffset[] times, string spelling, string? zone) =>
        Read(Csv(Labels(times, spelling).Zip(times.Select(time => Value(time.DateTime)))), zone);

    private static Table Read(string text, string? zone) =>
        TableFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new ReadOptions { TimeZone = zone });

    private static void ExpectTimes(DateTimeOffset[] times, Forecast forecast)
    {
        Assert.Equal(Labels(times), forecast.Select(point => point.Time));
        ExpectForecast(Array.ConvertAll(times, time => time.DateTime), forecast);
    }
}
