using Backshift.Data;
using Backshift.Files;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Formulas.Shop;

namespace Backshift.Tests.Formulas;

public sealed class SplineTests
{
    /// <summary>
    /// By R 4.2.2: lm(y ~ ns(x, 4)) on the first 100 rows, and predict on row 110, whose x is beyond the last knot.
    /// </summary>
    [Theory]
    [InlineData("y ~ spline(x,4)", -106.7452657395, 0.8849899549273)]
    [InlineData("y ~ spline(x,4) - 1", -106.7504319905, 0.8899291594849)]
    public void A_spline_spans_what_ns_does_on_the_sample_alone(string formula, double logLikelihood, double forecast)
    {
        double[] x = Column(t => (t * 37 % 101) + (t * t / 200.0));
        var data = new Table(TimeIndex.Count(Rows), ("y", Column(t => Math.Sin(x[t] / 20) + Math.Cos(t))), ("x", x));

        RegressionFit fit = Regress(formula, data.Between(null, "100"));

        Expect.Close(logLikelihood, fit.LogLikelihood, 1e-10);
        Expect.Close(forecast, fit.Forecast(10)[9].Value, 1e-9);
    }

    [Fact]
    public void A_saved_model_with_new_rows_keeps_its_knots()
    {
        const string Formula = "y ~ b*spline(lag(x,1),3) + spline(trend,2)";
        IEnumerable<double> direct = Regress(Formula, Sample.Between(null, "100")).Forecast(20).Select(p => p.Value);

        Expect.Close([.. direct.Skip(15)], LaterForecasts("regress", Formula, Sample), 1e-10);
    }

    [Fact]
    public void Damaged_knots_are_refused()
    {
        string json = SavedModel.ToJson(Regress("y ~ spline(x,3)"));

        Expect.Refused(() => SavedModel.FromJson(json.Replace("\"knots\":", "\"knots\":[1],\"old\":")), "damaged");
    }

    [Fact]
    public void The_columns_of_a_spline_have_no_multipliers() =>
        Assert.Equal(["z"], Regress("y ~ lag(y,1) + spline(x,3) + z").Multipliers.Select(each => each.Name));

    [Theory]
    [InlineData("spline(x)", "spline(x,K)")]
    [InlineData("spline(x,0)", "whole number from 1")]
    [InlineData("spline(x>0,3)", "Two knots")]
    [InlineData("spline(a,3)", "text")]
    [InlineData("log(spline(x,3))", "stand alone")]
    public void A_fault_is_named(string terms, string cause) => Expect.Refused(() => Regress($"y ~ {terms}"), cause);
}
