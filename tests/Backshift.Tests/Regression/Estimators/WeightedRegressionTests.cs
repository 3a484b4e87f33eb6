using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

/// <summary>Figures are from R 4.2.2's lm, with sandwich 3.0-2, car 3.1-1 and AER's ivreg.</summary>
public sealed class WeightedRegressionTests
{
    private const int Length = 40;

    private static readonly Table States = Samples.Read("state-production", new() { TimeColumn = "none" });
    private static readonly RegressionModel Weighted = new("y ~ x") { Weights = "w" };
    private static readonly double[] X = Samples.Arma(Length, seed: 1, ar: [0.5], ma: []);
    private static readonly double[] Y = Samples.Arma(Length, seed: 2, ar: [0.5], ma: []);
    private static readonly double[] W = Array.ConvertAll(Samples.Arma(Length, seed: 3, ar: [], ma: []), Math.Exp);

    [Fact]
    public void Estimates_statistics_and_robust_errors_are_those_of_lm()
    {
        RegressionFit fit = new RegressionModel("log(gsp) ~ log(pc) + log(emp) + unemp") { Weights = "emp" }.Fit(
            States
        );
        double Error(Covariance covariance) => fit.WithCovariance(covariance).Coefficients[1].StandardError;

        Assert.Equal("wls", fit.Method);
        Expect.Close(0.302106225347, fit.Coefficients[1].Estimate, 1e-10);
        Expect.Close(0.0101115349867, fit.Coefficients[1].StandardError, 1e-10);
        Expect.Close(691.745691565, fit.LogLikelihood, 1e-10);
        Expect.Close(0.992122440946, fit.RSquared, 1e-10);
        Expect.Close(8.51484194277, fit.Coefficients[1].VarianceInflation, 1e-10);
        Expect.Close(0.011694397628, Error(CovarianceKind.HC3), 1e-9);
        Expect.Close(0.0377274209472, Error(Covariance.ClusteredBy("state")), 1e-9);
        Expect.Close(0.00807958558062, Error(Covariance.ClusteredBy("year")), 1e-9);
    }

    [Fact]
    public void Instruments_are_weighted_too()
    {
        var model = new RegressionModel("log(gsp) ~ log(pcap) + log(emp) | log(hwy) + log(water) + log(emp)");

        RegressionFit fit = (model with { Weights = "emp" }).Fit(States);

        Expect.Close(0.410411277464, fit.Coefficients[1].Estimate, 1e-9);
        Expect.Close(0.025534119317, fit.Coefficients[1].StandardError, 1e-9);
        Expect.Close(766.271657732, fit.FirstStages[0].F, 1e-9);
        Expect.Close(2.65986575361, fit.Statistic(new HansenJ()), 1e-8);
    }

    [Fact]
    public void Tests_are_those_of_the_rows_times_the_roots_of_their_weights()
    {
        RegressionFit fit = Weighted.Fit(TableOf(Y, W));
        RegressionFit byHand = new RegressionModel("y*sqrt(w) ~ sqrt(w) + I(x*sqrt(w)) - 1").Fit(TableOf(Y, W));
        FitTest[] tests =
        [
            new DurbinWatson(),
            new BreuschGodfrey(),
            new ModifiedBoxPierce(),
            new ResidualT(),
            new ArchLm(),
        ];

        Assert.All(tests, test => Expect.Close(byHand.Test(test).PValue!.Value, fit.Test(test).PValue, 1e-7));
        Expect.Close(
            byHand.Restrict("I(x*sqrt(w)) = 1").LikelihoodRatio!.Statistic!.Value,
            fit.Restrict("x = 1").LikelihoodRatio!.Statistic,
            1e-7
        );
        Assert.Null(fit.Test(new CommonFactor()).Statistic);
        Assert.Null(fit.Test(new DurbinH()).Statistic);
    }

