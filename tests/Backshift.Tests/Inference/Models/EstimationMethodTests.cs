using Backshift.Arima;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Tests.InferenceLayer;

public sealed class EstimationMethodTests
{
    [Fact]
    public void Every_estimator_is_found_by_its_spelling()
    {
        foreach (EstimationMethod method in Enum.GetValues<EstimationMethod>())
        {
            Assert.Equal(method, EstimationMethods.Find(method.Spelling()));
        }

        Assert.Equal("2sls", EstimationMethod.TwoStageLeastSquares.Spelling());
        Assert.Null(EstimationMethods.Find("guess"));
    }

    [Fact]
    public void A_fit_spells_its_method_as_the_option_that_chose_it()
    {
        foreach (ArimaMethod method in Enum.GetValues<ArimaMethod>())
        {
            Assert.Equal(Wording.Kebab(method), method.ToEstimationMethod().Spelling());
        }

        foreach (RegressionMethod method in Enum.GetValues<RegressionMethod>())
        {
            Assert.Equal(Wording.Kebab(method), method.ToEstimationMethod().Spelling());
        }
    }
}
