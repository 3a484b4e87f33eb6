using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Regression;

public sealed class EstimatorTests
{
    private static readonly RegressionModel Plain = new("y ~ x + z");

    [Fact]
    public void MoneyDemandMatchesGreene()
    {
        RegressionFit fit = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(Regressions.Macro);
        Expect.Close([-1.6331, 0.2871, 0.9718], fit.Estimates(), 0, 5e-5);
        Expect.Close([0.2286, 0.04738, 0.03377], fit.Errors(), 2e-4);
        Expect.Close([0.3355, 0.07806, 0.06585], fit.WithCovariance(Covariance.NeweyWest(5)).Errors(), 2e-4);
        Expect.Close(0.98952, fit.RSquared, 1e-5);
        Assert.Contains("CovarianceKind.Hac", fit.Diagnose().Verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("longley", "y ~ x1 + x2 + x3 + x4 + x5 + x6", -3482258.63459582, 890420.383607373, 1e-11)]
    [InlineData("wampler4", "y ~ x + I(x^2) + I(x^3) + I(x^4) + I(x^5)", 1, 215232.624678170, 1e-9)]
    [InlineData("filip", "y ~ x + I(x^2) + I(x^3) + I(x^4) + I(x^5) + I(x^6) + I(x^7) + I(x^8) + I(x^9) + I(x^10)", -1467.48961422980, 298.084530995537, 3e-7)]
    public void NistsCertifiedValuesAreMet(string file, string formula, double estimate, double error, double tolerance)
    {
        JsonNode constant = Tool.Json("regress", Path.Combine(Samples.Root, "data", "nist", file + ".csv"), formula, "--time", "none")["coefficients"]![0]!;
        Expect.Close([estimate, error], [(double)constant["estimate"]!, (double)constant["se"]!], tolerance);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(1, 1)]
    public void FeasibleGlsIsAitkensEstimatorAtItsOwnCoefficientsAcrossGaps(int p, int q)
    {
        Table table = Regressions.Artificial(holes: [1, 20, 21, 22, 40]);
        RegressionFit fit = (Plain with { Method = RegressionMethod.Fgls, Errors = new(p, q) }).Fit(table);
        (Matrix<double> x, Vector<double> y, int[] periods) = Regressions.Dense(table);
        (Vector<double> estimates, Vector<double> errors) = Regressions.Gls(x, y, Regressions.Omega(periods, fit.Estimates()[3..(3 + p)], fit.Estimates()[(3 + p)..]));
        Expect.Close(estimates, fit.Estimates()[..3], 1e-8);
        Expect.Close(errors, fit.Errors()[..3], 1e-8);
    }

    [Fact]
    public void AKnownRhoAKnownMatrixAndAFixedCoefficientAgree()
    {
        Table table = Regressions.Artificial(holes: [7, 8]);
        RegressionFit known = (Plain with { Rho = 0.6 }).Fit(table), matrix = (Plain with { ErrorCovariance = Regressions.Omega(Regressions.Dense(table).Periods, [0.6], []).ToArray() }).Fit(table);
        RegressionFit ml = (Plain with { Errors = new(1), Fixed = new Dictionary<string, double> { ["ar1"] = 0.6 } }).Fit(table);
        Expect.Close(matrix.Errors(), known.Errors()[..3], 1e-10);
        Assert.All([known, ml], fit =>
        {
            Expect.Close(matrix.Estimates(), fit.Estimates()[..3], 1e-8);
            Expect.Close(matrix.LogLikelihood!.Value, fit.LogLikelihood, 1e-10);
            Expect.CloseOrBothNaN(matrix.Residuals, fit.Residuals, 1e-7);
            Expect.Close(matrix.Restrict("x = 2").LikelihoodRatio!.Statistic!.Value, fit.Restrict("x = 2").LikelihoodRatio!.Statistic, 1e-5);
        });
        Expect.Refused(() => matrix.Forecast(1), "future errors");
        Expect.Refused(() => (Plain with { ErrorCovariance = new double[58, 58] }).Fit(table), "positive definite");
        Expect.Refused(() => (Plain with { ErrorCovariance = new double[2, 2] }).Fit(table), "58");
    }

    [Fact]
    public void EachEstimateOfRhoFollowsItsDefinition()
    {
        Table table = Regressions.Artificial();
        double[] e = [.. Plain.Fit(table).Residuals];
        double products = e.Zip(e.Skip(1), (a, b) => a * b).Sum();
        Coefficient Rho(RhoEstimator estimator) => (Plain with { RhoEstimator = estimator, TwoStep = true }).Fit(table).Coefficients["ar1"];
        Expect.Close(products / e[..^1].Sum(value => value * value), Rho(RhoEstimator.Residual).Estimate, 1e-12);
        Expect.Close(products / e.Sum(value => value * value) * 57 / 59, Rho(RhoEstimator.Theil).Estimate, 1e-12);
        Expect.Close(new RegressionModel("y ~ lag(y,1) + lag(x,0:1) + lag(z,0:1)").Fit(table).Estimates()[1], Rho(RhoEstimator.Durbin).Estimate, 1e-10);
        Expect.Close(Math.Sqrt((1 - Math.Pow(Rho(RhoEstimator.Theil).Estimate, 2)) / 60), Rho(RhoEstimator.Theil).StandardError, 1e-12);
    }

    /// <summary>The reference values are from R 4.2.2's arima.</summary>
    [Fact]
    public void LikelihoodAndConditionalLeastSquaresMatchR()
    {
        var model = new RegressionModel("inflation ~ unemp + tbill");
        RegressionFit ml = (model with { Errors = new(1, 1) }).Fit(Regressions.Macro);
        Expect.Close([2.690957, -0.398805, 0.695968, 0.935182, -0.636722], ml.Estimates(), 1e-4);
        Expect.Close(-446.6286438933, ml.LogLikelihood, 1e-9);
        Assert.All([RegressionMethod.Nls, RegressionMethod.CochraneOrcutt], method =>
            Expect.Close([0.908706, -0.276093, 0.838915, 0.358006, 0.255239], (model with { Errors = new(2), Method = method }).Fit(Regressions.Macro).Estimates(), 1e-4));
    }

    [Fact]
    public void InstrumentalEstimatorsFollowTheTextbookFormulas()
    {
        Table table = Regressions.Artificial(80);
        (Matrix<double> all, Vector<double> response, _) = Regressions.Dense(table);
        Matrix<double> x = all.SubMatrix(2, 78, 0, 3), z = x.RemoveColumn(1).Append(all.SubMatrix(1, 78, 1, 1)).Append(all.SubMatrix(0, 78, 1, 1));
        Vector<double> y = response.SubVector(2, 78);
        Matrix<double> fitted = z * z.Solve(x);
        Vector<double> b = fitted.Solve(y), e = y - (x * b);
        var model = new RegressionModel("y ~ x + z | z + lag(x,1:2)");
        RegressionFit fit = model.Fit(table);
        Expect.Close(b, fit.Estimates(), 1e-10);
        Expect.Close(((fitted.Transpose() * fitted).Inverse().Diagonal() * (e * e) / 75).PointwiseSqrt(), fit.Errors(), 1e-10);
        Expect.Close(78 * (e * z * z.Solve(e)) / (e * e), fit.Test(new HansenJ()).Statistic, 1e-9);
        double f = new RegressionModel("x ~ z + lag(x,1:2)").Fit(table).Restrict("lag(x,1) = 0", "lag(x,2) = 0").WaldF!.Statistic!.Value;
        Expect.Close([f, f], [Assert.Single(fit.FirstStages).F, fit.FirstStages[0].ConditionalF], 1e-9);

        Matrix<double> Meat(Vector<double> errors) => z.Transpose() * Matrix<double>.Build.Dense(78, 78, (i, j) => errors[i] * errors[j] * Math.Max(0, 1 - (Math.Abs(i - j) / 3.0))) * z;
        Matrix<double> weight = Meat(e).Inverse(), g = z.Transpose() * x, map = (g.Transpose() * weight * g).Inverse() * g.Transpose() * weight;
        Vector<double> efficient = map * z.Transpose() * y, last = y - (x * efficient);
        RegressionFit gmm = (model with { Method = RegressionMethod.Gmm, Covariance = Covariance.NeweyWest(2) }).Fit(table);
        Expect.Close(efficient, gmm.Estimates(), 1e-9);
        Expect.Close((map * Meat(last) * map.Transpose()).Diagonal().PointwiseSqrt(), gmm.Errors(), 1e-9);
        Expect.Close(last * z * weight * (last * z), gmm.Test(new HansenJ()).Statistic, 1e-9);
        Expect.Refused(() => new RegressionModel("y ~ x + z | lag(x,1)").Fit(table), "not identified");
        Assert.Contains(new RegressionModel("y ~ x | lag(z,5)").Fit(table).Warnings, warning => warning.Code == WarningCode.WeakInstruments);
    }

    [Fact]
    public void HatanakaIsCloseToMaximumLikelihoodWhereFeasibleGlsWarns()
    {
        double[] x = Samples.Arma(3000, 5, [0.5], []), y = Samples.Arma(3000, 6, [0.6], []);
        for (int t = 1; t < y.Length; t++)
        {
            y[t] += 1 + x[t] + (0.5 * y[t - 1]);
        }

        RegressionFit Fit(RegressionMethod method) => new RegressionModel("y ~ x + lag(y,1)") { Method = method }.Fit(new Table(TimeIndex.Count(3000), ("y", y), ("x", x)));
        Expect.Close(Fit(RegressionMethod.Ml).Estimates(), Fit(RegressionMethod.Hatanaka).Estimates(), 0, 0.01);
        Expect.Close(Fit(RegressionMethod.Ml).Errors(), Fit(RegressionMethod.Hatanaka).Errors(), 0.05);
        Assert.Contains(Fit(RegressionMethod.PraisWinsten).Warnings, warning => warning.Code == WarningCode.Biased);
    }

    [Theory]
    [InlineData(RegressionMethod.Ols, "y ~ x + z")]
    [InlineData(RegressionMethod.PraisWinsten, "y ~ x + z")]
    [InlineData(RegressionMethod.CochraneOrcutt, "y ~ x + z")]
    [InlineData(RegressionMethod.Ml, "y ~ x + z")]
    [InlineData(RegressionMethod.Nls, "y ~ x + z")]
    [InlineData(RegressionMethod.Hatanaka, "y ~ x + z + lag(y,1)")]
    [InlineData(RegressionMethod.Gmm, "y ~ x + z | z + lag(x,1:2)")]
    public void RatiosAndTestsDoNotDependOnUnits(RegressionMethod method, string formula)
    {
        double[] Results(double scale, double xScale)
        {
            Covariance? covariance = method is RegressionMethod.Ml or RegressionMethod.Nls ? null : Covariance.NeweyWest(3) with { Prewhiten = true };
            RegressionFit fit = new RegressionModel(formula) { Method = method, Covariance = covariance }.Fit(Regressions.Artificial(scale: scale, xScale: xScale));
            return [.. fit.Coefficients.Select(c => c.Statistic), .. fit.Diagnose().Tests.Select(test => test.PValue!.Value)];
        }

        Assert.All<(double Y, double X)>([(1e-10, 1), (1e10, 1), (1, 1e10), (1e8, 1e-10)], scale => Expect.Close(Results(1, 1), Results(scale.Y, scale.X), 1e-4));
    }

    [Fact]
    public void RhoStaysInsideTheUnitCircleOnTrendingLevels()
    {
        double[] noise = Samples.Arma(80, 3, [], []);
        var table = new Table(TimeIndex.Count(80), ("y", [.. noise.Select((value, t) => Math.Pow(1.08, t) + (0.1 * value))]), ("x", Samples.Arma(80, 4, [], [])));
        RegressionFit fit = new RegressionModel("y ~ x") { Method = RegressionMethod.PraisWinsten }.Fit(table);
        Assert.InRange(fit.Coefficients["ar1"].Estimate, 0.99, 0.99991);
        Assert.NotNull(fit.Coefficients["ar1"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Boundary);
        Assert.Equal(fit.Estimates(), ((Fit)SavedModel.FromJson(SavedModel.ToJson(fit))).Estimates());
    }

    [Theory]
    [InlineData("y ~ x + z + I(1e-9*x+1e9*z)", "I(1e-9*x+1e9*z)")]
    [InlineData("y ~ I(0*x) - 1", "I(0*x)")]
    [InlineData("y ~ x + x", "'x'")]
    [InlineData("y ~ x + I(y+0)", "I(y+0)")]
    public void ACollinearTermIsNamed(string formula, string term) => Assert.All([RegressionMethod.Ols, RegressionMethod.PraisWinsten, RegressionMethod.Ml], method =>
        Expect.Refused(() => new RegressionModel(formula) { Method = method }.Fit(Regressions.Artificial()), term, "collinear"));

    [Fact]
    public void ALongSampleIsReducedWithNoLossOfDigitsOrOfRank()
    {
        Table table = Regressions.Artificial(50_001, scale: 1e-8, xScale: 1e8);
        RegressionFit fit = Plain.Fit(table);
        double[] e = [.. fit.Residuals];
        var direct = Backshift.Numerics.LeastSquares.Fit(fit.Data.Columns, fit.Data.Response);
        Expect.Close(direct.Coefficients, fit.Estimates(), 1e-12);
        Expect.Close(Math.Sqrt(direct.InverseCrossProducts[1, 1] * direct.SumOfSquares / 49_998), fit.Errors()[1], 1e-12);
        double left = Backshift.Numerics.LeastSquares.Fit([.. fit.Data.Columns, [0, .. e[..^1]]], e).SumOfSquares;
        Expect.Close(50_001 * (1 - (left / direct.SumOfSquares)), fit.Test(new BreuschGodfrey(1)).Statistic, 1e-10);
        Expect.Refused(() => new RegressionModel("y ~ x + z + I(x - 1e8*z)").Fit(table), "I(x-1e8*z)", "collinear");
        Assert.Equal(WarningCode.ExactFit, Assert.Single(new RegressionModel("0.1*x - 1e7*z ~ x + z").Fit(table).Warnings).Code);
    }

    [Fact]
    public void ExactAndShortSamplesSaySo()
    {
        RegressionFit line = new RegressionModel("y ~ trend").Fit(new Series([3, 5, 7, 9, 11]));
        Assert.Equal(WarningCode.ExactFit, Assert.Single(line.Warnings).Code);
        Expect.Close(13, line.Forecast(1)[0].Value, 1e-12);
        Assert.Null(line.Test(new DurbinWatson()).Statistic);
        Expect.Refused(() => Plain.Fit(Regressions.Artificial(3)), "at least 4");
    }

    [Theory]
    [InlineData("--errors has no effect", "--method", "ols", "--errors", "ar1")]
    [InlineData("--two-step applies", "--method", "ml", "--two-step")]
    [InlineData("--rho applies", "--errors", "ar2", "--rho", "theil")]
    [InlineData("between -1 and 1", "--rho", "1")]
    [InlineData("only AR errors", "--method", "cochrane-orcutt", "--errors", "arma(1,1)")]
    [InlineData("needs instruments", "--method", "gmm")]
    [InlineData("lag(inflation,1)", "--method", "hatanaka")]
    [InlineData("--errors takes", "--errors", "arx")]
    [InlineData("could be shorter", "--criterion", "bic")]
    [InlineData("needs --criterion", "--candidates")]
    public void AnOptionWithNoEffectIsRefused(string cause, params string[] options) => Tool.Refuses(cause, ["regress", Samples.Classic("us-macro"), "inflation ~ unemp", .. options]);

    [Theory]
    [InlineData("classical")]
    [InlineData("hac")]
    public void TheOverallFIsTheWaldTestOfAllRegressors(string kind)
    {
        JsonNode fit = Tool.Json("regress", Samples.Classic("us-macro"), "inflation ~ unemp + tbill", "--se", kind, "--restrict", "unemp = tbill = 0");
        JsonNode test = fit["tests"]!.AsArray().Single(row => (string?)row!["name"] == "wald-f")!;
        Expect.Close([(double)test["statistic"]!, (double)test["p"]!], [(double)fit["statistics"]!["f"]!, (double)fit["statistics"]!["f_p"]!], 1e-9);
    }

    [Fact]
    public void TheToolReadsAKnownCovariance()
    {
        using var scratch = new Scratch();
        string data = scratch.File("data.csv", "t,y\n1,1\n2,2\n3,6\n");

        // A diagonal covariance gives the weighted mean, (1 + 2 / 2 + 6 / 4) / (1 + 1 / 2 + 1 / 4).
        Expect.Close(2, (double?)Tool.Json("regress", data, "y", "--error-covariance", scratch.File("w.csv", "1,0,0\n0,2,0\n0,0,4\n"))["coefficients"]![0]!["estimate"], 1e-14);
        Tool.Refuses("row 2", "regress", data, "y", "--error-covariance", scratch.File("bad.csv", "1,0\n0\n"));
    }
}
