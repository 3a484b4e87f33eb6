using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>Least squares on a constant and the regressors, undifferenced. Automatic choices of seasons and differences are made on what it leaves.</summary>
internal static class LevelRegression
{
    /// <summary>The residuals, with the response's holes; the response itself where there are no regressors.</summary>
    public static double[] Residuals(double[] response, Regressor[] regressors)
    {
        if (regressors.Length == 0)
        {
            return response;
        }

        var levels = new ArimaProblem(response, [Vectors.Filled(response.Length, 1), .. regressors.Select(column => column.Values)], []);
        return levels.Errors(levels.Coefficients([]));
    }
}
