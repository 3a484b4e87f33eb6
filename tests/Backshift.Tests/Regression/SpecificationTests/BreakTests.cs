using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;
using static Backshift.Tests.Regression.Regressions;
using static Backshift.Tests.Regression.SpecificationSamples;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

/// <summary>
/// Chow, sup-Wald and CUSUM. Figures are from R 4.2.2, with strucchange 1.5-3, sandwich 3.0-2 and AER 1.2-10.
/// </summary>
public sealed class BreakTests
{
    private static readonly Chow OilShock = new("1974-Q1");
    private static readonly RegressionModel Phillips = new("inflation ~ lag(inflation,1) + unemp");

    [Theory]
    [InlineData(CovarianceKind.Classical, 0.467003655924)]
    [InlineData(CovarianceKind.HC1, 0.448481290717)]
    [InlineData(CovarianceKind.HC3, 0.415445894514)]
    [InlineData(CovarianceKind.Hac, 0.539881620112)]
    public void Chow_takes_the_fits_covariance(CovarianceKind kind, double expected) =>
        Expect.Close(expected, Growth.Fit(Macro).WithCovariance(kind).Statistic(OilShock), 1e-9);

    [Fact]
    public void Chow_allows_for_weights_and_instruments()
    {
        Expect.Close(0.590581389707, WeightedGrowth.Fit(Macro).Statistic(OilShock), 1e-9);
        Expect.Close(34.7520309673, Consumption.Fit(Macro).Statistic(OilShock), 1e-8);
    }

    [Theory]
    [InlineData("", false, 10.6400154908)]
    [InlineData("", true, 16.7653653306)]
    [InlineData("| log(hwy) + unemp", false, 7.82322374867)]
    public void Chow_in_a_panel_is_that_of_a_regression_with_dummies(string bar, bool timeEffects, double expected)
    {
        var model = new PanelModel($"log(gsp) ~ log(pc) + unemp {bar}") { TimeEffects = timeEffects };

        Expect.Close(expected, model.Fit(States).Statistic(new Chow("1980")), 1e-8);
    }

    [Fact]
    public void Chow_goes_by_the_calendar_across_gaps()
    {
        Table table = Artificial(missing: [5, 27, 28, 40]);
        var broken = new RegressionModel("y ~ x + z + step(1987) + I(x*step(1987)) + I(z*step(1987))");
        RegressionFit hac = broken.Fit(table).WithCovariance(Covariance.NeweyWest(lags: 3));
        TestResult expected = hac.Restrict("step(1987) = I(x*step(1987)) = I(z*step(1987)) = 0").WaldF!;

        TestResult test = TrueModel.Fit(table).WithCovariance(hac.Covariance).Test(new Chow("1987"));

        Expect.Close(expected.PValue!.Value, test.PValue, 1e-9);
        Assert.Equal(WarningCode.SmallSample, Assert.Single(test.Warnings).Code);
    }

    [Fact]
    public void A_conditional_autoregression_has_the_tests_of_the_regression_on_its_lags()
    {
        Table table = Artificial(length: 120);
        Fit regression = new RegressionModel("y ~ lag(y,1:2)").Fit(table);
        Fit arima = new ArimaModel(2, 0, 0) { Formula = "y", Method = ArimaMethod.Css }.Fit(table);

        Expect.Close(regression.Statistic(new Chow("1995")), arima.Statistic(new Chow("1995")), 1e-5);
        Expect.Close(regression.Statistic(new SupWald()), arima.Statistic(new SupWald()), 1e-5);
        Assert.Equal(regression.Test(new SupWald()).Time, arima.Test(new SupWald()).Time);
    }

    [Fact]
    public void Sup_Wald_agrees_with_R()
    {
        TestResult stable = Growth.Fit(Macro).Test(new SupWald());
        TestResult broken = Phillips.Fit(Macro).Test(new SupWald());

        Expect.Close(5.63137529055055, stable.Statistic, 1e-10);
        Expect.Close(0.717814694234, stable.PValue, 0.01);
        Expect.Close(35.6073091040589, broken.Statistic, 1e-10);
        Assert.Equal("1981-Q4", broken.Time);
        Assert.Equal(new DateOnly(1981, 10, 1), broken.Date);
    }

    [Theory]
    [InlineData(CovarianceKind.Classical)]
    [InlineData(CovarianceKind.HC3)]
    public void Sup_Wald_is_k_times_Chow_at_the_least_squares_break(CovarianceKind kind)
    {
        RegressionFit fit = Phillips.Fit(Macro).WithCovariance(kind);

        Expect.Close(3 * fit.Statistic(new Chow("1981-Q4")), fit.Statistic(new SupWald()), 1e-10);
    }

    [Fact]
    public void Under_HAC_the_break_in_a_mean_is_judged_by_the_whole_samples_long_run_variance()
    {
        const int Before = 28;
        Table nile = Samples.Read("nile");
        RegressionFit fit = new RegressionModel("flow") { Covariance = CovarianceKind.Hac }.Fit(nile);
        double shift = nile["flow"].Take(Before).Average() - nile["flow"].Skip(Before).Average();
        double longRunVariance = 100 * Math.Pow(fit.Coefficients["const"].StandardError, 2);

        TestResult test = fit.Test(new SupWald());

        Assert.Equal("1899", test.Time);
        Expect.Close(
            shift * shift / (longRunVariance * ((1.0 / Before) + (1.0 / (100 - Before)))),
            test.Statistic,
            1e-10
        );
    }

