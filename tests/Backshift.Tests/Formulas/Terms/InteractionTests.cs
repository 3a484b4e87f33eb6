using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;
using static Backshift.Tests.Formulas.Shop;

namespace Backshift.Tests.Formulas;

public sealed class InteractionTests
{
    /// <summary>The columns are those for which lm of R 4.2.2 gives a coefficient.</summary>
    [Theory]
    [InlineData("x*z", "const x z x:z")]
    [InlineData("x*z*b", "const x z b[yes] x:z x:b[yes] z:b[yes] x:z:b[yes]")]
    [InlineData("a*b", "const a[q] a[r] b[yes] a[q]:b[yes] a[r]:b[yes]")]
    [InlineData("b:x", "const b[no]:x b[yes]:x")]
    [InlineData("b:x + x", "const b[yes]:x x")]
    [InlineData("b + b:a", "const b[yes] b[no]:a[q] b[yes]:a[q] b[no]:a[r] b[yes]:a[r]")]
    [InlineData("b:a", "const b[no]:a[p] b[yes]:a[p] b[no]:a[q] b[yes]:a[q] b[no]:a[r]")]
    [InlineData("b:a - 1", "b[no]:a[p] b[yes]:a[p] b[no]:a[q] b[yes]:a[q] b[no]:a[r] b[yes]:a[r]")]
    [InlineData("b*x - 1", "b[no] b[yes] x b[yes]:x")]
    [InlineData("(b + a):x", "const b[no]:x b[yes]:x a[q]:x a[r]:x")]
    [InlineData("(x + z)*b - z:b", "const x z b[yes] x:b[yes]")]
    [InlineData("x + x*z + z:x", "const x z x:z")]
    [InlineData("x + x:season", "const x x:season2 x:season3 x:season4")]
    [InlineData("lag(x,0:1):z", "const lag(x,0):z lag(x,1):z")]
    [InlineData("lag(x,1:2) + lag(x,1):b", "const lag(x,1) lag(x,2) lag(x,1):b[yes]")]
    [InlineData("lag(x,1:2) + lag(x,3):b", "const lag(x,1) lag(x,2) lag(x,3):b[no] lag(x,3):b[yes]")]
    public void Terms_expand_as_in_R_and_read_back_the_same(string terms, string names)
    {
        Formula formula = $"y ~ {terms}";

        Assert.Equal(names, Names(Regress(formula)));
        Assert.Equal(names, Names(Regress(formula.WithTerms(formula.Terms).ToString())));
    }

    [Theory]
    [InlineData("regress")]
    [InlineData("arima")]
    [InlineData("arfima")]
    [InlineData("garch")]
    [InlineData("statespace")]
    public void A_saved_model_with_new_rows_forecasts_as_one_with_the_products_does(string family)
    {
        Table data = With(
            ("bx", Column(t => B[t] == "yes" ? X[t] : 0)),
            ("late", Column(t => t >= 49 ? Z[t] : 0)),
            ("q", Column(t => A[t] == "q" ? 1 : 0))
        );

        double[] expected = LaterForecasts(family, "y ~ x + bx + late + q", data);

        Expect.Close(expected, LaterForecasts(family, "y ~ x + b:x + step(50):z + I(a=='q')", data), 1e-6);
    }

    [Theory]
    [InlineData("fourier(1):x", "I(sine*x) + I(cosine*x)")]
    [InlineData("pdl(x,2,1):z", "I((x+lag(x,1)+lag(x,2))*z) + I((lag(x,1)+2*lag(x,2))*z)")]
    public void A_term_of_several_columns_multiplies_each(string interaction, string products)
    {
        Table data = With(("sine", Column(t => double.SinPi(t / 2.0))), ("cosine", Column(t => double.CosPi(t / 2.0))));

        double[] expected = LaterForecasts("regress", $"y ~ {products}", data);

        Expect.Close(expected, LaterForecasts("regress", $"y ~ {interaction}", data), 1e-10);
    }

    [Fact]
    public void A_full_interaction_gives_each_group_its_own_regression()
    {
        Table onlyYes = With(("yes", Column(t => B[t] == "yes" ? Y[t] : double.NaN)));
        double slope = Regress("yes ~ x", onlyYes).Coefficients["x"].Estimate;

        RegressionFit fit = Regress("y ~ b*x");

        Expect.Close(slope, fit.Derive("x + b[yes]:x")[0].Estimate, 1e-12);
        Expect.Close(-2 * fit.Coefficients["b[yes]:x"].Estimate, fit.Derive("-2*b[yes]:x^1")[0].Estimate, 1e-12);
    }

