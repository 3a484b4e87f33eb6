using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class RiskTests
{
    [Fact]
    public void Normal_risk_over_one_period_has_its_closed_form()
    {
        // At 99%, the normal quantile and the mean beyond it.
        const double Quantile = 2.3263478740;
        const double TailMean = 2.6652142203;
        GarchFit fit = Returns.Benchmark;
        double deviation = Math.Sqrt(fit.VarianceAfter(fit.ObservationCount - 1));

        RiskMeasure risk = fit.ForecastRisk()[1];

        Expect.Close((Quantile * deviation) - fit.Estimate("const"), risk.ValueAtRisk, 1e-9);
        Expect.Close((TailMean * deviation) - fit.Estimate("const"), risk.ExpectedShortfall, 1e-9);
    }

    [Fact]
    public void Under_a_constant_normal_variance_simulated_risk_grows_with_the_root_of_time()
    {
        GarchFit fit = new GarchModel("y ~ 0") { Arch = 0, Garch = 0 }.Fit(Returns.MarkPound);

        RiskForecast risk = fit.ForecastRisk(new RiskOptions { Levels = [0.99], Periods = [9, 1] });

        Expect.Close(3 * risk[0].ValueAtRisk, risk[1].ValueAtRisk, 0.02);
        Expect.Close(3 * risk[0].ExpectedShortfall!.Value, risk[1].ExpectedShortfall, 0.02);
        Expect.Close(fit.Forecast(1)[0].Intervals[1].Upper, fit.Forecast(3)[2].Intervals[1].Upper, 0.02);
    }

    [Fact]
    public void A_level_is_a_confidence_and_not_a_tail() =>
        Expect.Refused(() => Returns.Benchmark.ForecastRisk(new RiskOptions { Levels = [5] }), "above 50");

    [Fact]
    public void Coverage_tests_follow_their_formulas()
    {
        // Breaches at 3, 4 and 9 of 20: transitions 14, 2, 2 and 1.
        double[] returns = [.. Enumerable.Range(0, 20).Select(t => t is 3 or 4 or 9 ? -2.0 : 0)];
        double[] valuesAtRisk = Vectors.Filled(20, 1);
        double coverage = 2 * ((17 * Math.Log(0.85 / 0.95)) + (3 * Math.Log(0.15 / 0.05)));
        double afterKept = (14 * Math.Log(14 / 16.0)) + (2 * Math.Log(2 / 16.0));
        double afterBreach = (2 * Math.Log(2 / 3.0)) + Math.Log(1 / 3.0);
        double pooled = (16 * Math.Log(16 / 19.0)) + (3 * Math.Log(3 / 19.0));
        double independence = 2 * (afterKept + afterBreach - pooled);

        double? Statistic(CoverageTest test) => test.Run(returns, valuesAtRisk).Statistic;
        Expect.Close(coverage, Statistic(new Kupiec(95)), 1e-12);
        Expect.Close(independence, Statistic(new Christoffersen(95) { IndependenceOnly = true }), 1e-12);
        Expect.Close(coverage + independence, Statistic(new Christoffersen(0.95)), 1e-12);
        Expect.Close(-40 * Math.Log(0.95), new Christoffersen(95).Run(new double[20], valuesAtRisk).Statistic, 1e-12);
    }
}
