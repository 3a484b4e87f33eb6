using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

public sealed class ResidualTests
{
    [Fact]
    public void ThePhillipsCurvesResidualTMatchesGreene() =>
        Expect.Close(
            -6.725,
            new RegressionModel("diff(inflation) ~ unemp").Fit(Regressions.Macro).Test(new ResidualT()).Statistic,
            1e-4
        );

    /// <summary>The reference values are from lmtest 0.9-40, whose exact p-value is Pan's.</summary>
    [Fact]
    public void DurbinWatsonAndBreuschGodfreyMatchLmtest()
    {
        var model = new RegressionModel("diff(log(gas)) ~ diff(log(price))");
        TestResult whole = model.Fit(Samples.Read("us-gasoline")).Test(new DurbinWatson()),
            five = model.Fit(Samples.Read("us-gasoline").Between(null, "1965")).Test(new DurbinWatson());
        Expect.Close(
            [1.208613719420568, 0.005699194562325, 2.2134231115854, 0.5710936612711],
            [whole.Statistic!.Value, whole.PValue!.Value, five.Statistic!.Value, five.PValue!.Value],
            1e-6
        );
        Expect.Close(31.22116796177, Regressions.Gasoline.Test(new BreuschGodfrey(3)).Statistic, 1e-9);
        Expect.Close(
            28.80394379755,
            Regressions.Gasoline.Test(new BreuschGodfrey(3) { DropPresample = true }).Statistic,
            1e-9
        );
        Expect.Close(65.33221446577, Regressions.Gasoline.Test(new DurbinF(3)).Statistic, 1e-9);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.4)]
    [InlineData(2.3)]
    public void TheDistributionOfDAcrossGapsIsImhofsIntegralOverTheEigenvalues(double d)
    {
        (Matrix<double> x, _, int[] periods) = Regressions.Dense(Regressions.Artificial(30, holes: [4, 9, 14, 15, 16]));
        int[] pairs = new RowIndex(periods).RowsWithPredecessors();
        Matrix<double> steps = Matrix<double>.Build.Dense(pairs.Length, 25, (i, t) => t == pairs[i] ? 1
                : t == pairs[i] - 1 ? -1
                : 0),
            q = x.QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q;
        Matrix<double> reduced = steps * q.SubMatrix(0, 25, 3, 22);
        double[] roots =
        [
            .. (reduced.Transpose() * reduced).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real),
        ];
        double integral = Enumerable
            .Range(0, 20_000)
            .Select(i => (i + 0.5) * 0.002)
            .Sum(u =>
                Math.Sin(roots.Sum(v => Math.Atan((v - d) * u)) / 2)
                / u
                / Math.Exp(roots.Sum(v => Math.Log(1 + Math.Pow((v - d) * u, 2))) / 4)
            );
        var distribution = new DurbinWatsonDistribution(
            [.. Enumerable.Range(0, 3).Select(j => q.Column(j).ToArray())],
            pairs,
            25
        );
        Expect.Close(0.5 - (integral * 0.002 / Math.PI), distribution.Exact(d), 1e-7);
        double mean = roots.Average();
        Expect.Close(
            Tails.Normal((mean - d) / Math.Sqrt(2 * roots.Sum(v => (v - mean) * (v - mean)) / (22 * 24))),
            distribution.Normal(d),
            1e-9
        );
    }

    [Fact]
    public void ALongSampleGetsTheStatedApproximation()
    {
        double[] y = Samples.Arma(5001, 2, [0.02], []);
        TestResult exact = new RegressionModel().Fit(new Series(y.AsSpan(1))).Test(new DurbinWatson()),
            normal = new RegressionModel().Fit(new Series(y)).Test(new DurbinWatson());
        Assert.StartsWith("exact", exact.Settings, StringComparison.Ordinal);
        Assert.StartsWith("normal approximation", normal.Settings, StringComparison.Ordinal);
        Expect.Close(exact.PValue!.Value, normal.PValue, 0.1);
    }

    [Fact]
    public void TestsBesideALaggedResponseFollowTheirDefinitions()
    {
        RegressionFit fit = new RegressionModel(Regressions.Consumption).Fit(Regressions.Macro);
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(fit.Test(new DurbinWatson()).Warnings).Code);
        double[] e = [.. fit.Residuals];
        int n = e.Length;
        double slope = e.Zip(e.Skip(1), (a, b) => a * b).Sum() / e[..^1].Sum(value => value * value);
        Expect.Close(
            slope * Math.Sqrt(n / (1 - (n * Math.Pow(fit.Errors()[2], 2)))),
            fit.Test(new DurbinH()).Statistic,
            1e-10
        );

        Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(fit.Data.Columns),
            lags = Matrix<double>.Build.Dense(n, 3, (t, j) => t > j ? e[t - j - 1] : 0);
        Vector<double> r = Vector<double>.Build.Dense(e) * lags / e.Sum(value => value * value);
        Matrix<double> phi = lags.Transpose() * x * x.Solve(lags) / (n * fit.InnovationVariance);
        Expect.Close(
            n * r * (Matrix<double>.Build.DenseIdentity(3) - phi).Solve(r),
            fit.Test(new ModifiedBoxPierce(3)).Statistic,
            1e-8
        );
    }

    [Fact]
    public void DurbinsHIsNullWhereItsRootIsNegative()
    {
        TestResult h = new RegressionModel("y ~ lag(y,1) + lag(x,1) + lag(z,1)")
            .Fit(Regressions.Artificial())
            .Test(new DurbinH());
        Assert.Null(h.Statistic);
        Assert.Equal(WarningCode.Undefined, Assert.Single(h.Warnings).Code);
    }

    [Fact]
    public void TheCommonFactorTestComparesTheTwoRegressions()
    {
        Table table = Regressions.Artificial();
        RegressionFit restricted = new RegressionModel("y ~ x + z + trend")
            {
                Method = RegressionMethod.CochraneOrcutt,
            }.Fit(table),
            free = new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + lag(z,0:1) + trend").Fit(table);
        TestResult test = restricted.Test(new CommonFactor());
        Assert.Equal((2, 52), (test.DegreesOfFreedom, test.DenominatorDegreesOfFreedom));
        Expect.Close(
            (restricted.Residuals.Skip(1).Sum(e => e * e) - (52 * free.InnovationVariance))
                / 2
                / free.InnovationVariance,
            test.Statistic,
            1e-8
        );
    }

    [Fact]
    public void DiagnosticsAfterGlsAreThoseOfTheTransformedRegression()
    {
        Table table = Regressions.Artificial();
        RegressionFit gls = new RegressionModel("y ~ x") { Method = RegressionMethod.CochraneOrcutt, Rho = 0.7 }.Fit(
                table
            ),
            byHand = new RegressionModel("y - 0.7*lag(y,1) ~ I(x - 0.7*lag(x,1))").Fit(table);
        Assert.All<FitTest>([new DurbinWatson(), new BreuschGodfrey(), new LjungBox(6), new ArchLm(2)], test =>
            Expect.Close(byHand.Test(test).PValue!.Value, gls.Test(test).PValue, 1e-8)
        );
        Assert.Equal(
            5,
            new RegressionModel("y ~ x") { TwoStep = true }
                .Fit(table)
                .Test(new LjungBox(6))
                .DegreesOfFreedom
        );
    }

    [Theory]
    [InlineData(RegressionMethod.PraisWinsten)]
    [InlineData(RegressionMethod.Ml)]
    public void BreuschGodfreyKeepsItsMeanAfterRhoIsEstimated(RegressionMethod method) =>
        Assert.InRange(
            Enumerable
                .Range(1, 120)
                .Average(seed =>
                    new RegressionModel("y ~ x + z") { Method = method }
                        .Fit(Regressions.Artificial(120, seed))
                        .Test(new BreuschGodfrey(2))
                        .Statistic!.Value
                ),
            1.55,
            2.6
        );
}
