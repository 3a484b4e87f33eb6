using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The likelihood ratio against a constant variance, with the same mean and distribution. The null is on a boundary, so
/// the p-value is only a guide.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ConstantVariance>))]
public sealed record ConstantVariance : GarchTest
{
    /// <summary>A statistic no further below zero than this is zero, to the tolerance of the two searches.</summary>
    private const double SearchTolerance = 1e-6;

    private const string Caveat =
        "Under a constant variance the alphas lie on their boundary and the betas are not identified, "
        + "so the chi-square p-value of constant-variance is only a guide. arch-lm has no such fault.";

    private protected override string Name => "constant-variance";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        GarchSpecification model = fit.Likelihood.Model;
        GarchSpecification constant = model.WithoutDynamics();
        double[] held = constant.Take(model, fit.FixedValues, absent: double.NaN);
        int freeUnderNull = held.Length - Vectors.CountObserved(held);
        int degrees = fit.Summary.ParameterCount - freeUnderNull;
        bool isMaximumLikelihood = fit.EstimatedBy == EstimationMethod.Ml;
        if (!isMaximumLikelihood || degrees == 0 || !NestsConstantVariance(model, fit.FixedValues))
        {
            throw new InputException(
                "The constant-variance test needs a fit by ml whose variance can change, "
                    + "and of which a constant variance is a special case."
            );
        }

        var presample = new PresampleChoice(Rule: null, fit.PresampleVariance);
        var likelihood = new GarchLikelihood(constant, fit.Likelihood.Sample, presample, fit.Likelihood.StartingValues);
        double underNull = new GarchSearch(cancellation).Maximize(likelihood, held)?.LogLikelihood ?? double.NaN;
        double statistic = 2 * (fit.LogLikelihood!.Value - underNull);
        if (!(statistic > -SearchTolerance))
        {
            return TestResult.Undefined(Name, "a constant variance is likelier than this model");
        }

        var warning = new Warning(WarningCode.InvalidTest, Caveat);
        return TestResult.ChiSquare(
            Name,
            Math.Max(0, statistic),
            degrees,
            "changing variance",
            "likelihood ratio",
            warning
        );
    }

    /// <summary>
    /// Whether omega is free, and delta and the variance's other coefficients are free or fixed at zero.
    /// </summary>
    private static bool NestsConstantVariance(GarchSpecification model, double[] fixedValues) =>
        double.IsNaN(fixedValues[model.Omega])
        && !fixedValues[model.Delta..model.FirstShape].Any(value => Math.Abs(value) > 0);
}
