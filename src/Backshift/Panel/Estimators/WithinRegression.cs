using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The regression of the deviations from unit means and any period effects, as an aid to other estimators and to tests.
/// It passes over regressors that those explain.
/// </summary>
internal sealed class WithinRegression
{
    public WithinRegression(PanelRows rows, CancellationToken cancellation)
    {
        PanelRows within = rows.Within(cancellation);
        double[][]? instruments = rows.HasInstruments ? within.Instruments : null;
        var fit = AuxiliaryFit.Of(within.Regressors, within.Response, instruments, cancellation);
        Coefficients = fit.Solution.Coefficients;
        InverseCrossProducts = fit.Solution.InverseCrossProducts;
        DegreesOfFreedom = within.WithinDimensions - fit.Solution.Rank;
        Variance = fit.SumOfSquares / DegreesOfFreedom;
        IsExact = DegreesOfFreedom < 1 || PanelRows.IsRounding(fit.Residuals, rows.Response);
        ScaledResiduals = Vectors.Scaled(fit.Residuals, 1 / Vectors.Unit(fit.Residuals));
        IndependentShare = (double)within.WithinDimensions / rows.WithinDimensions;
    }

    /// <summary>
    /// The share of the deviations from unit means that period effects leave independent: (N - 1) / N in a balanced
    /// panel, and 1 with no such effects.
    /// </summary>
    public double IndependentShare { get; }

    public double[] Coefficients { get; }

    /// <summary>(X'X)^-1 of the deviations.</summary>
    public double[,] InverseCrossProducts { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>s^2, the sum of squares over the degrees of freedom.</summary>
    public double Variance { get; }

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact { get; }

    /// <summary>The residuals in a unit near the largest, so that their products stay in range.</summary>
    public double[] ScaledResiduals { get; }
}
