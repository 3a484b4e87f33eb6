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
        Expect.Close([2.88780341, 1.319538548, -0.247621852, 0.670302382], Enum.GetValues<SignBiasTerm>().Select(term => Returns.Benchmark.Test(new SignBias(term)).Statistic!.Value), 1e-4);
    }

    [Fact]
    public void The_ratio_against_a_constant_variance_is_the_textbooks_and_has_its_caveat()
    {
        var test = Returns.Benchmark.Test(new ConstantVariance());
        Expect.Close(2 * (1311.09 - 1106.61), test.Statistic, 0, 0.03);
        Assert.Equal((2, WarningCode.InvalidTest), (test.DegreesOfFreedom, Assert.Single(test.Warnings).Code));
        Expect.Refused(() => new GarchModel { Fixed = Returns.Values(("beta1", 0.8)) }.Fit(Returns.MarkPound).Test(new ConstantVariance()), "special case");
    }

    [Fact]
    public void Bollerslevs_test_is_n_times_the_r_squared_of_the_scoring_regression()
    {
        GarchFit fit = new GarchModel("y ~ 0") { Garch = 0, PresampleVariance = 0.2 }.Fit(Returns.MarkPound);
        double[] h = [.. fit.ConditionalVariances], squares = [0.2, 0.2, .. Returns.MarkPound.Select(e => e * e)];
        double[] surprises = [.. h.Select((variance, t) => (squares[t + 2] / variance) - 1)];
        double[] Column(Func<int, double> slope) => [.. h.Select((variance, t) => slope(t) / variance)];
        double left = LeastSquares.Fit([Column(_ => 1), Column(t => squares[t + 1]), Column(t => squares[t])], surprises).SumOfSquares;
        Expect.Close(h.Length * (1 - (left / Vectors.Dot(surprises, surprises))), fit.Test(new GarchLm()).Statistic, 1e-6);

        // Against ARCH(1) the two alternatives span the same directions, but for the first row.
        Expect.Close(fit.Test(new GarchLm()).Statistic!.Value, fit.Test(new GarchLm { LaggedVariances = true }).Statistic, 0.02);
    }

    [Fact]
    public void Coverage_tests_follow_their_formulas()
    {
        // Breaches at 3, 4 and 9 of 20: transitions 14, 2, 2 and 1.
        double[] returns = [.. Enumerable.Range(0, 20).Select(t => t is 3 or 4 or 9 ? -2.0 : 0)], limits = Vectors.Filled(20, 1);
        double coverage = 2 * ((17 * Math.Log(0.85 / 0.95)) + (3 * Math.Log(0.15 / 0.05)));
        double independence = 2 * ((14 * Math.Log(14 / 16.0)) + (2 * Math.Log(2 / 16.0)) + (2 * Math.Log(2 / 3.0)) + Math.Log(1 / 3.0) - (16 * Math.Log(16 / 19.0)) - (3 * Math.Log(3 / 19.0)));
        Expect.Close(coverage, new Kupiec(95).Run(returns, limits).Statistic, 1e-12);
        Expect.Close(independence, new Christoffersen(95) { IndependenceOnly = true }.Run(returns, limits).Statistic, 1e-12);
        Expect.Close(coverage + independence, new Christoffersen(0.95).Run(returns, limits).Statistic, 1e-12);
        Expect.Close(-40 * Math.Log(0.95), new Christoffersen(95).Run(new double[20], limits).Statistic, 1e-12);
    }

    [Fact]
    public void The_tests_keep_their_size_when_the_model_is_true()
    {
        FitTest[] tests = [new GarchLm(), new SignBias(), new Kupiec(95), new LjungBoxOfSquares()];
        GarchFit[] fits = [.. Enumerable.Range(1, 100).Select(seed => new GarchModel().Fit(Returns.Garch(1000, seed)))];
        Assert.All(tests, test => Assert.InRange(fits.Count(fit => fit.Test(test).PValue < 0.05), 0, 11));
    }
}
