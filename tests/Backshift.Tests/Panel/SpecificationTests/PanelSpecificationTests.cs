using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Panel;

/// <summary>Peer values are from plm 2.6-2.</summary>
public sealed class PanelSpecificationTests
{
    [Theory]
    [InlineData(PanelEffects.Fixed)]
    [InlineData(PanelEffects.Random)]
    [InlineData(PanelEffects.Pooled)]
    public void The_tests_are_those_of_plm_whatever_the_effects(PanelEffects effects)
    {
        PanelFit fit = new PanelModel(ShortProduction) { Effects = effects }.Fit(States);

        Expect.Close(2.52791895142, fit.Statistic(new Hausman { RegressionForm = true }), 1e-5);
        Expect.Close(470.401033284, fit.Statistic(new BaltagiLi()), 1e-5);
        Expect.Close(0.387011028877, fit.Statistic(new PanelDurbinWatson()), 1e-5);
        Expect.Close(1.54047211502, fit.WithCovariance(CovarianceKind.Cluster).Statistic(new Hausman()), 1e-8);
        Assert.Contains("41%", Assert.Single(fit.Test(new PanelLm()).Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Baltagi_and_Lis_test_with_gaps_is_the_dense_score_test()
    {
        int n = Gappy.Rows.Length;
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(n);
        Matrix<double> ones = Gappy.ByDistance(_ => 1);
        Matrix<double> neighbours = Gappy.ByDistance(lag => lag == 1 ? 1 : 0);
        double best = GoldenSection.Minimize(Deviance, low: 0, high: 10, tolerance: 1e-7);
        DenseGls fit = Gls(best);

        // The inverse covariance times the covariance's derivatives by rho and by the two variances.
        Matrix<double> inverse = CovarianceAt(best).Inverse() * (n / fit.SumOfSquares);
        Matrix<double>[] derivatives = [inverse * neighbours, inverse * ones, inverse];
        Vector<double> u = Gappy.Y - (Gappy.ConstantAndX * fit.Estimates);
        double score = ((u * (derivatives[0] * (inverse * u))) - derivatives[0].Trace()) / 2;
        Matrix<double> information = Matrix<double>.Build.Dense(3, 3, Information);

        double expected = score * score * information.Inverse()[0, 0];
        Expect.Close(expected, Simple.Fit(Gappy.Table()).Statistic(new BaltagiLi()), 1e-5);

        Matrix<double> CovarianceAt(double ratio) => identity + (ratio * ones);

        DenseGls Gls(double ratio) => DenseGls.Fit(Gappy.ConstantAndX, Gappy.Y, CovarianceAt(ratio));

        double Deviance(double ratio) =>
            (n * Math.Log(Gls(ratio).SumOfSquares)) + CovarianceAt(ratio).Cholesky().DeterminantLn;

        double Information(int i, int j) => (derivatives[i] * derivatives[j]).Trace() / 2;
    }

    [Fact]
    public void The_tests_have_their_size_on_white_noise_in_short_panels_with_gaps()
    {
        PanelFit[] fits = [.. Enumerable.Range(1, 200).Select(FitWhiteNoise)];
        FitTest[] tests = [new Wooldridge(), new PanelDurbinWatson(), new Hausman { RegressionForm = true }];

        // About 10 of the 200 should reject.
        Assert.All(tests, test => Assert.InRange(fits.Count(fit => fit.Test(test).PValue < 0.05), 3, 21));

        static PanelFit FitWhiteNoise(int seed) =>
            Simple.Fit(DensePanel.Draw(units: 50, periods: 6, rho: 0, seed, missing: 0.1).Table());
    }
}
