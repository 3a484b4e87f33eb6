using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>
/// The GED's density has a corner at zero where nu is 1, and a cusp below that, where the score |z|^(nu - 1) has no
/// bound. The maximum of the likelihood then puts residuals on it, above all where many returns are equal, and neither
/// the scores nor the Hessian there measure the precision of any coefficient.
/// </summary>
internal static class GedCusp
{
    public const string Caveat = "residuals lie on the GED's cusp";

    /// <summary>A standardised residual below this size is zero as nearly as the search can make it.</summary>
    private const double Zero = 1e-6;

    /// <summary>The share of zero residuals that is too large for chance.</summary>
    private const double ManyZeros = 0.01;

    /// <summary>The warning that these estimates need, or null.</summary>
    public static Warning? WarningFor(GarchLikelihood likelihood, double[] parameters, bool[] isFixed)
    {
        GarchSpecification model = likelihood.Model;
        double nu = parameters[model.FirstShape];
        int estimatedInMean = isFixed.AsSpan(0, model.Omega).Count(false);
        int zeros = CountZeros(likelihood, parameters);
        int observations = likelihood.StartingValues.Observations;

        // Each coefficient of the mean can put one residual at zero in any data.
        bool hasTies = zeros > estimatedInMean && zeros >= ManyZeros * observations;
        bool onCusp = estimatedInMean > 0 ? hasTies || nu < 1 : hasTies && nu < 1;
        if (!onCusp)
        {
            return null;
        }

        string cause = hasTies
            ? Invariant($"{zeros} of the {observations} residuals are zero, as where a price often does not move. ")
                + "The GED fits them with a sharp peak"
            : $"With nu at {Wording.Number(nu, 3)}, below 1, the GED has a sharp peak";
        string message =
            $"{cause}, at which the likelihood has no derivatives. So the standard errors may be far off, "
            + "and no test that uses them is valid. Student's t distribution has no such peak.";
        return new Warning(WarningCode.InvalidTest, message);
    }

    private static int CountZeros(GarchLikelihood likelihood, double[] parameters)
    {
        int zeros = 0;
        Observer count = (_, shock, variance, _) =>
        {
            if (Math.Abs(shock.Value) < Zero * Math.Sqrt(variance.Value))
            {
                zeros++;
            }
        };
        GarchFilter.Create(likelihood.Model, parameters).Run(likelihood.Sample, likelihood.Presample, count);
        return zeros;
    }
}
