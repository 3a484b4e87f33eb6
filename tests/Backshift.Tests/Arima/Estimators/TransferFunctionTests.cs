using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class TransferFunctionTests
{
    private const string InDifferences = "diff(sales) ~ rational(lag(diff(indicator),3),0,1)";
    private const string InLevels = "sales ~ rational(lag(indicator,3),0,1)";

    private static readonly Table Sales = Samples.Read("sales");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Analytic_derivatives_agree_with_numerical_ones(int differences)
    {
        ArimaEquation equation = EquationWithEveryKindOfTerm(differences);
        var residuals = new ConditionalResiduals(equation, equation.Structure.ArDegree);
        double[] point = Vectors.Scaled(Noise(equation.Names.Length + 1, seed: 1), 0.25);
        double[][] numerical = Derivatives.Jacobian(residuals.At, point, Vectors.Filled(point.Length, 1e-6));

        double[][] analytic = residuals.Jacobian(point);

        for (int j = 0; j < point.Length; j++)
        {
            Expect.Close(numerical[j], analytic[j], 0, 1e-6 * (1 + Vectors.Largest(numerical[j])));
        }

        Assert.All(analytic[..^1], column => Assert.True(Vectors.Largest(column) > 1e-3));
        double[] filtered = equation.Likelihood(conditional: true).Filter(point)!.Innovations;
        Expect.Close(residuals.At(point), filtered.Where(double.IsFinite), 1e-10, 1e-10);
    }

    [Fact]
    public void The_exact_likelihood_of_a_rational_lag_matches_a_profile_in_R_4_2_2()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Formula = InDifferences }.Fit(Sales);

        Expect.Close([-0.5872201, 0.03048393, 4.6941222, 0.72641764], Estimates(fit), 1e-5);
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
        var model = new ArimaModel(1, differences, 0) { Method = method, Formula = InLevels };
        ArimaFit plain = model.Fit(Sales);

        ArimaFit moved = (model with { Formula = "sales ~ rational(lag(1e-8*(indicator+1000),3),0,1)" }).Fit(Sales);

        Expect.Close(Ratios(plain)[^2..], Ratios(moved)[^2..], 1e-3);
        Expect.Close(plain.Forecast(3)[2].Value, moved.Forecast(3)[2].Value, 1e-7);
        Assert.InRange(plain.Coefficients[^1].Estimate, 0.7, 0.75);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml, 0, "diff(sales) ~ rational(lag(diff(indicator),3),1,2)")]
    [InlineData(ArimaMethod.Css, 1, InLevels)]
    [InlineData(ArimaMethod.Css, 0, "diff(sales) ~ lag(diff(sales),1) + lag(diff(indicator),3)")]
    public void Loading_and_appending_equals_filtering_the_whole_series(
        ArimaMethod method,
        int differences,
        string formula
    )
    {
        var model = new ArimaModel(1, differences, 1) { Method = method, Formula = formula };
        ArimaFit early = model.Fit(Sales.Between(null, "120"));
        ArimaFit whole = FixedAt(model, early).Fit(Sales);
        using var scratch = new Scratch();
        string path = scratch.File("model.json");
        SavedModel.Save(early, path);

        FittedModel later = SavedModel.Load(path).Append(Sales.Between(null, "131")).Append(Sales);

        Forecast expected = whole.Forecast(3);
        Forecast actual = later.Forecast(3);
        Expect.Close(expected.Select(point => point.Value), actual.Select(point => point.Value), 1e-9);
        Assert.Contains("Equation", later.ToString(), StringComparison.Ordinal);

        // Appending keeps the early fit's variance, which the whole sample estimates afresh.
        double rescaling = Math.Sqrt(early.InnovationVariance / whole.InnovationVariance);
        Expect.Close(expected[2].ModelledStandardError * rescaling, actual[2].ModelledStandardError, 1e-9);
    }

    [Fact]
    public void A_one_step_forecast_is_the_next_fitted_value()
    {
        var model = new ArimaModel(2, 0, 1)
        {
            Formula = InDifferences,
            Method = ArimaMethod.Css,
            Seasons = [new(0, 0, 1, 4)],
        };
        ArimaFit early = model.Fit(Sales.Between(null, "149"));

        ArimaFit whole = FixedAt(model, early).Fit(Sales);

        Expect.Close(whole.FittedValues[^1], early.Forecast(1)[0].Value, 1e-10);
    }

    [Fact]
    public void A_missing_input_is_refused_and_a_missing_response_is_filtered_over()
    {
        var model = new ArimaModel(0, 1, 1) { Formula = InLevels, Drift = true };
        double[] sales = Sales["sales"].Array;
        double[] indicator = Sales["indicator"].Array;
        var lackingInput = new Table(Sales.Time, ("sales", sales), ("indicator", MissingAt(indicator, 70)));
        var lackingResponse = new Table(Sales.Time, ("sales", MissingAt(sales, 70)), ("indicator", indicator));

        Expect.Refused(() => model.Fit(lackingInput), "every period", "74");
        Assert.InRange(model.Fit(lackingResponse).Coefficients[^1].Estimate, 0.72, 0.73);
    }

    [Fact]
    public void A_missing_response_is_filled_with_the_whole_rational_term()
    {
        const int Missing = 70;
        double[] x = Noise(100, seed: 1);
        double[] noise = Noise(100, seed: 2);
        var term = new double[x.Length];
        for (int t = 0; t < x.Length; t++)
        {
            double previous = t == 0 ? 0 : term[t - 1];
            term[t] = (0.8 * previous) + (2 * x[t]);
        }

        double[] y = [.. term.Zip(noise, (value, error) => value + (1e-3 * error))];
        var data = new Table(TimeIndex.Count(x.Length), ("y", MissingAt(y, Missing)), ("x", x));

        ArimaFit fit = new ArimaModel(0, 0, 0) { Formula = "y ~ rational(x,0,1)" }.Fit(data);

        Expect.Close(term[Missing], fit.Smooth().Filled.Estimates[Missing], 0, 2e-3);
    }

    [Fact]
    public void A_denominator_fixed_at_zero_leaves_a_plain_regressor()
    {
        ArimaFit plain = new ArimaModel(1, 1, 0) { Formula = "sales ~ lag(indicator,3)" }.Fit(Sales);
        var noDecay = new Dictionary<string, double> { ["rational(lag(indicator,3),0,1)[den1]"] = 0 };

        ArimaFit held = new ArimaModel(1, 1, 0) { Formula = InLevels, Fixed = noDecay }.Fit(Sales);

        Expect.Close(plain.LogLikelihood!.Value, held.LogLikelihood, 1e-9);
        Expect.Close(StandardErrors(plain), StandardErrors(held)[..2], 1e-4);
    }

    private static ArimaEquation EquationWithEveryKindOfTerm(int differences)
    {
        const string Formula = "sales ~ lag(sales,1) + rational(indicator,1,2) + rational(diff(indicator,2),0,1)";
        var design = Design.Build(Formula, Sales, "arima", DesignFeatures.Regressors | DesignFeatures.RationalLags);
        Season[] seasons = [new(1, 0, 1, 4), new(1, 0, 1, 7)];
        var specification = ArimaSpecification.Create(ar: 2, differences, ma: 1, seasons, drift: true, design);
        return new ArimaEquation(design, specification, model: null);
    }
}
