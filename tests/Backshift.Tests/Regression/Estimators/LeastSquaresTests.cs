using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

public sealed class LeastSquaresTests
{
    private const string Quintic = "y ~ x + I(x^2) + I(x^3) + I(x^4) + I(x^5)";
    private const string TenthDegree = Quintic + " + I(x^6) + I(x^7) + I(x^8) + I(x^9) + I(x^10)";

    [Fact]
    public void Money_demand_matches_Greene()
    {
        RegressionFit fit = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(Macro);
        RegressionFit robust = fit.WithCovariance(Covariance.NeweyWest(lags: 5));

        Expect.Close([-1.6331, 0.2871, 0.9718], fit.Estimates(), relative: 0, absolute: 5e-5);
        Expect.Close([0.2286, 0.04738, 0.03377], fit.StandardErrors(), 2e-4);
        Expect.Close([0.3355, 0.07806, 0.06585], robust.StandardErrors(), 2e-4);
        Expect.Close(0.98952, fit.RSquared, 1e-5);
        Assert.Contains("CovarianceKind.Hac", fit.Diagnose().Verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("longley", "y ~ x1 + x2 + x3 + x4 + x5 + x6", -3482258.63459582, 890420.383607373, 1e-11)]
    [InlineData("wampler4", Quintic, 1, 215232.624678170, 1e-9)]
    [InlineData("filip", TenthDegree, -1467.48961422980, 298.084530995537, 3e-7)]
    public void NISTs_certified_values_are_met(
        string file,
        string formula,
        double estimate,
        double se,
        double tolerance
    )
    {
        string path = Path.Combine(Samples.Root, "data", "nist", file + ".csv");
        JsonNode constant = Tool.Json("regress", path, formula, "--time", "none")["coefficients"]![0]!;

        Expect.Close(estimate, (double?)constant["estimate"], tolerance);
        Expect.Close(se, (double?)constant["se"], tolerance);
    }

    [Fact]
    public void A_long_sample_is_reduced_with_no_loss_of_digits()
    {
        Table table = LongSample();
        RegressionFit fit = TrueModel.Fit(table);
        LeastSquares direct = LeastSquares.Fit(fit.Data.Columns, fit.Data.Response);

        double variance = direct.SumOfSquares / (table.RowCount - 3);
        Expect.Close(direct.Coefficients, fit.Estimates(), 1e-12);
        Expect.Close(Math.Sqrt(direct.InverseCrossProducts[1, 1] * variance), fit.StandardErrors()[1], 1e-12);

        double[] residuals = [.. fit.Residuals];
        double[] lagged = [0, .. residuals[..^1]];
        double unexplained = LeastSquares.Fit([.. fit.Data.Columns, lagged], residuals).SumOfSquares;
        double rSquared = 1 - (unexplained / direct.SumOfSquares);
        Expect.Close(table.RowCount * rSquared, fit.Statistic(new BreuschGodfrey(1)), 1e-10);
    }

    [Fact]
    public void A_long_sample_is_reduced_with_no_change_of_rank()
    {
        Table table = LongSample();
        var collinear = new RegressionModel("y ~ x + z + I(x - 1e8*z)");
        RegressionFit exact = new RegressionModel("0.1*x - 1e7*z ~ x + z").Fit(table);

        Expect.Refused(() => collinear.Fit(table), "I(x-1e8*z)", "collinear");
        Assert.Equal(WarningCode.ExactFit, Assert.Single(exact.Warnings).Code);
    }

    [Fact]
    public void An_exact_fit_says_so_and_still_forecasts()
    {
        RegressionFit line = new RegressionModel("y ~ trend").Fit(new Series([3, 5, 7, 9, 11]));

        Assert.Equal(WarningCode.ExactFit, Assert.Single(line.Warnings).Code);
        Expect.Close(13, line.Forecast(1)[0].Value, 1e-12);
        Assert.Null(line.Test(new DurbinWatson()).Statistic);
    }

    [Fact]
    public void A_sample_with_no_degree_of_freedom_is_refused() =>
        Expect.Refused(() => TrueModel.Fit(Artificial(length: 3)), "at least 4");

    [Theory]
    [InlineData("classical")]
    [InlineData("hac")]
    public void The_overall_F_is_the_Wald_test_of_all_regressors(string kind)
    {
        string[] command = ["regress", Samples.Classic("us-macro"), "inflation ~ unemp + tbill", "--se", kind];
        JsonNode fit = Tool.Json([.. command, "--restrict", "unemp = tbill = 0"]);
        JsonNode wald = fit["tests"]!.AsArray().Single(test => (string?)test!["name"] == "wald-f")!;

        Expect.Close((double)wald["statistic"]!, (double?)fit["statistics"]!["f"], 1e-9);
        Expect.Close((double)wald["p"]!, (double?)fit["statistics"]!["f_p"], 1e-9);
    }

    /// <summary>Long enough for its rows to be reduced before least squares, and badly scaled.</summary>
    private static Table LongSample() => Artificial(length: 50_001, yScale: 1e-8, xScale: 1e8);
}
