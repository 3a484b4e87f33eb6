namespace Backshift.Numerics;

/// <summary>Residuals e(theta) whose sum of squares is to be least.</summary>
internal interface IResiduals
{
    /// <summary>The residuals; null where the point is infeasible.</summary>
    double[]? At(double[] point);

    /// <summary>Z, the derivatives of the residuals: one array for each parameter.</summary>
    double[][] Jacobian(double[] point);
}
