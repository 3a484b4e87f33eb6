using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>Peer values are from R 4.2.2: acf, pacf and ccf.</summary>
public class CorrelogramTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-150)]
    [InlineData(1e200)]
    public void The_correlogram_is_that_of_R_in_any_unit(double unit)
    {
        var correlogram = Correlogram.Of(Vectors.Scaled(Lake, unit), lags: 12);
        Expect.Close(0.325553666132, correlogram.Autocorrelations[5], 1e-10);
        Expect.Close(-0.2667516276271, correlogram.PartialAutocorrelations[2], 1e-10);
        Expect.Close(0.2188610777649, correlogram.StandardErrors[12], 1e-10);
    }

    [Fact]
    public void Missing_values_are_treated_as_R_treats_them()
    {
        var correlogram = Correlogram.Of(Samples.Read("approval")["approval"].Values, lags: 4);

        double[] autocorrelations = [0.7683746192538, 0.6603212411614, 0.4836640200444, 0.3967376524655];
        double[] partials = [0.76837461925382, 0.17070705510496, -0.17166411953847, 0.05524346155176];
        Expect.Close(autocorrelations, correlogram.Autocorrelations.Skip(1), 1e-11);
        Expect.Close(partials, correlogram.PartialAutocorrelations.Skip(1), 1e-11);
    }

    [Fact]
    public void A_lag_with_no_pairs_is_empty_with_a_warning()
    {
        double[] everyOtherYear = [.. Lake.Select((value, t) => t % 2 == 0 ? value : double.NaN)];

        var correlogram = Correlogram.Of(everyOtherYear, lags: 4);

        Assert.Equal(double.NaN, correlogram.Autocorrelations[1]);
        Assert.InRange(correlogram.Autocorrelations[2], 0.5, 0.7);
        Assert.Equal(WarningCode.Undefined, Assert.Single(correlogram.Warnings).Code);
    }

    [Fact]
    public void The_Fourier_route_agrees_with_the_plain_sums()
    {
        double[] values = Samples.Arma(3000, seed: 1, ar: [0.9], ma: [], mean: 5);
        values[17] = double.NaN;
        values[2500] = double.NaN;

        IReadOnlyList<double> bySums = Correlogram.Of(values, lags: 400).Autocovariances;
        IReadOnlyList<double> byFourier = Correlogram.Of(values, lags: 2999).Autocovariances;

        Expect.Close(bySums, byFourier.Take(bySums.Count), 0, 1e-12);
    }

    [Fact]
    public void Bartletts_matrix_is_the_sum_of_products()
    {
        const int Lags = 6;
        var correlogram = Correlogram.Of(Lake, Lags);
        double R(int k) => Math.Abs(k) <= Lags ? correlogram.Autocorrelations[Math.Abs(k)] : 0;
        double Term(int k, int lag) => R(k + lag) + R(k - lag) - (2 * R(lag) * R(k));
        double Covariance(int i, int j) => Enumerable.Range(1, 20).Sum(k => Term(k, i) * Term(k, j)) / Lake.Length;

        double[,] expected = Matrices.Create(Lags, Lags, (row, column) => Covariance(row + 1, column + 1));

        Expect.Close(expected.Cast<double>(), correlogram.BartlettCovariance().Cast<double>(), 1e-10);
        Expect.Close(correlogram.StandardErrors[4], Math.Sqrt(correlogram.BartlettCovariance(order: 3)[3, 3]), 1e-12);
    }

    [Fact]
    public void Cross_correlations_are_those_of_R_and_prewhitening_finds_the_delay()
    {
        Table table = Samples.Read("sales");
        double[] sales = Vectors.Difference(table["sales"].Values);
        double[] indicator = Vectors.Difference(table["indicator"].Values);

        IReadOnlyList<CrossCorrelation> cross = CrossCorrelogram.Of(sales, indicator, lags: 3).Correlations;

        double[] expected =
        [
            0.05463893325093,
            -0.05844318987690,
            0.09697639051217,
            -0.00317034004626,
            0.07092347269435,
            -0.38029149549160,
            0.72007040830894,
        ];
        Expect.Close(expected, cross.Select(c => c.Correlation), 1e-10);
        Assert.Equal(3, Assert.Single(cross, c => Math.Abs(c.Prewhitened) > 2 * c.PrewhitenedStandardError).Lag);
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        Expect.Refused(() => Correlogram.Of([1, 2, 3], lags: 3), "lag 3", "4 periods");
        Expect.Refused(() => Correlogram.Of([1, double.PositiveInfinity, 3]), "Value 2", "infinite");
        Expect.Refused(() => CrossCorrelogram.Of([1, 2, 3], [1, 2, 3, 4]), "3 and 4");
    }
}
