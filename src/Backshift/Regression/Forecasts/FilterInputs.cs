using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>A regression's errors and columns by period, all missing wherever the response is.</summary>
internal sealed record FilterInputs(double[] Errors, double[][] Columns)
{
    public static FilterInputs Of(double[] response, double[][] columns, double[] coefficients)
    {
        double[] errors = LinearCombination.Residuals(response, columns, coefficients);
        return new FilterInputs(errors, Array.ConvertAll(columns, WhereObserved));

        double[] WhereObserved(double[] column)
        {
            // Zero times a missing value is missing.
            double[] masked = [.. column];
            Vectors.AddScaled(masked, response, factor: 0);
            return masked;
        }
    }
}
