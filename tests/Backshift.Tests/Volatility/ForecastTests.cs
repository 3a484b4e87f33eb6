using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class ForecastTests
{
    [Fact]
    public void Garch_moments_and_risk_have_their_closed_forms()
    {
        GarchFit fit = Returns.Benchmark;
        (double mean, double omega, double alpha, double beta) = (fit.Estimation.Values[0], fit.Estimation.Values[1], fit.Estimation.Values[2], fit.Estimation.Values[3]);
        double next = omega + (alpha * Math.Pow(fit.Residuals[^1], 2)) + (beta * fit.ConditionalVariances[^1]), sum = alpha + beta, settled = omega / (1 - sum);
        Expect.Close(Enumerable.Range(0, 5).Select(k => settled + (Math.Pow(sum, k) * (next - settled))), fit.Forecast(5).Select(point => point.ConditionalVariance!.Value), 1e-12);
        Expect.Close(3 * (1 - (sum * sum)) / (1 - (sum * sum) - (2 * alpha * alpha)), fit.Kurtosis, 1e-9);
        Expect.Close(0.5, Math.Pow(sum, fit.HalfLife!.Value), 1e-12);
        RiskMeasure risk = fit.ForecastRisk()[1];
        Expect.Close([(2.3263478740 * Math.Sqrt(next)) - mean, (2.6652142203 * Math.Sqrt(next)) - mean], [risk.ValueAtRisk, risk.ExpectedShortfall!.Value], 1e-9);
        NewsImpact curve = fit.NewsImpact();
        Expect.Close(curve.Shocks.Select(e => omega + (alpha * e * e) + (beta * settled)), curve.Variances, 1e-12);
    }

    [Theory]
    [InlineData(VarianceFamily.Gjr, Innovations.SkewedT)]
    [InlineData(VarianceFamily.Egarch, Innovations.Ged)]
    [InlineData(VarianceFamily.Igarch, Innovations.Normal)]
    public void Exact_forecasts_agree_with_simulated_paths(VarianceFamily family, Innovations shocks)
    {
        GarchModel process = Returns.Process(family, shocks);
        process = process with { Formula = "y ~ lag(y,1)", Ar = 1, Ma = 1, Fixed = new Dictionary<string, double>(process.Fixed!) { ["ar1"] = 0.5, ["ma1"] = 0.2, ["lag(y,1)"] = 0.3 } };
        GarchFit fit = process.Fit(Returns.Garch(50, 1));
        ForecastPoint last = fit.Forecast(6)[5];
        VolatilityPaths paths = fit.Simulate(6, 60_000);
        Expect.Close(last.ConditionalVariance!.Value, paths.Average(path => path.Variances[5]), 0.015);
        Expect.Close(last.Mean, paths.Average(path => path.Values[5]), 0, 0.02 * last.ModelledStandardError);
        Expect.Close(last.ModelledStandardError, Math.Sqrt(paths.Average(path => Math.Pow(path.Values[5] - last.Mean, 2))), 0.02);
        Expect.Close(0.025, paths.Count(path => path.Values[5] < last.Intervals[1].Lower) / 60_000.0, 0.15);
    }

    [Theory]
    [InlineData(VarianceFamily.Gjr, Innovations.Normal)]
    [InlineData(VarianceFamily.Egarch, Innovations.Normal)]
    public void Long_run_moments_agree_with_a_long_path(VarianceFamily family, Innovations shocks)
    {
        GarchModel process = Returns.Process(family, shocks);
        GarchFit fit = process.Fit(Returns.MarkPound);
        Series variances = process.Simulate(1_000_000).Variances;
        Expect.Close(fit.LongRunVariance!.Value, variances.Average(), 0.01);
        Expect.Close(fit.Kurtosis!.Value, 3 * variances.Average(h => h * h) / Math.Pow(variances.Average(), 2), 0.03);
    }

    [Fact]
    public void Under_a_constant_normal_variance_simulated_risk_grows_with_the_root_of_time()
    {
        GarchFit fit = new GarchModel("y ~ 0") { Arch = 0, Garch = 0 }.Fit(Returns.MarkPound);
        RiskForecast risk = fit.ForecastRisk(new RiskOptions { Levels = [0.99], Periods = [9, 1] });
        Expect.Close([3 * risk[0].ValueAtRisk, 3 * risk[0].ExpectedShortfall!.Value], [risk[1].ValueAtRisk, risk[1].ExpectedShortfall!.Value], 0.02);
        Expect.Close(fit.Forecast(1)[0].Intervals[1].Upper, fit.Forecast(3)[2].Intervals[1].Upper, 0.02);
    }

    [Fact]
    public void Egarch_with_t_shocks_gives_quantiles_and_a_warning_in_place_of_a_variance()
    {
        GarchFit fit = Returns.Process(VarianceFamily.Egarch, Innovations.StudentT).Fit(Returns.MarkPound);
        Forecast forecast = fit.Forecast(3);
        Assert.Equal([true, false, false], forecast.Select(point => point.ConditionalVariance is not null));
        Assert.Equal(WarningCode.Undefined, Assert.Single(forecast.Warnings).Code);
        VolatilityPoint last = fit.ForecastVolatility(3)[2];
        Assert.True(last.Variance is null && last.Intervals[0].Lower < last.Median && last.Median < last.Intervals[0].Upper && forecast[2].Intervals[0].Upper > forecast[2].Value);
        Assert.Equal((null, null), (fit.LongRunVariance, fit.ForecastRisk(new RiskOptions { Periods = [2] })[0].ExpectedShortfall));
    }

    [Fact]
    public void A_seed_repeats_and_another_differs()
    {
        double Upper(long seed, int horizon) => new GarchModel { Seed = seed, Paths = 500 }.Fit(Returns.MarkPound).Forecast(horizon)[1].Intervals[0].Upper;
        Assert.Equal(Upper(1, 2), Upper(1, 5));
        Assert.NotEqual(Upper(1, 2), Upper(2, 2));
    }

    [Theory]
    [InlineData(VarianceFamily.Garch, Innovations.Normal, InMean.None)]
    [InlineData(VarianceFamily.Gjr, Innovations.SkewedT, InMean.Variance)]
    [InlineData(VarianceFamily.Egarch, Innovations.Ged, InMean.StandardDeviation)]
    [InlineData(VarianceFamily.Igarch, Innovations.StudentT, InMean.None)]
    public void Appending_and_reloading_equal_filtering_the_whole_series(VarianceFamily family, Innovations shocks, InMean inMean)
    {
        Table all = Returns.WithRegressors(316, 305);
        Table Through(int rows) => all.Between(null, all.Time.Label(rows - 1));
        var model = new GarchModel("y ~ x + lag(y,1)") { Variance = family, Distribution = shocks, InMean = inMean, Ma = 1, VarianceTerms = "w", Paths = 200, Seed = 7 };
        GarchFit fit = model.Fit(Through(300)), stepped = fit;
        for (int rows = 301; rows <= 312; rows++)
        {
            stepped = stepped.Append(Through(rows));
        }

        string json = SavedModel.ToJson(fit);
        var loaded = (GarchFit)SavedModel.FromJson(json);
        GarchFit whole = (model with { Fixed = fit.Estimates(), PresampleVariance = fit.PresampleVariance }).Fit(Through(312));
        static IEnumerable<double> Numbers(GarchFit of) => of.Forecast(4).SelectMany(point => new[] { point.Mean, point.ConditionalVariance!.Value, point.Intervals[1].Lower });
        Expect.Close(Numbers(fit), Numbers(loaded), 1e-12);
        Assert.All([stepped, fit.Append(Through(312)), loaded.Append(Through(312)), (GarchFit)SavedModel.FromJson(SavedModel.ToJson(stepped))], route => Expect.Close(Numbers(whole), Numbers(route), 1e-9));
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.True(json.Length < 8000);
        Expect.Refused(() => loaded.ConditionalVariances, "saved model");
    }

    [Fact]
    public void Future_regressors_of_the_variance_are_needed_and_used()
    {
        GarchFit fit = new GarchModel("y") { VarianceTerms = "w" }.Fit(Returns.WithRegressors(500));
        Expect.Refused(() => fit.Forecast(1), "'w'", "no future value");
        double Next(double w) => fit.Forecast(1, new ForecastOptions { Future = new Table(TimeIndex.Count(1), ("w", [w])) })[0].ConditionalVariance!.Value;
        Expect.Close(fit.Coefficients["variance(w)"].Estimate, Next(1) - Next(0), 1e-9);
        Assert.Throws<EstimationException>(() => Next(-1e6 * fit.Coefficients["variance(w)"].Estimate));
        Expect.Refused(() => Returns.Benchmark.Forecast(1, new ForecastOptions { ParameterUncertainty = true }), "parameter-uncertainty");
        Expect.Refused(() => Returns.Benchmark.ForecastRisk(new RiskOptions { Levels = [5] }), "above 50");
    }

    [Fact]
    public void An_outermost_log_is_undone_in_the_median_and_the_limits()
    {
        ForecastPoint plain = Returns.Benchmark.Forecast(2)[1], undone = new GarchModel("log(y)").Fit(Array.ConvertAll(Returns.MarkPound, Math.Exp)).Forecast(2)[1];
        Expect.Close([Math.Exp(plain.Value), Math.Exp(plain.Intervals[1].Upper)], [undone.Value, undone.Intervals[1].Upper], 1e-6);
        Expect.Close(plain.ModelledMean, undone.ModelledMean, 1e-5);
    }
}
