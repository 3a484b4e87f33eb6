using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

public class ArimaFitTests
{
    private static readonly ArimaModel Airline = new(0, 1, 1) { Seasons = [new(0, 1, 1)], Formula = "log(passengers)" };
    private static readonly double[] SeriesA = Samples.Arma(120, 1, [0.6], [0.3], mean: 10);

    [Fact]
    public void The_airline_model_has_the_published_values()
    {
        // R 4.2.2's arima; the outer-product errors are those of Stata's manual.
        ArimaFit fit = Airline.Fit(Samples.Read("airline"));
        Expect.Close([-0.401823, -0.556936], fit.Coefficients.Select(c => c.Estimate), 1e-5);
        Expect.Close([0.0896444, 0.073105], fit.Coefficients.Select(c => c.StandardError), 1e-4);
        Expect.Close([0.0730307, 0.0963129], fit.WithCovariance(CovarianceKind.Opg).Coefficients.Select(c => c.StandardError), 2e-3);
        Expect.Close([244.696487, -483.392974, -483.203997, -474.767382], [fit.LogLikelihood!.Value, fit.Aic!.Value, fit.Aicc!.Value, fit.Bic!.Value], 1e-8);
        Expect.Close(8.601412, fit.Test(new LjungBox(12)).Statistic, 1e-4);
        ForecastPoint last = fit.Forecast(12)[11];
        Assert.Equal("1961-12", last.Time);
        Expect.Close([477.243, 478.833, 406.73], [last.Value, last.Mean, last.Intervals[1].Lower], 2e-5);
        Assert.Contains("(1 - L)(1 - L^12) log(passengers) = (1 - 0.4018 L)(1 - 0.5569 L^12) e", fit.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Missing_values_match_R()
    {
        ArimaFit fit = new ArimaModel(1, 0, 1).Fit(Samples.Read("approval"));
        Assert.Equal(114, fit.ObservationCount);
        Expect.Close([0.862867, -0.109182, 56.075], fit.Coefficients.Select(c => c.Estimate), 2e-4);
        Expect.Close([0.0596901, 0.101773, 5.22053], fit.Coefficients.Select(c => c.StandardError), 2e-3);
        Expect.Close(16.3024, fit.Forecast(12)[11].ModelledStandardError, 1e-4);
    }

    [Fact]
    public void The_Hessian_covariance_is_the_inverse_of_the_full_numerical_Hessian()
    {
        ArimaFit fit = new ArimaModel(2, 0, 1) { Formula = "level ~ trend" }.Fit(Samples.Read("lake-huron"));
        Estimation estimation = fit.Estimation;
        double[] steps = [.. estimation.Values.Select((_, i) => 1e-3 * Math.Sqrt(estimation.Bread![i, i]))];
        double[,] expected = Matrices.Inverse(Derivatives.Hessian(point => -estimation.Likelihood!.Value(point), estimation.Values, steps))!;
        Expect.Close(fit.LogLikelihood!.Value, estimation.Likelihood!.Value(estimation.Values), 1e-10);
        Assert.All(Enumerable.Range(0, 36), c => Expect.Close(expected[c / 6, c % 6], estimation.Bread![c / 6, c % 6], 0, 2e-3 * Math.Sqrt(expected[c / 6, c / 6] * expected[c % 6, c % 6])));
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-4)]
    [InlineData(1e10)]
    public void Nothing_depends_on_the_units(double scale)
    {
        double[] x = new SeededRandom(2).Normals(120);
        ArimaFit Fit(double response, double regressor) => new ArimaSearch { Formula = "y ~ x", MaxOrder = 2, Covariance = CovarianceKind.Sandwich }
            .Fit(new Table(TimeIndex.Count(120), ("y", Vectors.Scaled(SeriesA, response)), ("x", Vectors.Scaled(x, regressor))));
        ArimaFit plain = Fit(1, 1), scaled = Fit(scale, 1 / scale);
        Assert.Equal(plain.ModelName, scaled.ModelName);
        Expect.Close(plain.Coefficients.Select(c => c.Statistic), scaled.Coefficients.Select(c => c.Statistic), 1e-4);
        Expect.Close(plain.Coefficients["x"].Estimate * scale * scale, scaled.Coefficients["x"].Estimate, 1e-4);
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(0, 1, false)]
    [InlineData(1, 1, true)]
    public void A_level_does_not_leak_into_a_differenced_model(int d, int seasonal, bool hole)
    {
        var model = new ArimaModel(1, d, 0) { Seasons = [new(0, seasonal, 0, 12)] };
        double[] y = [.. SeriesA.Select((value, t) => hole && t == 50 ? double.NaN : value)];
        ArimaFit plain = model.Fit(y), shifted = model.Fit([.. y.Select(value => value + 1e8)]);
        Expect.Close(plain.LogLikelihood!.Value, shifted.LogLikelihood, 1e-6);
        Expect.Close(plain.Test(new LjungBox(10)).Statistic!.Value, shifted.Test(new LjungBox(10)).Statistic, 1e-4);
        Assert.Equal(d + (12 * seasonal), shifted.Residuals.TakeWhile(double.IsNaN).Count());
    }

    [Fact]
    public void A_larger_model_never_ends_below_one_nested_in_it()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            double[] noise = new SeededRandom(seed).Normals(100);
            double[] likelihoods = [.. ((int[][])[[1, 1], [2, 1], [2, 2], [3, 2]]).Select(order => new ArimaModel(order[0], 0, order[1]).Fit(noise).LogLikelihood!.Value)];
            Assert.All(Vectors.Difference(likelihoods), gain => Assert.True(gain > -1e-4));
        }
    }

    [Fact]
    public void Awkward_series_are_fitted_with_no_starting_values()
    {
        double[] noise = new SeededRandom(3).Normals(60);
        ArimaFit[] fits =
        [
            new ArimaModel(1, 0, 0).Fit([.. noise.Select((e, t) => Math.Pow(1.05, t) + (0.1 * e))]),
            new ArimaModel(1, 0, 1).Fit([.. noise.Take(50).Select((e, t) => (t % 2) + (1e-6 * e))]),
            new ArimaModel(0, 1, 5).Fit(noise.AsSpan(0, 20)),
            new ArimaModel(2, 0, 0).Fit([.. Samples.Cumulate(Samples.Cumulate(new SeededRandom(4).Normals(5000)))]),
        ];
        Assert.All(fits, fit => Assert.True(double.IsFinite(fit.LogLikelihood!.Value + fit.Forecast(5)[4].Intervals[1].Upper)));
        Expect.Close([2, -1], fits[3].Coefficients.Take(2).Select(c => c.Estimate), 0.01);
    }

    [Fact]
    public void Doubtful_estimates_are_flagged()
    {
        double[] noise = new SeededRandom(5).Normals(200);
        ArimaFit overDifferenced = new ArimaModel(0, 1, 1).Fit(noise);
        Expect.Close(-1, overDifferenced.Coefficients["ma1"].Estimate, 0.01);
        Assert.Equal("at the boundary", overDifferenced.Coefficients["ma1"].Caveat);
        Assert.Contains(overDifferenced.Warnings, warning => warning.Code == WarningCode.Boundary);
        WarningCode[] codes = [.. Enumerable.Range(0, 5).SelectMany(seed => new ArimaModel(1, 0, 1).Fit(new SeededRandom(seed).Normals(200)).Warnings).Select(warning => warning.Code)];
        Assert.Contains(WarningCode.CommonFactor, codes);
        Assert.Contains(WarningCode.SecondMaximum, codes);
    }

    [Fact]
    public void The_constant_is_the_mean_and_the_drift_is_the_slope()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(SeriesA);
        Expect.Close(SeriesA.Average(), fit.Coefficients["const"].Estimate, 0.01);
        Assert.Contains("implied intercept", fit.ToString(), StringComparison.Ordinal);
        double[] walk = Samples.Cumulate(new SeededRandom(6).Normals(100).Select(e => e + 1));
        Expect.Close(walk[^1] + ((walk[^1] - walk[0]) / 99), new ArimaModel(0, 1, 0) { Drift = true }.Fit(walk).Forecast(1)[0].Value, 1e-12);
        Expect.Refused(() => new ArimaModel(0, 2, 0) { Drift = true }.Fit(walk), "drift");
        Expect.Refused(() => new ArimaModel(0, 1, 0) { Formula = "y ~ 1" }.Fit(walk), "constant");
    }

    [Fact]
    public void A_period_of_365_works_and_a_hopeless_one_is_refused()
    {
        double[] shocks = new SeededRandom(7).Normals(1500), y = [.. shocks];
        for (int t = 365; t < y.Length; t++)
        {
            y[t] += y[t - 365] - (0.5 * shocks[t - 365]);
        }

        var model = new ArimaModel(0, 0, 0) { Seasons = [new(0, 1, 1, 365)] };
        Expect.Close(-0.5, model.Fit(y).Coefficients["sma1"].Estimate, 0, 0.12);
        Expect.Refused(() => (model with { Seasons = [new(0, 1, 1, 8760)] }).Fit(y), "fourier");
        Assert.Throws<OperationCanceledException>(() => model.Fit(y, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Two_seasons_are_recovered()
    {
        double[] y = Samples.Arma(3000, 8, [], Polynomials.Multiply([1, 0, 0, 0, 0.5], Polynomials.Factor([-0.4], 1, 28))[1..]);
        ArimaFit fit = new ArimaModel(0, 0, 0) { Seasons = [new(0, 0, 1, 4), new(0, 0, 1, 28)] }.Fit(y);
        Expect.Close([0.5, -0.4], [fit.Coefficients["sma1"].Estimate, fit.Coefficients["sma1[28]"].Estimate], 0, 0.05);
    }

    [Fact]
    public void Holes_keep_their_places_and_forecasts_follow_the_last_value()
    {
        ArimaFit ends = new ArimaModel(1, 0, 1).Fit([double.NaN, .. SeriesA[..100], double.NaN, double.NaN, double.NaN]);
        Assert.Equal((100, "102"), (ends.ObservationCount, ends.Forecast(1)[0].Time));

        // Every second value of an AR(1) is an AR(1) with the squared coefficient.
        ArimaFit alternate = new ArimaModel(1, 0, 0).Fit([.. SeriesA.Select((value, t) => t % 2 == 0 ? value : double.NaN)]);
        Expect.Close(new ArimaModel(1, 0, 0).Fit([.. SeriesA.Where((_, t) => t % 2 == 0)]).LogLikelihood!.Value, alternate.LogLikelihood, 1e-7);
        Expect.Refused(() => new ArimaModel(1, 0, 0).Fit([double.NaN, double.NaN]), "no observations");
    }

    [Fact]
    public void Constant_and_short_series_are_explained()
    {
        ArimaFit sevens = new ArimaModel(1, 0, 0).Fit(Vectors.Filled(30, 7));
        Expect.Close(7, sevens.Forecast(3)[2].Value, 1e-14);
        Assert.Contains(sevens.Warnings, warning => warning.Code == WarningCode.ExactFit);
        Expect.Refused(() => Airline.Fit(Samples.Read("airline").Between(null, "1950-02")), "at least 26 observations", "there are 14");
    }

    [Theory]
    [InlineData("gdp ~ cpi + m1 + I(cpi+m1)", 0, false, "I(cpi+m1)")]
    [InlineData("gdp ~ I(0*cpi)", 0, false, "I(0*cpi)")]
    [InlineData("gdp ~ I(0*cpi+0.1)", 1, false, "I(0*cpi+0.1)")]
    [InlineData("gdp ~ trend", 1, true, "trend")]
    [InlineData("gdp ~ I(2*gdp)", 0, false, "I(2*gdp)")]
    public void A_collinear_term_is_named(string formula, int d, bool drift, string term) =>
        Expect.Refused(() => new ArimaModel(1, d, 0) { Formula = formula, Drift = drift }.Fit(Samples.Read("us-macro")), term, "collinear");

    [Fact]
    public void The_search_lists_candidates_that_a_refit_reproduces()
    {
        Table airline = Samples.Read("airline");
        ArimaFit best = new ArimaSearch { Formula = "log(passengers)" }.Fit(airline);
        Assert.Equal("ARIMA(0,1,1)(0,1,1)[12]", best.ModelName);
        Candidate other = best.Search!.Candidates.Single(candidate => candidate.ModelName == "ARIMA(1,1,1)(1,1,0)[12]");
        Expect.Close(other.Criterion!.Value, (Airline with { Ar = 1, Seasons = [new(1, 1, 0)] }).Fit(airline).Aicc, 0, 1e-3);
        Assert.Contains(best.Search.Candidates, candidate => candidate.PassedOver is not null);
    }

    [Fact]
    public void Future_regressors_are_matched_by_name_and_time()
    {
        double[] a = new SeededRandom(9).Normals(120), b = new SeededRandom(10).Normals(120);
        TimeIndex months = TimeIndex.Monthly(2000, 1, 120);
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = "y ~ a + b" }.Fit(new Table(months, ("y", [.. SeriesA.Select((e, t) => (0.01 * e) + (5 * a[t]) - (5 * b[t]))]), ("a", a), ("b", b)));
        Forecast With(Table future) => fit.Forecast(2, new() { Future = future });
        Expect.Close([5.1, 10.1], With(new Table(TimeIndex.Monthly(2009, 12, 3), ("B", [9, 1, 1]), ("a", [9, 2, 3]))).Select(point => point.Value), 0.01);
        Expect.Refused(() => With(new Table(TimeIndex.Monthly(2010, 1, 2), ("a", [2, 3]))), "'b'", "future");
        Expect.Refused(() => With(new Table(TimeIndex.Monthly(2010, 1, 1), ("a", [2]), ("b", [1]))), "2010-02");
    }

    [Fact]
    public void A_lagged_response_is_forecast_dynamically_with_no_look_at_later_values()
    {
        Table lake = Samples.Read("lake-huron").Between(null, "1960");
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = "level ~ lag(level,1)" }.Fit(lake);
        (double constant, double slope) = (fit.Coefficients[0].Estimate, fit.Coefficients[1].Estimate);
        ForecastPoint second = fit.Forecast(2)[1];
        Expect.Close(constant + (slope * (constant + (slope * lake["level"][85]))), second.Value, 1e-12);
        Expect.Close(Math.Sqrt(fit.InnovationVariance * (1 + (slope * slope))), second.ModelledStandardError, 1e-12);
    }

    [Theory]
    [InlineData("log(consumption) ~ lag(log(dpi),0:2) + fourier(1)")]
    [InlineData("consumption")]
    public void Saving_and_appending_equal_filtering_the_whole_series(string formula)
    {
        Table macro = Samples.Read("us-macro");
        var model = new ArimaModel(1, 1, 1) { Formula = formula, Seasons = [new(0, 0, 1)], Drift = true };
        ArimaFit early = model.Fit(macro.Between(null, "1990-Q4"));
        ArimaFit whole = (model with { Fixed = early.Coefficients.ToDictionary(c => c.Name, c => c.Estimate) }).Fit(macro.Between(null, "1998-Q4"));
        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(early));
        FittedModel stepwise = Enumerable.Range(1991, 8).Aggregate(loaded, (fit, year) => SavedModel.FromJson(SavedModel.ToJson(fit.Append(macro.Between(null, Invariant($"{year}"))))));
        Expect.Close(early.Forecast(8).Select(point => point.Intervals[1].Upper), loaded.Forecast(8).Select(point => point.Intervals[1].Upper), 1e-12);
        Assert.All((FittedModel[])[stepwise, early.Append(macro.Between(null, "1998-Q4"))], fit => Expect.Close(whole.Forecast(8).Select(point => point.ModelledMean), fit.Forecast(8).Select(point => point.ModelledMean), 1e-9));
        Assert.Equal("1999-Q1", stepwise.Forecast(1)[0].Time);
    }
}
