using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Regression;

/// <summary>Weights and clusters beside named expressions, factors and backtests.</summary>
public sealed class WeightsWithTermsTests
{
    private const int Length = 120;

    private static readonly double[] X = Samples.Arma(Length, seed: 1, ar: [0.5], ma: []);
    private static readonly double[] Y = Samples.Arma(Length, seed: 2, ar: [0.5], ma: []);
    private static readonly Table Data = new(
        TimeIndex.Count(Length),
        ("y", Y),
        ("x", X),
        ("s", ByRow(row => 1 + (row % 7))),
        ("w", ByRow(row => row < 3 ? double.NaN : 1.0 / (1 + ((row - 3) % 7)))),
        ("g", ByRow(row => row % 3)),
        ("high", ByRow(row => X[row] > 0 ? 1 : 0))
    );

    [Fact]
    public void Weights_that_the_formula_defines_are_those_of_a_column_after_saving_and_appending()
    {
        Table early = Data.Between(null, "100");
        RegressionFit byColumn = new RegressionModel("y ~ x") { Weights = "w" }.Fit(early);
        RegressionFit byName = new RegressionModel("v = 1/lag(s,3); y ~ x") { Weights = "v" }.Fit(early);
        double[] Limits(Fit fit) => [.. fit.Forecast(4).Select(point => point.Intervals[^1].Upper)];

        Expect.Close(Limits(byColumn), Limits(byName), 1e-12);
        Expect.Close(
            Limits(byColumn.Append(Data.Between(null, "110"))),
            Limits(byName.Reloaded().Append(Data.Between(null, "110"))),
            1e-12
        );
    }

    [Theory]
    [InlineData("x > 0", "high")]
    [InlineData("factor(g)", "g")]
    public void Clusters_that_the_formula_defines_are_those_of_a_column(string expression, string column)
    {
        RegressionFit fit = new RegressionModel($"group = {expression}; y ~ x").Fit(Data);
        double Error(string name) => fit.WithCovariance(Covariance.ClusteredBy(name)).Coefficients[1].StandardError;

        Expect.Close(Error(column), Error("group"), 1e-12);
    }

    [Fact]
    public void Defined_weights_with_no_value_or_a_misspelt_level_are_refused()
    {
        Expect.Refused(() => new RegressionModel("v = 1/g; y ~ x") { Weights = "v" }.Fit(Data), "'v' has no value");
        Expect.Refused(() => new RegressionModel("v = g!='7'; y ~ x") { Weights = "v" }.Fit(Data), "level '7'");
    }

    [Fact]
    public void A_level_with_no_positive_weight_is_dropped()
    {
        RegressionFit fit = new RegressionModel("v = g>0; y ~ x*factor(g)") { Weights = "v" }.Fit(Data);
        RegressionFit byHand = new RegressionModel("v = g>0; y ~ x*I(g==2)") { Weights = "v" }.Fit(Data);

        Assert.Equal("x:factor(g)[2]", fit.Coefficients[3].Name);
        Expect.Close(byHand.Coefficients[3].StandardError, fit.Coefficients[3].StandardError, 1e-12);
    }

    [Fact]
    public void A_backtest_gives_the_later_weights_and_variance_terms_to_the_forecast()
    {
        Model[] models =
        [
            new RegressionModel("y ~ x") { Weights = "w" },
            new RegressionModel("y ~ lag(y,1)") { Weights = "w" },
            new GarchModel { Formula = "y", VarianceTerms = "s" },
        ];
        foreach (Model model in models)
        {
            var backtest = new Backtest
            {
                Model = model,
                Origins = 1,
                Horizon = 2,
            };

            ForecastPoint expected = model.Fit(Data.Between(null, "118")).Forecast(2)[1];

            Expect.Close(expected.Intervals[0].Upper, backtest.Run(Data).Points[1].Forecast.Intervals[0].Upper, 1e-9);
        }
    }

    private static double[] ByRow(Func<int, double> value) => [.. Enumerable.Range(0, Length).Select(value)];
}
