using Backshift.Data;
using Backshift.Formulas;
using Backshift.Tests.Support;
using CsCheck;

namespace Backshift.Tests.Formulas;

public sealed class DesignTests
{
    private const double NaN = double.NaN;

    private const DesignFeatures AllFeatures =
        DesignFeatures.Regressors | DesignFeatures.Instruments | DesignFeatures.RationalLags | DesignFeatures.Units;

    private static readonly Table Data = new(
        TimeIndex.Quarterly(2000, 2, 6),
        ("y", [1, 2, 4, 8, 16, 32]),
        ("x", [1, 0, 3, NaN, 5, 6]),
        ("Net Sales", [3, 1, 4, 1, 5, 9])
    );

    [Theory]
    [InlineData("-Y^2 + 2*3", new double[] { 5, 2, -10, -58, -250, -1018 })]
    [InlineData("2^-y * y^2^0", new double[] { 0.5, 0.5, 0.25, 0.03125, 16 / 65536.0, 32 / 4294967296.0 })]
    [InlineData("diff(log(y)) / log(2)", new double[] { 1, 1, 1, 1, 1 })]
    [InlineData("diff(x, 2)", new double[] { 2, NaN, 2 })]
    [InlineData("lead(`net sales`, 4) - trend", new double[] { 4, 7 })]
    [InlineData("boxcox(y^2, 0.5) + abs(-1e-0) + sqrt(exp(0))", new double[] { 2, 4, 8, 16, 32, 64 })]
    public void A_response_is_computed_on_the_rows_that_have_it(string formula, double[] expected) =>
        Expect.CloseOrBothNaN(expected, Build(formula).Response, 1e-14);

    [Fact]
    public void Terms_are_named_as_typed_and_cost_only_the_rows_that_they_lack()
    {
        Design design = Build("y ~ lag(`Net Sales`, 0:1) + I(trend ^ 2) + season + fourier(2)");

        string[] names =
        [
            "lag(`Net Sales`,0)",
            "lag(`Net Sales`,1)",
            "I(trend^2)",
            "season2",
            "season3",
            "season4",
            "fourier(2)[sin1]",
            "fourier(2)[cos1]",
            "fourier(2)[cos2]",
        ];
        Assert.Equal(names, design.Regressors.Select(column => column.Name));
        Assert.Equal("2000-Q3", design.Time.Label(0));
        Assert.Equal([3, 1, 4, 1, 5], design.Regressors[1].Values);
        Assert.Equal([4, 9, 16, 25, 36], design.Regressors[2].Values);
        Assert.Equal([1, 0, 0, 0, 1], design.Regressors[4].Values);
    }

    [Fact]
    public void Subtracting_one_drops_the_constant()
    {
        Assert.True(Build("y ~ x").HasConstant);
        Assert.False(Build("y ~ x - 1").HasConstant);
    }

    [Fact]
    public void Lags_reach_before_the_sample_and_faults_outside_it_do_not_matter()
    {
        Design design = Design.Build("y ~ lag(y) + log(x)", Data.Between("2000-Q4", null), "test", AllFeatures);

        Assert.Equal([2, 4, 8, 16], design.Regressors[0].Values);
        Assert.Equal(1, design.RowsLackingRegressors);
    }

    [Theory]
    [InlineData("log(x)", "2000-Q3")]
    [InlineData("y / x", "'x' is 0")]
    [InlineData("yy", "nearest is 'y'")]
    [InlineData("lg(y)", "nearest is 'log'")]
    [InlineData("y ~ x / trend", "I(")]
    [InlineData("y ~ lag(x, 0.5)", "whole number")]
    [InlineData("y ~ (x", "expected ')'")]
    [InlineData("Net Sales", "back quotes")]
    [InlineData("y ~ lag(y, 0:1)", "response itself")]
    [InlineData("y ~ x | trend", "instruments")]
    [InlineData("y ~ rational(x,0,1)", "rational lags")]
    [InlineData("y ~ log(pdl(x,2,1))", "stand alone")]
    [InlineData("y ~ log(x:2)", "stand alone")]
    public void A_fault_is_named(string formula, string cause) => Expect.Refused(() => Build(formula), cause);

    [Theory]
    [InlineData("y ~ season")]
    [InlineData("y ~ fourier(1)")]
    public void A_seasonal_term_on_data_with_no_season_advises_a_period(string formula)
    {
        Table noSeason = Data.WithPeriod(1);

        var error = Assert.Throws<InputException>(() => Design.Build(formula, noSeason, "test", AllFeatures));

        Assert.Equal([new Advice(Setting.Period)], error.Advice);
    }

    [Fact]
    public void Any_text_gives_a_design_or_our_own_error()
    {
        string[] names = ["y", "x"];
        string[] signs = ["~", "+", "-", "*", "^", "|", "(", ")", "(", ")", ",", ":", "`"];
        string[] numbers = ["1", "2", "1e9", "0.5"];
        string[] words = ["lag(", "diff(", "log(", "pdl(", "fourier(", "rational(", "season", "trend", "I("];
        string[] pieces = [.. names, .. signs, .. numbers, " ", .. words, "[", "\0", "y ~ "];
        Gen<string[]> texts = Gen.OneOf(pieces).Array[1, 9];
        var random = new PCG(0, 1);
        int built = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = string.Concat(texts.Generate(random, null, out _));
            Exception? error = Record.Exception(() => Design.Build(text, Data, "test", AllFeatures));
            Assert.True(error is null or InputException, text);
            built += error is null ? 1 : 0;
        }

        Assert.True(built > 100);
    }

    [Theory]
    [InlineData("sqrt(y)", 10, 4, 104)]
    [InlineData("boxcox(y,0.5)", 18, 4, 101)]
    [InlineData("I(log(y))", 0, 2, Math.E)]
    public void The_mean_of_a_transform_undone_is_the_textbook_one(
        string response,
        double mean,
        double variance,
        double expected
    )
    {
        ResponseTransform transform = ResponseTransform.Of(Formula.Parse(response).Response);

        Expect.Close(expected, transform.Mean(mean, variance), 1e-6);
    }

    private static Design Build(string formula) => Design.Build(formula, Data, "test", DesignFeatures.Regressors);
}
