using Backshift.Data;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using static Backshift.Tests.Regression.Regressions;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

public sealed class DurbinWatsonTests
{
    /// <summary>The reference values are from lmtest 0.9-40, whose exact p-value is Pan's.</summary>
    [Theory]
    [InlineData(null, 1.208613719420568, 0.005699194562325)]
    [InlineData("1965", 2.2134231115854, 0.5710936612711)]
    public void The_statistic_and_its_exact_p_match_lmtest(string? lastYear, double d, double pValue)
    {
        Table table = Samples.Read("us-gasoline").Between(null, lastYear);
        TestResult test = new RegressionModel("diff(log(gas)) ~ diff(log(price))").Fit(table).Test(new DurbinWatson());

        Expect.Close(d, test.Statistic, 1e-6);
        Expect.Close(pValue, test.PValue, 1e-6);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.4)]
    [InlineData(2.3)]
    public void The_distribution_across_gaps_is_Imhofs_integral_over_the_eigenvalues(double d)
    {
        var dense = DenseRegression.Of(Artificial(length: 30, missing: [4, 9, 14, 15, 16]));
        int n = dense.X.RowCount;
        int k = dense.X.ColumnCount;
        int[] pairs = [.. Enumerable.Range(1, n - 1).Where(row => dense.Distance(row, row - 1) == 1)];
        Matrix<double> q = dense.X.QR(QRMethod.Full).Q;
        double[] eigenvalues = Eigenvalues(pairs, residualBasis: q.SubMatrix(0, n, k, n - k));

        var distribution = new DurbinWatsonDistribution(q.ToColumnArrays()[..k], pairs, n);

        Expect.Close(Imhof(eigenvalues, d), distribution.Exact(d), 1e-7);
        double mean = eigenvalues.Average();
        double variance = 2 * SumOfSquares(eigenvalues.Select(value => value - mean)) / ((n - k) * (n - k + 2));
        Expect.Close(Tails.Normal((mean - d) / Math.Sqrt(variance)), distribution.Normal(d), 1e-9);
    }

    [Fact]
    public void A_long_sample_gets_the_stated_approximation()
    {
        double[] y = Samples.Arma(length: 5001, seed: 2, ar: [0.02], ma: []);
        TestResult exact = new RegressionModel().Fit(new Series(y.AsSpan(1))).Test(new DurbinWatson());
        TestResult normal = new RegressionModel().Fit(new Series(y)).Test(new DurbinWatson());

        Assert.StartsWith("exact", exact.Settings, StringComparison.Ordinal);
        Assert.StartsWith("normal approximation", normal.Settings, StringComparison.Ordinal);
        Expect.Close(exact.PValue!.Value, normal.PValue, 0.1);
    }

    [Fact]
    public void Products_by_blocks_are_those_of_whole_columns()
    {
        // There are gaps at the edge of a block and inside one, and a column that is mostly zero.
        const int Length = 1100;
        bool[] follows = [.. Enumerable.Range(0, Length + 1).Select(t => t is not (0 or 512 or 700 or Length))];
        double[][] x = [new SeededRandom(1).Normals(Length), [.. Enumerable.Range(0, Length).Select(t => t % 8 / 7)]];
        LeastSquares factors = LeastSquares.Fit(x, new double[Length], CancellationToken.None);
        double[] TimesA(double[] q) =>
            [.. q.Select((own, t) => (follows[t] ? own - q[t - 1] : 0) + (follows[t + 1] ? own - q[t + 1] : 0))];
        double[][] aq = Array.ConvertAll(factors.Basis, TimesA);

        var products = new DurbinWatsonProducts(x, factors.InverseFactor, follows, CancellationToken.None);

        Expect.Close(aq.Sum(SumOfSquares), products.Squares, 1e-12);
        Expect.Close(Projection.InnerProducts(aq, x[0]), products.CrossProducts[0], 1e-11);
        Expect.Close(Projection.InnerProducts(aq, x[1]), products.CrossProducts[1], 1e-11);
    }

    /// <summary>The eigenvalues of the sum of squared changes, as a quadratic form on the residuals' space.</summary>
    private static double[] Eigenvalues(int[] pairs, Matrix<double> residualBasis)
    {
        Matrix<double> differencing = Matrix<double>.Build.Dense(pairs.Length, residualBasis.RowCount);
        for (int i = 0; i < pairs.Length; i++)
        {
            differencing[i, pairs[i]] = 1;
            differencing[i, pairs[i] - 1] = -1;
        }

        Matrix<double> changes = differencing * residualBasis;
        Evd<double> decomposition = (changes.Transpose() * changes).Evd(Symmetricity.Symmetric);
        return [.. decomposition.EigenValues.Select(value => value.Real)];
    }

    /// <summary>
    /// The probability that the sum of (eigenvalue - d) times a chi-square is negative, by midpoints.
    /// </summary>
    private static double Imhof(double[] eigenvalues, double d)
    {
        const int Points = 20_000;
        const double Step = 0.002;
        double integral = 0;
        for (int i = 0; i < Points; i++)
        {
            double u = (i + 0.5) * Step;
            double angle = eigenvalues.Sum(value => Math.Atan((value - d) * u)) / 2;
            double logModulus = eigenvalues.Sum(value => Math.Log(1 + Math.Pow((value - d) * u, 2))) / 4;
            integral += Step * Math.Sin(angle) / (u * Math.Exp(logModulus));
        }

        return 0.5 - (integral / Math.PI);
    }
}