    [Fact]
    public void A_large_break_that_hides_in_the_HAC_covariance_gets_a_warning()
    {
        Covariance hac = Covariance.NeweyWest(lags: 8);
        RegressionFit fit = new RegressionModel("I(z+20*step(1987)) ~ x") { Covariance = hac }.Fit(Artificial());

        TestResult test = fit.Test(new SupWald());

        Assert.InRange(test.PValue!.Value, 0.05, 1);
        Assert.Contains("may miss it", Assert.Single(test.Warnings).Message, StringComparison.Ordinal);
    }

    /// <summary>The statistics are those at which strucchange's version of Hansen's approximation is 5%.</summary>
    [Theory]
    [InlineData(1, 8.609)]
    [InlineData(2, 11.560)]
    [InlineData(5, 18.129)]
    [InlineData(20, 42.595)]
    [InlineData(40, 69.904)]
    public void Its_limit_agrees_with_Hansens_approximation(int coefficients, double statistic) =>
        Assert.InRange(new SupWaldDistribution(coefficients, trim: 0.15).PValue(statistic), 0.047, 0.053);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1000)]
    public void Its_p_value_falls_from_1_to_0_for_any_number_of_coefficients(int coefficients)
    {
        var limit = new SupWaldDistribution(coefficients, trim: 0.15);
        double[] multiples = [0, 1, 1.2, 1.5, 2, 10, 100, 1e300];
        double[] pValues = Array.ConvertAll(multiples, multiple => limit.PValue(multiple * coefficients));

        Expect.Close(1, pValues[0], 1e-3);
        Assert.Equal(pValues.OrderDescending(), pValues);
        Assert.Equal(0, pValues[^1]);
    }

    [Fact]
    public void Garch_finds_a_rise_in_the_variance()
    {
        double[] noise = Samples.Arma(1000, seed: 3, ar: [], ma: []);
        double[] values = [.. noise.Select((shock, t) => t < 600 ? shock : 2 * shock)];
        GarchFit fit = new GarchModel { Garch = 0 }.Fit(new Table(TimeIndex.Count(values.Length), ("y", values)));

        TestResult test = fit.Test(new SupWald());

        Assert.InRange(test.PValue!.Value, 0, 1e-6);
        Assert.InRange(int.Parse(test.Time!, System.Globalization.CultureInfo.InvariantCulture), 580, 640);
        Expect.Close(test.Statistic!.Value, fit.Statistic(new Chow(test.Time!)), 1e-10);
    }

    [Fact]
    public void Cusum_agrees_with_R_and_with_the_published_critical_values()
    {
        TestResult phillips = Phillips.Fit(Macro).Test(new Cusum());
        TestResult nile = new RegressionModel("flow").Fit(Samples.Read("nile")).Test(new Cusum());

        Expect.Close(0.8733470907633, phillips.Statistic, 1e-10);
        Expect.Close(0.0853216770208, phillips.PValue, 1e-8);
        Expect.Close(7.4868837685e-08, nile.PValue, 1e-6);
        Expect.Close(0.359607566559, Longley.Statistic(new Cusum()), 1e-8);
        Expect.Close(0.948, nile.CriticalValues!.FivePercent, 1e-3);
        Assert.Null(phillips.Time);
        Assert.Equal("1911", nile.Time);
    }

    [Fact]
    public void Cusum_starts_before_a_dummy_does()
    {
        TestResult test = new RegressionModel("y ~ x + step(1990)").Fit(Artificial(length: 60)).Test(new Cusum());

        Assert.StartsWith("57 recursive residuals", test.Settings, StringComparison.Ordinal);
    }

    [Fact]
    public void A_trend_makes_sup_Wald_warn()
    {
        TestResult test = new RegressionModel("y ~ trend").Fit(Artificial()).Test(new SupWald());

        Assert.Equal(WarningCode.InvalidTest, Assert.Single(test.Warnings).Code);
    }

    [Fact]
    public void A_break_that_the_data_cannot_show_says_why()
    {
        RegressionFit fit = TrueModel.Fit(Artificial());
        RegressionFit dummy = new RegressionModel("y ~ step(1987) + x").Fit(Artificial());

        AssertUndefined(fit.Test(new Chow("1980-Q4")), "at least 4 observations, and the one before 1980-Q4 has 3");
        AssertUndefined(fit.Test(new Chow("2030")), "does not split the sample");
        AssertUndefined(dummy.Test(new Chow("1985")), "'step(1987)' is constant before 1985-Q1");
        AssertUndefined(dummy.Test(new Chow("1990")), "'step(1987)' is constant from 1990-Q1 on");
        AssertUndefined(dummy.Test(new SupWald()), "'step(1987)' is constant");
        AssertUndefined(TrueModel.Fit(Artificial(length: 7)).Test(new SupWald()), "at least 8 observations");
        AssertUndefined(Consumption.Fit(Macro).Test(new Cusum()), "exogenous");
        Expect.Refused(() => fit.Test(new Chow("soon")), "chow", "soon");
    }
}
