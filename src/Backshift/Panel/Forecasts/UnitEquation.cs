using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>A panel fit's coefficients, as one unit's equation needs them.</summary>
/// <param name="Constant">The shared constant, which is zero under fixed effects.</param>
/// <param name="Slopes">The regressors' coefficients.</param>
/// <param name="Rho">The errors' autocorrelation, which is zero for white noise.</param>
/// <param name="ShockVariance">The variance of the errors' shocks.</param>
internal sealed record UnitEquation(double Constant, double[] Slopes, double Rho, double ShockVariance)
{
    /// <summary>y - x'b - the constant - the effect, with NaN where a row is not complete.</summary>
    public double[] Errors(Design design, double effect)
    {
        double[][] columns = Array.ConvertAll(design.Regressors, column => column.Values);
        double[] lessSlopes = LinearCombination.Residuals(design.Response, columns, Slopes);
        return Array.ConvertAll(lessSlopes, value => value - Constant - effect);
    }
}
