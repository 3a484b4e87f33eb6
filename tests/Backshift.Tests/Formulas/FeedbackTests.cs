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
    private const string Plain = "y ~ lag(y,1:2) + lag(x,0:1)";
    private const string ErrorCorrection = "diff(y) ~ lag(y,1) + lag(diff(y),1) + diff(x) + lag(x,1)";

    private static readonly Table Sample = LaggedSeries.Draw(1).Between("2010", LaggedSeries.Origin);

    public static TheoryData<string> Families => LaggedSeries.Families;

    [Fact]
    public void RandomSpellingsOfTheSameLagsGiveTheSameForecastsLimitsAndMultipliers()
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
            Expect.Close(
                Numbers(expected.Forecast(Horizon, options)),
                Numbers(actual.Forecast(Horizon, options)),
                1e-7
            );
            Assert.Equal("x", Assert.Single(actual.Multipliers).Name.Trim('`'));
            Expect.Close(Numbers(expected.Multipliers[0]), Numbers(actual.Multipliers[0]), 1e-6, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryFamilyFeedsBackAnySpellingAlsoWhenSavedAndAppendedTo(string family)
    {
        FittedModel expected = LaggedSeries.Fit(family, Plain);
        FittedModel actual = LaggedSeries.Fit(family, "y ~ I(lag(y,1)) + lag(diff(y),1) + lead(x,-1:0)");
        Expect.Close(Numbers(expected.Forecast(Horizon)), Numbers(actual.Forecast(Horizon)), 2e-4);

        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(actual));
        Expect.Close(Numbers(actual.Forecast(Horizon)), Numbers(loaded.Forecast(Horizon)), 1e-9);
        Table later = LaggedSeries.Draw(1).Between(null, "2155");
        Expect.Close(
            Numbers(expected.Append(later).Forecast(Horizon)),
            Numbers(loaded.Append(later).Forecast(Horizon)),
            2e-4
        );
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
    public void AnErrorCorrectionModelForecastsTheChangesOfTheModelInLevels(string family)
    {
        Forecast levels = LaggedSeries.Fit(family, Plain).Forecast(Horizon);
        FittedModel fit = LaggedSeries.Fit(family, ErrorCorrection);
        Forecast changes = SavedModel.FromJson(SavedModel.ToJson(fit)).Forecast(Horizon);
        double[] path = [Sample["y"][149], .. levels.Select(point => point.ModelledMean)];
        Expect.Close(path.Zip(path[1..], (a, b) => b - a), changes.Select(point => point.ModelledMean), 0, 2e-3);
        Expect.Close(levels[0].ModelledStandardError, changes[0].ModelledStandardError, 1e-3);

        Assert.True(changes[^1].ModelledStandardError < levels[^1].ModelledStandardError);
    }

    [Theory]
    [InlineData("diff(log(y)) ~ lag(log(y/x),1) + diff(log(x))", 1)]
    [InlineData("log(y/lag(y,1)) ~ I(log(lag(y,1))-log(lag(x,1))) + log(x/lag(x,1))", 1)]
    [InlineData("100*diff(log(y)) ~ log(lag(y,1)/lag(x,1)) + diff(boxcox(x,0))", 100)]
    public void ARatioInLogsIsFedBackAsItsRecursionSays(string formula, double scale)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Sample);
        double[] b = [.. fit.Coefficients.Select(coefficient => coefficient.Estimate / scale)];
        double[] x = [.. Sample["x"].Select(value => Math.Log(value))];
        Forecast forecast = fit.Forecast(Horizon);
        double level = Math.Log(Sample["y"][149]);
        double squares = 1;
        for (int h = 0; h < Horizon; h++)
        {
            double change = b[0] + (b[1] * (level - x[149 + h])) + (b[2] * (x[150 + h] - x[149 + h]));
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
    public void AnErrorCorrectionModelHasTheMultipliersAndTestsOfTheModelInLevels()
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
    public void HatanakaTakesAnySpellingOfTheFirstLag(string formula)
    {
        RegressionFit Fit(string text) => new RegressionModel(text) { Method = RegressionMethod.Hatanaka }.Fit(Sample);
        Expect.Close(
            Fit("y ~ lag(y,1) + x").Coefficients["ar1"].Estimate,
            Fit(formula).Coefficients["ar1"].Estimate,
            1e-8
        );
        Expect.Refused(() => Fit(formula + " + lag(diff(y),1)"), "no other lag");
    }

    [Theory]
    [InlineData("diff(log(y)) ~ lag(log(y),1) + x")]
    [InlineData("y ~ I(lag(y,1)^2) + x")]
    [InlineData("y ~ pdl(lag(y,1),3,1)")]
    public void AnyLagOfTheResponseBiasesFixedEffects(string formula) =>
        Assert.Contains(LaggedSeries.Fit("panel", formula).Warnings, warning => warning.Code == WarningCode.Biased);

    [Fact]
    public void TotalsPathsAndParameterUncertaintyFollowTheLevel()
    {
        var options = new ForecastOptions { ParameterUncertainty = true };
        ForecastPoint level = ((ArimaFit)LaggedSeries.Fit("arima", Plain)).Forecast(Horizon, options)[^1];
        var changes = (ArimaFit)LaggedSeries.Fit("arima", ErrorCorrection);
        ForecastTotal total = changes.ForecastTotal(Horizon, options);
        Expect.Close(level.Value, Sample["y"][149] + total.Value, 1e-5);
        Expect.Close(level.ModelledStandardError, total.StandardError, 1e-3);
        Expect.Close(level.ModelledStandardError, changes.Simulate(Horizon, options).Total.StandardError, 0.03);
    }

    [Fact]
    public void SimulatedChangesAddUpToTheSimulatedLevels()
    {
        Series level = ((GarchFit)LaggedSeries.Fit("garch", Plain)).Simulate(Horizon)[0].Values;
        Series change = ((GarchFit)LaggedSeries.Fit("garch", ErrorCorrection)).Simulate(Horizon)[0].Values;
        Expect.Close(level[Horizon - 1], Sample["y"][149] + change.Sum(), 1e-4);

        level = ((StateSpaceFit)LaggedSeries.Fit("statespace", Plain)).Simulate(Horizon, 1, 5)[0];
        change = ((StateSpaceFit)LaggedSeries.Fit("statespace", ErrorCorrection)).Simulate(Horizon, 1, 5)[0];
        Expect.Close(level[Horizon - 1], Sample["y"][149] + change.Sum(), 1e-4);
    }

    [Fact]
    public void ARationalLagOfTheResponseIsFedBackThroughItsFilter()
    {
        const string Term = "rational(lag(y,1),0,1)";
        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = $"y ~ {Term} + x" }.Fit(Sample);
        Forecast forecast = fit.Forecast(Horizon);

        // A model that is told its own forecasts one by one must go on to make the same ones.
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        for (int h = 0; h < Horizon; h++)
        {
            Table known = LaggedSeries.Of(columns).Between(null, Invariant($"{2149 + h}"));
            columns[0].Values[150 + h] = fit.Append(known).Forecast(1)[0].Value;
            Expect.Close(columns[0].Values[150 + h], forecast[h].Value, 1e-10);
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
    public void ABacktestScoresEquivalentSpellingsAlike()
    {
        IEnumerable<double> Forecasts(string formula) =>
            new Backtest
            {
                Model = new RegressionModel(formula),
                Horizon = 4,
                Origins = 5,
                RefitEvery = 2,
            }
                .Run(Sample)
                .Points.Select(point => point.Forecast.Value);
        Expect.Close(Forecasts(Plain), Forecasts("y ~ pdl(lag(y,1),1,1) + diff(x) + x"), 1e-9);
    }

    [Theory]
    [InlineData("y ~ I(lag(y,2)^2)", "'I(lag(y,2)^2)'")]
    [InlineData("y ~ lag(y,1) + I(x*lag(y,2))", "'I(x*lag(y,2))'")]
    [InlineData("log(y) ~ lag(y,2)", "'lag(y,2)'")]
    [InlineData("y ~ abs(lag(diff(y),2))", "'abs(lag(diff(y),2))'")]
    public void ANonlinearTermIsRefusedByNameOnceItNeedsAForecast(string formula, string term)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Sample);
        Assert.Equal(2, fit.Forecast(2).Count);
        Expect.Refused(() => fit.Forecast(3), term, "linear", "at most 2 periods");
    }

    [Theory]
    [InlineData("y ~ diff(y)")]
    [InlineData("y ~ lead(y,1)")]
    public void ATermInThePresentOrFutureResponseHasNoForecast(string formula) =>
        Expect.Refused(() => new RegressionModel(formula).Fit(Sample).Forecast(1), "to be forecast");

    [Fact]
    public void ALeadOfTheLeftSideIsALagOfItsTerms()
    {
        Table data = LaggedSeries.Draw(1);
        Forecast expected = new RegressionModel("y ~ lag(y,2)").Fit(data).Forecast(Horizon);
        Expect.Close(
            Numbers(expected),
            Numbers(new RegressionModel("lead(y,2) ~ y").Fit(data).Forecast(Horizon)),
            1e-10
        );
    }

    [Fact]
    public void TheVarianceTakesNoForecastOfTheResponse()
    {
        GarchFit fit = new GarchModel("diff(y)") { Variance = VarianceFamily.Egarch, VarianceTerms = "lag(y,1)" }.Fit(
            Sample
        );
        Assert.Single(fit.Forecast(1));
        Expect.Refused(() => fit.Forecast(2), "'lag(y,1)'", "variance");
    }

    [Fact]
    public void LagsOfAWholeLeftSideNeedNoFutureValuesOfItsOtherColumns()
    {
        Table data = LaggedSeries.Draw(1);
        Forecast expected = new RegressionModel("I(y-x) ~ lag(y-x,1)").Fit(data).Forecast(Horizon);
        Forecast actual = new RegressionModel("I(y-x) ~ I(lag(y,1)-lag(x,1))").Fit(data).Forecast(Horizon);
        Expect.Close(Numbers(expected), Numbers(actual), 1e-10);
    }

    [Fact]
    public void ColumnsThatDifferOnlyInCaseAreDifferentSeries()
    {
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        Table twins = LaggedSeries.Of(columns[0], ("Y", columns[1].Values)).Between("2010", LaggedSeries.Origin);
        Forecast expected = new RegressionModel("y ~ lag(x,1)").Fit(Sample).Forecast(Horizon);
        Expect.Close(
            Numbers(expected),
            Numbers(new RegressionModel("y ~ lag(Y,1)").Fit(twins).Forecast(Horizon)),
            1e-12
        );
    }

    [Theory]
    [InlineData("y ~ diff(x) + lag(x,1)", "x")]
    [InlineData("y ~ lag(diff(x),0:2)", "diff(x)")]
    [InlineData("y ~ pdl(lag(x,1),3,1)", "lag(x,1)")]
    [InlineData("y ~ log(lag(x,1)) + log(lag(x,2))", "log(x)")]
    [InlineData("y ~ diff(log(x/w)) + lag(log(x/w),1)", "log(x/w)")]
    [InlineData("y ~ lag(y,1) + log(x/w) + log(w/trend)", "log(x/w) log(w/trend)")]
    [InlineData("diff(y) ~ lag(y-2*x,1) + w", "x w")]
    public void AMultiplierIsNamedForTheSeriesThatItsTermsShare(string formula, string names) =>
        Assert.Equal(
            names.Split(' '),
            new RegressionModel(formula).Fit(Sample).Multipliers.Select(effect => effect.Name)
        );

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(-2.1)]
    public void ALevelThatIsNotCorrectedHasNoLongRun(double adjustment)
    {
        var held = new Dictionary<string, double> { ["lag(y,1)"] = adjustment };
        RegressionFit fit = new RegressionModel("diff(y) ~ lag(y,1) + x") { Fixed = held }.Fit(Sample);
        Multiplier x = Assert.Single(fit.Multipliers);
        Assert.Null(x.LongRun);
        Assert.Equal(
            adjustment != 0,
            fit.Forecast(Horizon).Warnings.Any(warning => warning.Code == WarningCode.Nonstationary)
        );
        Expect.Close(fit.Coefficients["x"].Estimate * Math.Pow(1 + adjustment, 5), x.ByLag[5].Estimate, 1e-10);
    }

    [Fact]
    public void DifferencesAloneHaveALongRunOfZeroAndNoMeanLag()
    {
        Multiplier x = Assert.Single(
            new RegressionModel("y ~ diff(x) + diff(x,3) + diff(x,4)").Fit(Sample).Multipliers
        );
        Assert.Equal(0, x.LongRun!.Estimate);
        Assert.Null(x.MeanLag);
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

    private static IEnumerable<double> Numbers(Forecast forecast) =>
        forecast.SelectMany(point =>
            new[] { point.Value, point.Mean, point.Intervals[0].Lower, point.Intervals[^1].Upper }
        );

    private static IEnumerable<double> Numbers(Multiplier multiplier) =>
        multiplier
            .ByLag.Concat([multiplier.LongRun!, multiplier.MeanLag!])
            .SelectMany(effect => new[] { effect.Estimate, effect.StandardError });
}
