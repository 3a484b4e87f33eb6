using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Ramsey's (1969) RESET of the functional form: the F test of the squares and cubes of the fitted values, added to the
/// regression, under the fit's own kind of covariance; a robust one is taken of the fit's own residuals. With ARMA
/// errors the fitted values are the one-step predictions. With instruments they are the predictions from the
/// instruments (Pesaran and Taylor 1999), about their mean.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<RamseyReset>))]
public sealed record RamseyReset : RegressionTest
{
    private const double Rounding = 2.2e-16;

    private protected override string Name => "reset";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        var model = LinearizedFit.Of(fit, cancellation);
        OrthonormalBasis regressors = model.Regressors.Copy();
        OrthonormalBasis? instruments = model.Instruments?.Copy();
        double[] fitted = FittedValues(fit, model);
        double[] deviations = Vectors.Centered(fitted);
        double spread = Vectors.Largest(deviations);
        regressors.AllowFor(Rounding * Vectors.Largest(fit.Data.Design.Response) / spread);

        // Powers about the mean span the same space with the regressors, and keep their digits.
        double[] standardized = Vectors.Scaled(deviations, 1 / spread);
        double[] power = fit.Data.Design.HasConstant ? standardized : Vectors.Scaled(fitted, 1 / Vectors.Unit(fitted));
        List<string> added = [];
        foreach (string powers in (string[])["squares", "cubes"])
        {
            power = power.WeightedBy(standardized);
            double[] column = fit.Data.Weighted(power);
            double size = OrthonormalBasis.Length(column);
            if (regressors.TryAdd(column, size))
            {
                instruments?.TryAdd(column, size);
                added.Add(powers);
            }
        }

        if (added.Count == 0)
        {
            const string Reason = "the regressors span the powers of the fitted values, as a constant and dummies do";
            return TestResult.Undefined(Name, Reason);
        }

        string source = instruments is null ? "fitted values" : "instruments' predictions";
        string settings = $"{Wording.List(added)} of the {source}";
        var hypothesis = new JointHypothesis(Name, "wrong functional form", settings) { Form = RobustForm.Score };
        return hypothesis
            .TestAdded(model, regressors, instruments, cancellation)
            .Meaning(
                "The relation is not linear in these terms. Try logs, squares, interactions or a spline.",
                "The powers of the fitted values show no sign of a wrong functional form."
            );
    }

    private static double[] FittedValues(RegressionFit fit, LinearizedFit model)
    {
        if (model.Instruments is null)
        {
            return fit.FittedValues.Array.At(model.Rows.Periods);
        }

        double[] structural = LinearCombination.Residuals(fit.Data.Response, [fit.Estimate.Whitened], [1]);
        return fit.Data.Unweighted(Projection.Onto(model.Instruments.Columns, structural));
    }
}
