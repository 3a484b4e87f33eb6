using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Estimators;

public sealed class TransferFunctionTests
{
    private const string Rational = "diff(sales) ~ rational(lag(diff(indicator),3),0,1)";

    private static readonly Table Sales = Samples.Read("sales");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Analytic_derivatives_agree_with_numerical_ones(int differences)
    {
        Design design = Design.Build("sales ~ lag(sales,1) + rational(indicator,1,2) + rational(diff(indicator,2),0,1)", Sales, "arima", DesignFeatures.Regressors | DesignFeatures.RationalLags);
        var equation = new ArimaEquation(design, ArimaSpecification.Create(2, differences, 1, [new(1, 0, 1, 4), new(1, 0, 1, 7)], drift: true, design), model: null);
        var residuals = new ConditionalResiduals(equation, equation.Structure.ArDegree);
        double[] point = Vectors.Scaled(new SeededRandom(1).Normals(equation.Names.Length + 1), 0.25);

        double[][] analytic = residuals.Jacobian(point), numerical = Derivatives.Jacobian(residuals.At, point, Vectors.Filled(point.Length, 1e-6));

        Assert.All(analytic.Zip(numerical), pair => Expect.Close(pair.Second, pair.First, 0, 1e-6 * (1 + Vectors.Largest(pair.Second))));
        Assert.All(analytic[..^1], column => Assert.True(Vectors.Largest(column) > 1e-3));
        Expect.Close(residuals.At(point), equation.Likelihood(conditional: true).Filter(point)!.Value.Innovations.Where(double.IsFinite), 1e-10, 1e-10);
    }

    [Fact]
    public void The_exact_likelihood_of_a_rational_lag_matches_a_profile_in_r_4_2_2()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Formula = Rational }.Fit(Sales);

        Expect.Close([-0.5872201, 0.03048393, 4.6941222, 0.72641764], fit.Coefficients.Select(c => c.Estimate), 1e-5);
        Expect.Close(15.1882255694, fit.LogLikelihood, 1e-9);
        Expect.Close(0.0037745, fit.Coefficients["rational(lag(diff(indicator),3),0,1)[den1]"].StandardError, 1e-4);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml, 0)]
    [InlineData(ArimaMethod.Css, 0)]
    [InlineData(ArimaMethod.Css, 1)]
    public void The_level_and_units_of_a_positive_input_do_not_matter(ArimaMethod method, int differences)
    {
        var model = new ArimaModel(1, differences, 0) { Method = method, Formula = "sales ~ rational(lag(indicator,3),0,1)" };

        ArimaFit plain = model.Fit(Sales), moved = (model with { Formula = "sales ~ rational(lag(1e-8*(indicator+1000),3),0,1)" }).Fit(Sales);

        Expect.Close(plain.Coefficients.TakeLast(2).Select(c => c.Statistic), moved.Coefficients.TakeLast(2).Select(c => c.Statistic), 1e-3);
        Expect.Close(plain.Forecast(3)[2].Value, moved.Forecast(3)[2].Value, 1e-7);
        Assert.InRange(plain.Coefficients[^1].Estimate, 0.7, 0.75);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml, 0, "diff(sales) ~ rational(lag(diff(indicator),3),1,2)")]
    [InlineData(ArimaMethod.Css, 1, "sales ~ rational(lag(indicator,3),0,1)")]
    [InlineData(ArimaMethod.Css, 0, "diff(sales) ~ lag(diff(sales),1) + lag(diff(indicator),3)")]
    public void Loading_and_appending_equals_filtering_the_whole_series(ArimaMethod method, int differences, string formula)
    {
        var model = new ArimaModel(1, differences, 1) { Method = method, Formula = formula };
        ArimaFit early = model.Fit(Sales.Between(null, "120"));
        ArimaFit whole = (model with { Fixed = early.Coefficients.ToDictionary(c => c.Name, c => c.Estimate) }).Fit(Sales);
        using var scratch = new Scratch();
        SavedModel.Save(early, scratch.File("model.json"));

        FittedModel later = SavedModel.Load(scratch.File("model.json")).Append(Sales.Between(null, "131")).Append(Sales);

        Expect.Close(whole.Forecast(3).Select(point => point.Value), later.Forecast(3).Select(point => point.Value), 1e-9);
        Expect.Close(whole.Forecast(3)[2].ModelledStandardError * Math.Sqrt(early.InnovationVariance / whole.InnovationVariance), later.Forecast(3)[2].ModelledStandardError, 1e-9);
        Assert.Contains("Equation", later.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_one_step_forecast_is_the_next_fitted_value()
    {
        var model = new ArimaModel(2, 0, 1) { Formula = Rational, Method = ArimaMethod.Css, Seasons = [new(0, 0, 1, 4)] };
        ArimaFit early = model.Fit(Sales.Between(null, "149"));

        ArimaFit whole = (model with { Fixed = early.Coefficients.ToDictionary(c => c.Name, c => c.Estimate) }).Fit(Sales);

        Expect.Close(whole.FittedValues[^1], early.Forecast(1)[0].Value, 1e-10);
    }

    [Fact]
    public void A_hole_in_the_input_is_refused_and_one_in_the_response_is_filtered_over()
    {
        Table With(string column) => new(Sales.Time, Sales.ColumnNames.Select(name => (name, Sales[name].Select((value, t) => name == column && t == 70 ? double.NaN : value).ToArray())));
        var model = new ArimaModel(0, 1, 1) { Formula = "sales ~ rational(lag(indicator,3),0,1)", Drift = true };

        Expect.Refused(() => model.Fit(With("indicator")), "every period", "74");
        Assert.InRange(model.Fit(With("sales")).Coefficients[^1].Estimate, 0.72, 0.73);
    }

    [Fact]
    public void A_denominator_fixed_at_zero_leaves_a_plain_regressor()
    {
        ArimaFit plain = new ArimaModel(1, 1, 0) { Formula = "sales ~ lag(indicator,3)" }.Fit(Sales);

        ArimaFit held = new ArimaModel(1, 1, 0) { Formula = "sales ~ rational(lag(indicator,3),0,1)", Fixed = new Dictionary<string, double> { ["rational(lag(indicator,3),0,1)[den1]"] = 0 } }.Fit(Sales);

        Expect.Close(plain.LogLikelihood!.Value, held.LogLikelihood, 1e-9);
        Expect.Close(plain.Coefficients.Select(c => c.StandardError), held.Coefficients.Take(2).Select(c => c.StandardError), 1e-4);
    }
}
