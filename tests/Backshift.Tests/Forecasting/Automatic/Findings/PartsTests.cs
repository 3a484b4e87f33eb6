using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class PartsTests
{
    private const int Past = 120;
    private const int Horizon = 12;

    [Theory]
    [InlineData("y ~ promotion")]
    [InlineData("sqrt(y) ~ promotion")]
    [InlineData("y ~ promotion + season")]
    [InlineData("y ~ promotion + fourier(1)")]
    [InlineData("y ~ promotion + lag(y,1)")]
    public void The_parts_of_a_known_series_are_found_and_add_up(string formula)
    {
        Forecast forecast = new Forecaster { Formula = formula }.Forecast(Sales(), Horizon);

        for (int h = 0; h < Horizon; h++)
        {
            ForecastParts parts = forecast.Parts[h];
            Assert.Equal(forecast[h].Time, parts.Time);
            Expect.Close(forecast[h].Value, parts.Level + parts.Season + parts.Calendar + parts.Regressors, 1e-12);
            Expect.Close(Level(Past + h), parts.Level, 0.02);
            Expect.Close(Season(Past + h), parts.Season, relative: 0, absolute: 10);
            Expect.Close(50 * Promotion(Past + h), parts.Regressors, relative: 0, absolute: 10);
        }
    }

    [Fact]
    public void A_saved_model_has_the_same_parts_whatever_the_horizon()
    {
        MixtureFit fit = new Forecaster { Formula = "y ~ promotion" }.Fit(Sales());
        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(fit));

        Assert.Equal(fit.Forecast(Horizon).Parts.Take(3), loaded.Forecast(3).Parts);
    }

    [Fact]
    public void A_series_with_no_season_is_all_level()
    {
        Forecast forecast = new Forecaster().Forecast(Samples.Read("nile"));

        Assert.Equal(forecast.Select(point => point.Value), forecast.Parts.Select(parts => parts.Level));
    }

    [Fact]
    public void A_named_model_has_no_parts() =>
        Assert.Empty(new ArimaModel(0, 1, 1).Fit(Samples.Read("nile")).Forecast(2).Parts);

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    public void The_moving_average_of_a_line_plus_a_season_is_the_line_to_its_ends(int period)
    {
        double[] line = [.. Enumerable.Range(0, (2 * period) + 1).Select(t => 10 + (0.5 * t))];
        double[] values = [.. line.Select((value, t) => value + (t % period) - ((period - 1) / 2.0))];

        Expect.Close(line, MemberPath.MovingAverage(values, period), 1e-12);
    }

    private static double Level(int t) => 500 + t;

    private static double Season(int t) => 60 * double.SinPi(t / 6.0);

    private static double Promotion(int t) => t % 7 == 3 ? 1 : 0;

    private static Table Sales()
    {
        double[] noise = new SeededRandom(3).Normals(Past);
        int[] times = [.. Enumerable.Range(0, Past + Horizon)];
        double Value(int t) => t < Past ? Level(t) + Season(t) + (50 * Promotion(t)) + (2 * noise[t]) : double.NaN;
        return new Table(
            TimeIndex.Monthly(2010, 1, times.Length),
            ("y", Array.ConvertAll(times, Value)),
            ("promotion", Array.ConvertAll(times, Promotion))
        );
    }
}
