using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>Peer values are from R 4.2.2: acf, pacf, ccf and spec.pgram.</summary>
public class CorrelogramTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-150)]
    [InlineData(1e200)]
    public void The_correlogram_is_that_of_R_in_any_unit(double unit)
    {
        var correlogram = Correlogram.Of(Vectors.Scaled(Lake, unit), 12);
        Expect.Close(0.325553666132, correlogram.Autocorrelations[5], 1e-10);
        Expect.Close(-0.2667516276271, correlogram.PartialAutocorrelations[2], 1e-10);
        Expect.Close(0.2188610777649, correlogram.StandardErrors[12], 1e-10);
    }

    [Fact]
    public void Holes_are_treated_as_R_treats_them()
    {
        var correlogram = Correlogram.Of(Samples.Read("approval")["approval"].Values, 4);
        Expect.Close([0.7683746192538, 0.6603212411614, 0.4836640200444, 0.3967376524655], correlogram.Autocorrelations.Skip(1), 1e-11);
        Expect.Close([0.76837461925382, 0.17070705510496, -0.17166411953847, 0.05524346155176], correlogram.PartialAutocorrelations.Skip(1), 1e-11);
    }

    [Fact]
    public void A_lag_with_no_pairs_is_empty_with_a_warning()
    {
        var correlogram = Correlogram.Of([.. Lake.Select((value, t) => t % 2 == 0 ? value : double.NaN)], 4);
        Assert.True(double.IsNaN(correlogram.Autocorrelations[1]));
        Assert.InRange(correlogram.Autocorrelations[2], 0.5, 0.7);
        Assert.Equal(WarningCode.Undefined, Assert.Single(correlogram.Warnings).Code);
    }

    [Fact]
    public void The_Fourier_route_agrees_with_the_plain_sums()
    {
        double[] values = Samples.Arma(3000, 1, [0.9], [], mean: 5);
        values[17] = values[2500] = double.NaN;
        Expect.Close(Correlogram.Of(values, 400).Autocovariances, Correlogram.Of(values, 2999).Autocovariances.Take(401), 0, 1e-12);
    }

    [Fact]
    public void Bartletts_matrix_is_the_sum_of_products()
    {
        var correlogram = Correlogram.Of(Lake, 6);
        double R(int k) => Math.Abs(k) <= 6 ? correlogram.Autocorrelations[Math.Abs(k)] : 0;
        double Term(int k, int i) => R(k + i) + R(k - i) - (2 * R(i) * R(k));
        double[,] expected = Matrices.Create(6, 6, (i, j) => Enumerable.Range(1, 20).Sum(k => Term(k, i + 1) * Term(k, j + 1)) / 98);
        Expect.Close(expected.Cast<double>(), correlogram.BartlettCovariance().Cast<double>(), 1e-10);
        Expect.Close(correlogram.StandardErrors[4], Math.Sqrt(correlogram.BartlettCovariance(order: 3)[3, 3]), 1e-12);
    }

    [Fact]
    public void Cross_correlations_are_those_of_R_and_prewhitening_finds_the_delay()
    {
        var table = Samples.Read("sales");
        var cross = CrossCorrelogram.Of(Vectors.Difference(table["sales"].Values), Vectors.Difference(table["indicator"].Values), 3);
        Expect.Close([0.05463893325093, -0.05844318987690, 0.09697639051217, -0.00317034004626, 0.07092347269435, -0.38029149549160, 0.72007040830894], cross.Correlations.Select(c => c.Correlation), 1e-10);
        Assert.Equal(3, Assert.Single(cross.Correlations, c => Math.Abs(c.Prewhitened) > 2 * c.PrewhitenedStandardError).Lag);
    }

    [Fact]
    public void The_smoothed_spectrum_is_that_of_R_and_the_periodogram_adds_up_to_the_variance()
    {
        var spectrum = Spectrum.Of(Lake, 3);
        Expect.Close([2.744154778525319, 0.953880934868594, 0.006648236731201], [spectrum.Smoothed[0], spectrum.Smoothed[4], spectrum.Smoothed[48]], 1e-10);
        Expect.Close(13.09090909091, spectrum.DegreesOfFreedom, 1e-10);
        Expect.Close(MeanEstimate.Of(Lake).Variance, 2 * Math.PI / 98 * ((2 * spectrum.Periodogram.Sum()) - spectrum.Periodogram[^1]), 1e-12);
    }

    [Fact]
    public void The_long_run_variance_is_that_of_sandwich() => Expect.Close(6.154422821613, MeanEstimate.Of(Lake, 4).LongRunVariance, 1e-11);

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.7)]
    [InlineData(-0.5)]
    public void The_interval_of_the_mean_covers_under_serial_correlation(double rho)
    {
        var paths = new Backshift.Processes.ArmaProcess([rho]).Simulate(100, new() { Paths = 2000 }).Paths;
        Assert.InRange(paths.Count(path => MeanEstimate.Of(path.Values).ConfidenceInterval() is { Lower: < 0, Upper: > 0 }) / 2000.0, 0.925, 0.975);
    }

    [Fact]
    public void With_no_lags_the_interval_is_Students() => Expect.Close(3 + (2.776445105198 * Math.Sqrt(0.5)), MeanEstimate.Of([1, 2, 3, 4, 5], 0).ConfidenceInterval().Upper, 1e-10);

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        Expect.Refused(() => Correlogram.Of([1, 2, 3], 3), "lag 3", "4 periods");
        Expect.Refused(() => Correlogram.Of([1, double.PositiveInfinity, 3]), "Value 2", "infinite");
        Expect.Refused(() => CrossCorrelogram.Of([1, 2, 3], [1, 2, 3, 4]), "3 and 4");
        Expect.Refused(() => Spectrum.Of(Lake, 60), "half-width");
    }
}
