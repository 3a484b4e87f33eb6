using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>The regression of the deviations from unit means, as an aid to other estimators and to tests. It passes over regressors that do not vary within units.</summary>
internal sealed class WithinRegression
{
    public WithinRegression(PanelRows rows, CancellationToken cancellation)
    {
        PanelRows within = rows.Within();
        LeastSquares solution = LeastSquares.Fit(within.Regressors, within.Response, cancellation);
        (Coefficients, InverseCrossProducts, SumOfSquares) = (solution.Coefficients, solution.InverseCrossProducts, solution.SumOfSquares);
        DegreesOfFreedom = rows.Count - rows.Units.Length - solution.Rank;
        IsExact = DegreesOfFreedom < 1 || Vectors.Largest(solution.Residuals) <= 1e-13 * Vectors.Largest(rows.Response);
        ScaledResiduals = Vectors.Scaled(solution.Residuals, 1 / Vectors.Unit(solution.Residuals));
    }

    public double[] Coefficients { get; }

    public double[,] InverseCrossProducts { get; }

    public double SumOfSquares { get; }

    public int DegreesOfFreedom { get; }

    public double Variance => SumOfSquares / DegreesOfFreedom;

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact { get; }

    /// <summary>The residuals in a unit near the largest.</summary>
    public double[] ScaledResiduals { get; }
}
