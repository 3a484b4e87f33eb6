using Backshift.Inference;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class VariantSearchTests
{
    private static readonly double[] Values = Returns.MarkPound[..600];

    private static readonly GarchModel Lists = new()
    {
        VarianceChoices = [VarianceFamily.Garch, VarianceFamily.Gjr],
        DistributionChoices = [Innovations.Normal, Innovations.StudentT],
    };

    [Fact]
    public void Each_candidate_has_the_criterion_of_its_own_fit()
    {
        GarchFit[] alone =
        [
            .. from variance in Lists.VarianceChoices!
            from distribution in Lists.DistributionChoices!
            select new GarchModel { Variance = variance, Distribution = distribution }.Fit(Values),
        ];
        GarchFit[] ranked = [.. alone.OrderBy(fit => fit.Bic)];

        GarchFit chosen = Lists.Fit(Values);
        Assert.Equal(ranked[0].Estimates(), chosen.Estimates());
        Assert.Equal(ranked.Select(fit => fit.ModelName), chosen.Search!.Candidates.Select(row => row.ModelName));
        foreach ((GarchFit fit, Candidate candidate) in ranked.Zip(chosen.Search.Candidates))
        {
            Expect.Close(fit.Bic!.Value, candidate.Criterion, 1e-9);
        }
    }

    [Fact]
    public void A_criterion_chooses_the_orders_too()
    {
        ModelSearch search = (Lists with { Criterion = InformationCriterion.Aic }).Fit(Values).Search!;

        // Under each distribution: a constant variance, and each recursion with and without a lagged variance.
        Assert.Equal(10, search.Candidates.Count);
        Assert.Equal(InformationCriterion.Aic, search.Criterion);
    }

    [Fact]
    public void Choices_that_make_no_sense_are_refused()
    {
        GarchModel mixed = Lists with { VarianceChoices = [VarianceFamily.Garch, VarianceFamily.Egarch] };
        Expect.Refused(() => (Lists with { VarianceChoices = [] }).Fit(Values), "empty");
        Expect.Refused(() => (Lists with { Distribution = Innovations.Ged }).Fit(Values), "not both");
        Expect.Refused(() => (Lists with { Method = GarchMethod.TwoStep }).Fit(Values), "ml does");
        Expect.Refused(() => (mixed with { Fixed = Returns.Values(("beta1", 0.8)) }).Fit(Values), "egarch");
        Expect.Refused(() => (Lists with { Fixed = Returns.Values(("nu", 5)) }).Fit(Values), "not suit GARCH(1,1).");
    }
}
