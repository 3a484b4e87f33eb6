using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>The rho of a panel's AR(1) errors.</summary>
/// <param name="Value">The estimate, or the known value.</param>
/// <param name="Variance">The estimate's variance; zero where rho is known.</param>
/// <param name="Note">Where it came from, in a sentence.</param>
internal sealed record PanelRho(double Value, double Variance, string Note)
{
    /// <summary>The bound on the estimate's absolute value: at 1 the transform removes the unit effects.</summary>
    private const double LargestRho = 0.999;

    /// <summary>A bias of fewer standard errors than this is lost in the noise, and is not worth a warning.</summary>
    private const double NotableBias = 0.5;

    /// <summary>The degrees of freedom of a clustered variance; null where they are the regression's.</summary>
    public int? DegreesOfFreedom { get; init; }

    public Warning[] Warnings { get; init; } = [];

    /// <summary>Why the standard error cannot be trusted, or null.</summary>
    public string? Caveat { get; init; }

    public static PanelRho Known(double value)
    {
        if (!(Math.Abs(value) < 1))
        {
            throw new InputException(
                $"Rho is {Wording.Number(value)}; it must lie strictly between -1 and 1. "
                    + "For a unit root, difference the formula's terms."
            );
        }

        return new PanelRho(value, Variance: 0, "Rho is taken as known.");
    }

    public static PanelRho Estimate(PanelRows rows, PanelRhoEstimator estimator, CancellationToken cancellation)
    {
        PanelRho rho =
            estimator == PanelRhoEstimator.Residual
                ? FromWithinResiduals(rows.WithoutSingleRowUnits(), cancellation)
                : FromDifferences(rows, cancellation);
        if (double.IsNaN(rho.Value))
        {
            throw new InputException(
                "The regressors and the unit effects fit the response exactly, so there is no rho to estimate. "
                    + "Leave out the AR(1) errors."
            );
        }

        return Math.Abs(rho.Value) <= LargestRho ? rho : rho.HeldAtBoundary();
    }

    /// <summary>The mean of e(t) e(t - 1) over the mean of e^2, with the variance (1 - rho^2) / pairs.</summary>
    private static PanelRho FromWithinResiduals(PanelRows rows, CancellationToken cancellation)
    {
        var within = new WithinRegression(rows, cancellation);
        double[] residuals = within.ScaledResiduals;
        (double products, int pairs) = rows.AdjacentProducts(residuals);
        if (pairs == 0 || !rows.HasUnitWithThreeRows)
        {
            throw new InputException(
                "An estimate of rho needs a unit with at least 3 periods, and two periods running. "
                    + Message.Of($"Give its value with {Setting.Rho}.")
            );
        }

        double meanSquare = Vectors.Dot(residuals, residuals) / rows.Count;
        double value = within.IsExact ? double.NaN : products / pairs / meanSquare;
        double variance = (1 - Math.Min(value * value, LargestRho * LargestRho)) / pairs;
        string note = Invariant(
            $"Rho comes from the within residuals of {pairs} adjacent pairs, once, with no iteration."
        );
        return new PanelRho(value, variance, note).WithNickellBias(periods: (double)rows.Count / rows.Units.Length);
    }

    /// <summary>One plus twice the slope of <see cref="DifferenceSlope"/>.</summary>
    private static PanelRho FromDifferences(PanelRows rows, CancellationToken cancellation)
    {
        var slope = DifferenceSlope.Of(rows, subject: "An estimate of rho from differences", cancellation);
        string note =
            Invariant($"Rho comes from {slope.Pairs} adjacent pairs of first-difference residuals, ")
            + "and its standard error is clustered.";
        string fewUnits =
            $"With only {Wording.Count(slope.Units, "unit")}, "
            + "the clustered standard error of rho tends to be too small.";
        return new PanelRho(1 + (2 * slope.Value), 4 * slope.Variance, note)
        {
            DegreesOfFreedom = slope.Units - 1,
            Warnings = slope.Units < CovarianceWarnings.FewUnits ? [new(WarningCode.SmallSample, fewUnits)] : [],
        };
    }

    /// <summary>Warns of the leading term of the bias that demeaning causes (Nickell 1981), if it matters.</summary>
    private PanelRho WithNickellBias(double periods)
    {
        double bias = (1 + Value) / (periods - 1);
        if (bias < NotableBias * Math.Sqrt(Variance))
        {
            return this;
        }

        Message fromDifferences = Setting.Rho.With(PanelRhoEstimator.Differences);
        Message known = Setting.Rho.Worded("PanelModel.Rho", value: "NUMBER");
        Message message =
            $"With {Wording.Number(periods, digits: 3)} periods a unit, rho from the within residuals is biased "
            + $"towards zero and below, by roughly (1 + rho) / (T - 1) = {Wording.Number(bias, digits: 2)}. "
            + Message.Of($"{fromDifferences} has no such bias, and {known} takes a known value.");
        return this with { Warnings = [new(WarningCode.Biased, message)], Caveat = "biased downwards" };
    }

    private PanelRho HeldAtBoundary()
    {
        double bound = Math.CopySign(LargestRho, Value);
        string message =
            $"The estimate of rho is {Wording.Number(Value)}, and is held at {Wording.Number(bound)}. "
            + "The errors may have a unit root: try differencing the formula's terms.";
        return this with { Value = bound, Warnings = [new(WarningCode.Boundary, message)], Caveat = "at the boundary" };
    }
}
