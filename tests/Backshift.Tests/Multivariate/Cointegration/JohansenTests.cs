using System.Text.Json;
using Backshift.Inference;
using Backshift.Multivariate;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Multivariate;

public class JohansenTests
{
    private static readonly VarSample Macro = PlainSamples.Macro;

    /// <summary>The statistics are from ca.jo of urca 1.3-3, and the p-values from gretl 2022c.</summary>
    [Fact]
    public void The_tests_agree_with_urca_and_gretl()
    {
        JohansenResult result = Run(Macro);
        double[] Column(Func<JohansenStatistics, double?> figure) =>
            [.. result.Statistics.Select(row => figure(row)!.Value)];

        Expect.Close(
            [0.216288280126, 0.13003626998, 0.0320333077102, 8.2272687e-6],
            Column(row => row.Eigenvalue),
            1e-6
        );
        Expect.Close([83.532306961, 34.545786831, 6.5457315067, 0.0016536878], Column(row => row.Trace), 1e-6);
        Expect.Close([48.986520125, 28.000055304, 6.5440778189, 0.0016536878], Column(row => row.MaxEigenvalue), 1e-6);
        Expect.Close([0, 0.0123, 0.6360, 0.9676], Column(row => row.TracePValue), 0.02, absolute: 0.002);
        Expect.Close([0, 0.0034, 0.5522, 0.9676], Column(row => row.MaxEigenvaluePValue), 0.02, absolute: 0.002);
        Assert.Equal(2, result.Rank);
        Assert.Empty(result.Warnings);
    }

    /// <summary>The critical values at 10%, 5% and 1% are those of statsmodels 0.13.5, c_sjt and c_sja.</summary>
    [Theory]
    [InlineData(2, new[] { 13.4294, 15.4943, 19.9349 }, new[] { 12.2971, 14.2639, 18.52 })]
    [InlineData(3, new[] { 27.0669, 29.7961, 35.4628 }, new[] { 18.8928, 21.1314, 25.865 })]
    [InlineData(6, new[] { 91.109, 95.7542, 104.9637 }, new[] { 37.2786, 40.0763, 45.8662 })]
    [InlineData(9, new[] { 190.8714, 197.3772, 210.0366 }, new[] { 55.2412, 58.4332, 64.996 })]
    [InlineData(12, new[] { 326.5354, 334.9795, 351.215 }, new[] { 73.0563, 76.5734, 83.7105 })]
    public void Tabulated_critical_values_have_their_sizes(int trends, double[] trace, double[] largest)
    {
        double[] sizes = [0.1, 0.05, 0.01];
        Expect.Close(sizes, Array.ConvertAll(trace, x => JohansenDistribution.Trace(x, trends)), 0.05, 0.0005);
        Expect.Close(sizes, Array.ConvertAll(largest, x => JohansenDistribution.Largest(x, trends)), 0.05, 0.0005);
    }

    [Fact]
    public void Units_levels_and_near_collinearity_change_nothing()
    {
        double[][] y = Macro.Series;
        double[][] mixed =
        [
            [.. y[0].Select(value => value * 1e40)],
            [.. y[1].Select(value => (value + 1e4) * 1e-40)],
            y[2],
            [.. y[2].Zip(y[3], (gdp, invest) => gdp + (1e-6 * invest))],
        ];
        Expect.Close(Traces(Run(Macro)), Traces(Run(Macro with { Series = mixed })), 1e-6, absolute: 1e-6);
    }

    /// <summary>The statistics are from urca 1.3-3, with season = 4.</summary>
    [Fact]
    public void Seasonal_terms_and_pulses_leave_the_p_values()
    {
        JohansenResult seasonal = Run(
            Macro.WithTerms(t => t % 4 == 0 ? 1 : 0, t => t % 4 == 1 ? 1 : 0, t => t % 4 / 3)
        );
        Expect.Close([82.8444668577, 34.9675796035, 6.69422306495, 4.355271e-4], Traces(seasonal), 1e-5);
        Assert.Empty(seasonal.Warnings);
        Assert.Empty(Run(Macro.WithTerms(t => t == 90 ? 1 : 0, t => Math.Sin(t * Math.PI / 6))).Warnings);
    }

    [Fact]
    public void A_trend_or_a_step_takes_the_p_values_away_and_noise_puts_them_in_doubt()
    {
        Func<int, double>[] persistent = [t => t, t => t > 150 ? 1 : 0];
        foreach (JohansenResult result in persistent.Select(term => Run(Macro.WithTerms(term))))
        {
            Assert.Null(result.Rank);
            Assert.All(result.Statistics, row => Assert.Null(row.TracePValue ?? row.MaxEigenvaluePValue));
            Assert.Contains("no p-values beside 'x'", Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
        }

        var random = new SeededRandom(1);
        JohansenResult noisy = Run(Macro.WithTerms(_ => random.Normal()));
        Assert.NotNull(noisy.Rank);
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(noisy.Warnings).Code);
    }

    [Theory]
    [InlineData(0, 80, 100)]
    [InlineData(0.5, 0, 0)]
    public void Walks_without_drift_are_warned_of(double drift, int least, int most)
    {
        var random = new SeededRandom(2);
        double[] Walk() => PlainSamples.Autoregression(random, 200, phi: 1, drift);
        bool IsWarned(int replication) =>
            Run(PlainSamples.WithConstant(lags: 1, Walk(), Walk()))
                .Warnings.Any(w => w.Code == WarningCode.InvalidTest);
        Assert.InRange(Enumerable.Range(0, 100).Count(IsWarned), least, most);
    }

    [Fact]
    public void A_short_sample_is_warned_of()
    {
        VarSample early = PlainSamples.WithConstant(lags: 3, Array.ConvertAll(Macro.Series, values => values[..60]));
        Assert.Contains(Run(early).Warnings, warning => warning.Code == WarningCode.SmallSample);
    }

    [Fact]
    public void The_report_has_a_row_for_each_rank()
    {
        using var json = JsonDocument.Parse(Run(Macro).ToJson());
        JsonElement last = json.RootElement.GetProperty("johansen")[3];
        string[] keys = ["rank", "eigenvalue", "trace", "trace_p", "max_eigen", "max_eigen_p"];
        Assert.Equal(keys, last.EnumerateObject().Select(member => member.Name));
        Assert.Equal(2, json.RootElement.GetProperty("johansen_rank").GetInt32());
    }

    private static JohansenResult Run(VarSample sample) => JohansenTest.Run(sample, ["const", "x", "y", "z"], default);

    private static double[] Traces(JohansenResult result) => [.. result.Statistics.Select(row => row.Trace)];
}
