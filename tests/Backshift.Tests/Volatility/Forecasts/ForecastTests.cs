using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class ForecastTests
{
    [Fact]
    public void Garch_moments_have_their_closed_forms()
    {
        GarchFit fit = Returns.Benchmark;
        double omega = fit.Estimate("omega");
        double alpha = fit.Estimate("alpha1");
        double beta = fit.Estimate("beta1");
        double persistence = alpha + beta;
        double longRun = omega / (1 - persistence);
        double next = fit.VarianceAfter(fit.ObservationCount - 1);

        IEnumerable<double> variances = Enumerable
            .Range(0, 5)
            .Select(k => longRun + (Math.Pow(persistence, k) * (next - longRun)));
        Expect.Close(variances, fit.Forecast(5).Select(point => point.ConditionalVariance!.Value), 1e-12);

        double gap = 1 - (persistence * persistence);
        Expect.Close(3 * gap / (gap - (2 * alpha * alpha)), fit.Kurtosis, 1e-9);
        Expect.Close(0.5, Math.Pow(persistence, fit.HalfLife!.Value), 1e-12);

        NewsImpact curve = fit.NewsImpact();
        Expect.Close(curve.Shocks.Select(e => omega + (alpha * e * e) + (beta * longRun)), curve.Variances, 1e-12);
    }

    [Theory]
    [InlineData(VarianceFamily.Gjr, Innovations.SkewedT)]
    [InlineData(VarianceFamily.Egarch, Innovations.Ged)]
    [InlineData(VarianceFamily.Igarch, Innovations.Normal)]
    public void Exact_forecasts_agree_with_simulated_paths(VarianceFamily family, Innovations shocks)
    {
        GarchModel process = Returns.Process(family, shocks);
        var values = new Dictionary<string, double>(process.Fixed!)
        {
            ["ar1"] = 0.5,
            ["ma1"] = 0.2,
            ["lag(y,1)"] = 0.3,
        };
        GarchModel dynamic = process with { Formula = "y ~ lag(y,1)", Ar = 1, Ma = 1, Fixed = values };
        GarchFit fit = dynamic.Fit(Returns.Garch(length: 50, seed: 1));

        ForecastPoint last = fit.Forecast(6)[5];
        VolatilityPaths paths = fit.Simulate(horizon: 6, paths: 60_000);

        double[] draws = [.. paths.Select(path => path.Values[5])];
        double rootMeanSquare = Math.Sqrt(draws.Average(draw => Math.Pow(draw - last.Mean, 2)));
        double shareBelow = (double)draws.Count(draw => draw < last.Intervals[1].Lower) / draws.Length;
        Expect.Close(last.ConditionalVariance!.Value, paths.Average(path => path.Variances[5]), 0.015);
        Expect.Close(last.Mean, draws.Average(), relative: 0, absolute: 0.02 * last.ModelledStandardError);
        Expect.Close(last.ModelledStandardError, rootMeanSquare, 0.02);
        Expect.Close(0.025, shareBelow, 0.15);
    }

    [Theory]
    [InlineData(VarianceFamily.Gjr)]
    [InlineData(VarianceFamily.Egarch)]
    public void Long_run_moments_agree_with_a_long_path(VarianceFamily family)
    {
        GarchModel process = Returns.Process(family, Innovations.Normal);
        GarchFit fit = process.Fit(Returns.MarkPound);

        Series variances = process.Simulate(1_000_000).Variances;

        double mean = variances.Average();
        Expect.Close(fit.LongRunVariance!.Value, mean, 0.01);
        Expect.Close(fit.Kurtosis!.Value, 3 * variances.Average(h => h * h) / (mean * mean), 0.03);
    }

    [Fact]
    public void Egarch_with_t_shocks_gives_quantiles_and_a_warning_in_place_of_a_variance()
    {
        GarchFit fit = Returns.Process(VarianceFamily.Egarch, Innovations.StudentT).Fit(Returns.MarkPound);

        Forecast forecast = fit.Forecast(3);
        Assert.Equal([true, false, false], forecast.Select(point => point.ConditionalVariance is not null));
        Assert.Equal(WarningCode.Undefined, Assert.Single(forecast.Warnings).Code);
        Assert.True(forecast[2].Intervals[0].Upper > forecast[2].Value);

        VolatilityPoint last = fit.ForecastVolatility(3)[2];
        Assert.Null(last.Variance);
        Assert.True(last.Intervals[0].Lower < last.Median);
        Assert.True(last.Intervals[0].Upper > last.Median);

        Assert.Null(fit.LongRunVariance);
        Assert.Null(fit.ForecastRisk(new RiskOptions { Periods = [2] })[0].ExpectedShortfall);
    }

    [Fact]
    public void A_seed_repeats_and_another_differs()
    {
        static double SecondUpperLimit(long seed, int horizon)
        {
            GarchFit fit = new GarchModel { Seed = seed, Paths = 500 }.Fit(Returns.MarkPound);
            return fit.Forecast(horizon)[1].Intervals[0].Upper;
        }

        double limit = SecondUpperLimit(seed: 1, horizon: 2);
        Assert.Equal(limit, SecondUpperLimit(seed: 1, horizon: 5));
        Assert.NotEqual(limit, SecondUpperLimit(seed: 2, horizon: 2));
    }

    [Theory]
    [InlineData(VarianceFamily.Garch, Innovations.Normal, InMean.None)]
    [InlineData(VarianceFamily.Gjr, Innovations.SkewedT, InMean.Variance)]
    [InlineData(VarianceFamily.Egarch, Innovations.Ged, InMean.StandardDeviation)]
    [InlineData(VarianceFamily.Igarch, Innovations.StudentT, InMean.None)]
    public void Appending_and_reloading_equal_filtering_the_whole_series(
        VarianceFamily family,
        Innovations shocks,
        InMean inMean
    )
    {
        Table all = Returns.WithRegressors(316, missing: 305);
        Table Through(int rows) => all.Between(null, all.Time.Label(rows - 1));
        var model = new GarchModel("y ~ x + lag(y,1)")
        {
            Variance = family,
            Distribution = shocks,
            InMean = inMean,
            Ma = 1,
            VarianceTerms = "w",
            Paths = 200,
            Seed = 7,
        };
        GarchFit fit = model.Fit(Through(300));

        string json = SavedModel.ToJson(fit);
        var loaded = (GarchFit)SavedModel.FromJson(json);
        Expect.Close(Figures(fit), Figures(loaded), 1e-12);
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.True(json.Length < 8000);
        Expect.Refused(() => loaded.ConditionalVariances, "saved model");

        GarchFit rowByRow = Enumerable.Range(301, 12).Aggregate(fit, (before, rows) => before.Append(Through(rows)));
        var savedLater = (GarchFit)SavedModel.FromJson(SavedModel.ToJson(rowByRow));
        GarchModel known = model with { Fixed = fit.Estimates(), PresampleVariance = fit.PresampleVariance };
        double[] expected = Figures(known.Fit(Through(312)));
        Expect.Close(expected, Figures(rowByRow), 1e-9);
        Expect.Close(expected, Figures(fit.Append(Through(312))), 1e-9);
        Expect.Close(expected, Figures(loaded.Append(Through(312))), 1e-9);
        Expect.Close(expected, Figures(savedLater), 1e-9);
    }

    [Fact]
    public void Future_regressors_of_the_variance_are_needed_and_used()
    {
        GarchFit fit = new GarchModel("y") { VarianceTerms = "w" }.Fit(Returns.WithRegressors(500));
        double slope = fit.Estimate("variance(w)");
        double NextVariance(double w)
        {
            var options = new ForecastOptions { Future = new Table(TimeIndex.Count(1), ("w", [w])) };
            return fit.Forecast(1, options)[0].ConditionalVariance!.Value;
        }

        Expect.Refused(() => fit.Forecast(1), "'w'", "no future value");
        Expect.Close(slope, NextVariance(1) - NextVariance(0), 1e-9);
        EstimationException error = Assert.Throws<EstimationException>(() => NextVariance(-1e6 * slope));
        Assert.Contains("negative", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Parameter_uncertainty_is_refused()
    {
        var options = new ForecastOptions { ParameterUncertainty = true };
        InputException error = Assert.Throws<InputException>(() => Returns.Benchmark.Forecast(1, options));
        Assert.Equal(Setting.ParameterUncertainty, Assert.Single(error.Advice).Setting);
    }

    [Fact]
    public void An_outermost_log_is_undone_in_the_median_and_the_limits()
    {
        ForecastPoint plain = Returns.Benchmark.Forecast(2)[1];
        double[] exponentials = Array.ConvertAll(Returns.MarkPound, Math.Exp);

        ForecastPoint undone = new GarchModel("log(y)").Fit(exponentials).Forecast(2)[1];

        Expect.Close(Math.Exp(plain.Value), undone.Value, 1e-6);
        Expect.Close(Math.Exp(plain.Intervals[1].Upper), undone.Intervals[1].Upper, 1e-6);
        Expect.Close(plain.ModelledMean, undone.ModelledMean, 1e-5);
    }

    /// <summary>The mean, the variance and a simulated limit of each of the next four periods.</summary>
    private static double[] Figures(GarchFit fit) =>
        [
            .. fit.Forecast(4)
                .SelectMany(point => new[] { point.Mean, point.ConditionalVariance!.Value, point.Intervals[1].Lower }),
        ];
}
