using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The regression of the deviations from unit means, as an aid to other estimators and to tests. It passes over
/// regressors that do not vary within units.
/// </summary>
internal sealed class WithinRegression
{
    public WithinRegression(PanelRows rows, CancellationToken cancellation)
    {
        PanelRows within = rows.Within();
        LeastSquares solution = LeastSquares.Fit(within.Regressors, within.Response, cancellation);
        Coefficients = solution.Coefficients;
        InverseCrossProducts = solution.InverseCrossProducts;
        DegreesOfFreedom = rows.WithinDimensions - solution.Rank;
        Variance = solution.SumOfSquares / DegreesOfFreedom;
        IsExact = DegreesOfFreedom < 1 || PanelRows.IsRounding(solution.Residuals, rows.Response);
        ScaledResiduals = Vectors.Scaled(solution.Residuals, 1 / Vectors.Unit(solution.Residuals));
    }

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
