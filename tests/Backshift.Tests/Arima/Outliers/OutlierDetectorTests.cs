using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

public class OutlierDetectorTests
{
    private const int Length = 40;

    /// <summary>(1 - L)(1 - L^4) y = (1 - 0.4 L)(1 - 0.8 L^4) e.</summary>
    private static readonly ArimaDynamics Airline = new(new ArmaStructure([0, 1, 0, 1], [1, 4]), [-0.4, -0.8], [1, 4]);

    [Theory]
    [InlineData(0, false)]
    [InlineData(17, false)]
    [InlineData(39, false)]
    [InlineData(3, true)]
    [InlineData(30, true)]
    public void Scores_are_those_of_dense_generalised_least_squares(int row, bool isStep)
    {
        double[] y = Samples.Cumulate(Samples.Arma(Length, 1, [], []));
        double[] x = Samples.Arma(Length, 2, [], []);
        double[] withGap = [.. y];
        withGap[20] = double.NaN;
        var term = new Intervention(row, isStep);
        var earlier = new Intervention(12, IsStep: true);
        var regression = new InterventionRegression(withGap, [x], Airline, default);
        regression.Add(earlier);

        double[][] columns = [x, Column(new(20, IsStep: false)), Column(earlier)];
        LeastSquares without = DenseFit(y, columns);
        LeastSquares with = DenseFit(y, [.. columns, Column(term)]);

        Expect.Close(with.Coefficients[^1], regression.Score(term).Estimate, 1e-8);
        Expect.Close(without.SumOfSquares - with.SumOfSquares, regression.Score(term).Gain, 1e-7);
        regression.Add(term);
        (double[] estimates, double[][] covariance) = regression.Estimates();
        Expect.Close(with.Coefficients[2], estimates[0], 1e-8);
        Expect.Close(with.InverseCrossProducts[2, 3], covariance[0][1], 1e-8);
    }

    [Fact]
    public void A_block_gains_what_its_pulses_do_together()
    {
        double[] y = Samples.Cumulate(Samples.Arma(Length, 3, [], []));
        double[][] pulses = [.. Enumerable.Range(22, 6).Select(row => Column(new(row, IsStep: false)))];
        var gains = new double[6];

        new InterventionRegression(y, [], Airline, default).BlockGains(22, gains);

        Expect.Close(DenseFit(y, []).SumOfSquares - DenseFit(y, pulses).SumOfSquares, gains.Sum(), 1e-8);
    }

    [Fact]
    public void Each_kind_is_found_under_an_autoregression_with_a_regressor_and_gaps()
    {
        double[] x = Samples.Arma(200, 4, [], []);
        x[70] = 15;
        double[] y = [.. Samples.Arma(200, 5, [0.6], []).Select((noise, t) => noise + (2 * x[t]) + (t >= 150 ? 9 : 0))];
        y[40] += 10;
        Vectors.AddScaled(y.AsSpan(100), [-9, -14, -11, -8], 1);
        y[10] = double.NaN;
        y[41] = double.NaN;

        Shock[] found = OutlierDetector.Find(y, [Vectors.Filled(200, 1), x], new([1, 0], [1]), [], default);

        Assert.Equal(
            [(OutlierKind.Spike, 40, 40), (OutlierKind.Episode, 100, 103), (OutlierKind.Shift, 150, 150)],
            found.Select(shock => (shock.Kind, shock.First, shock.Last))
        );
        Assert.InRange(found[2].Size, 8, 10);
    }

    private static double[] Column(Intervention term) =>
        [.. Enumerable.Range(0, Length).Select(t => t == term.Row || (term.IsStep && t > term.Row) ? 1.0 : 0)];

    /// <summary>Least squares on differences that are whitened by the Cholesky factor of their covariance.</summary>
    private static LeastSquares DenseFit(double[] y, double[][] columns)
    {
        double[] ma = [1, -0.4, 0, 0, -0.8, 0.32];
        double Autocovariance(int lag) => ma.Skip(lag).Zip(ma, (a, b) => a * b).Sum();
        double[,] covariance = Matrices.Create(Length - 5, Length - 5, (i, j) => Autocovariance(Math.Abs(i - j)));
        double[,] lower = Matrices.Cholesky(covariance)!;
        double[] Whiten(double[] levels)
        {
            double[] values = ArimaDynamics.Difference(levels, [1, 4]);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = (values[i] - Enumerable.Range(0, i).Sum(j => lower[i, j] * values[j])) / lower[i, i];
            }

            return values;
        }

        return LeastSquares.Fit(Array.ConvertAll(columns, Whiten), Whiten(y), default);
    }
}
