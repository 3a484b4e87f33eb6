using System.Text.Json;
using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;
using static Backshift.Tests.Formulas.Shop;

namespace Backshift.Tests.Formulas;

public sealed class NamedExpressionTests
{
    private static readonly string Csv = string.Join(
        '\n',
        Enumerable
            .Range(0, Rows)
            .Select(t => FormattableString.Invariant($"{Y[t]},{X[t]},{Z[t]},{B[t]}"))
            .Prepend("y,x,z,b")
    );

    [Fact]
    public void Definitions_are_part_of_the_text()
    {
        Formula formula = Formula
            .Parse("g ~ lag(g,1) + `big x`")
            .Let("ly", "log(y)")
            .Let("g", "diff(ly)")
            .Let("`big x`", "x > 1");

        Assert.Equal(Formula.Parse("ly = log(y); g = diff(ly); `big x` = x>1; g ~ lag(g,1) + `big x`"), formula);
        Assert.Equal(["y", "x"], formula.ColumnNames);
        Assert.Equal("diff(ly)", formula.Definitions["G"]);
        Assert.Equal(formula, JsonSerializer.Deserialize<Formula>(JsonSerializer.Serialize(formula)));
    }

    [Theory]
    [InlineData("regress")]
    [InlineData("arima")]
    [InlineData("forecast")]
    public void A_name_forecasts_as_its_expression_does(string family)
    {
        const string Named = "ly = log(y); s = spline(z,2); f = b; q = a=='q'; ly ~ lag(ly,1) + f*x + s + q";

        double[] expected = LaterForecasts(family, "log(y) ~ lag(log(y),1) + b*x + spline(z,2) + I(a=='q')", Sample);

        Expect.Close(expected, LaterForecasts(family, Named, Sample), 1e-10);
    }

    [Fact]
    public void The_name_serves_in_coefficients_estimates_and_multipliers()
    {
        RegressionFit fit = Regress("w = exp(x); f = factor(b); t = trend; y ~ diff(w) + lag(w,1) + f + t");

        Assert.Equal("const diff(w) lag(w,1) f[yes] t", Names(fit));
        Assert.Equal("w", Assert.Single(fit.Multipliers).Name);
        Expect.Close(2 * fit.Coefficients[2].Estimate, fit.Derive("2*lag(w,1)")[0].Estimate, 1e-14);
    }

    [Fact]
    public void Formulas_that_a_family_makes_keep_the_names()
    {
        var boxCox = new ArimaModel(1, 0, 0) { Formula = "v = y/2; v", ChooseBoxCox = true };
        var garch = new GarchModel { Formula = "v = z^2; y", VarianceTerms = "v" };

        Assert.Equal(["y"], boxCox.Fit(Sample).Formula.ColumnNames);
        Assert.Equal(["y", "z"], Formula.Parse(garch.Fit(Sample).Formula.ToString()).ColumnNames);
    }

    [Theory]
    [InlineData("z = log(y); z ~ x", "hide the column")]
    [InlineData("w = w + 1; y ~ w", "circular")]
    [InlineData("v = w; w = v; y ~ w", "circular")]
    [InlineData("v = w; w = x; y ~ v", "before it is defined")]
    [InlineData("w = x; W = z; y ~ w", "already has a meaning")]
    [InlineData("trend = x; y ~ trend", "already has a meaning")]
    [InlineData("w = lag(x,0:2); y ~ w", "range of lags")]
    [InlineData("y = x + z", "';'")]
    public void A_fault_is_named(string formula, string cause) => Expect.Refused(() => Regress(formula), cause);

    [Fact]
    public void Names_that_double_the_formula_meet_its_limit()
    {
        string doublings = string.Concat(Enumerable.Range(0, 60).Select(k => $"w{k + 1} = w{k}*w{k}; "));

        Expect.Refused(() => Formula.Parse($"w0 = x; {doublings}y ~ w60"), "spelt out");
    }

    [Theory]
    [InlineData("2w", "x")]
    [InlineData("w = x; v", "x")]
    [InlineData("w", "x; v = z")]
    public void Let_takes_one_name_and_one_expression(string name, string expression) =>
        Assert.Throws<InputException>(() => Formula.Parse("y ~ w").Let(name, expression));

    [Theory]
    [InlineData("w:b[yes]", "regress", "y ~ w*b", "--restrict", "w:b[yes] = 2*w", "--fix", "b[yes]=0")]
    [InlineData("w = abs(x); y ~ 1 | w", "garch", "y", "--variance-terms", "w")]
    [InlineData("\"w = abs(x); log(w)\"", "identify", "w")]
    [InlineData(
        "Backtest",
        "backtest",
        "y ~ w",
        "--using",
        "garch --variance-terms w",
        "--origins",
        "2",
        "--horizon",
        "1"
    )]
    [InlineData("weighted by 'w'", "regress", "y ~ z", "--weights", "w")]
    [InlineData("values of 'high'", "regress", "y ~ z", "--cluster", "high", "--let", "high=x>0", "--weights", "w")]
    public void The_tool_takes_definitions(string shown, string command, params string[] arguments)
    {
        Tool run = Tool.Pipe(Csv, [command, "-", .. arguments, "--let", "w=abs(x)"]);

        Assert.True(run.Output.Contains(shown, StringComparison.Ordinal), run.Error + run.Output);
    }

    [Theory]
    [InlineData("y ~ z", "z=x^2", "hide the column")]
    [InlineData("y ~ x", "w=z^2", "does not use")]
    [InlineData("y ~ w", "w", "NAME=EXPR")]
    public void The_tool_refuses_a_definition_by_name(string formula, string definition, string cause) =>
        Assert.Contains(
            cause,
            Tool.Pipe(Csv, "regress", "-", formula, "--let", definition).Error,
            StringComparison.Ordinal
        );
}
