using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class MissingValuesTests
{
    private const int Length = 1500;

    [Theory]
    [InlineData(0.03, 1)]
    [InlineData(0.3, 1)]
    [InlineData(0.6, 1)]
    [InlineData(0.4, 50)]
    public void Filled_values_do_not_narrow_the_limits_or_smooth_the_model(double share, int gapLength)
    {
        // One series' forecast swings with the weight of the steady group, so several are averaged.
        ForecastPoint[] points = [.. Enumerable.Range(1, 8).Select(AfterShock)];

        // The true forecast is 1, with an error of 1. Interpolation alone would take the coefficient towards 1.
        Assert.InRange(points.Average(point => point.Value), 0.6, 1.3);
        Assert.InRange(points.Average(HalfWidth) / 1.96, 0.9, 1.25);

        ForecastPoint AfterShock(int seed)
        {
            double[] y = WithGaps(Samples.Arma(Length, seed, [0.4], []), share, gapLength);
            y[^2] = 0;
            y[^1] = 2.5;
            return new Forecaster().Forecast(y, horizon: 1)[0];
        }
    }

    [Fact]
    public void A_gap_just_before_the_origin_widens_the_limits()
    {
        // Noise on a random walk: the level is known from several values, and after a gap from one.
        double[] walk = Samples.Cumulate(Samples.Arma(Length, 2, [], [-0.8]));
        double[] broken = [.. walk.Select((value, t) => t is >= Length - 200 and < Length - 1 ? double.NaN : value)];

        double whole = HalfWidth(new Forecaster().Forecast(walk, horizon: 1)[0]);
        double afterGap = HalfWidth(new Forecaster().Forecast(broken, horizon: 1)[0]);

        Assert.InRange(afterGap / whole, 1.1, 1.5);
    }

    [Fact]
    public void A_season_of_thousands_of_periods_is_found_across_gaps()
    {
        const int Period = 3000;
        const int Count = 4 * Period;
        double Truth(int t) => (10 * double.SinPi(2.0 * t / Period)) + (3 * double.CosPi(20.0 * t / Period));
        double[] y = [.. Samples.Arma(Count, 3, [0.5], []).Select((noise, t) => Truth(t) + noise)];

        Forecast forecast = new Forecaster { Period = Period }.Forecast(WithGaps(y, 0.03, gapLength: 5), horizon: 600);

        Assert.InRange(forecast.Select((point, h) => Math.Abs(point.Value - Truth(Count + h))).Average(), 0, 0.6);
    }

    private static double HalfWidth(ForecastPoint point) => (point.Intervals[1].Upper - point.Intervals[1].Lower) / 2;

    /// <summary>The values with about a share of their stretches missing, but not the first or the last.</summary>
    private static double[] WithGaps(double[] values, double share, int gapLength)
    {
        var random = new SeededRandom(7);
        for (int first = gapLength; first + (2 * gapLength) <= values.Length; first += gapLength)
        {
            if (random.Uniform() < share)
            {
                values.AsSpan(first, gapLength).Fill(double.NaN);
            }
        }

        return values;
    }
}
