using Backshift.Multivariate;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Multivariate;

public class ErrorCorrectionTests
{
    private static readonly VarSample Macro = PlainSamples.Macro;

    /// <summary>VECM of statsmodels 0.13.5, with deterministic = "co".</summary>
    [Fact]
    public void Two_relations_agree_with_statsmodels()
    {
        ErrorCorrection fit = Estimate(Macro, rank: 2);
        double[] beta = [1, 0, 0, 1, -1.3493598513, -2.5726280413, 0.22567278686, 1.1750597619];
        Expect.Close(beta, [.. fit.Beta.Cast<double>()], 1e-7);
        Expect.Close([-0.0535075116, -0.0039092858, -0.1200510059, -0.1202273241], fit.Coefficients[0][..4], 1e-6);
        Expect.Close(0.027828604, fit.Coefficients[0][^1], 1e-6);
        Expect.Close(
            [5.6898548704e-5, 3.357267013e-5, 4.0041103497e-5, 6.4898615509e-5],
            fit.System.Covariance.Row(0),
            1e-7
        );

        double Error(int j) => Math.Sqrt(fit.System.Covariance[0, 0] * fit.InverseCrossProducts[j, j]);
        Expect.Close([0.0457865408, 0.0109322904, 0.1008206288], [Error(0), Error(1), Error(3)], 1e-6);

        double[] eighthStep = [0.0217110469, -0.0014273096, 0.0028413348, 0.0010281293];
        Expect.Close(eighthStep, MovingAverage.Responses(fit.System, steps: 8)[8].Row(3), 1e-6);
    }

    /// <summary>$jvbeta of gretl 2022c, which divides by 189 in place of n.</summary>
    [Fact]
    public void The_errors_of_the_relations_agree_with_gretl()
    {
        double[,] covariance = Estimate(Macro, rank: 2).BetaCovariance;
        double[] errors = [.. Enumerable.Range(0, 4).Select(i => Math.Sqrt(covariance[i, i] * Macro.Count / 189))];
        Expect.Close([0.04878331626, 0.03915799985, 0.2119716016, 0.1701480051], errors, 1e-6);
    }

    [Fact]
    public void Full_rank_is_the_model_in_levels_and_rank_zero_the_model_in_differences()
    {
        Expect.Close(Flat(Macro.LeastSquaresSystem()), Flat(Estimate(Macro, rank: 4).System), 1e-7);

        VarSample changes = PlainSamples.WithConstant(lags: 2, [.. Macro.Series.Select(y => Vectors.Difference(y))]);
        VarSystem expected = changes.LeastSquaresSystem();
        double[] equation = [expected.Exogenous[1, 0], .. expected.LagMatrices.SelectMany(matrix => matrix.Row(1))];
        Expect.Close(equation, Estimate(Macro, rank: 0).Coefficients[1], 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_bootstrap_fits_a_sample_as_the_estimator_does(int rank)
    {
        VarSample sample = Macro.WithTerms(t => t % 4);
        BootstrapEstimate lean = BootstrapEstimate.Of(ReducedRankRegression.Of(sample, default), rank)!;
        VarSystem system = ErrorCorrectionLayout.Of(sample).InLevels(lean.Equations, lean.Covariance);

        VarSystem expected = Estimate(sample, rank).System;
        Expect.Close(Flat(expected), Flat(system), 1e-7);
        Expect.Close([.. expected.Covariance.Cast<double>()], [.. system.Covariance.Cast<double>()], 1e-9);
        Assert.Equal(4 - rank, CompanionRoots.Of(system).Count(root => (root - 1).Magnitude < 1e-8));
    }

    [Fact]
    public void A_first_series_outside_the_relation_is_named()
    {
        // The two series move at different times, and have means of zero, so that their cross-products vanish.
        double[] slow = [0, 1, 2, 3, 4, 3, 2, 1, 0, -1, -2, -3, -4, -3, -2, -1, 0];
        double[] quick = [0, 1, -2, 1, 0, -1, 3, -1, -1, 0];
        double[][] series =
        [
            [.. slow, .. new double[quick.Length]],
            [.. new double[slow.Length], .. quick],
        ];

        var error = Assert.Throws<EstimationException>(() =>
            Estimate(PlainSamples.WithConstant(lags: 1, series), rank: 1)
        );
        Assert.Contains("cannot be normalised on 'consumption'", error.Message, StringComparison.Ordinal);
        Assert.Equal(0, Estimate(PlainSamples.WithConstant(lags: 1, series[1], series[0]), rank: 1).Beta[1, 0], 1e-12);
    }

    [Theory]
    [InlineData(0.0, 0)]
    [InlineData(0.9, 1)]
    public void A_slow_return_to_the_relation_is_warned_of(double phi, int warnings)
    {
        var random = new SeededRandom(6);
        double[] walk = PlainSamples.Autoregression(random, 200, phi: 1, drift: 0.5);
        double[] tied = [.. walk.Zip(PlainSamples.Autoregression(random, 200, phi), (x, error) => x + error)];
        Assert.Equal(warnings, Estimate(PlainSamples.WithConstant(lags: 1, tied, walk), rank: 1).Warnings.Length);
    }

    private static ErrorCorrection Estimate(VarSample sample, int rank) =>
        ErrorCorrection.Estimate(sample, rank, sample.Names(), default);

    private static double[] Flat(VarSystem system) =>
        [.. system.LagMatrices.Append(system.Exogenous).SelectMany(matrix => matrix.Cast<double>())];
}
