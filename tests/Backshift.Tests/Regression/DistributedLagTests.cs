using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

public sealed class DistributedLagTests
{
    private static readonly Table Data = Regressions.Artificial(150);

    [Fact]
    public void MultipliersOfALaggedResponseAreTheDeltaMethodOfTheirClosedForms()
    {
        RegressionFit fit = new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + z + trend").Fit(Data);
        Assert.Equal(["x", "z"], fit.Multipliers.Select(multiplier => multiplier.Name));
        Multiplier x = fit.Multipliers[0];
        Same(fit, "lag(y,1)*(lag(x,1) + lag(y,1)*lag(x,0))", x.ByLag[2]);
        Same(fit, "lag(x,0) + lag(x,1) + lag(y,1)*lag(x,0)", x.Cumulated[1]);
        Same(fit, "(lag(x,0) + lag(x,1))/(1 - lag(y,1))", x.LongRun);
        Same(fit, "lag(x,1)/(lag(x,0) + lag(x,1)) + lag(y,1)/(1 - lag(y,1))", x.MeanLag);
    }

    [Fact]
    public void LeadsAreNegativeLags()
    {
        RegressionFit fit = new RegressionModel("y ~ lead(x,1) + x + lag(x,2) + z").Fit(Data);
        Multiplier x = Assert.Single(fit.Multipliers);
        Assert.Equal(-1, x.FirstLag);
        Expect.Close([fit.Estimates()[1], fit.Estimates()[2], 0, fit.Estimates()[3]], x.ByLag.Select(c => c.Estimate), 1e-14);
        Same(fit, "(2*lag(x,2) - lead(x,1))/(lead(x,1) + x + lag(x,2))", x.MeanLag);
    }

    [Theory]
    [InlineData("pdl(x,3,2)", "lag(x,0) - 3*lag(x,1) + 3*lag(x,2) - lag(x,3) = 0")]
    [InlineData("pdl(x,3,1,far)", "lag(x,0)/4 = lag(x,1)/3 = lag(x,2)/2 = lag(x,3)")]
    public void AnAlmonLagIsTheFreeLagUnderItsRestrictions(string term, string restrictions)
    {
        IReadOnlyList<Coefficient> expected = new RegressionModel("y ~ lag(x,0:3)").Fit(Data).Restrict(restrictions).Coefficients!;
        IReadOnlyList<Coefficient> lags = new RegressionModel($"y ~ {term}").Fit(Data).Multipliers[0].ByLag;
        Expect.Close(expected.Skip(1).SelectMany(c => new[] { c.Estimate, c.StandardError }), lags.SelectMany(c => new[] { c.Estimate, c.StandardError }), 1e-5);
    }

    [Fact]
    public void KoycksLagIsRecoveredByInstrumentsAndByNonlinearLeastSquares()
    {
        double[] x = Samples.Arma(2000, 1, [0.3], []), y = Samples.Arma(2000, 2, [], [], mean: 5);
        double effect = 0;
        var table = new Table(TimeIndex.Count(2000), ("y", [.. y.Select((value, t) => value + (effect = (0.6 * effect) + (2 * x[t])))]), ("x", x));
        RegressionFit nonlinear = new RegressionModel("y ~ rational(x,0,1)").Fit(table), instrumented = new RegressionModel("y ~ x + lag(y,1) | lag(x,0:2)").Fit(table);
        Assert.All([nonlinear, instrumented], fit => Expect.Close([5, 1.5], [fit.Multipliers[0].LongRun!.Estimate, fit.Multipliers[0].MeanLag!.Estimate], 0.05));
        Same(nonlinear, "`rational(x,0,1)[num0]`/(1 - `rational(x,0,1)[den1]`)", nonlinear.Multipliers[0].LongRun);
        Same(nonlinear, "`rational(x,0,1)[num0]`*`rational(x,0,1)[den1]`^3", nonlinear.Multipliers[0].ByLag[3]);
        Assert.True(nonlinear.Test(new BreuschGodfrey()).PValue > 0.01);

        // Koyck's transform leaves a moving average in the errors.
        Assert.True(instrumented.Test(new BreuschGodfrey()).PValue < 1e-10);
    }

    [Fact]
    public void ArimaGivesTheSameMultipliers()
    {
        const string Formula = "y ~ lag(y,1) + lag(x,0:1)";
        Assert.Equal(new RegressionModel(Formula) { Errors = new(0, 1) }.Fit(Data).Multipliers[0].ToString(), new ArimaModel(0, 0, 1) { Formula = Formula }.Fit(Data).Multipliers[0].ToString());
    }

    [Fact]
    public void AnExplosiveLagHasNoLongRun()
    {
        Multiplier x = new RegressionModel("y ~ lag(y,1) + x") { Fixed = new Dictionary<string, double> { ["lag(y,1)"] = 1.01 } }.Fit(Data).Multipliers[0];
        Assert.Null(x.LongRun);
        Assert.Equal(WarningCode.Nonstationary, Assert.Single(x.Warnings).Code);
    }

    [Theory]
    [InlineData(RegressionMethod.Ols)]
    [InlineData(RegressionMethod.Ml)]
    public void EveryLagLengthIsScoredOnOneSampleAndAHandRefitAgrees(RegressionMethod method)
    {
        RegressionFit best = new RegressionModel("y ~ lag(x,0:3) + lag(z,0:1)") { Method = method, Criterion = InformationCriterion.Bic }.Fit(Data);
        Assert.Equal(8, best.Search!.Candidates.Count);
        Assert.Equal(147, best.ObservationCount);
        Expect.Close(best.Search.Candidates[0].Criterion!.Value, best.Bic, 1e-12);
        Assert.All(best.Search.Candidates, candidate =>
            Expect.Close(candidate.Criterion!.Value, new RegressionModel($"y ~ {candidate.ModelName}") { Method = method }.Fit(Data.Between("1980-Q4", null)).Bic, 1e-10));
    }

    [Fact]
    public void AHoleInARegressorCostsEveryCandidateTheSameRows()
    {
        var holed = new Table(Data.Time, ("y", [.. Data["y"]]), ("x", [.. Data["x"].Select((value, t) => t == 50 ? double.NaN : value)]));
        Assert.Equal(150 - 6 - 7, new RegressionModel("y ~ pdl(x,6,1)") { Criterion = InformationCriterion.Aic }.Fit(holed).ObservationCount);
    }

    [Fact]
    public void SimsTestIsTheFTestOfTheLeadsUnderTheFitsCovariance() => Assert.All([new(CovarianceKind.Classical), Covariance.NeweyWest(4)], covariance =>
    {
        TestResult expected = new RegressionModel("y ~ lag(x,0:2) + z + lead(x,1:2)") { Covariance = covariance }.Fit(Data).Restrict("lead(x,1) = lead(x,2) = 0").WaldF!;
        Expect.Close(expected.PValue!.Value, new RegressionModel("y ~ lag(x,0:2) + z").Fit(Data).WithCovariance(covariance).Test(new Sims(2)).PValue, 1e-9);
    });

    private static void Same(Fit fit, string expression, Coefficient? actual)
    {
        Coefficient expected = fit.Derive(expression)[0];
        Expect.Close([expected.Estimate, expected.StandardError], [actual!.Estimate, actual.StandardError], 1e-7);
    }
}
