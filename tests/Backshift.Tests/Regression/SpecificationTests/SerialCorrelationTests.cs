using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Regression.Regressions;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

public sealed class SerialCorrelationTests
{
    private static readonly RegressionFit Consumption = new RegressionModel(
        "log(consumption) ~ log(dpi) + lag(log(consumption),1)"
    ).Fit(Macro);

    [Fact]
    public void The_Phillips_curves_residual_t_matches_Greene()
    {
        RegressionFit fit = new RegressionModel("diff(inflation) ~ unemp").Fit(Macro);
        Expect.Close(-6.725, fit.Statistic(new ResidualT()), 1e-4);
    }

    /// <summary>The reference values are from lmtest 0.9-40.</summary>
    [Fact]
    public void The_auxiliary_regressions_match_lmtest()
    {
        Expect.Close(31.22116796177, Gasoline.Statistic(new BreuschGodfrey(3)), 1e-9);
        Expect.Close(28.80394379755, Gasoline.Statistic(new BreuschGodfrey(3) { DropPresample = true }), 1e-9);
        Expect.Close(65.33221446577, Gasoline.Statistic(new DurbinF(3)), 1e-9);
    }

    [Fact]
    public void Durbin_Watson_warns_beside_a_lagged_response() =>
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(Consumption.Test(new DurbinWatson()).Warnings).Code);

    [Fact]
    public void Durbins_h_follows_its_definition()
    {
        double[] e = [.. Consumption.Residuals];
        int n = e.Length;
        double slope = LagProducts(e) / SumOfSquares(e[..^1]);
        double variance = Math.Pow(Consumption.StandardErrors()[2], 2);

        Expect.Close(slope * Math.Sqrt(n / (1 - (n * variance))), Consumption.Statistic(new DurbinH()), 1e-10);
    }

    [Fact]
    public void Durbins_h_is_null_where_its_root_is_negative()
    {
        TestResult h = new RegressionModel("y ~ lag(y,1) + lag(x,1) + lag(z,1)").Fit(Artificial()).Test(new DurbinH());

        Assert.Null(h.Statistic);
        Assert.Equal(WarningCode.Undefined, Assert.Single(h.Warnings).Code);
    }

    [Fact]
    public void The_modified_Box_Pierce_test_follows_its_definition()
    {
        const int Lags = 3;
        double[] e = [.. Consumption.Residuals];
        int n = e.Length;
        Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(Consumption.Data.Columns);
        Matrix<double> lagged = Matrix<double>.Build.Dense(n, Lags, (t, j) => t > j ? e[t - j - 1] : 0);
        Vector<double> r = Vector<double>.Build.Dense(e) * lagged / SumOfSquares(e);
        Matrix<double> phi = lagged.Transpose() * x * x.Solve(lagged) / (n * Consumption.InnovationVariance);

        double expected = n * r * (Matrix<double>.Build.DenseIdentity(Lags) - phi).Solve(r);
        Expect.Close(expected, Consumption.Statistic(new ModifiedBoxPierce(Lags)), 1e-8);
    }

    [Fact]
    public void Diagnostics_after_GLS_are_those_of_the_transformed_regression()
    {
        Table table = Artificial();
        var gls = new RegressionModel("y ~ x") { Method = RegressionMethod.CochraneOrcutt, Rho = 0.7 };
        RegressionFit fit = gls.Fit(table);
        RegressionFit transformed = new RegressionModel("y - 0.7*lag(y,1) ~ I(x - 0.7*lag(x,1))").Fit(table);

        FitTest[] tests = [new DurbinWatson(), new BreuschGodfrey(), new LjungBox(6), new ArchLm(2)];
        Assert.All(tests, test => Expect.Close(transformed.Test(test).PValue!.Value, fit.Test(test).PValue, 1e-8));
    }

    [Fact]
    public void An_estimated_rho_costs_Ljung_Box_a_degree_of_freedom()
    {
        RegressionFit fit = new RegressionModel("y ~ x") { TwoStep = true }.Fit(Artificial());
        Assert.Equal(6 - 1, fit.Test(new LjungBox(6)).DegreesOfFreedom);
    }

    [Theory]
    [InlineData(RegressionMethod.PraisWinsten)]
    [InlineData(RegressionMethod.Ml)]
    public void Breusch_Godfrey_keeps_its_mean_after_rho_is_estimated(RegressionMethod method)
    {
        RegressionModel model = TrueModel with { Method = method };
        IEnumerable<RegressionFit> fits = Enumerable.Range(1, 120).Select(seed => model.Fit(Artificial(120, seed)));

        // A chi-square with 2 degrees of freedom has the mean 2.
        Assert.InRange(fits.Average(fit => fit.Statistic(new BreuschGodfrey(2))), 1.55, 2.6);
    }
}
