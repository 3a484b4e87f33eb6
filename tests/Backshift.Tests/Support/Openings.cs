using System.Globalization;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Tests.Support;

/// <summary>Made-up sales of a shop with opening times, whose true mean at any time is known.</summary>
internal static class Openings
{
    public static DateTime Monday { get; } = new(2024, 1, 1);

    public static DateTime[] Days(int weeks, Func<DateTime, bool> isOpen) =>
        [.. Enumerable.Range(0, 7 * weeks).Select(day => Monday.AddDays(day)).Where(isOpen)];

    public static DateTime[] Hours(int weeks, Func<DateTime, bool> isOpen) =>
        [.. Enumerable.Range(0, 168 * weeks).Select(hour => Monday.AddHours(hour)).Where(isOpen)];

    /// <summary>Half as much again at noon, and a third more on Fridays.</summary>
    public static double Mean(DateTime time) =>
        (time.Hour == 12 ? 150 : 100) + (time.DayOfWeek == DayOfWeek.Friday ? 30 : 0);

    /// <summary>The mean with noise of at most 2, which depends on the time alone.</summary>
    public static double Value(DateTime time) =>
        Mean(time) + (4 * new Random(HashOf(time.Ticks / TimeSpan.TicksPerMinute)).NextDouble()) - 2;

    public static Table Sales(IEnumerable<DateTime> times, Func<DateTime, bool>? sells = null) =>
        Table.FromDates([.. times], ("y", [.. times.Select(time => sells?.Invoke(time) == false ? 0 : Value(time))]));

    public static string Csv(IEnumerable<(string Time, double Value)> rows) =>
        "time,y\n" + string.Concat(rows.Select(row => FormattableString.Invariant($"{row.Time},{row.Value}\n")));

    public static string Spell(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static DateTime[] TimesOf(Forecast forecast) =>
        [.. Enumerable.Range(0, forecast.Count).Select(h => forecast.Time.DateAt(h)!.Value)];

    /// <summary>Checks that a forecast has these times, and is near the true mean or is exactly zero.</summary>
    public static void ExpectForecast(DateTime[] times, Forecast forecast, Func<DateTime, bool>? sells = null)
    {
        Assert.Equal(times, TimesOf(forecast));
        foreach ((DateTime time, ForecastPoint point) in times.Zip(forecast))
        {
            bool isClosed = sells?.Invoke(time) == false;
            Expect.Close(isClosed ? 0 : Mean(time), point.Value, relative: 0.05);
            Assert.Equal(isClosed, point.Intervals[^1].Upper == 0);
        }
    }

    public static FittedModel Reloaded(FittedModel fit) => SavedModel.FromJson(SavedModel.ToJson(fit));

    private static int HashOf(long number) => (int)(number * number % 1_000_003 * number % 1_000_033);
}
