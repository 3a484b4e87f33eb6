using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Formulas;

/// <summary>
/// Forecasts, multipliers and warnings depend on what a formula's lags mean, and not on how they are spelt.
/// </summary>
public sealed class FeedbackTests
{
    private const int Horizon = 8;

    /// <summary>The row of <see cref="LaggedSeries.Origin"/>.</summary>
    private const int LastRow = 149;

    private const string Plain = "y ~ lag(y,1:2) + lag(x,0:1)";
    private const string ErrorCorrection = "diff(y) ~ lag(y,1) + lag(diff(y),1) + diff(x) + lag(x,1)";

    private static readonly Table Sample = LaggedSeries.Draw(1).Between("2010", LaggedSeries.Origin);

    public static TheoryData<string> Families => LaggedSeries.Families;

    [Fact]
    public void Random_spellings_of_the_same_lags_give_the_same_forecasts_limits_and_multipliers()
    {
        var random = new SeededRandom(12);
        for (int trial = 0; trial < 60; trial++)
        {
            string y = random.Index(2) == 0 ? "y" : "log(y)";
            int own = 1 + random.Index(4);
            int other = 1 + random.Index(3);
            string plain = Invariant($"{y} ~ lag({y},1:{own}) + lag(x,0:{other})");
            string spelt = $"{y} ~ {Spell(y, 1, own, random)} + {Spell("x", 0, other, random)}";
            var expected = (RegressionFit)LaggedSeries.Fit("ols", plain, trial);
            var actual = (RegressionFit)LaggedSeries.Fit("ols", spelt, trial);
            var options = new ForecastOptions { ParameterUncertainty = true };
            AssertAlike(expected.Forecast(Horizon, options), actual.Forecast(Horizon, options), 1e-7);
            Assert.Equal("x", Assert.Single(actual.Multipliers).Name.Trim('`'));
            Expect.Close(Numbers(expected.Multipliers[0]), Numbers(actual.Multipliers[0]), 1e-6, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Every_family_feeds_back_any_spelling_also_when_saved_and_appended_to(string family)
    {
        FittedModel expected = LaggedSeries.Fit(family, Plain);
        FittedModel actual = LaggedSeries.Fit(family, "y ~ I(lag(y,1)) + lag(diff(y),1) + lead(x,-1:0)");
        AssertAlike(expected.Forecast(Horizon), actual.Forecast(Horizon), 2e-4);

        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(actual));
        AssertAlike(actual.Forecast(Horizon), loaded.Forecast(Horizon), 1e-9);
        Table later = LaggedSeries.Draw(1).Between(null, "2155");
        AssertAlike(expected.Append(later).Forecast(Horizon), loaded.Append(later).Forecast(Horizon), 2e-4);
    }

    [Theory]
    [InlineData("ols")]
    [InlineData("prais-winsten")]
    [InlineData("ml")]
    [InlineData("arima")]
    [InlineData("arfima")]
    [InlineData("statespace")]
    [InlineData("panel")]
    [InlineData("garch")]
    public void An_error_correction_model_forecasts_the_changes_of_the_model_in_levels(string family)
    {
        Forecast levels = LaggedSeries.Fit(family, Plain).Forecast(Horizon);
        FittedModel fit = LaggedSeries.Fit(family, ErrorCorrection);
        Forecast changes = SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(Horizon);
        double[] path = [Sample["y"][LastRow], .. levels.Select(point => point.ModelledMean)];
        Expect.Close(path.Zip(path[1..], (a, b) => b - a), changes.Select(point => point.ModelledMean), 0, 2e-3);
        Expect.Close(levels[0].ModelledStandardError, changes[0].ModelledStandardError, 1e-3);

        Assert.True(changes[^1].ModelledStandardError < levels[^1].ModelledStandardError);
    }

    [Theory]
    [InlineData("diff(log(y)) ~ lag(log(y/x),1) + diff(log(x))", 1)]
    [InlineData("log(y/lag(y,1)) ~ I(log(lag(y,1))-log(lag(x,1))) + log(x/lag(x,1))", 1)]
    [InlineData("100*diff(log(y)) ~ log(lag(y,1)/lag(x,1)) + diff(boxcox(x,0))", 100)]
    public void A_ratio_in_logs_is_fed_back_as_its_recursion_says(string formula, double scale)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Sample);
        double[] b = [.. fit.Coefficients.Select(coefficient => coefficient.Estimate / scale)];
        double[] x = [.. Sample["x"].Select(value => Math.Log(value))];
        Forecast forecast = fit.Forecast(Horizon);
        double level = Math.Log(Sample["y"][LastRow]);
        double squares = 1;
        for (int h = 0; h < Horizon; h++)
        {
            double change = b[0] + (b[1] * (level - x[LastRow + h])) + (b[2] * (x[LastRow + 1 + h] - x[LastRow + h]));
            Expect.Close(scale * change, forecast[h].ModelledMean, 1e-8, 1e-12);
            Expect.Close(Math.Sqrt(fit.InnovationVariance * squares), forecast[h].ModelledStandardError, 1e-9);
            level += change;
            squares += Math.Pow(b[1] * Math.Pow(1 + b[1], h), 2);
        }

        Multiplier effect = Assert.Single(fit.Multipliers);
        Assert.Equal(("log(x)", "log(y)"), (effect.Name, effect.Response));
        Expect.Close(b[2], effect.ByLag[0].Estimate, 1e-10);
        Expect.Close([1, 0], [effect.LongRun!.Estimate, effect.LongRun.StandardError], 1e-10);
    }

