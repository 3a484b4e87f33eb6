using Backshift.Inference;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class GarchSearchTests
{
    [Fact]
    public void With_an_outlier_no_fixed_beta_beats_the_free_fit()
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            double[] y = Returns.Garch(600, seed);
            y[40 * seed] = 1e4;
            double free = new GarchModel().Fit(y).LogLikelihood!.Value;
            foreach (double beta in new[] { 0, 0.2, 0.7, 0.99, 0.995 })
            {
                GarchFit held = new GarchModel { Fixed = Returns.Values(("beta1", beta)) }.Fit(y);
                Assert.True(held.LogLikelihood < free + 1e-6, Invariant($"Seed {seed}, beta {beta}."));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_larger_model_is_never_less_likely(int seed)
    {
        const double Tolerance = 1e-7;
        double[] y = Returns.Garch(300, seed);
        double Maximum(int arch, int garch) =>
            new GarchModel { Arch = arch, Garch = garch }
                .Fit(y)
                .LogLikelihood!.Value;

        Assert.True(Maximum(2, 2) >= Math.Max(Maximum(1, 2), Maximum(2, 1)) - Tolerance);
        Assert.True(Maximum(1, 1) >= Maximum(1, 0) - Tolerance);
    }

    [Fact]
    public void The_search_over_orders_lists_what_a_refit_gives()
    {
        var upToOrders = new GarchModel
        {
            Arch = 2,
            Garch = 1,
            Criterion = InformationCriterion.Bic,
        };
        GarchFit chosen = upToOrders.Fit(Returns.MarkPound);
        GarchFit refit = new GarchModel { Arch = 2, Garch = 0 }.Fit(Returns.MarkPound);

        Assert.Equal("GARCH(1,1)", chosen.ModelName);
        Assert.Equal(5, chosen.Search!.Candidates.Count);
        Candidate listed = chosen.Search.Candidates.Single(candidate => candidate.ModelName == "ARCH(2)");
        Expect.Close(refit.Bic!.Value, listed.Criterion, 1e-9);
    }
}
