using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

public sealed class DistributedLagTests
{
    private static readonly Table Data = Artificial(length: 150);

    [Fact]
    public void Multipliers_of_a_lagged_response_are_the_delta_method_of_their_closed_forms()
    {
        RegressionFit fit = new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + z + trend").Fit(Data);

        Assert.Equal(["x", "z"], fit.Multipliers.Select(multiplier => multiplier.Name));
        Multiplier x = fit.Multipliers[0];
        AssertDerived(fit, "lag(y,1)*(lag(x,1) + lag(y,1)*lag(x,0))", x.ByLag[2]);
        AssertDerived(fit, "lag(x,0) + lag(x,1) + lag(y,1)*lag(x,0)", x.Cumulated[1]);
        AssertDerived(fit, "(lag(x,0) + lag(x,1))/(1 - lag(y,1))", x.LongRun);
        AssertDerived(fit, "lag(x,1)/(lag(x,0) + lag(x,1)) + lag(y,1)/(1 - lag(y,1))", x.MeanLag);
    }

    [Fact]
    public void Leads_are_negative_lags()
    {
        RegressionFit fit = new RegressionModel("y ~ lead(x,1) + x + lag(x,2) + z").Fit(Data);
        double[] b = fit.Estimates();

        Multiplier x = Assert.Single(fit.Multipliers);
        Assert.Equal(-1, x.FirstLag);
        Expect.Close([b[1], b[2], 0, b[3]], x.ByLag.Select(effect => effect.Estimate), 1e-14);
        AssertDerived(fit, "(2*lag(x,2) - lead(x,1))/(lead(x,1) + x + lag(x,2))", x.MeanLag);
    }

    [Theory]
    [InlineData("pdl(x,3,2)", "lag(x,0) - 3*lag(x,1) + 3*lag(x,2) - lag(x,3) = 0")]
    [InlineData("pdl(x,3,1,far)", "lag(x,0)/4 = lag(x,1)/3 = lag(x,2)/2 = lag(x,3)")]
    public void An_Almon_lag_is_the_free_lag_under_its_restrictions(string term, string restrictions)
    {
        RestrictedFit restricted = new RegressionModel("y ~ lag(x,0:3)").Fit(Data).Restrict(restrictions);
        RegressionFit almon = new RegressionModel($"y ~ {term}").Fit(Data);

        IEnumerable<double> expected = restricted.Coefficients!.Skip(1).SelectMany(EstimateAndError);
        Expect.Close(expected, almon.Multipliers[0].ByLag.SelectMany(EstimateAndError), 1e-5);
    }

    [Fact]
    public void Koycks_lag_is_recovered_by_nonlinear_least_squares()
    {
        const string Impact = "`rational(x,0,1)[num0]`";
        const string Decay = "`rational(x,0,1)[den1]`";
        RegressionFit fit = new RegressionModel("y ~ rational(x,0,1)").Fit(KoyckData());

        AssertKoyck(fit.Multipliers[0]);
        AssertDerived(fit, $"{Impact}/(1 - {Decay})", fit.Multipliers[0].LongRun);
        AssertDerived(fit, $"{Impact}*{Decay}^3", fit.Multipliers[0].ByLag[3]);
        Assert.True(fit.Test(new BreuschGodfrey()).PValue > 0.01);
    }

    [Fact]
    public void Koycks_lag_is_recovered_by_instruments()
    {
        RegressionFit fit = new RegressionModel("y ~ x + lag(y,1) | lag(x,0:2)").Fit(KoyckData());

        AssertKoyck(fit.Multipliers[0]);

        // Koyck's transform leaves a moving average in the errors.
        Assert.True(fit.Test(new BreuschGodfrey()).PValue < 1e-10);
    }

    [Fact]
    public void Arima_gives_the_same_multipliers()
    {
        const string Formula = "y ~ lag(y,1) + lag(x,0:1)";
        RegressionFit regression = new RegressionModel(Formula) { Errors = new(Ar: 0, Ma: 1) }.Fit(Data);
        ArimaFit arima = new ArimaModel(0, 0, 1) { Formula = Formula }.Fit(Data);

        Assert.Equal(regression.Multipliers[0].ToString(), arima.Multipliers[0].ToString());
    }

    [Fact]
    public void An_explosive_lag_has_no_long_run()
    {
        var explosive = new Dictionary<string, double> { ["lag(y,1)"] = 1.01 };
        Multiplier x = new RegressionModel("y ~ lag(y,1) + x") { Fixed = explosive }
            .Fit(Data)
            .Multipliers[0];

        Assert.Null(x.LongRun);
        Assert.Equal(WarningCode.Nonstationary, Assert.Single(x.Warnings).Code);
    }

    [Theory]
    [InlineData(RegressionMethod.Ols)]
    [InlineData(RegressionMethod.Ml)]
    public void Every_lag_length_is_scored_on_one_sample_and_a_refit_agrees(RegressionMethod method)
    {
        var longest = new RegressionModel("y ~ lag(x,0:3) + lag(z,0:1)") { Method = method };
        RegressionFit best = (longest with { Criterion = InformationCriterion.Bic }).Fit(Data);

        Assert.Equal(4 * 2, best.Search!.Candidates.Count);
        Assert.Equal(150 - 3, best.ObservationCount);
        Expect.Close(best.Search.Candidates[0].Criterion!.Value, best.Bic, 1e-12);
        Table common = Data.Between("1980-Q4", null);
        foreach (Candidate candidate in best.Search.Candidates)
        {
            RegressionFit refit = (longest with { Formula = $"y ~ {candidate.ModelName}" }).Fit(common);
            Expect.Close(candidate.Criterion!.Value, refit.Bic, 1e-10);
        }
    }

    [Fact]
    public void A_missing_regressor_costs_every_candidate_the_same_rows()
    {
        double[] x = [.. Data["x"]];
        x[50] = double.NaN;
        var table = new Table(Data.Time, ("y", [.. Data["y"]]), ("x", x));

        RegressionFit best = new RegressionModel("y ~ pdl(x,6,1)") { Criterion = InformationCriterion.Aic }.Fit(table);

        // The longest lag takes 6 rows at the start, and reads the missing value in 7 more.
        Assert.Equal(150 - 6 - 7, best.ObservationCount);
    }

    /// <summary>y = 5 + 2 x / (1 - 0.6 L) + white noise.</summary>
    private static Table KoyckData()
    {
        const int Length = 2000;
        double[] x = Samples.Arma(Length, seed: 1, ar: [0.3], ma: []);
        double[] y = Samples.Arma(Length, seed: 2, ar: [], ma: [], mean: 5);
        double effect = 0;
        for (int t = 0; t < Length; t++)
        {
            effect = (0.6 * effect) + (2 * x[t]);
            y[t] += effect;
        }

        return new Table(TimeIndex.Count(Length), ("y", y), ("x", x));
    }

    private static void AssertKoyck(Multiplier x)
    {
        Expect.Close(2 / (1 - 0.6), x.LongRun?.Estimate, 0.05);
        Expect.Close(0.6 / (1 - 0.6), x.MeanLag?.Estimate, 0.05);
    }

    private static double[] EstimateAndError(Coefficient coefficient) =>
        [coefficient.Estimate, coefficient.StandardError];

    private static void AssertDerived(Fit fit, string expression, Coefficient? actual)
    {
        Assert.NotNull(actual);
        Expect.Close(EstimateAndError(fit.Derive(expression)[0]), EstimateAndError(actual), 1e-7);
    }
}