    [Fact]
    public void An_error_correction_model_has_the_multipliers_and_tests_of_the_model_in_levels()
    {
        RegressionFit levels = new RegressionModel(Plain).Fit(Sample);
        RegressionFit changes = new RegressionModel(ErrorCorrection).Fit(Sample);
        Assert.Equal("y", Assert.Single(changes.Multipliers).Response);
        Expect.Close(Numbers(levels.Multipliers[0]), Numbers(changes.Multipliers[0]), 1e-7, 1e-10);
        Expect.Close(levels.Test(new DurbinH()).Statistic!.Value, changes.Test(new DurbinH()).Statistic, 1e-8);
        Assert.Contains(changes.Test(new DurbinWatson()).Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    [Theory]
    [InlineData("y ~ I(2*lag(y,1)) + x")]
    [InlineData("diff(y) ~ lag(y,1) + x")]
    public void Hatanaka_takes_any_spelling_of_the_first_lag(string formula)
    {
        RegressionFit Fit(string text) => new RegressionModel(text) { Method = RegressionMethod.Hatanaka }.Fit(Sample);

        double expected = Fit("y ~ lag(y,1) + x").Coefficients["ar1"].Estimate;
        Expect.Close(expected, Fit(formula).Coefficients["ar1"].Estimate, 1e-8);
        Expect.Refused(() => Fit(formula + " + lag(diff(y),1)"), "no other lag");
    }

    [Theory]
    [InlineData("diff(log(y)) ~ lag(log(y),1) + x")]
    [InlineData("y ~ I(lag(y,1)^2) + x")]
    [InlineData("y ~ pdl(lag(y,1),3,1)")]
    public void Any_lag_of_the_response_biases_fixed_effects(string formula) =>
        Assert.Contains(LaggedSeries.Fit("panel", formula).Warnings, warning => warning.Code == WarningCode.Biased);

    [Fact]
    public void Totals_paths_and_parameter_uncertainty_follow_the_level()
    {
        var options = new ForecastOptions { ParameterUncertainty = true };
        ForecastPoint level = ((ArimaFit)LaggedSeries.Fit("arima", Plain)).Forecast(Horizon, options)[^1];
        var changes = (ArimaFit)LaggedSeries.Fit("arima", ErrorCorrection);
        ForecastTotal total = changes.ForecastTotal(Horizon, options);
        Expect.Close(level.Value, Sample["y"][LastRow] + total.Value, 1e-5);
        Expect.Close(level.ModelledStandardError, total.StandardError, 1e-3);
        Expect.Close(level.ModelledStandardError, changes.Simulate(Horizon, options).Total.StandardError, 0.03);
    }

    [Fact]
    public void Simulated_changes_add_up_to_the_simulated_levels()
    {
        Series level = ((GarchFit)LaggedSeries.Fit("garch", Plain)).Simulate(Horizon)[0].Values;
        Series change = ((GarchFit)LaggedSeries.Fit("garch", ErrorCorrection)).Simulate(Horizon)[0].Values;
        Expect.Close(level[Horizon - 1], Sample["y"][LastRow] + change.Sum(), 1e-4);

        level = ((StateSpaceFit)LaggedSeries.Fit("statespace", Plain)).Simulate(Horizon, 1, 5)[0];
        change = ((StateSpaceFit)LaggedSeries.Fit("statespace", ErrorCorrection)).Simulate(Horizon, 1, 5)[0];
        Expect.Close(level[Horizon - 1], Sample["y"][LastRow] + change.Sum(), 1e-4);
    }

    [Fact]
    public void A_rational_lag_of_the_response_is_fed_back_through_its_filter()
    {
        const string Term = "rational(lag(y,1),0,1)";
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = $"y ~ {Term} + x" }.Fit(Sample);
        Forecast forecast = fit.Forecast(Horizon);

        // A model that is told its own forecasts one by one must go on to make the same ones.
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        for (int h = 0; h < Horizon; h++)
        {
            Table known = LaggedSeries.Of(columns).Between(null, Invariant($"{2149 + h}"));
            columns[0].Values[LastRow + 1 + h] = fit.Append(known).Forecast(1)[0].Value;
            Expect.Close(columns[0].Values[LastRow + 1 + h], forecast[h].Value, 1e-10);
        }

        double weight = fit.Coefficients[$"{Term}[num0]"].Estimate;
        Expect.Close(
            Math.Sqrt(fit.InnovationVariance * (1 + (weight * weight))),
            forecast[1].ModelledStandardError,
            1e-9
        );
        Coefficient longRun = fit.Derive($"x/(1 - {Term}[num0]/(1 - {Term}[den1]))")[0];
        Expect.Close(longRun.Estimate, fit.Multipliers[0].LongRun!.Estimate, 1e-9);
        Expect.Close(longRun.StandardError, fit.Multipliers[0].LongRun!.StandardError, 1e-5);
    }

    [Fact]
    public void A_backtest_scores_equivalent_spellings_alike()
    {
        static IEnumerable<double> Forecasts(string formula)
        {
            var backtest = new Backtest
            {
                Model = new RegressionModel(formula),
                Horizon = 4,
                Origins = 5,
                RefitEvery = 2,
            };
            return backtest.Run(Sample).Points.Select(point => point.Forecast.Value);
        }

        Expect.Close(Forecasts(Plain), Forecasts("y ~ pdl(lag(y,1),1,1) + diff(x) + x"), 1e-9);
    }

    [Theory]
    [InlineData("y ~ I(lag(y,2)^2)", "'I(lag(y,2)^2)'")]
    [InlineData("y ~ lag(y,1) + I(x*lag(y,2))", "'I(x*lag(y,2))'")]
    [InlineData("log(y) ~ lag(y,2)", "'lag(y,2)'")]
    [InlineData("y ~ abs(lag(diff(y),2))", "'abs(lag(diff(y),2))'")]
    public void A_nonlinear_term_is_refused_by_name_once_it_needs_a_forecast(string formula, string term)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Sample);
        Assert.Equal(2, fit.Forecast(2).Count);
        Expect.Refused(() => fit.Forecast(3), term, "linear", "at most 2 periods");
    }

    [Theory]
    [InlineData("y ~ diff(y)")]
    [InlineData("y ~ lead(y,1)")]
    public void A_term_in_the_present_or_future_response_has_no_forecast(string formula) =>
        Expect.Refused(() => new RegressionModel(formula).Fit(Sample).Forecast(1), "to be forecast");

    [Fact]
    public void A_lead_of_the_left_side_is_a_lag_of_its_terms()
    {
        Table data = LaggedSeries.Draw(1);
        Forecast expected = new RegressionModel("y ~ lag(y,2)").Fit(data).Forecast(Horizon);
        AssertAlike(expected, new RegressionModel("lead(y,2) ~ y").Fit(data).Forecast(Horizon), 1e-10);
    }

    [Fact]
    public void The_variance_takes_no_forecast_of_the_response()
    {
        var model = new GarchModel("diff(y)") { Variance = VarianceFamily.Egarch, VarianceTerms = "lag(y,1)" };
        GarchFit fit = model.Fit(Sample);
        Assert.Single(fit.Forecast(1));
        Expect.Refused(() => fit.Forecast(2), "'lag(y,1)'", "variance");
    }

    [Fact]
    public void Lags_of_a_whole_left_side_need_no_future_values_of_its_other_columns()
    {
        Table data = LaggedSeries.Draw(1);
        Forecast expected = new RegressionModel("I(y-x) ~ lag(y-x,1)").Fit(data).Forecast(Horizon);
        Forecast actual = new RegressionModel("I(y-x) ~ I(lag(y,1)-lag(x,1))").Fit(data).Forecast(Horizon);
        AssertAlike(expected, actual, 1e-10);
    }

    [Fact]
    public void Columns_that_differ_only_in_case_are_different_series()
    {
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        Table twins = LaggedSeries.Of(columns[0], ("Y", columns[1].Values)).Between("2010", LaggedSeries.Origin);
        Forecast expected = new RegressionModel("y ~ lag(x,1)").Fit(Sample).Forecast(Horizon);
        AssertAlike(expected, new RegressionModel("y ~ lag(Y,1)").Fit(twins).Forecast(Horizon), 1e-12);
    }

    /// <summary>
    /// Terms that span the lags of a series from <paramref name="first"/> to <paramref name="last"/>.
    /// </summary>
    private static string Spell(string series, int first, int last, SeededRandom random)
    {
        string Lag(int lag) =>
            random.Index(5) switch
            {
                0 => Invariant($"lag({series},{lag})"),
                1 => Invariant($"lead({series},{-lag})"),
                2 => Invariant($"lag(lag({series},{lag - 1}),1)"),
                3 => series.Replace("y", Invariant($"lag(Y,{lag})")).Replace("x", Invariant($"lag(`x`,{lag})")),
                _ => Invariant($"lag({series}-diff({series}),{lag - 1})"),
            };

        // Each term adds one lag to those before it, so the terms are independent.
        string Term(int lag) =>
            (lag == first ? random.Index(2) : random.Index(5)) switch
            {
                0 => $"I({Lag(lag)})",
                1 => $"I(3-{Lag(lag)}/4)",
                2 => $"diff({Lag(lag - 1)})",
                3 => Invariant($"lag(diff({series},{lag - first}),{first})"),
                _ => $"I(({string.Join('+', Enumerable.Range(first, lag - first + 1).Select(Lag))})*(1/5))",
            };

        return string.Join(" + ", Enumerable.Range(first, last - first + 1).Select(Term));
    }

    private static void AssertAlike(Forecast expected, Forecast actual, double tolerance) =>
        Expect.Close(Numbers(expected), Numbers(actual), tolerance);

    private static IEnumerable<double> Numbers(Forecast forecast) =>
        forecast.SelectMany(point =>
            new[] { point.Value, point.Mean, point.Intervals[0].Lower, point.Intervals[^1].Upper }
        );

    private static IEnumerable<double> Numbers(Multiplier multiplier) =>
        multiplier
            .ByLag.Concat([multiplier.LongRun!, multiplier.MeanLag!])
            .SelectMany(effect => new[] { effect.Estimate, effect.StandardError });
}