    [Fact]
    public void Instruments_take_interactions() =>
        Expect.Close(
            Regress("y ~ x + I(x*(b=='yes')) | z + I(z*(b=='yes'))").Coefficients[2].Estimate,
            Regress("y ~ x + x:b | z + z:b").Coefficients["x:b[yes]"].Estimate,
            1e-10
        );

    [Fact]
    public void A_unit_of_a_panel_keeps_the_panels_levels_and_knots()
    {
        var records = Y.Select(
            (y, t) =>
                new
                {
                    Shop = t < 60 ? "a" : "b",
                    Year = 1950 + (t % 60),
                    Y = y,
                    X = X[t],
                    Z = Z[t],
                    B = B[t],
                }
        );
        Table panel = Table.FromRecords(records, time: "year", id: "shop").Between(null, "2007");
        double Forecast(string terms) =>
            new PanelModel($"y ~ {terms}") { Unit = "a" }
                .Fit(panel)
                .Forecast(1)[0]
                .Value;

        Expect.Close(Forecast("x + I(x*(b=='yes')) + z"), Forecast("x + x:b + spline(z,1)"), 1e-10);
    }

    [Theory]
    [InlineData("b*lag(y,1)", "b[yes]:lag(y,1)")]
    [InlineData("lag(y,1):season", "lag(y,1):season1")]
    [InlineData("spline(lag(y,1),2)", "spline(lag(y,1),2)[1]")]
    public void A_product_with_a_lagged_response_is_forecast_only_as_far_as_it_is_known(string terms, string column)
    {
        RegressionFit fit = Regress($"y ~ {terms}", Sample.Between(null, "100"));

        Assert.Single(fit.Forecast(1));
        Expect.Refused(() => fit.Forecast(2), column, "at most 1 period");
    }

    [Theory]
    [InlineData("lag(y,1) + x*z")]
    [InlineData("lag(x,0:1)*b")]
    [InlineData("lag(y,1) + lag(x,0:1):z")]
    [InlineData("lag(y,1)*z + x")]
    public void A_multiplier_that_holds_an_interaction_fixed_says_so(string terms)
    {
        IReadOnlyList<Multiplier> multipliers = Regress($"y ~ {terms}").Multipliers;

        Assert.NotEmpty(multipliers);
        Assert.All(multipliers, each => Assert.Contains(each.Warnings, w => w.Code == WarningCode.Approximation));
    }

    [Fact]
    public void The_automatic_forecast_tells_an_effect_at_the_usual_value_of_the_other_part()
    {
        // At the usual price of about 10 the promotion adds about 20, and at a price of zero nothing.
        double[] price = Column(t => 10 + X[t]);
        Table data = With(("price", price), ("sales", Column(t => 100 + Z[t] + (B[t] == "yes" ? 2 * price[t] : 0))));

        MixtureFit fit = new Forecaster { Formula = "sales ~ b*price", Period = 1 }.Fit(data);

        Assert.Equal(["b[yes]", "price"], fit.RegressorEffects.Select(effect => effect.Name));
        Assert.InRange(fit.RegressorEffects[0].Effect, 17, 23);
    }

    [Theory]
    [InlineData("x*x", "I(x^2)")]
    [InlineData("2*x", "'2*x' is not a term")]
    [InlineData("(x + z)^2", "not a term")]
    [InlineData("x - z", "'-z' is not a term")]
    [InlineData("x + x", "stands twice")]
    [InlineData("z:rational(x,0,1)", "rational lag")]
    [InlineData("I(x>1):I(x<0)", "never occur together")]
    [InlineData("a*factor(a=='p')", "where 'a' is 'p' and 'factor(a=='p')' is '0'")]
    [InlineData("lag(x,0:40):lag(z,0:40)", "number of regressors")]
    [InlineData("c*d*e*f*g*h*i*j*k*l*m*n*o*p*q*r*s*t*u*v*w", "number of terms")]
    public void A_fault_is_named(string terms, string cause) => Expect.Refused(() => Regress($"y ~ {terms}"), cause);

    [Fact]
    public void An_unseen_level_in_an_interaction_is_refused_by_name()
    {
        Table data = new Table(TimeIndex.Count(Rows), ("y", Y), ("x", X)).WithText("a", [.. A[..^1], "s"]);

        Expect.Refused(() => Regress("y ~ a:x", data.Between(null, "119")).Forecast(1), "'s' at 120", "never seen");
    }

    [Fact]
    public void The_mean_does_not_choose_the_dummies_of_the_variance() =>
        Expect.Refused(() => new GarchModel { Formula = "y ~ x", VarianceTerms = "x:b" }.Fit(Sample), "main effect");
}
