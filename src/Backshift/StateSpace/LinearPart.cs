using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The regression of a model with correlated errors: a first fit, and the columns that are left for an <see cref="InnovationLikelihood"/>.</summary>
/// <param name="Origin">The first fit's coefficients, with the fixed ones at their values.</param>
/// <param name="Columns">The response less that fit, then the regressors.</param>
/// <param name="Residuals">The first fit's residuals after its filter.</param>
internal sealed record LinearPart(double[] Origin, double[][] Columns, double[] Residuals)
{
    /// <summary>
    /// Fits by least squares after <paramref name="filter"/>, which takes the response and regressors together and removes what a difference or
    /// a diffuse state absorbs, at the cost of up to <paramref name="startUp"/> observations.
    /// </summary>
    /// <exception cref="InputException">There are too few observations, a term is collinear, or the fit is exact.</exception>
    public static LinearPart Fit(Design design, double[][] regressors, string[] names, double[] fixedValues, int shapeCount, int startUp, Func<double[][], double[][]> filter)
    {
        int[] free = [.. Enumerable.Range(0, regressors.Length).Where(i => double.IsNaN(fixedValues[i]))];
        double[] origin = Array.ConvertAll(fixedValues[..regressors.Length], value => double.IsNaN(value) ? 0 : value);
        double[][] filtered = filter([Add(design.Response, regressors, origin, -1), .. free.Select(i => regressors[i])]);
        int observed = Vectors.Observed(design.Response), needed = (filtered[0].Length == 0 ? startUp : observed - filtered[0].Length) + free.Length + shapeCount + 1;
        if (observed < needed)
        {
            throw new InputException(Invariant($"This model needs at least {needed} observations, and there {(observed == 1 ? "is" : "are")} {observed}."));
        }

        // What a filter leaves of a column that it absorbs is rounding, which would pass for a regressor.
        LeastSquares fit = LeastSquares.Fit([.. free.Select((i, j) => IsAbsorbed(filtered[j + 1], regressors[i]) ? new double[filtered[0].Length] : filtered[j + 1])], filtered[0])
            .RequireFullRank(Array.ConvertAll(free, i => names[i]), observed > filtered[0].Length ? " once the model's own level, trend or season is taken out" : "");
        if (shapeCount > 0 && Vectors.Largest(fit.Residuals) <= 1e-13 * Vectors.Largest(design.Response))
        {
            throw new InputException($"{Wording.Quote(design.ResponseName)} is constant or is fitted exactly, so it has no variance to model.");
        }

        for (int j = 0; j < free.Length; j++)
        {
            origin[free[j]] = fit.Coefficients[j];
        }

        return new(origin, [Add(design.Response, regressors, origin, -1), .. regressors], fit.Residuals);
    }

    public static bool IsAbsorbed(double[] filtered, double[] column) => Vectors.Largest(filtered) <= 1e-10 * Vectors.Largest(column);

    /// <summary>The values plus or minus X b.</summary>
    public static double[] Add(double[] values, double[][] regressors, ReadOnlySpan<double> coefficients, int sign)
    {
        double[] sum = [.. values];
        for (int i = 0; i < regressors.Length; i++)
        {
            Vectors.AddScaled(sum, regressors[i], sign * coefficients[i]);
        }

        return sum;
    }

    /// <summary>Adds to each forecast's variance the delta-method variance of its mean as a function of the fit's coefficients.</summary>
    public static void AddCoefficientVariance(Fit fit, Func<double[], double[]> means, double[] variances)
    {
        double[,] covariance = fit.Coefficients.Matrix;
        if (covariance.Cast<double>().Any(double.IsNaN))
        {
            throw new InputException("The coefficients have no standard errors, so their uncertainty cannot be added to a forecast.");
        }

        double[][] slopes = Derivatives.Jacobian(means, [.. fit.Coefficients.Select(c => c.Estimate)], [.. fit.Coefficients.Select((_, i) => 1e-3 * Math.Sqrt(covariance[i, i]))]);
        for (int h = 0; h < variances.Length; h++)
        {
            variances[h] += Matrices.Quadratic(covariance, Array.ConvertAll(slopes, slope => slope[h]));
        }
    }

    public static IEnumerable<Warning> MissingValues(Design design) => design.Length - Vectors.Observed(design.Response) is > 0 and var holes
        ? [new(WarningCode.MissingValues, $"The sample has {Wording.Count(holes, "missing value")}{(design.RowsLackingRegressors > 0 ? ", counting periods that lack a regressor" : "")}. The likelihood is the exact one of the values that were observed.")]
        : [];
}
