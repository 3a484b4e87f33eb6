using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>The rho of a panel's errors, with its variance (zero where it is known), where it came from in a sentence, and any doubts.</summary>
internal sealed record PanelRho(double Value, double Variance, string Note, Warning[] Warnings)
{
    private const double Edge = 0.999;

    /// <summary>The degrees of freedom of a clustered variance; null where they are the regression's.</summary>
    public int? DegreesOfFreedom { get; init; }

    /// <summary>Why the standard error cannot be trusted, or null.</summary>
    public string? Caveat => Warnings.FirstOrDefault()?.Code switch
    {
        WarningCode.Boundary => "at the boundary",
        WarningCode.Biased => "biased downwards",
        _ => null,
    };

    public static PanelRho Known(double value) => Math.Abs(value) < 1
        ? new(value, 0, "Rho is taken as known.", [])
        : throw new InputException($"Rho is {Wording.Number(value)}; it must lie strictly between -1 and 1. For a unit root, difference the formula's terms.");

    public static PanelRho Estimate(PanelRows rows, PanelRhoEstimator estimator, CancellationToken cancellation)
    {
        PanelRho rho = estimator == PanelRhoEstimator.Residual ? FromWithin(rows.WithoutSingleRowUnits(), cancellation) : FromDifferences(rows, cancellation);
        return double.IsNaN(rho.Value) ? throw new InputException("The regressors and the unit effects fit the response exactly, so there is no rho to estimate. Leave out the AR(1) errors.")
            : Math.Abs(rho.Value) <= Edge ? rho
            : rho with
            {
                Value = Math.CopySign(Edge, rho.Value),
                Warnings = [new(WarningCode.Boundary, $"The estimate of rho is {Wording.Number(rho.Value)}, and is held at {Wording.Number(Math.CopySign(Edge, rho.Value))}. The errors may have a unit root: try differencing the formula's terms.")],
            };
    }

    private static PanelRho FromWithin(PanelRows rows, CancellationToken cancellation)
    {
        var within = new WithinRegression(rows, cancellation);
        (double products, int pairs) = rows.Adjacent(within.ScaledResiduals);
        if (pairs == 0 || rows.Units.All(unit => unit.End.Value - unit.Start.Value < 3))
        {
            // Two deviations from their own mean have a correlation of -1, whatever rho is.
            throw new InputException("An estimate of rho needs a unit with at least 3 periods, and two periods running. Give its value with --rho.");
        }

        double rho = within.IsExact ? double.NaN : products / pairs / (Vectors.Dot(within.ScaledResiduals, within.ScaledResiduals) / rows.Count);
        double variance = (1 - Math.Min(rho * rho, Edge * Edge)) / pairs, periods = (double)rows.Count / rows.Units.Length, bias = (1 + rho) / (periods - 1);

        // Nickell's (1981) leading term; a bias well inside the noise is not worth a warning.
        return new(rho, variance, Invariant($"Rho comes from the within residuals of {pairs} adjacent pairs, once, with no iteration."), bias < Math.Sqrt(variance) / 2 ? [] :
        [
            new(WarningCode.Biased, $"With {Wording.Number(periods, 3)} periods a unit, rho from the within residuals is biased towards zero and below, by roughly (1 + rho) / (T - 1) = {Wording.Number(bias, 2)}. "
                + "--rho differences has no such bias, and --rho NUMBER takes a known value."),
        ]);
    }

    private static PanelRho FromDifferences(PanelRows rows, CancellationToken cancellation)
    {
        var slope = DifferenceSlope.Of(rows, "An estimate of rho from differences", cancellation);
        return new(1 + (2 * slope.Slope), 4 * slope.Variance, Invariant($"Rho comes from {slope.Pairs} adjacent pairs of first-difference residuals, and its standard error is clustered."),
            slope.Units < RobustDoubts.FewUnits ? [new(WarningCode.SmallSample, $"With only {Wording.Count(slope.Units, "unit")}, the clustered standard error of rho tends to be too small.")] : [])
        {
            DegreesOfFreedom = slope.Units - 1,
        };
    }
}
