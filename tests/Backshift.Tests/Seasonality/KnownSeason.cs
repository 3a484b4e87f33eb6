using Backshift.Data;
using Backshift.Seasonality;
using Backshift.Tests.Support;

namespace Backshift.Tests.Seasonality;

/// <summary>Series whose season is known.</summary>
internal static class KnownSeason
{
    /// <summary>A year that sums to zero.</summary>
    public static double[] Year { get; } = [-12, -9, -2, 1, 4, 8, 6, 3, -4, -7, -3, 15];

    /// <summary>A slow rise from 200, with noise of standard deviation 1.</summary>
    public static double[] Plain(int length, int seed) =>
        [.. Samples.Arma(length, seed, [], []).Select((noise, t) => 200 + (20.0 * t / length) + noise)];

    public static double[] WithMonths(double[] plain) => [.. plain.Select((value, t) => value + Year[t % 12])];

    public static Series Monthly(double[] values) => new(values, TimeIndex.Monthly(2005, 1, values.Length));

    /// <summary>A series that starts on a Monday.</summary>
    public static Series Every(TimeSpan step, double[] values) =>
        new(values, TimeIndex.Every(step, new DateTime(2018, 1, 1), values.Length));

    public static SeasonalAdjustmentResult Adjust(Series series) => new SeasonalAdjustment().Adjust(series);

    /// <summary>The root mean squared difference, over the periods that have one.</summary>
    public static double Distance(IEnumerable<double> truth, IEnumerable<double> estimate) =>
        Math.Sqrt(truth.Zip(estimate, (a, b) => (a - b) * (a - b)).Where(double.IsFinite).Average());

    public static void AssertAddsUp(SeasonalAdjustmentResult result)
    {
        for (int t = 0; t < result.Observed.Count; t++)
        {
            double adjusted = result.Trend[t] + result.Irregular[t];
            Expect.CloseOrBothNaN(result.Adjusted[t], adjusted, 1e-13, 1e-11);
            Expect.CloseOrBothNaN(result.Observed[t], adjusted + result.Season[t] + result.Calendar[t], 1e-13, 1e-11);
            Assert.True(double.IsFinite(result.Trend[t] + result.Season[t] + result.Calendar[t]));
        }
    }
}
