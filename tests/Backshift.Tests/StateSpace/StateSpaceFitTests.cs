using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class StateSpaceFitTests
{
    private static readonly Table Data = RegressionData();
    private static readonly StateSpaceModel Quarterly = StateSpaceModel.Structural(4) with { Formula = "y ~ x" };

    [Fact]
    public void Saving_and_appending_equal_filtering_the_whole_series()
    {
        StateSpaceFit early = Quarterly.Fit(Through("90"));
        StateSpaceFit whole = (Quarterly with { Fixed = EstimatesByName(early) }).Fit(Through("110"));

        StateSpaceFit loaded = Reload(early);
        StateSpaceFit extended = loaded.Append(Through("95")).Append(Through("110"));

        ExpectSameForecast(early.Forecast(5), loaded.Forecast(5), 1e-12);
        ExpectSameForecast(whole.Forecast(5), extended.Forecast(5), 1e-9);
        Assert.Contains("seasonal_variance", loaded.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void What_needs_absent_data_is_refused()
    {
        StateSpaceFit fit = Quarterly.Fit(Through("110"));
        StateSpaceFit loaded = Reload(fit);

        Expect.Refused(() => loaded.Smooth(), "saved model");
        Expect.Refused(() => loaded.Forecast(1, new ForecastOptions { ParameterUncertainty = true }), "uncertainty");
        Expect.Refused(() => fit.Forecast(11), "'x'", "future");
    }

    [Fact]
    public void Simulated_paths_agree_with_the_forecast()
    {
        const int Horizon = 5;
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(Nile);
        ForecastPoint expected = fit.Forecast(Horizon)[^1];

        double[] draws = [.. fit.Simulate(Horizon, paths: 20_000, seed: 1).Select(path => path[Horizon - 1])];

        double standardDeviation = Math.Sqrt(Vectors.Centered(draws).Average(x => x * x));
        Expect.Close(expected.ModelledMean, draws.Average(), 0.015);
        Expect.Close(expected.ModelledStandardError, standardDeviation, 0.015);
    }

    [Fact]
    public void A_season_that_is_never_seen_is_left_empty_and_named()
    {
        StateSpaceFit fit = StateSpaceModel.Structural(4).Fit(WithMissing(Nile, t => t % 4 == 1));
        StateEstimates states = fit.Smooth();

        Warning warning = Assert.Single(fit.Warnings, warning => warning.Code == WarningCode.NotIdentified);
        Assert.Contains("1 direction", warning.Message, StringComparison.Ordinal);
        Assert.Equal([true, false, true, true], fit.Forecast(4).Select(point => double.IsFinite(point.Value)));
        Assert.Equal(double.NaN, states.Filled.Estimates[5]);

        // Of the level, the slope and the seasonal, only the slope is identified.
        Assert.Equal([false, true, false], states.Smoothed(50)[..3].ToArray().Select(double.IsFinite));
    }

    private static Table Through(string period) => Data.Between(null, period);

    private static StateSpaceFit Reload(StateSpaceFit fit) =>
        (StateSpaceFit)SavedModel.FromJson(SavedModel.ToJson(fit));
}