    [Fact]
    public void A_zero_or_missing_weight_leaves_its_row_out_and_a_zero_keeps_its_residual()
    {
        RegressionFit fit = Weighted.Fit(TableOf(Y, With(With(W, 5, 0), 9, double.NaN)));
        RegressionFit without = Weighted.Fit(TableOf(With(With(Y, 5, double.NaN), 9, double.NaN), W));
        double[] b = fit.Estimates();

        Assert.Equal(Length - 2, fit.ObservationCount);
        Expect.Close(without.StandardErrors(), fit.StandardErrors(), 1e-12);
        Expect.Close(without.LogLikelihood!.Value, fit.LogLikelihood, 1e-12);
        Expect.Close(Y[5] - b[0] - (b[1] * X[5]), fit.Residuals[5], 1e-12);
        Expect.Close(b[0] + (b[1] * X[6]), fit.FittedValues[6], 1e-12);
        Assert.True(double.IsNaN(fit.Residuals[9]) && double.IsNaN(fit.StandardizedResiduals[5]));
    }

    [Fact]
    public void The_units_of_the_weights_do_not_matter()
    {
        RegressionFit Fit(double scale) =>
            (Weighted with { Formula = "y ~ trend" }).Fit(TableOf(Y, Array.ConvertAll(W, weight => weight * scale)));

        Expect.Close(Fit(1).StandardErrors(), Fit(1e20).StandardErrors(), 1e-12);
        Expect.Close(Fit(1).LogLikelihood!.Value, Fit(1e-20).LogLikelihood, 1e-12);
        Expect.Close(Width(Fit(1).Forecast(1)[0]), Width(Fit(1e20).Forecast(1)[0]), 1e-12);
    }

    [Fact]
    public void A_future_shock_has_the_variance_of_its_own_weight_after_saving_and_appending()
    {
        Table data = TableOf(Y, W);
        RegressionFit fit = (Weighted with { Formula = "y ~ lag(y,1)" }).Fit(data.Between(null, "30"));
        double phi = fit.Coefficients[1].Estimate;
        double Expected(int origin) =>
            WidthOf(fit.InnovationVariance * ((phi * phi / W[origin]) + (1 / W[origin + 1])));

        Expect.Close(Expected(30), Width(fit.Forecast(2)[1]), 1e-9);
        Expect.Close(Expected(30), Width(fit.Reloaded().Forecast(2)[1]), 1e-9);
        Expect.Close(Expected(35), Width(fit.Reloaded().Append(data.Between(null, "35")).Forecast(2)[1]), 1e-9);
        Assert.Empty(fit.Forecast(2).Warnings);
    }

    [Fact]
    public void With_no_future_weight_the_limits_take_the_mean_variance_and_warn()
    {
        RegressionFit fit = (Weighted with { Formula = "y ~ trend" }).Fit(TableOf(Y, W));
        var future = new Table(TimeIndex.Count(1), ("w", [4]));

        Forecast assumed = fit.Forecast(1);
        Forecast given = fit.Forecast(1, new ForecastOptions { Future = future });

        Expect.Close(WidthOf(SumOfSquares(fit.Residuals.Values.ToArray()) / (Length - 2)), Width(assumed[0]), 1e-9);
        Assert.Equal(WarningCode.Approximation, Assert.Single(assumed.Warnings).Code);
        Expect.Close(WidthOf(fit.InnovationVariance / 4), Width(given[0]), 1e-9);
    }

    [Fact]
    public void Bad_weights_and_methods_that_cannot_honour_them_are_refused()
    {
        Expect.Refused(() => Weighted.Fit(TableOf(Y, With(W, 2, -1))), "'w' is -1 at 3");
        Expect.Refused(() => Weighted.Fit(TableOf(Y, With(W, 2, double.PositiveInfinity))), "finite");
        Expect.Refused(() => Weighted.Fit(TableOf(Y, With(W, 2, 1e40))), "limit");
        Expect.Refused(() => Weighted.Fit(TableOf(Y, new double[Length])), "zero or missing in every row");
        Expect.Refused(() => (Weighted with { Errors = new(1) }).Fit(TableOf(Y, W)), "Weights", "ml");
        Expect.Refused(() => (Weighted with { ErrorCovariance = new double[1, 1] }).Fit(TableOf(Y, W)), "Weights");
    }

    private static Table TableOf(double[] y, double[] weights) =>
        new(TimeIndex.Count(Length), ("y", y), ("x", X), ("w", weights));

    private static double[] With(double[] values, int row, double value) =>
        [.. values[..row], value, .. values[(row + 1)..]];

    private static double Width(ForecastPoint point) => point.Intervals[^1].Upper - point.Intervals[^1].Lower;

    private static double WidthOf(double variance) => 2 * 1.959963984540054 * Math.Sqrt(variance);
}
