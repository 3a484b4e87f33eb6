using System.Text;
using System.Text.Json.Nodes;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>In hourly data a low last day is a holiday, and only a lasting drop is a new level.</summary>
public sealed class OddDayTests
{
    private const int Hours = 35 * 24;

    [Theory]
    [InlineData(20, false)]
    [InlineData(10 * 24, true)]
    public void A_drop_is_a_shift_only_once_it_has_lasted_a_week(int lowHours, bool isShift)
    {
        Tool run = Tool.Pipe(Traffic(lowHours), "forecast", "-", "--horizon", "1", "--format", "json");

        JsonArray outliers = JsonNode.Parse(run.Output)!["outliers"]?.AsArray() ?? [];
        Assert.Equal(isShift, outliers.Any(outlier => (string?)outlier!["kind"] == "shift"));
    }

    private static string Traffic(int lowHours)
    {
        double[] noise = new SeededRandom(4).Normals(Hours);
        var csv = new StringBuilder("time,cars\n");
        for (int t = 0; t < Hours; t++)
        {
            double usual = 200 * (1 + (0.5 * double.SinPi(t / 12.0))) * Math.Exp(0.03 * noise[t]);
            double cars = t < Hours - lowHours ? usual : usual / 2;
            csv.Append(Invariant($"{new DateTime(2024, 1, 1).AddHours(t):yyyy-MM-dd HH:mm},{cars:F1}\n"));
        }

        return csv.ToString();
    }
}
