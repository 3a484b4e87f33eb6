using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>Dynamic forecasts where the response is among its own regressors.</summary>
internal static class ResponseFeedback
{
    /// <summary>The polynomial 1 - c1 L - c2 L^2 - ... of the lagged responses' coefficients; just 1 where there are none.</summary>
    public static double[] Polynomial(IReadOnlyList<Regressor> regressors, ReadOnlySpan<double> coefficients)
    {
        var polynomial = new double[1 + regressors.Where(column => column.IsLaggedResponse).Select(column => column.FirstLag).DefaultIfEmpty().Max()];
        polynomial[0] = 1;
        for (int i = 0; i < regressors.Count; i++)
        {
            if (regressors[i].IsLaggedResponse)
            {
                polynomial[regressors[i].FirstLag] -= coefficients[i];
            }
        }

        return polynomial;
    }

    /// <summary>Feeds a path back through the polynomial from a zero past. It serves forecasts, whose known lags are already in the path, and the weights of their errors alike.</summary>
    public static double[] Apply(double[] polynomial, double[] path) => polynomial.Length == 1 ? path : Polynomials.Divide(path, polynomial, path.Length);
}
