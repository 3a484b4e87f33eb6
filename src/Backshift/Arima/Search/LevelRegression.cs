using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Least squares on a constant and the regressors, undifferenced. Automatic choices of seasons and differences are made
/// on what it leaves.
/// </summary>
internal static class LevelRegression
{
    /// <summary>The residuals, missing where the response is; the response itself if there are no regressors.</summary>
    public static double[] Residuals(double[] response, Regressor[] regressors, CancellationToken cancellation)
    {
        if (regressors.Length == 0)
        {
            return response;
        }

        double[] constant = Vectors.Filled(response.Length, 1);
        double[][] columns = [constant, .. regressors.Select(column => column.Values)];
        var levels = new ArimaProblem(response, columns, differences: [], cancellation);
        return levels.Errors(levels.Coefficients([]));
    }
}
