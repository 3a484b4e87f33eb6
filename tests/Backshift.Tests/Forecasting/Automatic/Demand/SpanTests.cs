using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Tests.Forecasting;

public sealed class SpanTests
{
    private static readonly double[] Sales =
    [
        .. new SeededRandom(3).Normals(48).Select((noise, t) => 500 + (100 * Math.Sin(Math.PI * t / 6)) + (9 * noise)),
    ];

    [Fact]
    public void Zeros_before_a_launch_change_nothing()
    {
        MixtureFit launched = Fit([.. new double[24], .. Sales]);

        Assert.Equal(Fit(Sales).Forecast(6)[5].Value, launched.Forecast(6)[5].Value, 1e-3);
        Assert.Contains(launched.Findings, sentence => sentence.Contains("starts at 25", StringComparison.Ordinal));
    }

    [Fact]
    public void A_stopped_product_is_zero_unless_it_returns()
    {
        MixtureFit fit = Fit([.. Sales, .. new double[6]]);
        Forecast forecast = fit.Forecast(6);

        Assert.True(IsStopped(fit));
        Assert.All(forecast, point => Assert.Equal(0, point.Value));
        Assert.All(forecast.Parts, parts => Assert.Equal(0, parts.Level));

        // After six zeros, half of the one product in five that returns has done so within six more.
        Assert.Equal(0.1 * Fit(Sales).Forecast(12)[11].Mean, forecast[5].Mean, 0.01);
        Assert.Equal(forecast[5].Mean, SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(6)[5].Mean);
    }

    [Fact]
    public void New_rows_stop_and_restart_a_product()
    {
        MixtureFit stopped = Fit(Sales).Append([0, 0]).Append([0, 0]);
        MixtureFit restarted = stopped.Append(Sales.AsSpan(4, 3));

        Assert.False(IsStopped(Fit(Sales).Append([0, 0])));
        Assert.True(IsStopped(stopped));
        Assert.Equal(0, stopped.Forecast(1)[0].Value);
        Assert.False(IsStopped(restarted));
        Assert.InRange(restarted.Forecast(1)[0].Value / Sales[7], 0.8, 1.2);
        Assert.InRange(Fit([.. Sales, 0, 0, 0, 0]).Append([Sales[4]]).Forecast(1)[0].Value / Sales[5], 0.9, 1.1);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(28)]
    [InlineData(52)]
    public void An_off_season_is_neither_launch_nor_stop(int months)
    {
        double[] values = [.. Enumerable.Range(0, months).Select(t => t % 12 is >= 4 and < 9 ? Sales[t % 48] : 0)];
        MixtureFit fit = Fit(values);

        Assert.False(IsStopped(fit));
        Assert.DoesNotContain(fit.Findings, sentence => sentence.Contains("starts at", StringComparison.Ordinal));
    }

    [Fact]
    public void A_sparse_part_is_seldom_taken_for_stopped()
    {
        var random = new SeededRandom(5);
        double[] Part() => [.. Enumerable.Range(0, 60).Select(_ => random.Uniform() < 0.15 ? 1 + random.Index(3) : 0)];

        Assert.InRange(Enumerable.Range(0, 300).Count(_ => IsStopped(Fit(Part()))), 0, 3);
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(20, true)]
    public void A_short_closure_of_daily_data_is_no_stop(int zeros, bool isStopped)
    {
        TimeIndex days = TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2023, 1, 1), Sales.Length + zeros);
        double[] values = [.. Sales, .. new double[zeros]];

        Assert.Equal(isStopped, IsStopped(new Forecaster().Fit(new Series("y", days, values))));
    }

    [Fact]
    public void Zeros_under_a_closed_flag_are_no_stop()
    {
        double[] values = [.. Sales, .. new double[6], double.NaN];
        double[] closed = Array.ConvertAll(values, value => value == 0 ? 1.0 : 0);
        TimeIndex time = TimeIndex.Monthly(2020, 1, values.Length);
        var table = new Table(time, ("y", values), ("closed", closed));
        MixtureFit fit = new Forecaster { Formula = "y ~ closed" }.Fit(table);

        Assert.False(IsStopped(fit));
        Assert.InRange(fit.Forecast(1)[0].Value, 300, 700);
    }

    private static MixtureFit Fit(double[] values) => new Forecaster { Period = 12 }.Fit(values);

    private static bool IsStopped(MixtureFit fit) => fit.Warnings.Any(warning => warning.Code == WarningCode.Stopped);
}
