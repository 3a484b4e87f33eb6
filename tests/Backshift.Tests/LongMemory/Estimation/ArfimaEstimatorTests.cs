using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.LongMemory;

public class ArfimaEstimatorTests
{
    private static readonly double[] Noise = new SeededRandom(4).Normals(600);
    private static readonly ArfimaModel FractionalNoise = new(ar: 0, ma: 0);

    [Fact]
    public void The_Nile_agrees_with_dense_algebra_in_R()
    {
        ArfimaFit fit = new ArfimaModel(1, 0).Fit(Nile);
        ForecastPoint last = fit.Forecast(5)[^1];

        double[] standardErrors = [90.20502048428, 0.1055373679957, 0.1512802394374];
        Expect.Close([929.815130259, 0.3601462923126, 0.007201253391743], Estimates(fit), 1e-5, 1e-5);
        Expect.Close(standardErrors, fit.Coefficients.Select(c => c.StandardError), 1e-3);
        Expect.Close(-636.9596726606, fit.LogLikelihood, 1e-10);
        Expect.Close(864.5878551252, last.ModelledMean, 1e-5);
        Expect.Close(158.0277564992, last.ModelledStandardError, 1e-5);
    }

    [Theory]
    [InlineData(1e-10, 0, 0)]
    [InlineData(1e10, 0, 0)]
    [InlineData(1, 1e10, 0)]
    [InlineData(1, 1e10, 1)]
    public void Units_and_level_change_nothing(double scale, double shift, int differences)
    {
        var model = new ArfimaModel(1, 0) { Differences = differences };
        double[] y = differences == 0 ? Nile : Samples.Cumulate(Nile);

        ArfimaFit plain = model.Fit(y);
        ArfimaFit moved = model.Fit([.. y.Select(value => (value * scale) + shift)]);

        Expect.Close(ProcessRatios(plain), ProcessRatios(moved), 1e-3);
        Expect.Close(plain.Coefficients[0].StandardError * scale, moved.Coefficients[0].StandardError, 1e-3);
        Expect.Close(
            plain.LogLikelihood!.Value - (plain.ObservationCount * Math.Log(scale)),
            moved.LogLikelihood,
            1e-9
        );

        static IEnumerable<double> ProcessRatios(Fit fit) => fit.Coefficients.Skip(1).Select(c => c.Statistic);
    }

    [Fact]
    public void Negative_d_is_found()
    {
        ArfimaFit fit = FractionalNoise.Fit(FractionalDifference.Apply(Noise, d: 0.3));
        Expect.Close(-0.3, fit.Coefficients["d"].Estimate, 0, 0.08);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_random_walk_and_differenced_noise_put_d_at_the_boundary()
    {
        ExpectAtBoundary(Samples.Cumulate(Noise), WarningCode.Boundary);
        ExpectAtBoundary(Samples.Cumulate(Noise[..50]), WarningCode.Boundary, WarningCode.SmallSample);
        ExpectAtBoundary(Vectors.Difference(Noise), WarningCode.Boundary);
    }

    [Fact]
    public void A_random_walk_gets_the_advice_to_difference_it()
    {
        Warning warning = Assert.Single(FractionalNoise.Fit(Samples.Cumulate(Noise)).Warnings);
        Assert.Equal([new Advice(Setting.Differences)], warning.Advice);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_larger_model_never_has_a_lower_likelihood_and_a_refit_matches_the_search(int seed)
    {
        // With no gain in likelihood, one more parameter adds 2 to AIC.
        const double MostRise = 2 + 1e-6;
        double[] y = new SeededRandom(seed).Normals(60);

        ModelSearch search = new ArfimaModel { Criterion = InformationCriterion.Aic }
            .Fit(y)
            .Search!;

        Assert.Equal(6, search.Candidates.Count);
        Assert.True(Aic(1, 1) <= Aic(1, 0) + MostRise);
        Assert.True(Aic(1, 1) <= Aic(0, 1) + MostRise);
        Assert.True(Aic(2, 0) <= Aic(1, 0) + MostRise);
        Expect.Close(Aic(1, 1), new ArfimaModel(1, 1).Fit(y).Aic, 1e-9);

        double Aic(int p, int q) =>
            search.Candidates.Single(candidate => candidate.ModelName == $"ARFIMA({p},d,{q})").Criterion!.Value;
    }

    [Fact]
    public void A_series_that_is_constant_or_too_short_is_refused()
    {
        Expect.Refused(() => FractionalNoise.Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(() => new ArfimaModel(1, 1).Fit([1, 2, 4]), "at least 6 observations");
        Expect.Refused(() => (FractionalNoise with { Differences = 2 }).Fit([1]), "at least 5 observations");
    }

    [Fact]
    public void A_method_that_does_not_suit_the_series_is_refused()
    {
        ArfimaModel whittle = FractionalNoise with { Method = ArfimaMethod.Whittle };
        ArfimaModel exact = FractionalNoise with { Method = ArfimaMethod.Ml };
        Expect.Refused(() => whittle.Fit(Samples.Read("approval")), "1948-Q3");
        Expect.Refused(() => exact.Fit(new double[30_001]), "limit of 30000");
    }

    [Fact]
    public void Fixed_values_that_are_not_stationary_are_refused()
    {
        Expect.Refused(() => (FractionalNoise with { Fixed = Values(("d", 0.5)) }).Fit(Nile), "between -0.5 and 0.5");
        Expect.Refused(() => new ArfimaModel(1, 0) { Fixed = Values(("ar1", 1.2)) }.Fit(Nile), "stationary");
    }

    [Fact]
    public void A_trend_beside_the_drift_is_refused_by_name()
    {
        ArfimaModel model = FractionalNoise with { Formula = "y ~ trend", Differences = 1 };
        Expect.Refused(() => model.Fit(RegressionData()), "'trend'", "collinear");
    }

    [Fact]
    public void Options_of_the_search_are_refused_beside_given_orders()
    {
        string[] givenOrders = ["arfima", Samples.Classic("nile"), "flow", "--order", "0,0"];
        Expect.Refused(() => (FractionalNoise with { MaxOrder = 1 }).Fit(Nile), "search");
        Tool.Refuses("--candidates belongs to the search", [.. givenOrders, "--candidates"]);
    }

    [Fact]
    public void A_cancelled_fit_stops()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => new ArfimaModel().Fit(Nile, cancelled));
    }

    private static void ExpectAtBoundary(double[] values, params WarningCode[] warnings)
    {
        ArfimaFit fit = FractionalNoise.Fit(values);
        Assert.Equal("at the boundary", fit.Coefficients["d"].Caveat);
        Assert.Equal(warnings, WarningCodes(fit));
        Assert.True(double.IsFinite(fit.LogLikelihood!.Value));
        Assert.True(double.IsFinite(fit.Forecast(3)[^1].ModelledStandardError));
    }
}
