using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

/// <summary>The estimators that model the errors.</summary>
public sealed class GlsTests
{
    /// <summary>The constant, x and z, which come before the errors' coefficients.</summary>
    private const int K = 3;

    private static readonly RegressionModel Inflation = new("inflation ~ unemp + tbill");

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(1, 1)]
    public void Feasible_GLS_is_Aitkens_estimator_at_its_own_coefficients_across_gaps(int p, int q)
    {
        Table table = Artificial(missing: [1, 20, 21, 22, 40]);
        RegressionModel model = TrueModel with { Method = RegressionMethod.Fgls, Errors = new(p, q) };
        RegressionFit fit = model.Fit(table);

        var dense = DenseRegression.Of(table);
        double[] arma = fit.Estimates()[K..];
        var expected = DenseGls.Fit(dense.X, dense.Y, dense.ErrorCovariance(ar: arma[..p], ma: arma[p..]));
        Expect.Close(expected.Estimates, fit.Estimates()[..K], 1e-8);
        Expect.Close(expected.StandardErrors, fit.StandardErrors()[..K], 1e-8);
    }

    [Fact]
    public void A_known_rho_a_known_matrix_and_a_fixed_coefficient_agree()
    {
        Table table = Artificial(missing: [7, 8]);
        double[,] covariance = DenseRegression.Of(table).ErrorCovariance(ar: [0.6], ma: []).ToArray();
        var heldRho = new Dictionary<string, double> { ["ar1"] = 0.6 };
        RegressionFit matrix = (TrueModel with { ErrorCovariance = covariance }).Fit(table);
        RegressionFit known = (TrueModel with { Rho = 0.6 }).Fit(table);
        RegressionFit ml = (TrueModel with { Errors = new(1), Fixed = heldRho }).Fit(table);

        Expect.Close(matrix.StandardErrors(), known.StandardErrors()[..K], 1e-10);
        foreach (RegressionFit fit in new[] { known, ml })
        {
            Expect.Close(matrix.Estimates(), fit.Estimates()[..K], 1e-8);
            Expect.Close(matrix.LogLikelihood!.Value, fit.LogLikelihood, 1e-10);
            Expect.CloseOrBothNaN(matrix.Residuals, fit.Residuals, 1e-7);
            Assert.Equal(2, fit.Residuals.Count(double.IsNaN));
            Expect.Close(LikelihoodRatio(matrix), LikelihoodRatio(fit), 1e-5);
        }

        Expect.Refused(() => matrix.Forecast(1), "future errors");

        static double LikelihoodRatio(Fit fit) => fit.Restrict("x = 2").LikelihoodRatio!.Statistic!.Value;
    }

    [Theory]
    [InlineData(58, "positive definite")]
    [InlineData(2, "58")]
    public void A_known_matrix_must_be_a_covariance_of_the_complete_rows(int size, string cause)
    {
        RegressionModel model = TrueModel with { ErrorCovariance = new double[size, size] };
        Expect.Refused(() => model.Fit(Artificial(length: 60, missing: [7, 8])), cause);
    }

    [Fact]
    public void The_tool_reads_a_known_covariance()
    {
        using var scratch = new Scratch();
        string[] command = ["regress", scratch.File("data.csv", "t,y\n1,1\n2,2\n3,6\n"), "y", "--error-covariance"];

        // A diagonal covariance gives the weighted mean, (1 + 2 / 2 + 6 / 4) / (1 + 1 / 2 + 1 / 4).
        JsonNode fit = Tool.Json([.. command, scratch.File("w.csv", "1,0,0\n0,2,0\n0,0,4\n")]);
        Expect.Close(2, (double?)fit["coefficients"]![0]!["estimate"], 1e-14);
        Tool.Refuses("row 2", [.. command, scratch.File("bad.csv", "1,0\n0\n")]);
    }

    [Fact]
    public void Each_estimate_of_rho_follows_its_definition()
    {
        const int N = 60;
        Table table = Artificial(N);
        double[] e = [.. TrueModel.Fit(table).Residuals];
        RegressionFit dynamic = new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + lag(z,0:1)").Fit(table);
        Coefficient theil = Rho(RhoEstimator.Theil);

        Expect.Close(LagProducts(e) / SumOfSquares(e[..^1]), Rho(RhoEstimator.Residual).Estimate, 1e-12);
        Expect.Close(LagProducts(e) / SumOfSquares(e) * (N - K) / (N - 1), theil.Estimate, 1e-12);
        Expect.Close(dynamic.Coefficients["lag(y,1)"].Estimate, Rho(RhoEstimator.Durbin).Estimate, 1e-10);
        Expect.Close(Math.Sqrt((1 - (theil.Estimate * theil.Estimate)) / N), theil.StandardError, 1e-12);

        Coefficient Rho(RhoEstimator estimator) =>
            (TrueModel with { RhoEstimator = estimator, TwoStep = true }).Fit(table).Coefficients["ar1"];
    }

    /// <summary>The reference values are from R 4.2.2's arima.</summary>
    [Fact]
    public void Maximum_likelihood_matches_R()
    {
        RegressionFit fit = (Inflation with { Errors = new(1, 1) }).Fit(Macro);

        Expect.Close([2.690957, -0.398805, 0.695968, 0.935182, -0.636722], fit.Estimates(), 1e-4);
        Expect.Close(-446.6286438933, fit.LogLikelihood, 1e-9);
    }

    /// <summary>The reference values are from R 4.2.2's arima.</summary>
    [Theory]
    [InlineData(RegressionMethod.Nls)]
    [InlineData(RegressionMethod.CochraneOrcutt)]
    public void Conditional_least_squares_matches_R(RegressionMethod method)
    {
        RegressionFit fit = (Inflation with { Errors = new(2), Method = method }).Fit(Macro);
        Expect.Close([0.908706, -0.276093, 0.838915, 0.358006, 0.255239], fit.Estimates(), 1e-4);
    }

    [Fact]
    public void Hatanaka_is_close_to_maximum_likelihood_where_feasible_GLS_warns()
    {
        const int Length = 3000;
        double[] x = Samples.Arma(Length, seed: 5, ar: [0.5], ma: []);
        double[] y = Samples.Arma(Length, seed: 6, ar: [0.6], ma: []);
        for (int t = 1; t < Length; t++)
        {
            y[t] += 1 + x[t] + (0.5 * y[t - 1]);
        }

        var table = new Table(TimeIndex.Count(Length), ("y", y), ("x", x));
        RegressionFit ml = Fit(RegressionMethod.Ml);
        RegressionFit hatanaka = Fit(RegressionMethod.Hatanaka);

        Expect.Close(ml.Estimates(), hatanaka.Estimates(), relative: 0, absolute: 0.01);
        Expect.Close(ml.StandardErrors(), hatanaka.StandardErrors(), 0.05);
        Assert.Contains(Fit(RegressionMethod.PraisWinsten).Warnings, warning => warning.Code == WarningCode.Biased);

        RegressionFit Fit(RegressionMethod method) =>
            new RegressionModel("y ~ x + lag(y,1)") { Method = method }.Fit(table);
    }

    [Fact]
    public void Rho_stays_inside_the_unit_circle_on_trending_levels()
    {
        const int Length = 80;
        double[] noise = Samples.Arma(Length, seed: 3, ar: [], ma: []);
        double[] y = [.. noise.Select((value, t) => Math.Pow(1.08, t) + (0.1 * value))];
        double[] x = Samples.Arma(Length, seed: 4, ar: [], ma: []);
        var model = new RegressionModel("y ~ x") { Method = RegressionMethod.PraisWinsten };

        RegressionFit fit = model.Fit(new Table(TimeIndex.Count(Length), ("y", y), ("x", x)));

        Assert.InRange(fit.Coefficients["ar1"].Estimate, 0.99, 0.99991);
        Assert.NotNull(fit.Coefficients["ar1"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Boundary);
        Assert.Equal(fit.Estimates(), fit.Reloaded().Estimates());
    }
}
