using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.LongMemory;

public class ArfimaFitTests
{
    [Fact]
    public void Saving_and_appending_equal_conditioning_on_the_whole_series()
    {
        Table data = RegressionData();
        Table Through(string period) => data.Between(null, period);
        var model = new ArfimaModel(0, 1) { Formula = "y ~ x", Differences = 1 };
        ArfimaFit early = model.Fit(Through("90"));
        ArfimaFit whole = (model with { Fixed = EstimatesByName(early) }).Fit(Through("110"));

        var loaded = (ArfimaFit)SavedModel.FromJson(SavedModel.ToJson(early));
        Forecast extended = loaded.Append(Through("95")).Append(Through("110")).Forecast(5);

        var withUncertainty = new ForecastOptions { ParameterUncertainty = true };
        ExpectSameForecast(early.Forecast(5, withUncertainty), loaded.Forecast(5, withUncertainty), 1e-12);
        Assert.Contains("ARFIMA(0,1+d,1)", loaded.ToString(), StringComparison.Ordinal);

        // The innovation variance cannot be fixed, so the fit to the whole series has its own.
        Forecast expected = whole.Forecast(5);
        double ratio = Math.Sqrt(early.InnovationVariance / whole.InnovationVariance);
        Expect.Close(Means(expected), Means(extended), 1e-9);
        Expect.Close(StandardErrors(expected).Select(error => error * ratio), StandardErrors(extended), 1e-9);
    }

    [Fact]
    public void The_likelihood_ratio_test_of_d_equals_a_refit()
    {
        ArfimaFit free = new ArfimaModel(0, 0).Fit(Nile);
        ArfimaFit restricted = new ArfimaModel(0, 0) { Fixed = Values(("d", 0)) }.Fit(Nile);

        double expected = 2 * (free.LogLikelihood!.Value - restricted.LogLikelihood!.Value);
        Expect.Close(expected, free.Restrict(["d = 0"]).LikelihoodRatio!.Statistic, 1e-6);
    }
}
