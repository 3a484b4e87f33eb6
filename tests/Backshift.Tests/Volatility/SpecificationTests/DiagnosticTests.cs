using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class DiagnosticTests
{
    [Fact]
    public void Residual_tests_agree_with_R_on_the_residuals_of_fGarch_4022()
    {
        Expect.Close(9.06255717, Returns.Benchmark.Test(new LjungBoxOfSquares(10)).Statistic, 1e-5);
        Expect.Close(2.88780341, Returns.Benchmark.Test(new SignBias(SignBiasTerm.Joint)).Statistic, 1e-4);
        Expect.Close(1.319538548, Returns.Benchmark.Test(new SignBias(SignBiasTerm.Sign)).Statistic, 1e-4);
        Expect.Close(-0.247621852, Returns.Benchmark.Test(new SignBias(SignBiasTerm.NegativeSize)).Statistic, 1e-4);
        Expect.Close(0.670302382, Returns.Benchmark.Test(new SignBias(SignBiasTerm.PositiveSize)).Statistic, 1e-4);
    }

    [Fact]
    public void The_ratio_against_a_constant_variance_is_the_textbooks_and_has_its_caveat()
    {
        var test = Returns.Benchmark.Test(new ConstantVariance());
        Expect.Close(2 * (1311.09 - 1106.61), test.Statistic, relative: 0, absolute: 0.03);
        Assert.Equal(2, test.DegreesOfFreedom);
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(test.Warnings).Code);
    }

    [Fact]
    public void A_fixed_beta_leaves_no_constant_variance_to_test_against()
    {
        GarchFit fit = new GarchModel { Fixed = Returns.Values(("beta1", 0.8)) }.Fit(Returns.MarkPound);
        Expect.Refused(() => fit.Test(new ConstantVariance()), "special case");
    }

    [Fact]
    public void Bollerslevs_test_is_n_times_the_r_squared_of_the_scoring_regression()
    {
        GarchFit fit = new GarchModel("y ~ 0") { Garch = 0, PresampleVariance = 0.2 }.Fit(Returns.MarkPound);
        double[] h = [.. fit.ConditionalVariances];
        double[] squares = [0.2, 0.2, .. Returns.MarkPound.Select(e => e * e)];
        double[] surprises = [.. h.Select((variance, t) => (squares[t + 2] / variance) - 1)];
        double[] Column(Func<int, double> slope) => [.. h.Select((variance, t) => slope(t) / variance)];
        double[][] columns = [Column(_ => 1), Column(t => squares[t + 1]), Column(t => squares[t])];
        double rSquared = 1 - (LeastSquares.Fit(columns, surprises).SumOfSquares / Vectors.Dot(surprises, surprises));

        double statistic = fit.Test(new GarchLm()).Statistic!.Value;

        Expect.Close(h.Length * rSquared, statistic, 1e-6);

        // Against ARCH(1) the two alternatives span the same directions, but for the first row.
        Expect.Close(statistic, fit.Test(new GarchLm { LaggedVariances = true }).Statistic, 0.02);
    }

    [Fact]
    public void The_tests_keep_their_size_when_the_model_is_true()
    {
        FitTest[] tests = [new GarchLm(), new SignBias(), new Kupiec(95), new LjungBoxOfSquares()];
        GarchFit[] fits = [.. Enumerable.Range(1, 100).Select(seed => new GarchModel().Fit(Returns.Garch(1000, seed)))];
        foreach (FitTest test in tests)
        {
            int rejections = fits.Count(fit => fit.Test(test).PValue!.Value < 0.05);
            Assert.InRange(rejections, 0, 11);
        }
    }
}
