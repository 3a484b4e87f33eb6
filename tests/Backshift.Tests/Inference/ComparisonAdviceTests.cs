using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class ComparisonAdviceTests
{
    [Fact]
    public void A_fit_s_warning_keeps_its_advice_under_its_label()
    {
        var model = new RegressionModel("level ~ trend") { Covariance = CovarianceKind.HC0 };
        RegressionFit fit = model.Fit(Samples.Read("lake-huron"));

        IReadOnlyList<Warning> warnings = new Comparison(fit).Describe().Warnings;

        Warning smallSample = Assert.Single(warnings, warning => warning.Code == WarningCode.SmallSample);
        Assert.StartsWith("(1): With only 98 observations", smallSample.Message, StringComparison.Ordinal);
        Assert.Equal([new Advice(Setting.Covariance, "hc3")], smallSample.Advice);
    }
}
